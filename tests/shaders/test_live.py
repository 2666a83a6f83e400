"""Shaders are checked in another process, and their findings count however the program ends."""

import os
import re
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

import harness

STEPS = harness.PROGRAMS / "shader_steps"
VERTEX = "vertex=attribute vec4 p; void main() { gl_Position = p; }"
NO_PRECISION = "fragment=uniform vec4 u;\nvoid main() { gl_FragColor = u; }"
PRECISE = "fragment=#ifdef GL_ES\nprecision mediump float;\n#endif\nuniform vec4 u;\nvoid main() { gl_FragColor = u; }"
MISTAKE = ["compatibility", VERTEX, NO_PRECISION]
ES2 = ["--target", "gles2.0", "--error-exitcode", "7"]


def run(*steps, options=ES2, glvet=harness.GLVET):
    return harness.run(glvet, "run", *options, "--", STEPS, *steps)


def preload(*steps, **variables):
    return harness.run(STEPS, *steps, env={"LD_PRELOAD": str(harness.LAYER), "GLVET_TARGET": "gles2.0", **variables})


def last_line(result):
    return result.stderr.splitlines()[-1]


def test_a_finding_has_its_own_call_and_reaches_the_file_the_trace_and_the_status():
    result = run(*MISTAKE, "link", "use", "swap", options=[*ES2, "--findings", "live.jsonl", "--trace", "t.jsonl"])
    assert (result.returncode, harness.rule_ids(result.stderr)) == (7, ["shader-precision"])
    assert ">     1 | uniform vec4 u;" in result.stderr and last_line(result).startswith("glvet: 1 error, ")
    [finding] = harness.json_lines("live.jsonl")
    compiles = [call["n"] for call in harness.calls("t.jsonl") if call["fn"] == "glCompileShader"]
    assert (finding["n"], finding["frame"], finding["site"]["function"]) == (compiles[1], 0, "compile")
    recorded = [line for line in harness.json_lines("t.jsonl") if line.get("fact") == "finding"]
    assert [(line["call"], line["message"]) for line in recorded] == [(finding["n"], finding["message"])]
    assert harness.glvet("check", "--target", "gles2.0", "--findings", "offline.jsonl", "t.jsonl").returncode == 1
    assert harness.json_lines("offline.jsonl") == [finding]


def test_a_right_shader_is_silent():
    result = run("compatibility", VERTEX, PRECISE, "link", "use")
    assert result.returncode == 0 and re.fullmatch(r"glvet: 0 errors, 0 warnings in \d+ calls\n", result.stderr)


@pytest.mark.parametrize("ending", ["kill", "_exit", "exec", "close"])
def test_the_finding_comes_before_the_summary_however_the_program_ends(ending):
    result = run(*MISTAKE, ending)
    assert (result.returncode, harness.rule_ids(result.stderr)) == (7, ["shader-precision"])
    assert "not checked" not in result.stderr
    assert ending == "close" or last_line(result).startswith("glvet: 1 error, ")


@pytest.mark.parametrize("ending, status", [("swap", 7), ("_exit", 7), ("kill", -signal.SIGKILL)])
def test_a_bare_preload_does_the_same(ending, status):
    result = preload(*MISTAKE, ending, GLVET_ERROR_EXITCODE="7", GLVET_FINDINGS="f.jsonl")
    assert (result.returncode, harness.rule_ids(result.stderr)) == (status, ["shader-precision"])
    assert [finding["rule"] for finding in harness.json_lines("f.jsonl")] == ["shader-precision"]


def test_shaders_are_checked_after_the_program_has_closed_its_descriptors():
    result = run("compatibility", VERTEX, "close", NO_PRECISION)
    assert (result.returncode, harness.rule_ids(result.stderr)) == (7, ["shader-precision"])


def test_the_child_of_a_fork_has_findings_of_its_own():
    result = run("compatibility", VERTEX, "fork", NO_PRECISION, "_exit")
    assert sorted(re.findall(r"^glvet: (\d) error", result.stderr, re.MULTILINE)) == ["0", "1"]


def test_a_sandbox_keeps_a_helper_that_has_started_and_starts_none():
    assert harness.rule_ids(run("compatibility", VERTEX, "seccomp", NO_PRECISION).stderr) == ["shader-precision"]
    result = run("compatibility", "seccomp", VERTEX, NO_PRECISION)
    assert result.returncode == 0
    assert "shaders were not checked in 2 compiles and links: the process is in a sandbox" in result.stderr


def test_one_source_is_one_finding_and_another_from_the_same_place_is_another():
    result = run("compatibility", NO_PRECISION, NO_PRECISION, NO_PRECISION + "\n")
    assert "2 times: shader-precision in glCompileShader at compile (steps.c:" in result.stderr
    assert last_line(result).startswith("glvet: 2 errors (3 times)")


def test_findings_can_be_disabled_and_suppressed():
    assert run(*MISTAKE, options=[*ES2, "--disable", "shader-*"]).returncode == 0
    run(*MISTAKE, options=[*ES2, "--write-suppressions", "s"])
    assert "shader-precision" in Path("s").read_text() and "caller=compile" in Path("s").read_text()
    result = run(*MISTAKE, options=[*ES2, "--suppress", "s"])
    assert result.returncode == 0 and last_line(result).endswith("; 1 suppressed")


def test_a_late_finding_has_the_stack_of_its_call():
    assert "from main (steps.c:" in run(*MISTAKE, options=[*ES2, "--backtrace"]).stderr


def test_under_auto_what_the_driver_let_through_is_a_warning():
    legacy = "#version 330 core\nuniform sampler2D s;\nvoid main() { gl_FragColor = texture2D(s, vec2(.5)); }"
    live = run("core", "fragment=" + legacy, "separate=" + legacy, options=["--trace", "t.jsonl"])
    assert len(harness.first_lines(live.stderr)) >= 2 and last_line(live).startswith("glvet: 0 errors")
    assert harness.first_lines(harness.glvet("check", "t.jsonl").stderr) == harness.first_lines(live.stderr)


def test_points_on_es_need_a_size():
    steps = [PRECISE, "link", "use", "points", "points"]
    assert harness.rule_ids(run("es", VERTEX, *steps, options=[]).stderr).count("point-size-unwritten") == 1
    for context, vertex in ("es", VERTEX.replace("}", "gl_PointSize = 1.; }")), ("compatibility", VERTEX):
        assert "point-size-unwritten" not in run(context, vertex, *steps, options=[]).stderr


@pytest.mark.parametrize("version", ["120", "330"])
def test_the_drivers_log_gets_the_line_that_it_names(version):
    source = f"#version {version}\n// a\n// b\n\f#line 1\nvoid main() {{\n\f  float f = missing;\n}}\n"
    result = run("compatibility", "fragment=" + source, options=[])
    assert harness.rule_ids(result.stderr) == ["shader-compile"]
    assert re.search(r"^    > +\d \|   float f = missing;$", result.stderr, re.MULTILINE)


@pytest.mark.parametrize("sign", ["parallel", "busy"])
@pytest.mark.parametrize("steps, rules", [(["swap", "status"], ["shader-compile"]),
                                          (["link", "poll", "swap", "use"], ["shader-compile", "program-link"])])
def test_a_parallel_build_is_not_asked_about_before_the_program_waits_for_it(sign, steps, rules):
    live = run("compatibility", sign, VERTEX, "fragment=void main() { missing; }", *steps,
               options=["--trace", "t.jsonl", "--disable", "program-not-linked"])
    lines = [line.get("fn") or line.get("fact") for line in harness.json_lines("t.jsonl")]
    assert not {"shader", "program"} & set(lines[:lines.index("eglSwapBuffers")])
    assert "warning: glCompileShader: " in live.stderr and harness.rule_ids(live.stderr) == rules
    offline = harness.glvet("check", "--disable", "program-not-linked", "t.jsonl")
    assert harness.first_lines(offline.stderr) == harness.first_lines(live.stderr)


def test_without_glslang_one_line_says_so_and_nothing_is_legal():
    for part in harness.GLVET, harness.LAYER:
        copy = Path("tree") / part.relative_to(harness.BUILD)
        copy.parent.mkdir(parents=True)
        shutil.copy(part, copy)
    live = run(*MISTAKE, "link", options=[*ES2, "--trace", "t.jsonl"], glvet="tree/bin/glvet")
    assert live.returncode == 0 and live.stderr.count("shaders were not checked in 3 compiles and links") == 1
    table = harness.run("tree/bin/glvet", "check", "--target", "gl2.1,gl4.6-compat", "t.jsonl").stdout
    assert re.findall(r"^gl\S+ +(\w+)", table, re.MULTILINE) == ["unknown", "unknown"] and "legal" not in table


def helpers_below(ancestor):
    children = Path(f"/proc/{ancestor}/task/{ancestor}/children").read_text().split()
    return [int(pid) for pid in children if b"\0shaders\0" in Path(f"/proc/{pid}/cmdline").read_bytes()]


def test_the_program_goes_on_when_its_helper_is_killed():
    command = [harness.GLVET, "run", *ES2, "--", STEPS, *MISTAKE, "wait", NO_PRECISION + "\n"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                          text=True) as glvet:
        # The finding comes while the program makes no call.
        assert "[shader-precision]" in glvet.stderr.readline() and glvet.stdout.readline() == "waiting\n"
        [helper] = helpers_below(glvet.pid)
        os.kill(helper, signal.SIGKILL)
        rest = glvet.communicate("\n", timeout=harness.PATIENCE)[1]
    assert glvet.returncode == 7 and "shaders were not checked in " in rest
