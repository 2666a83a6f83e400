"""Shaders and programs, valid and not, on which the judge and a browser must agree."""

import itertools

# A case is declarations, then "|", then statements for main(). Each is tried in both stages and both languages.
SHADERS = [
    "|", "|float x = 1;", "|float x = 1.0f;", "|int i = 5 % 2;", "|int i = 1 << 2;", "|uint u = 1u;", "|double d;",
    "|vec3 v = vec4(1.0);", "|vec2 v = vec2(1.0).xyz;", "|float x = missing;", "|float x = 1.0 }", "|discard;",
    "|mat2x3 m;", "|mat2 m = mat2(mat3(1.0));", "|float x = round(1.5);", "|mat2 m = transpose(mat2(1.0));",
    "|float x = dFdx(1.0);", "|float x = max(1.0, 1);", "|switch (1) { case 1: break; }", "|float a[2]; a[2] = 1.0;",
    "|float a[2] = float[2](1.0, 2.0);", "|float[2] a;", "|float a[2], b[2]; a = b;", "|float a[2][2];",
    "|float a[2]; int n = a.length();", "|float a[];", "|float a__b = 1.0;", "|float gl_mine;", "|float half;",
    "|float sample = 1.0;", "|float texture = 1.0;", "|float input;", "|float filter;", "|float smooth = 1.0;",
    "|const float c = sin(1.0);", "|float c = (1.0, 2.0);", "uniform float u;|const float c = u;",
    "|vec4 v = gl_Vertex;", "|vec4 v = gl_FragCoord;", "|gl_FragColor = vec4(1.0);", "|gl_FragData[0] = vec4(1.0);",
    "|gl_FragData[1] = vec4(1.0);", "|gl_FragColor = vec4(1.0); gl_FragData[0] = vec4(1.0);", "|gl_FragDepth = 0.5;",
    "|gl_PointSize = 1.0;", "|int i = gl_VertexID;", "|int i = gl_InstanceID;", "|int i = gl_MaxDrawBuffers;",
    "uniform sampler2D s;|vec4 v = texture2D(s, vec2(0.5));", "uniform sampler2D s;|vec4 v = texture(s, vec2(0.5));",
    "uniform sampler2D s;|vec4 v = texture2DLod(s, vec2(0.5), 0.0);", "uniform sampler3D s;|", "uniform sampler1D s;|",
    "uniform sampler2D s;|vec4 v = texture2D(s, vec2(0.5), 1.0);", "uniform lowp sampler3D s;|", "|sampler2D s;",
    "uniform sampler2DRect s;|", "uniform lowp sampler2DShadow s;|", "uniform float u = 1.0;|", "uniform float u;;|",
    "attribute vec4 a;|", "attribute int a;|", "varying vec2 v;|", "varying int v;|", "in vec4 a;|", "out vec4 o;|",
    "in int i;|", "flat in int i;|", "noperspective in float f;|", "in bool b;|", "in vec4 a[2];|", "out mat2 m;|",
    "layout(location = 0) in vec4 a;|", "layout(location = 0) out vec4 o;|", "out vec4 a; out vec4 b;|",
    "uniform B { vec4 v; };|", "layout(std140) uniform B { vec4 v; };|", "layout(packed) uniform B { vec4 v; };|",
    "layout(shared) uniform B { vec4 v; };|", "layout(binding = 0) uniform sampler2D s;|", "invariant gl_Position;|",
    "uniform float u; float g = u * 2.0;|", "float f() { return 1.0; } float g = f();|", "float a = 1.0, b = a;|",
    "float f(float x) { return f(x); }|f(1.0);", "float f();|f();", "float f() { return 1; }|", "void f() {}|f(1);",
    "float sin(float x) { return x; }|", "float sin(int x) { return 1.0; }|", "|float f();",
    "void f(out sampler2D s) {}|",
    # Appendix A.
    "|for (int i = 0; i < 4; i++) {}", "|for (float f = 0.0; f < 1.0; f += 0.25) {}",
    "|for (int i = 4; i != 0; --i) {}",
    "|for (int i = 0; i < 4; ++i) { if (i == 2) break; }", "|int i; for (i = 0; i < 4; i++) {}", "|for (;;) { break; }",
    "uniform int n;|for (int i = 0; i < n; i++) {}", "uniform int n;|for (int i = n; i < 4; i++) {}",
    "uniform int n;|for (int i = 0; i < 4; i += n) {}", "|for (int i = 1; i < 9; i *= 2) {}",
    "|for (int i = 0; i < 4; i = i + 1) {}", "|for (int i = 0; i < 4; i++) { i++; }", "|for (int i = 0; 4 > i; i++) {}",
    "|for (int i = 0, j = 0; i < 4; i++) {}", "|for (int i = 0; i < 4 && true; i++) {}",
    "const int n = 3;|for (int i = -n; i <= n * 2; i += 2) {}",
    "|for (int i = 0; i < 4; i++) for (int j = 0; j < i; j++) {}",
    "void f(inout int k) {}|for (int i = 0; i < 4; i++) f(i);", "void f(int k) {}|for (int i = 0; i < 4; i++) f(i);",
    "|int i = 0; while (i < 4) i++;", "|int i = 0; do { i++; } while (i < 4);",
    "uniform vec4 a[4]; uniform int n;|vec4 v = a[n];", "uniform int n;|float a[4]; a[n] = 1.0;",
    "uniform vec4 a[4];|for (int i = 0; i < 2; i++) { vec4 v = a[i * 2 + 1]; }", "|int n = 1; vec4 v; v[n] = 1.0;",
    "uniform mat4 m; uniform int n;|vec4 v = m[n];", "uniform vec4 a[4];|for (float f = 0.0; f < 2.0; f++) a[int(f)];",
    "uniform vec4 a[4]; vec4 f(int i) { return a[i]; }|f(1);",
    # Not in the vertex stage: appendix A does not mandate it there either, but Chromium takes it.
    "uniform sampler2D s[2]; uniform int n;|gl_FragColor = texture2D(s[n], vec2(0.5));",
    "struct S { float f; }; uniform bool b;|S s, t; s = b ? s : t;",
    "uniform sampler2D s[2]; void f(sampler2D t) {}|for (int i = 0; i < 2; i++) f(s[i]);",
    "struct S { vec4 a[2]; }; uniform S s; uniform int n;|vec4 v = s.a[n];",
    "uniform vec4 a[4];|for (int i = 0; i < 2; i++) { vec4 v = a[int(abs(float(i)))]; }",
    # WebGL's own.
    "|float webgl_x;", "|float _webgl_x;", "|float my_webgl_x;", "void webgl_f() {}|", "struct S { float webgl_x; };|",
    *(f"|float {'x' * length};" for length in (256, 257, 1024, 1025)),
    *("struct S0 { float f; };" + "".join(f"struct S{i} {{ S{i - 1} s; }};" for i in range(1, depth)) + "|"
      for depth in (4, 5)),
    "struct S { struct T { float f; } t; };|", "uniform bool b; void f() {}|b ? f() : f();",
    "uniform bool b;|float x[2], y[2]; b ? x : y;", "void f() {}|float x = (f(), 1.0);", "|float x[2], y[2]; x, y;",
    "struct S { float a[2]; }; uniform bool b;|S s, t; b ? s : t;", "uniform bool b;|float x[2]; b ? x[0] : x[1];",
    # The preprocessor and the characters.
    "// caf\u00e9 \u4f60\u597d $ @ `\n|", "/* \"quoted\" */|", "|float caf\u00e9;", "|float x = 1.0; $", "/* open|",
    "#if 0\n\"quoted\" $\n#endif\n|", "#define A \\\n1.0\n|float x = A;", "// on \\\nfloat x = 1;\n|",
    "uniform float a;\r\nuniform float b;\r\n|", "#include \"other.glsl\"\n|", "#error stop\n|", "#pragma mine\n|",
    "#if UNDEFINED\n#endif\n|", "#if defined(__VERSION__) && GL_ES\n#else\n#error\n#endif\n|", "#define GL_MINE 1\n|",
    "#define D defined(X)\n#if D\n#endif\n|", "#define defined 1\n|", "#define A 1\n#define A 2\n|", "#if 1\n|",
    "#ifdef GL_OES_standard_derivatives\n#error\n#endif\n|", "#ifdef GL_EXT_frag_depth\n#error\n#endif\n|",
    "#define J(a, b) a ## b\n|float J(x, y);", "#line 7 2\n#if __LINE__ != 7 || __FILE__ != 2\n#error\n#endif\n|",
    "#extension GL_OES_standard_derivatives : enable\n|", "#extension GL_OES_standard_derivatives : require\n|",
    "#extension all : require\n|", "#version 100\n|", "#pragma STDGL invariant(all)\n|", "#undef __LINE__\n|",
]

HEADERS = {100: "", 300: "#version 300 es\n"}
PRECISION = "precision mediump float;\n"
EMPTY = "void main() {}"

# Whole sources, tried in both stages.
SOURCES = [
    "", "void other() {}", "void main() { float x; }", "#version 300 es\nvoid main() { float x; }", "\ufeff" + EMPTY,
    *(before + version + "\n" + EMPTY for before in ("", "\n", "// note\n", "  ")
      for version in ("#version 100", "#version 300 es")),
    *(f"#version {version}\n" + EMPTY for version in ("110", "300", "100 es", "310 es", "330", "300 es more")),
]

# The vertex shader's part, and the fragment shader's. OUT and IN stand for each language's words.
PROGRAMS = [
    ("OUT vec2 v;|v = vec2(0.0);", "IN vec2 v;|USE(v.x);"), ("|", "IN vec2 v;|USE(v.x);"), ("|", "IN vec2 v;|"),
    ("OUT vec2 v;|", "IN vec2 v;|USE(v.x);"), ("OUT vec3 v;|v = vec3(0.0);", "IN vec2 v;|USE(v.x);"),
    ("OUT vec3 v;|", "IN vec2 v;|"), ("OUT float v[2];|v[0] = 1.0;", "IN float v[3];|USE(v[0]);"),
    ("OUT float v[2];|v[0] = 1.0;", "const int n = 1; IN float v[n + 1];|USE(v[0]);"),
    ("OUT highp float v;|v = 1.0;", "IN lowp float v;|USE(v);"), ("OUT float v;|v = 1.0;", "|"),
    ("invariant OUT float v;|v = 1.0;", "IN float v;|USE(v);"), ("flat OUT float v;|v = 1.0;", "IN float v;|USE(v);"),
    ("smooth OUT float v;|v = 1.0;", "IN float v;|USE(v);"), ("centroid OUT float v;|v = 1.0;", "IN float v;|USE(v);"),
    ("|", "invariant gl_FragCoord;|"), ("invariant gl_Position;|", "invariant gl_FragCoord;|"),
    *((f"uniform {one} u;|USE(u);", f"uniform {other} u;|USE(u);") for one, other in [
        ("float", "float"), ("highp float", "mediump float"), ("float", "int"), ("int", "int"), ("bool", "bool"),
        ("mediump int", "int"), ("highp float", "highp float")]),
    ("uniform highp float u;|USE(u);", "uniform float u;|"), ("uniform vec2 u;|", "uniform vec3 u;|"),
    ("uniform float u[2];|USE(u[0]);", "uniform float u[3];|USE(u[0]);"),
    ("struct S { float a; }; uniform S u;|USE(u.a);", "struct S { float b; }; uniform S u;|USE(u.b);"),
    ("struct S { float a; }; uniform S u;|USE(u.a);", "struct T { float a; }; uniform T u;|USE(u.a);"),
    ("struct S { highp float a; }; uniform S u;|USE(u.a);", "struct S { float a; }; uniform S u;|USE(u.a);"),
    ("uniform B { float a; };|USE(a);", "uniform B { float a; };|USE(a);"),
    ("uniform B { float a; };|USE(a);", "uniform B { vec2 a; };|USE(a.x);"),
    ("uniform B { highp float a; };|USE(a);", "uniform B { float a; };|USE(a);"),
]


def source(version, case, output=""):
    declarations, _, statements = case.rpartition("|")
    # An #extension must come first.
    parts = [declarations, PRECISION] if declarations.startswith("#extension") else [PRECISION, output, declarations]
    return f"{HEADERS[version]}{''.join(parts)}\nvoid main() {{ {statements} }}\n"


def shaders():
    texts = [source(version, case) for case in SHADERS for version in HEADERS] + SOURCES
    return list(itertools.product(("vert", "frag"), texts))


def programs():
    for (vertex, fragment), version in itertools.product(PROGRAMS, HEADERS):
        is_old = version == 100
        vertex = vertex.replace("OUT", "varying" if is_old else "out").replace("USE", "gl_Position = vec4")
        fragment = fragment.replace("IN", "varying" if is_old else "in")
        fragment = fragment.replace("USE", "gl_FragColor = vec4" if is_old else "color = vec4")
        output = "" if is_old else "out vec4 color;"
        yield ("vert", source(version, vertex)), ("frag", source(version, fragment, output))
    yield ("vert", source(100, "|")), ("frag", source(300, "|"))
    yield ("vert", source(100, "|")),
