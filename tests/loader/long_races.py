"""The stress test under ThreadSanitizer, with a layer that is built for it."""

import platform

import pytest

from harness import BUILD, PROGRAMS, SOURCE, rule_ids, run
from scenes import MODES

FLAGS = ["-fsanitize=thread", "-g"]


@pytest.fixture(scope="module")
def sanitized():
    """The folder that has the layer and the program."""
    folder = BUILD / "thread-sanitized"
    run("cmake", "-S", SOURCE, "-B", folder, "-G", "Ninja", "-DGLVET_LAYER_ONLY=ON", "-DCMAKE_BUILD_TYPE=Debug",
        f"-DCMAKE_C_FLAGS={' '.join(FLAGS)}", check=True)
    run("cmake", "--build", folder, check=True)
    sources = [SOURCE / "tests/loader" / name for name in ("hazards/stress.c", "scene.c", "window.c")]
    run("cc", *FLAGS, "-D_GNU_SOURCE", "-I", SOURCE, *sources, "-lGL", "-lX11", "-o", folder / "stress", check=True)
    if not (folder / "bin").exists():
        (folder / "bin").symlink_to(BUILD / "bin")
    return folder


@pytest.mark.parametrize("settings", [*MODES.values(), {"GLVET_REPEAT": "on", "GLVET_BACKTRACE": "on",
                                                        "GLVET_FINDINGS": "findings"}], ids=[*MODES, "repeat"])
def test_the_layer_has_no_race(display, sanitized, settings):
    settings = {**settings, "LD_PRELOAD": sanitized / "lib/glvet/libglvet.so", "LD_LIBRARY_PATH": PROGRAMS,
                "TSAN_OPTIONS": "ignore_noninstrumented_modules=1"}
    # Older runtimes cannot cope with the address randomisation of newer kernels.
    result = run("setarch", platform.machine(), "-R", "env", *(f"{name}={value}" for name, value in settings.items()),
                 sanitized / "stress")
    assert (result.returncode, result.stdout) == (0, "finished\n"), result.stderr
    assert set(rule_ids(result.stderr)) == {"image-level"} and "1 error (64 times)" in result.stderr
