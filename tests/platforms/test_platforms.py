"""The places where games really run."""

import errno
import shutil
import subprocess
import time
from pathlib import Path

import pytest

from harness import GLVET, LAYER, PROGRAMS, SOURCE, calls, first_lines, glvet, json_lines, rule_ids, run
from playing import TRACE, count_in_trace, play

LAYER_32 = LAYER.parent / "32/libglvet.so"
# From 0.7 on, the overlay for GL is a library apart from the one for Vulkan.
SPLIT = any(Path("/usr/lib").glob("*/mangohud/libMangoHud_opengl.so"))
MANGOHUD = f"/usr/$LIB/mangohud/libMangoHud{'_opengl' * SPLIT}.so"
MANGOHUD_DLSYM = "/usr/$LIB/mangohud/libMangoHud_dlsym.so"


@pytest.fixture
def kernel_runs_game():
    """Builds a 32-bit ./game. A kernel can be made without support for those."""
    if not LAYER_32.exists():
        pytest.skip("needs gcc-multilib and -DGLVET_32_BIT=ON")
    sources = [SOURCE / "tests/platforms/copy_32_bit.c", SOURCE / "tests/support/headless.c"]
    built = run("cc", "-m32", "-fPIE", "-pie", "-I", SOURCE, *sources,
                "-l:libEGL.so.1", "-l:libGL.so.1", "-ldl", "-o", "game")
    assert built.returncode == 0, built.stderr
    try:
        run("./game")
    except OSError as error:
        assert error.errno == errno.ENOEXEC
        return False
    return True


def test_a_32_bit_program_behind_a_64_bit_shell(kernel_runs_game):
    if not kernel_runs_game and not shutil.which("qemu-i386"):
        pytest.skip("needs a kernel that runs 32-bit programs, or qemu-user")
    result = glvet("run", "--", "sh", "-c", ("" if kernel_runs_game else "qemu-i386 ") + "./game; exit $?")
    assert (result.returncode, rule_ids(result.stderr)) == (0, ["image-level"]), result.stderr
    assert "ld.so" not in result.stderr


def test_the_arguments_of_a_32_bit_program(kernel_runs_game):
    if not kernel_runs_game:
        pytest.skip("needs a kernel that runs 32-bit programs: QEMU refuses the clone that starts the trace's writer")
    assert glvet("run", "--trace", "t.jsonl", "--", "./game").returncode == 0
    arguments = {call["fn"]: list(call.get("args", {}).values()) for call in calls("t.jsonl")}
    assert arguments["glTranslated"] == [0.1, -2, 3]
    assert arguments["glColor4f"] == [0.5, 0.25, 1, 0]
    assert arguments["glColor3b"] == [-1, 2, -3]
    assert arguments["glClientWaitSync"][2] == 5_000_000_000


@pytest.fixture
def wayland(tmp_path_factory):
    """The environment of a client of a headless Weston."""
    folder = tmp_path_factory.mktemp("wayland")
    environment = {"XDG_RUNTIME_DIR": str(folder), "WAYLAND_DISPLAY": "weston"}
    with subprocess.Popen(["env", f"XDG_RUNTIME_DIR={folder}", "weston", "--backend=headless-backend.so",
                           "--no-config", "--socket=weston", "--idle-time=0"],
                          stderr=subprocess.DEVNULL) as weston:
        while not (folder / "weston").exists() and weston.poll() is None:
            time.sleep(0.05)
        yield environment
        weston.terminate()


def test_wayland(wayland):
    output = play(GLVET, "run", "--trace", TRACE, "--", "weston-simple-egl", env=wayland)
    assert not first_lines(output)
    surface = next(line for line in json_lines(TRACE) if line.get("fact") == "surface")
    assert [surface[name] for name in ("window", "double_buffered", "width")] == [True, True, 250]


@pytest.mark.skipif(not shutil.which("mangohud"), reason="needs MangoHud")
@pytest.mark.parametrize("program", ["glxgears", "glmark2"])
@pytest.mark.parametrize("preload", [(MANGOHUD_DLSYM, MANGOHUD, LAYER), (LAYER, MANGOHUD_DLSYM, MANGOHUD)],
                         ids=["before", "after"])
def test_mangohud(display, preload, program):
    """One program is linked, and one uses dlopen. MangoHud writes its log only when it sees the swaps."""
    Path("logs").mkdir()
    settings = ["LD_PRELOAD=" + ":".join(map(str, preload)), f"GLVET_TRACE={TRACE}", "MANGOHUD=1",
                "MANGOHUD_CONFIG=output_folder=logs,autostart_log=1,log_duration=1"]
    output = play("env", *settings, program, ready=lambda: any(Path("logs").iterdir()))
    assert not [line for line in first_lines(output) if "error" in line or "no-context" in line]
    assert count_in_trace('"fn":"glXMake(Context)?Current"', 1) == 1
    assert count_in_trace('"fn":"glScissor"', 1) == 0, "the overlay's own drawing is not traced"


def test_a_shell_launcher(tmp_path):
    launcher = tmp_path / "start game.sh"
    launcher.write_text(f'#!/bin/sh\ncd /\nuname\nexport LD_LIBRARY_PATH=/nowhere\n"{PROGRAMS}/$1"\nexit 5\n')
    launcher.chmod(0o755)
    result = glvet("run", "--trace", "t.jsonl", "--", launcher, "loader_dlopen_local")
    assert (result.returncode, result.stdout) == (5, "Linux\n")
    assert "image-level" in rule_ids(result.stderr) and result.stderr.count(" calls\n") == 1
    assert [path.name for path in tmp_path.glob("*.jsonl")] == ["t.jsonl"]
    assert calls("t.jsonl")[-1]["fn"] == "glCopyTexImage2D"


def test_an_apitrace_capture(display):
    assert run("apitrace", "trace", "-o", "game.trace", PROGRAMS / "loader_linked_gl").returncode == 0
    result = glvet("run", "--", "glretrace", "game.trace")
    assert (result.returncode, rule_ids(result.stderr)) == (0, ["image-level"]), result.stderr


def test_apitrace_capturing_at_the_same_time(display):
    result = glvet("run", "--trace", "t.jsonl", "--", "apitrace", "trace", "-o", "game.trace",
                   PROGRAMS / "loader_linked_gl")
    assert (result.returncode, rule_ids(result.stderr)) == (0, ["image-level"]), result.stderr
    assert [call["fn"] for call in calls("t.jsonl")].count("glCopyTexImage2D") == 1
    assert run("apitrace", "dump", "game.trace").stdout.count("glCopyTexImage2D(") == 1
