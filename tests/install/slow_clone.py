"""A release build from a clone, with the checkout and the build folder gone."""

import os
import shutil

import harness
from installed import assert_does_its_main_job


def test_a_clone_builds_and_installs(tmp_path):
    for command in [
        ["git", "clone", "--quiet", harness.SOURCE.as_uri(), "checkout"],
        ["cmake", "-S", "checkout", "-B", "build", "-DCMAKE_BUILD_TYPE=Release", "-DBUILD_TESTING=OFF"],
        ["cmake", "--build", "build", "--parallel", os.cpu_count()],
        ["cmake", "--install", "build", "--prefix", "prefix"],
    ]:
        result = harness.run(*command, timeout=3000)
        assert result.returncode == 0, result.stderr
    shutil.rmtree("checkout")
    shutil.rmtree("build")
    assert_does_its_main_job(tmp_path / "prefix")
