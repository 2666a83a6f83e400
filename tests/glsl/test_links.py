"""What the judge says of a program."""

import pytest

from judging import Judge

VERSIONS = {"gles2.0": "", "gles3.0": "#version 300 es\n", "gl2.1": "#version 120\n", "gl3.3-core": "#version 330\n",
            "gl4.6-core": "#version 330\n"}
WARNINGS = ("", "unportable", "no_position", "unwritten_input", "limit")


@pytest.fixture(scope="module")
def judge():
    with Judge() as opened:
        yield opened


def shader(target, stage, case):
    """A case is declarations, then "|", then statements for main()."""
    declarations, statements = case.split("|")
    precision = "precision mediump float;" if "es" in target and stage == "frag" else ""
    position = "gl_Position = vec4(0.0);" if stage != "frag" else ""
    return stage, f"{VERSIONS[target]}{precision}{declarations}\nvoid main() {{ {position}{statements} }}\n"


CASES = {
    "matching": ("gles2.0", "varying lowp vec2 v;|v = vec2(0.0);", "varying vec2 v;|v;", ""),
    "no output": ("gles2.0", "|", "varying vec2 v;|v;", "unmatched_input"),
    "no output and no use": ("gles2.0", "|", "varying vec2 v;|", ""),
    "never written": ("gles2.0", "varying vec2 v;|", "varying vec2 v;|v;", "unwritten_input"),
    "type": ("gl2.1", "varying vec3 v;|v.x = 0.;", "varying vec2 v;|v;", "stage_mismatch"),
    "two names of a type": ("gl2.1", "varying mat2x2 v;|v = mat2(1);", "varying mat2 v;|v;", ""),
    "size": ("gl2.1", "const int n = 2; uniform vec2 u[n * 2];|", "uniform vec2 u[3];|", "stage_mismatch"),
    "interpolation": ("gl3.3-core", "flat out float v;|v = 0;", "in float v;|v;", "stage_mismatch"),
    "interpolation from 4.4 on": ("gl4.6-core", "flat out float v;|v = 0;", "in float v;|v;", "unportable"),
    "invariance": ("gles2.0", "invariant varying float v;|v = 0.;", "varying float v;|v;", "stage_mismatch"),
    "default precisions": ("gles3.0", "uniform int u;|u;", "uniform int u;|u;", "stage_mismatch"),
    "precision on the desktop": ("gl3.3-core", "uniform highp int u;|u;", "uniform lowp int u;|u;", ""),
    "blocks": ("gl3.3-core", "out B { vec2 v; } a;|a.v.x = 0;", "in B { vec2 v; } b;|b.v;", ""),
    "members": ("gl3.3-core", "out B { vec2 v; };|v.x = 0;", "in B { vec3 v; };|v;", "stage_mismatch"),
    "undefined function": ("gl2.1", "void f();|f();", "|", "link"),
    "16 uniform vectors": ("gles2.0", "|", "uniform mat4 u[4]; uniform vec4 unused;|u[0];", ""),
    "17 uniform vectors": ("gles2.0", "|", "uniform mat4 u[4]; uniform float f;|u[0] * f;", "limit"),
    "9 varyings": ("gles2.0", "varying vec3 v[9];|v[0].x = 0.;", "varying vec3 v[9];|v[0];", "limit"),
    "packed varyings": ("gles2.0", "varying vec2 v[6], w[6];|v[0] = w[0] = vec2(0);",
                        "varying vec2 v[6], w[6];|v[0] + w[0];", ""),
    "9 samplers": ("gles2.0", "|", "uniform sampler2D s[9];|texture2D(s[8], vec2(0));", "limit"),
    "a sampler in the vertex stage": ("gles2.0", "uniform sampler2D s;|texture2D(s, vec2(0));", "|", "limit"),
}


@pytest.mark.parametrize("target, vertex, fragment, kinds", CASES.values(), ids=CASES)
def test_two_stages(judge, target, vertex, fragment, kinds):
    judgement = judge.link(target, shader(target, "vert", vertex), shader(target, "frag", fragment))
    assert judgement.kinds == kinds.split(), judgement
    assert judgement.verdict == ("valid" if kinds in WARNINGS else "refused")


def test_a_geometry_shader_takes_arrays_and_locations_match_before_names(judge):
    version = "#version 410\n"
    judgement = judge.link(
        "gl4.6-core", ("vert", version + "out vec2 a; void main() { a = vec2(0); }"),
        ("geom", version + "layout(points) in; layout(points, max_vertices = 1) out; in vec2 a[];"
         "layout(location = 1) out vec2 b; void main() { b = a[0]; gl_Position = vec4(0); EmitVertex(); }"),
        ("frag", version + "layout(location = 1) in vec2 c; void main() { c; }"))
    assert (judgement.verdict, judgement.remarks) == ("valid", [])


def test_the_shaders_of_a_stage_are_one(judge):
    first = "vert", "void place(); void main() { place(); }"
    second = "vert", "varying float v; void place() { gl_Position = vec4(v = 1.0); }"
    fragment = "frag", "varying float v; void main() { gl_FragColor = vec4(v); }"
    assert judge.link("gl2.1", first, second, fragment).kinds == []
    assert judge.link("gl2.1", first, second, second, fragment).kinds == ["link"]


def test_es_needs_both_stages_in_one_version(judge):
    vertex = shader("gles3.0", "vert", "|")
    assert judge.link("gles3.0", vertex, shader("gles2.0", "frag", "|")).kinds == ["mixed_versions"]
    assert judge.link("gles3.0", vertex).kinds == ["link"]
    assert judge.link("gles3.2", vertex, separable=True).kinds == []


def test_position_and_point_size(judge):
    fragment = shader("gles2.0", "frag", "|")
    assert judge.link("gles2.0", ("vert", "void main() {}"), fragment).kinds == ["no_position"]
    assert judge.link("gles2.0", shader("gles2.0", "vert", "|"), fragment).lacks_point_size
    assert not judge.link("gles2.0", shader("gles2.0", "vert", "|gl_PointSize = 1.0;"), fragment).lacks_point_size
    assert not judge.link("gl2.1", shader("gl2.1", "vert", "|"), shader("gl2.1", "frag", "|")).lacks_point_size


def test_a_shader_that_was_not_read_gives_no_remark_on_the_link(judge):
    fragment = shader("gl2.1", "frag", "varying vec2 v;|v;")
    judgement = judge.link("gl2.1", shader("gl2.1", "vert", f"varying vec2 v, {'x' * 2000};|v.x = 0.;"), fragment)
    assert (judgement.verdict, judgement.remarks) == ("not checked", [])


def test_a_refused_shader_refuses_the_link(judge):
    judgement = judge.link("gles2.0", shader("gles2.0", "vert", "|nonsense"), shader("gles2.0", "frag", "|"))
    assert (judgement.verdict, judgement.remarks) == ("refused", [])
