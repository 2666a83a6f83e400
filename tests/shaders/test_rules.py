"""Each rule about shader source fires on a trace, with its lines, and not on the trace's twin."""

import json
import re

import pytest

import harness

VERTEX = "attribute vec4 p;\nvoid main() { gl_Position = p; }"
VARYING = "attribute vec4 p;\nvarying vec4 v;\nvoid main() { gl_Position = p; v = p; }"
PRECISION = "precision mediump float;\n"
READS = PRECISION + "varying vec4 v;\nvoid main() { gl_FragColor = v; }"
WHITE = "void main() { gl_FragColor = vec4(1.); }"
ES3 = "#version 300 es\nout mediump vec4 c;\nvoid main() { c = vec4(1.); }"
CORE = "#version 330 core\nout vec4 c;\nvoid main() { c = vec4(1.); }"
SLOPE = PRECISION + "void main() { gl_FragColor = vec4(dFdx(gl_FragCoord.x)); }"
DERIVATIVES = "#extension GL_OES_standard_derivatives : require\n"


def fragment(statements, declarations=""):
    return f"{PRECISION}{declarations}\nvoid main() {{\n{statements}\n}}"


def samplers(count):
    lookups = " + ".join(f"texture2D(s[{i}], vec2(0.))" for i in range(count))
    return fragment(f"gl_FragColor = {lookups};", f"uniform sampler2D s[{count}];")


def loop(end):
    return fragment(f"gl_FragColor = vec4(0.);\nfor (int i = 0; i < {end}; i++) gl_FragColor.r += .1;",
                    "uniform int n;")


# For each rule: the target, then the shaders that break it and their twin. Two shaders are linked.
CASES = {
    "shader-version": ("gles2.0", ["#version 120\n" + WHITE], ["#version 100\n" + WHITE]),
    "shader-extension": ("gles2.0+GL_OES_standard_derivatives", [SLOPE], [DERIVATIVES + SLOPE]),
    "shader-removed": ("gles3.0", ["#version 300 es\n" + WHITE], [ES3]),
    "shader-precision": ("gles2.0", [READS.removeprefix(PRECISION)], [READS]),
    "shader-webgl": ("webgl1", [loop("n")], [loop("4")]),
    "shader-language": ("gles2.0", [fragment("gl_FragColor.r = 1;")], [fragment("gl_FragColor.r = 1.;")]),
    "link-interface": ("gles2.0", [VERTEX, READS], [VARYING, READS]),
    "link-versions": ("gles3.0", [VERTEX, ES3], [VERTEX, WHITE]),
    "link-invalid": ("gl2.1", [VERTEX, "void f();\nvoid main() { f(); }"], [VERTEX, WHITE]),
    "shader-lenient": ("auto", ["#version 110\nvoid main() { gl_FragColor.r = 1; }"], [WHITE]),
    "link-lenient": ("auto", [VERTEX, READS.removeprefix(PRECISION)], [VARYING, READS.removeprefix(PRECISION)]),
    "shader-unportable": ("gl3.3-core", ["#version 330 core\n" + WHITE], [CORE]),
    "shader-never-written": ("gles2.0", [fragment("vec4 c;\ngl_FragColor = c;")], [WHITE]),
    "link-no-position": ("gles2.0", ["void main() {}", WHITE], [VERTEX, WHITE]),
    "link-unwritten-input": ("gles2.0", [VARYING.replace("v = p;", ""), READS], [VARYING, READS]),
    "link-limit": ("gles2.0", [VERTEX, samplers(9)], [VERTEX, samplers(8)]),
}


def call(function, result=None, **arguments):
    return {"fn": function, "args": arguments, **({"result": result} if result else {})}


def compiled(name, stage, source):
    strings = source.split("\f")
    return [call("glCreateShader", name, type=f"GL_{stage}_SHADER"),
            call("glShaderSource", shader=name, count=len(strings), string=strings, length=None),
            call("glCompileShader", shader=name), {"fact": "shader", "name": name, "compiled": True}]


def trace(sources, *more):
    """A driver of GL 4.6 compatibility that takes everything. One source is a fragment shader."""
    lines = [{"format": "glvet", "version": 1}, {"fact": "context", "id": 1, "share_group": 1, "major": 4, "minor": 6},
             {"fact": "current", "context": 1}, *compiled(2, "FRAGMENT", sources[-1])]
    if len(sources) == 2:
        lines += [*compiled(1, "VERTEX", sources[0]), call("glCreateProgram", 3),
                  *(call("glAttachShader", program=3, shader=name) for name in (1, 2)),
                  call("glLinkProgram", program=3), {"fact": "program", "name": 3, "linked": True}]
    with open("t.jsonl", "w") as file:
        file.writelines(json.dumps(line) + "\n" for line in [*lines, *more])
    return "t.jsonl"


def check(target, sources, *more):
    return harness.glvet("check", "--target", target, trace(sources, *more))


@pytest.mark.parametrize("rule", CASES)
def test_a_rule_fires_and_its_twin_is_silent(rule):
    target, wrong, right = CASES[rule]
    assert harness.rule_ids(check(target, wrong).stderr) == [rule]
    assert check(target, right).stderr.startswith("glvet: 0 errors, 0 warnings")


def test_every_rule_of_the_family_has_a_case():
    family = re.findall(r'^RULE\(\w+, "(.*?)"', (harness.SOURCE / "validators/shader/rules.def").read_text(), re.M)
    assert set(family) - set(CASES) == {"point-size-unwritten"}  # in test_live.py


def test_a_foreign_version_is_said_once_and_the_rest_is_listed():
    source = "#version 120\nuniform vec4 u;\nvoid main() { gl_FragColor = u; }"
    assert harness.rule_ids(check("gles2.0", [source]).stderr) == ["shader-version", "shader-precision"]


@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_an_excerpt_follows_strings_and_line_directives(ending):
    source = f"{PRECISION}\f#line 40 7\nvoid main() {{\n\tgl_FragColor.r = 1;\n}}\n".replace("\n", ending)
    output = check("gles2.0", [source]).stderr
    assert "string 7, line 41: " in output
    assert "       7:40 | void main() {\n    >  7:41 |     gl_FragColor.r = 1;\n       7:42 | }\n" in output


def test_a_shader_blocks_the_verdict_and_a_binary_leaves_it_unknown():
    table = check("gl2.1,gles2.0", [READS.removeprefix(PRECISION)]).stdout
    assert re.search(r"^gl2.1 +legal\ngles2.0 +blocked +shader-precision +1 +glCompileShader", table, re.M)
    binary = [call("glCreateProgram", 3), call("glProgramBinary", program=3, binaryFormat=1, binary=[0], length=1)]
    table = check("gles3.0,gles3.2", [WHITE], *binary).stdout
    assert re.search(r"^gles3.0 +unknown\n +not checked: the shaders of 1 compile or link: .* binary", table, re.M)


def test_the_table_names_the_extension_that_a_shader_needs():
    table = check("gl2.1,gles2.0", [DERIVATIVES + SLOPE]).stdout.partition("gles2.0")[2]
    assert re.search(r"needs GL_OES_standard_derivatives\n +that clears every error", table)


def test_a_program_for_transform_feedback_needs_no_position():
    relink = [call("glTransformFeedbackVaryings", program=3, count=1, varyings=["v"],
                   bufferMode="GL_INTERLEAVED_ATTRIBS"), call("glLinkProgram", program=3)]
    output = check("gles3.0", [VARYING.replace("gl_Position = p;", ""), READS], *relink).stderr
    assert "[link-no-position]" in output and "0 errors, 1 warning in" in output


def test_auto_does_not_repeat_the_warning_of_a_named_target():
    output = check("auto,gl2.1", ["void main() { vec4 c; gl_FragColor = c; }"]).stderr
    assert "0 errors, 1 warning in" in output


def test_the_report_has_the_finding_and_its_lines():
    page = harness.glvet("report", "--target", "gles2.0", "--replay-seconds", "0", "-o", "-",
                         trace(CASES["shader-language"][1])).stdout
    assert "shader-language" in page and "4 | gl_FragColor.r = 1;" in page


@pytest.mark.parametrize("rule", ["shader-precision", "link-interface"])
def test_a_reproducer_keeps_the_finding(rule):
    target, wrong, _ = CASES[rule]
    number = re.search(r"call (\d+),", check(target, wrong).stderr).group(1)
    result = harness.glvet("repro", "--target", target, "--call", number, "t.jsonl")
    assert (result.returncode, result.stderr) == (0, "") and "gl_FragColor = v;" in result.stdout
