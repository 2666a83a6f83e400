"""What the judge says of one shader."""

import pytest

from judging import Judge, context

MAIN = "void main() {}\n"
ES3 = "#version 300 es\nprecision mediump float;\n"
CORE = context(45, core=True)


@pytest.fixture(scope="module")
def judge():
    with Judge() as opened:
        yield opened


def in_main(header, statements):
    return f"{header}\nvoid main() {{ {statements} }}\n"


# The target, the stage, the source, and the kinds of its remarks. Those with none show where a rule is silent.
CASES = {
    "no precision": ("gles2.0", "frag", "uniform vec4 u;" + MAIN, "no_precision"),
    "precision under GL_ES": ("gl2.1", "frag", "#ifdef GL_ES\nprecision lowp float;\n#endif\n" + MAIN, ""),
    "bare precision": ("gl2.1", "frag", "precision lowp float; uniform vec4 u;" + MAIN, "removed"),
    "integer for a float": ("gles2.0", "vert", in_main("", "float x = 1;"), "language"),
    "the same in 1.20": ("gl2.1", "vert", in_main("#version 120", "float x = 1;"), ""),
    "deprecated": ("gl3.3-core", "frag", in_main("#version 330", "gl_FragColor = vec4(1);"), "unportable"),
    "not deprecated": ("gl4.6-compat", "frag", in_main("#version 330 compatibility", "gl_FragColor = gl_Color;"), ""),
    "removed in 4.20": ("gl4.6-core", "frag", in_main("#version 420", "gl_FragColor = vec4(1);"), "removed"),
    "removed in 1.40": ("gl3.3-core", "vert", in_main("#version 140", "gl_Position = gl_Vertex;"), "removed"),
    "kept in 1.40": ("gl4.6-compat", "vert", in_main("#version 140", "gl_Position = gl_Vertex;"), ""),
    "a newer word as a name": ("gles2.0", "vert", in_main("uniform float texture;", "float round = texture;"), ""),
    "old version on core": ("gl3.3-core", "vert", MAIN, "version"),
    "old version on a live core": (CORE, "vert", "#version 120\nvarying vec2 v;" + MAIN, "unportable"),
    "ES on the desktop": ("gl4.6-core", "vert", ES3 + MAIN, ""),
    "no such version": ("gles3.0", "vert", "#version 300\n" + MAIN, "version"),
    "late version": ("gl2.1", "vert", "uniform float u;\n#version 120\n" + MAIN, "version"),
    "blank line before an ES version": ("gles3.0", "vert", "\n" + ES3 + MAIN, "unportable"),
    "late extension": ("gl2.1", "vert", "uniform float u;\n#extension GL_ARB_draw_buffers : enable\n" + MAIN,
                       "late_extension"),
    "late but skipped": ("gl2.1", "vert", "uniform float u;\n#if 0\n#extension all : disable\n#endif\n" + MAIN, ""),
    "missing extension": ("gles2.0", "frag", "#extension GL_EXT_frag_depth : require\n" + MAIN, "extension"),
    "promoted extension": ("gl4.6-core", "vert", "#version 330\n#extension GL_ARB_gpu_shader5 : require\n" + MAIN, ""),
    "no directive": ("gles2.0+GL_OES_standard_derivatives", "frag", in_main("", "dFdx(1.0);"), "extension"),
    "with the directive": ("gles2.0+GL_OES_standard_derivatives", "frag",
                           in_main("#extension GL_OES_standard_derivatives : enable", "dFdx(1.0);"), ""),
    "macro of a missing extension": ("gles2.0", "frag", "#ifdef GL_OES_texture_3D\n#error\n#endif\n" + MAIN, ""),
    "macro of an extension": ("gl2.1+GL_EXT_gpu_shader4", "frag", "#if !GL_EXT_gpu_shader4\n#error\n#endif\n", ""),
    "redeclared": ("gl3.3-core", "vert", "#version 330\nin int gl_VertexID;" + MAIN, "redeclared"),
    "redeclared too early": ("gl3.3-core", "frag", "#version 330\nout float gl_FragDepth;" + MAIN, "redeclared"),
    "redeclared as allowed": ("gl2.1", "vert", "varying vec4 gl_TexCoord[2];" + MAIN, ""),
    "two kinds of output": ("gl4.6-compat", "frag", in_main("#version 130\nout vec4 c;", "gl_FragColor = c = vec4(1);"),
                            "language"),
    "converted return": ("gl2.1", "vert", "#version 120\nfloat f() { return 1; }", "language"),
    "second draw buffer": ("gles2.0", "frag", in_main("", "gl_FragData[1] = vec4(1.0);"), "language"),
    "while on WebGL": ("webgl1", "vert", in_main("", "while (true) {}"), "webgl"),
    "while on ES": ("gles2.0", "vert", in_main("", "while (true) {}"), ""),
    "never written": ("gl2.1", "vert", in_main("", "vec4 p; gl_Position = p;"), "never_written"),
    "written as an argument": ("gl2.1", "vert", in_main("void f(int a, out vec4 b) { b = vec4(a); }",
                                                        "vec4 p; f(1, p); gl_Position = p;"), ""),
    "written in part": ("gl2.1", "vert", in_main("", "vec4 p[2]; (p[0]).x = 1.0; gl_Position = p[0];"), ""),
    "hidden by a written one": ("gl2.1", "vert", in_main("", "vec4 p; { vec4 p; p.x = 1.0; } gl_Position = p;"),
                                "never_written"),
    "written by another shader": ("gl2.1", "vert", in_main("vec4 p; void f();", "f(); gl_Position = p;"), ""),
    "read in a function that is never called": ("gl2.1", "vert", "float f() { float x; return x; }" + MAIN, ""),
    # What glslang alone gets wrong.
    "comment before an ES version": ("gles3.0", "vert", "// note\n" + ES3 + MAIN, ""),
    "defined version": ("gles2.0", "vert", "#if !defined(__VERSION__)\n#error\n#endif\n" + MAIN, ""),
    "nested structures": ("gl2.1", "vert", "struct A { struct B { float f; } b; } a;" + MAIN, ""),
    "inverse": ("gl3.3-core", "vert", in_main("#version 140", "mat2 m = inverse(mat2(1));"), ""),
    "level in the vertex stage": ("gl2.1", "vert", in_main("uniform sampler1D s;", "texture1DLod(s, 0.0, 0.0);"), ""),
    "variable named like a function": ("gl2.1", "vert", in_main("", "float dot = 1.0; dot = dot(dot, dot);"), ""),
    "word that is reserved later": ("gles2.0", "vert", "uniform float filter;" + MAIN, ""),
    "prefix increment": ("webgl1", "vert", in_main("", "for (int i = 0; i < 2; ++i) {}"), ""),
    "draw buffers": ("gles2.0+GL_EXT_draw_buffers", "frag",
                     in_main("#extension GL_EXT_draw_buffers : require", "gl_FragData[1] = vec4(1.0);"), ""),
    # Files as people save them.
    "CRLF": ("gles3.0", "vert", (ES3 + "#define A \\\n1\n" + MAIN).replace("\n", "\r\n"), ""),
    "CR": ("gles3.0", "vert", (ES3 + "// note\n" + MAIN).replace("\n", "\r"), ""),
    "byte-order mark": ("gles3.0", "vert", "\ufeff" + ES3 + MAIN, "language"),
    "Latin-1 comment": ("webgl1", "vert", b"// caf\xe9 \xff\n/* \xa9 */" + MAIN.encode(), ""),
    "Latin-1 code": ("gl2.1", "vert", b"uniform float caf\xe9;" + MAIN.encode(), "language"),
    "counted terminator": ("gl2.1", "vert", MAIN + "\0", ""),
    "no final newline": ("gl2.1", "vert", "#if 1\n" + MAIN + "#endif", ""),
    "empty": ("gl2.1", "vert", "", ""),
}


@pytest.mark.parametrize("target, stage, source, kinds", CASES.values(), ids=CASES)
def test_remarks(judge, target, stage, source, kinds):
    judgement = judge.shader(target, stage, source)
    assert judgement.kinds == kinds.split(), judgement
    assert judgement.verdict == ("valid" if kinds in ("", "unportable", "never_written") else "refused"), judgement


@pytest.mark.parametrize("target, source, subject", [
    ("gl4.6-core", "#version 400\nsubroutine void kind(); subroutine uniform kind chosen;" + MAIN, "subroutines"),
    ("gl2.1+GL_EXT_gpu_shader4", "#extension GL_EXT_gpu_shader4 : require\nflat varying int i;" + MAIN, "gpu_shader4"),
    ("gles2.0", "const float f = (1.0, 2.0);" + MAIN, "comma"),
    ("gl2.1", MAIN + "\0 more", "null"),
])
def test_what_cannot_be_judged_is_not_checked(judge, target, source, subject):
    judgement = judge.shader(target, "vert", source)
    assert (judgement.verdict, judgement.remarks) == ("not checked", [])
    assert subject in judgement.reason


def test_a_foreign_version_is_told_once_and_then_the_whole_list(judge):
    judgement = judge.shader("gles2.0", "frag", """#version 330 core
        layout(location = 0) out vec4 color;
        in vec2 uv;
        uniform sampler2D image;
        uniform Light { vec3 tint; };
        void main() {
            uint mask = 1u;
            float scale = 2;
            color = texture(image, uv) * scale;
            color += texture(image, uv.yx);
        }""")
    assert [(remark.row, remark.kind) for remark in judgement.remarks] == [
        (1, "version"), (2, "removed"), (2, "removed"), (2, "no_precision"), (3, "removed"), (5, "removed"),
        (7, "removed"), (8, "language"), (9, "removed")]
    assert all(remark.fix for remark in judgement.remarks)


@pytest.mark.parametrize("strings, place", [
    (["#version 330\n", "\n", "// a\nint x = y;\n"], (4, 2, 2)),
    (["#version 330\n#line 40 7\n\nint x = y;\n"], (4, 7, 41)),
    (["#version 150\n#line 40\nint x = y;\n"], (3, 0, 41)),
    (["#version 330\n#define FIRST 9\n#line FIRST\n#if 0\n#line 70\n#endif\nint x = y;\n"], (7, 0, 12)),
    (["#version 330\r\n#define A /* one\r\ntwo */ \\\r\n y\r\nint x = A;\r\n"], (5, 0, 5)),
    (["#version 330\n#line 40 7\n\n#error stop\n"], (4, 7, 41)),
])
def test_a_place_follows_strings_and_line(judge, strings, place):
    remarks = judge.shader("gl3.3-core", "vert", strings).remarks
    assert [(remark.row, remark.string, remark.line) for remark in remarks] == [place]
