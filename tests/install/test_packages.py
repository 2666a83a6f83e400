"""The installed tree and the Debian package, made from this build."""

import shutil

import pytest

import harness
from installed import assert_does_its_main_job


def test_the_tree_works_when_moved_to_a_path_with_a_space(tmp_path):
    assert harness.run("cmake", "--install", harness.BUILD, "--prefix", tmp_path / "first").returncode == 0
    assert_does_its_main_job((tmp_path / "first").rename(tmp_path / "my tools"))


def test_the_installed_library_works_under_a_bare_preload(tmp_path):
    assert harness.run("cmake", "--install", harness.BUILD, "--prefix", tmp_path).returncode == 0
    result = harness.run(harness.BUILD / "glvet-demo", env={
        "LD_PRELOAD": str(tmp_path / "lib/glvet/libglvet.so"), "GLVET_TARGET": "GL1.1", "GLVET_TRACE": "t.jsonl"})
    assert "image-size-npot" in harness.rule_ids(result.stderr)
    assert sum(call["fn"] == "eglSwapBuffers" for call in harness.calls("t.jsonl")) == 60


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs dpkg-dev")
def test_the_debian_package(tmp_path):
    built = harness.run("cpack", "--config", harness.BUILD / "CPackConfig.cmake", "-B", tmp_path)
    assert built.returncode == 0, built.stderr
    (package,) = tmp_path.glob("glvet_*.deb")
    depends = harness.run("dpkg-deb", "--field", package, "Depends").stdout
    assert all(name in depends for name in ("libc6", "libcjson1", "libzstd1", "libdw1", "libpng16"))
    assert "libgl" not in depends and "libegl" not in depends
    assert harness.run("dpkg-deb", "--extract", package, "root").returncode == 0
    assert_does_its_main_job(tmp_path / "root/usr")
