"""Launchers, children, and the ways in which a program ends."""

import signal

import pytest

from harness import LAYER, calls, first_lines, json_lines, run
from scenes import TRACE, TRACED, as_bare, layered, traced_functions


def test_a_process_without_gl_prints_nothing_and_writes_no_file(tmp_path):
    settings = {"LD_PRELOAD": str(LAYER), "GLVET_FINDINGS": "findings", "GLVET_TARGET": "wrong", **TRACED}
    result = run("sh", "-c", "ls; exit 4", env=settings)
    assert (result.returncode, result.stdout, result.stderr) == (4, "", "")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("settings, complaint", [({"GLVET_TARGET": "gles2"}, "gles2.0"),
                                                 ({"GLVET_TRACE": "/nowhere/t.jsonl"}, "/nowhere/t.jsonl")])
def test_a_bad_setting_gets_one_line_and_the_program_runs(settings, complaint):
    result = as_bare("linked_gles2", env=settings)
    assert sum(complaint in line for line in result.stderr.splitlines()) == 1
    assert first_lines(result.stderr)


def test_a_forked_child_that_uses_gl_has_its_own_trace_and_summary(tmp_path):
    result = as_bare("fork")
    [child] = [path for path in tmp_path.glob("*.jsonl") if path.name != TRACE]
    assert [call["fn"] for call in calls(child)] == ["glLineWidth", "glGetError"]
    assert traced_functions()[-2:] == ["eglMakeCurrent", "glCopyTexImage2D"]
    assert result.stderr.count("glvet: 1 error") == 2 and "no-context" not in result.stderr


@pytest.mark.parametrize("way, status", [("return", 3), ("_exit", 3), ("exec", 3), ("kill", -signal.SIGKILL)])
def test_nothing_is_lost_after_chdir_however_the_program_ends(way, status):
    result = layered("ways_out", way, env={**TRACED, "GLVET_FINDINGS": "findings", "GLVET_REPEAT": "on"})
    assert result.returncode == status
    assert traced_functions()[-3:] == ["glCopyTexImage2D"] * 3
    assert len(json_lines("findings")) == 3


@pytest.mark.parametrize("way", ["return", "_exit"])
def test_the_summary_comes_at_exit(way):
    result = layered("ways_out", way, env={"GLVET_ERROR_EXITCODE": "9"})
    assert "glvet: 1 error (3 times)" in result.stderr
    assert result.returncode == 9


def test_a_call_that_crashes_the_driver_has_its_finding_and_is_traced():
    result = layered("driver_crash")
    assert result.returncode == layered("driver_crash", preload=()).returncode
    [finding] = first_lines(result.stderr)
    assert "error: glCopyTexImage2D" in finding and "GL_NONE" in finding
    assert traced_functions()[-1] == "glCopyTexImage2D"
