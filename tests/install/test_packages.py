"""The installed tree and the Debian package, made from this build."""

import re
import shutil

import pytest

import harness
from installed import assert_does_its_main_job


def test_the_tree_works_when_moved_to_a_path_with_a_space(tmp_path):
    assert harness.run("cmake", "--install", harness.BUILD, "--prefix", tmp_path / "first").returncode == 0
    assert_does_its_main_job((tmp_path / "first").rename(tmp_path / "my tools"))


def test_the_layer_is_preloaded_by_its_installed_path(tmp_path):
    """Steam's container rewrites that path, but a link from elsewhere would dangle."""
    assert harness.run("cmake", "--install", harness.BUILD, "--prefix", tmp_path / "first").returncode == 0
    prefix = (tmp_path / "first").rename(tmp_path / "moved")
    result = harness.run(prefix / "bin/glvet", "run", "--", "sh", "-c", 'echo "$LD_PRELOAD"; cat /proc/self/maps')
    preload, maps = result.stdout.split("\n", 1)
    both = (prefix / "lib/glvet/32").exists()
    assert preload == f"{prefix}/lib/glvet/{'$PLATFORM/' * both}libglvet.so"
    assert f"{prefix}/lib/glvet/libglvet.so" in maps
    assert all(prefix in path.resolve(strict=True).parents for path in prefix.rglob("*"))


def test_the_layer_needs_no_newer_glibc_than_the_manual_says():
    manual = (harness.SOURCE / "docs/platforms.md").read_text(encoding="utf-8")
    stated = int(re.search(r"with glibc 2\.(\d+) or later", manual)[1])
    for layer in harness.LAYER.parent.rglob("libglvet.so"):
        symbols = re.findall(r"GLIBC_2\.(\d+)\S*\s+(\w+)", harness.run("objdump", "-T", layer).stdout)
        assert symbols
        # The headers of glibc 2.38 rename strtol and scanf, which says nothing of a build with older ones.
        assert not [name for minor, name in symbols if int(minor) > stated and not name.startswith("__isoc23_")]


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
