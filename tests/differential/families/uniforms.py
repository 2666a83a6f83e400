"""Setting and getting uniforms of each type, with every function, and samplers that share a unit."""

from calls import FUNCTIONS, GL, MEMORY, WEBGL, Departure

CALLS = 5000
WEBGL_CALLS = 2500
CONTEXTS = ["compat", "core", "es2", "es3", *WEBGL]
SKIP_DRAWING = True

# Each type, the suffix of its function, and how to make a float of one.
BASIC = [("float", "1f", "{}"), ("vec3", "3f", "{}.x"), ("vec4", "4f", "{}.x"), ("int", "1i", "float({})"),
         ("ivec2", "2i", "float({}.x)"), ("bool", "1i", "float({})"), ("bvec2", "2f", "float({}.x)"),
         ("mat2", "Matrix2f", "{}[0].x"), ("mat4", "Matrix4f", "{}[0].x")]
LATER = [("uint", "1ui", "float({})"), ("uvec4", "4ui", "float({}.x)"), ("mat2x3", "Matrix2x3f", "{}[0].x"),
         ("mat3x2", "Matrix3x2f", "{}[0].x")]
DOUBLES = [("double", "1d", "float({})"), ("dvec3", "3d", "float({}.x)"), ("dmat2", "Matrix2d", "float({}[0].x)")]
SUFFIXES = [suffix for _, suffix, _ in BASIC + LATER + DOUBLES] + ["2ui", "2d", "1i64", "Matrix3f"]


def make_program(gl):
    """Returns its name, and the location and function's suffix of each uniform."""
    types = BASIC + (LATER if gl.version >= 30 else []) + ([] if gl.es else DOUBLES)
    declarations, terms, names = "", [], []
    for i, (glsl, suffix, to_float) in enumerate(gl.random.sample(types, 6)):
        size = gl.random.choice([0, 0, 1, 3])
        declarations += f"uniform {glsl} u{i}{f'[{size}]' if size else ''};\n"
        for name in [f"u{i}[{element}]" for element in range(size)] or [f"u{i}"]:
            terms.append(to_float.format(name))
            names.append((name, suffix))
    cube = "texture" if gl.version >= 30 else "textureCube"
    fragment = f"""uniform sampler2D maps[2]; uniform samplerCube sky;
        void main() {{ COLOR = texture(maps[0], vec2(0)) + texture(maps[1], vec2(0)) + {cube}(sky, vec3(1)); }}"""
    vertex = f"{declarations} void main() {{ gl_Position = vec4({' + '.join(terms)}); }}"
    if not gl.es:
        vertex = "#version 420\nwriteonly uniform image2D picture;\n" + vertex.replace(
            "main() {", "main() { imageStore(picture, ivec2(0), vec4(0));")
        names.append(("picture", "1i"))
    program = gl.program(vertex, fragment)
    names += [(name, "1i") for name in ("maps[0]", "maps[1]", "sky", "sky")]
    return program, [(gl.location(program, name), suffix) for name, suffix in names]


def set_uniform(gl, program, location, suffix):
    takes_array = suffix.startswith("Matrix") or gl.random.random() < 0.5
    named = gl.random.random() < 0.3
    function = gl.spell(("Program" if named else "") + "Uniform" + suffix + ("v" if takes_array else ""))
    if not function or ("ui" in suffix and gl.version < 30):
        return
    value = gl.mostly(gl.random.randrange(4), [-1, 9999], 0.9) if suffix == "1i" else 1
    count = gl.mostly(1, [0, 2, 2, 4, -1], 0.7)
    known = {"program": program, "location": location, "count": count, "transpose": gl.mostly(0, [1])}
    components = int(suffix[6]) * int(suffix[-2]) if suffix.startswith("Matrix") else int(suffix[0])
    values = [value] * components * max(count, 0) if takes_array else value
    function(*(known.get(each.name, values) for each in FUNCTIONS[function.args[0]].parameters))


def get_uniform(gl, program, location):
    kind = gl.random.choice(["f", "i", "ui", "d"])
    sized = gl.spell(f"GetnUniform{kind}v" + ("" if gl.es else "ARB"))  # Mesa's glGetnUniformdv does nothing
    if sized and gl.random.random() < 0.5:
        sized(program, location, gl.random.choice([-1, 4, 8, 16, 64, 256]), MEMORY)
    elif gl.has(f"GetUniform{kind}v"):
        getattr(gl, f"GetUniform{kind}v")(program, location, MEMORY)


def generate(gl):
    if gl.version >= 30:
        gl.BindVertexArray(gl.gen("VertexArrays"))
    program, uniforms = make_program(gl)
    unlinked = gl.returned("CreateProgram")
    gl.UseProgram(program)
    gl.Uniform1i(uniforms[-1][0], 1)
    for _ in range(250):
        location, suffix = gl.random.choice(uniforms)
        location = gl.mostly(location, [-1] if gl.webgl else [-1, -2, 9999], 0.9)
        named = gl.mostly(program, [unlinked, 0, 9999], 0.9)
        chance = gl.random.random()
        if chance < 0.75:
            set_uniform(gl, named, location, gl.mostly(suffix, SUFFIXES, 0.7))
        elif chance < 0.85 and not (gl.webgl and location == -1):
            get_uniform(gl, named, location)
        elif chance < 0.95:
            gl.DrawArrays(GL.POINTS, 0, 1)
        else:
            gl.UseProgram(gl.mostly(program, [0]))
    gl.window()


DEPARTURES = [
    Departure("Mesa does not look at transpose for location -1", "ES 2.0 §2.10.4",
              lambda d: d.context == "es2" and d.rules == ["uniform-transpose"] and d.args["location"] == -1),
]
