"""piglit's tests of images, storage buffers, counters, compute and sync get no false warning."""

import concurrent.futures
import os
import re
import tempfile
from pathlib import Path

import harness
import piglit
from true_warnings import is_true

SUBJECTS = re.compile(r"shader_image_(load_store|size)|shader_storage_buffer_object|shader_atomic_counter"
                      r"|arb_compute_|arb_sync@|fence_sync|arb_buffer_storage")
TIMEOUT = 60


def shader_tests():
    """The scripts for shader_runner, which the profile of all_tests lacks."""
    runner = str(piglit.ROOT / "bin/shader_runner")
    return [piglit.Test(str(path.relative_to(piglit.ROOT / "tests").with_suffix("")).replace("/", "@"),
                        (runner, str(path), "-auto"), "mixed_glx_egl")
            for path in sorted((piglit.ROOT / "tests/spec").rglob("*.shader_test"))]


def chosen_tests():
    return [test for test in piglit.modest_tests() + shader_tests() if SUBJECTS.search(test.name)]


def outcome_of(test, timeout=TIMEOUT):
    """The test's result, and the warnings that it gets."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "findings.jsonl"
        result = piglit.run(test, [harness.GLVET, "run", "--findings", path, "--"], timeout=timeout)[""]
        findings = harness.json_lines(path) if path.exists() else []
    return result, [finding for finding in findings if finding.get("severity") in ("warning", "perf")]


def test_every_warning_is_one_that_was_found_true(display):
    assert piglit.is_installed(), "install Debian's piglit package, or set PIGLIT_DIR"
    tests = chosen_tests()
    with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        outcomes = list(pool.map(outcome_of, tests))
    assert sum(result == "pass" for result, _ in outcomes) > len(tests) / 2
    assert [f"{test.name}: {warning['fn']}: {warning['message']} [{warning['rule']}]"
            for test, (_, warnings) in zip(tests, outcomes)
            for warning in warnings if not is_true(test.name, warning)] == []
