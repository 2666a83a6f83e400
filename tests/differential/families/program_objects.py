"""Shader and program objects: their names, attachments, links, binaries and deletion, and every query of them."""

from calls import GL, MEMORY, WEBGL, Departure

CALLS = 5000
WEBGL_CALLS = 2500
CONTEXTS = ["compat", "core", "legacy", "es2", "es3", *WEBGL]
SKIP_DRAWING = True


def enums(names):
    return [getattr(GL, name) for name in names.split()]


VERTEX = "in vec4 p; uniform vec4 u; out float a; void main() { a = 1.0; gl_Position = p + u; }"
BLOCK = "in vec4 p; uniform B { vec4 u; }; out float a; void main() { a = 1.0; gl_Position = p + u; }"
FRAGMENT = "void main() { COLOR = vec4(1.0); }"
STAGES = enums("VERTEX_SHADER FRAGMENT_SHADER GEOMETRY_SHADER TESS_CONTROL_SHADER COMPUTE_SHADER TEXTURE_2D")
# Mesa crashes on GL_TRANSFORM_FEEDBACK_VARYINGS after a link that succeeded and one that failed.
PARAMETERS = enums("""SHADER_TYPE DELETE_STATUS COMPILE_STATUS LINK_STATUS VALIDATE_STATUS ATTACHED_SHADERS
    ACTIVE_ATTRIBUTES ACTIVE_UNIFORMS ACTIVE_UNIFORM_BLOCKS TRANSFORM_FEEDBACK_BUFFER_MODE
    GEOMETRY_INPUT_TYPE GEOMETRY_SHADER_INVOCATIONS TESS_GEN_MODE TESS_CONTROL_OUTPUT_VERTICES COMPUTE_WORK_GROUP_SIZE
    PROGRAM_SEPARABLE ACTIVE_ATOMIC_COUNTER_BUFFERS TEXTURE_2D""")
LENGTHS = enums("""INFO_LOG_LENGTH SHADER_SOURCE_LENGTH ACTIVE_UNIFORM_MAX_LENGTH ACTIVE_ATTRIBUTE_MAX_LENGTH
    PROGRAM_BINARY_LENGTH PROGRAM_BINARY_RETRIEVABLE_HINT""")
INTERFACES = enums("""UNIFORM UNIFORM_BLOCK ATOMIC_COUNTER_BUFFER PROGRAM_INPUT PROGRAM_OUTPUT BUFFER_VARIABLE
    SHADER_STORAGE_BLOCK TRANSFORM_FEEDBACK_VARYING TRANSFORM_FEEDBACK_BUFFER VERTEX_SUBROUTINE
    VERTEX_SUBROUTINE_UNIFORM TEXTURE_2D""")
PROPERTIES = enums("""NAME_LENGTH TYPE ARRAY_SIZE OFFSET BLOCK_INDEX LOCATION LOCATION_INDEX BUFFER_BINDING
    BUFFER_DATA_SIZE REFERENCED_BY_VERTEX_SHADER TOP_LEVEL_ARRAY_SIZE ATOMIC_COUNTER_BUFFER_INDEX IS_PER_PATCH
    NUM_ACTIVE_VARIABLES TEXTURE_2D""")
ARB_SPELLINGS = {"CreateProgram": "CreateProgramObjectARB", "CreateShader": "CreateShaderObjectARB",
                 "AttachShader": "AttachObjectARB", "DetachShader": "DetachObjectARB",
                 "UseProgram": "UseProgramObjectARB", "DeleteShader": "DeleteObjectARB",
                 "DeleteProgram": "DeleteObjectARB", "GetShaderInfoLog": "GetInfoLogARB",
                 "GetAttachedShaders": "GetAttachedObjectsARB", "GetProgramiv": "absent"}


def call(gl, name, *arguments):
    function = gl.spell(name if gl.has(name) else ARB_SPELLINGS.get(name, name))
    # Mesa lists EXT_blend_func_extended on ES 2.0 too, without the functions that are for ES 3.
    if function and not (gl.context == "es2" and ("FragData" in name or "Resource" in name)):
        function(*arguments)
    return gl.result


def make_shader(gl, stage, source):
    shader = call(gl, "CreateShader", stage)
    call(gl, "ShaderSource", shader, 1, [gl.in_dialect(stage, gl.mostly(source, ["broken"], 0.9))], None)
    call(gl, "CompileShader", shader)
    return shader


def make_program(gl, shaders):
    program = call(gl, "CreateProgram")
    for shader in shaders:
        call(gl, "AttachShader", program, shader)
    if gl.random.random() < 0.3:
        call(gl, "TransformFeedbackVaryings", program, 1, ["a"], GL.INTERLEAVED_ATTRIBS)
    if gl.random.random() < 0.85:
        call(gl, "LinkProgram", program)
    return program


def changes(gl, shader, program):
    pick = gl.random.choice
    name = gl.mostly("p", ["gl_Vertex"])
    return pick([
        ("AttachShader", program, shader), ("DetachShader", program, shader), ("UseProgram", program),
        ("UseProgram", 0), ("LinkProgram", program), ("CompileShader", shader), ("ValidateProgram", program),
        ("CreateShader", pick(STAGES)), ("ShaderSource", shader, -1, ["x"], None),
        pick([("DeleteShader", shader), ("DeleteProgram", program), ("UseProgram", program)]),
        ("BindAttribLocation", program, gl.mostly(1, [999]), name),
        ("BindFragDataLocation", program, gl.mostly(0, [99]), name),
        ("BindFragDataLocationIndexed", program, pick([0, 1, 99]), pick([0, 1, 2]), name),
        ("ProgramParameteri", program, pick([GL.PROGRAM_BINARY_RETRIEVABLE_HINT, GL.LINK_STATUS]), pick([0, 1, 2])),
        ("UniformBlockBinding", program, pick([0, 1, GL.INVALID_INDEX]), gl.mostly(1, [9999])),
        ("ShaderStorageBlockBinding", program, 0, 0),
        ("SpecializeShader", shader, "main", 0, None, None),
        ("ShaderBinary", gl.mostly(1, [-1]), [shader], GL.TEXTURE_2D, bytes(4), gl.mostly(4, [-1])),
    ])


def queries(gl, shader, program):
    pick = gl.random.choice
    index, size, interface = pick([0, 0, 1, 9]), gl.mostly(64, [-1]), pick(INTERFACES)
    pname = pick(PARAMETERS + ([] if gl.webgl else LENGTHS))
    text = (size, None, MEMORY)
    variable = (index, size, None, [0], [0], MEMORY)
    return pick([
        ("GetShaderiv", shader, pname, MEMORY), ("GetProgramiv", program, pname, MEMORY),
        ("GetProgramiv", program, pname, MEMORY), ("IsShader", shader), ("IsProgram", program),
        ("GetShaderInfoLog", shader, *text), ("GetProgramInfoLog", program, *text), ("GetShaderSource", shader, *text),
        ("GetAttachedShaders", program, *text),
        ("GetShaderPrecisionFormat", pick(STAGES), gl.mostly(GL.HIGH_FLOAT, [GL.FLOAT]), MEMORY, MEMORY),
        ("GetActiveAttrib", program, *variable), ("GetActiveUniform", program, *variable),
        ("GetTransformFeedbackVarying", program, *variable),
        (pick(["GetAttribLocation", "GetUniformLocation", "GetFragDataLocation", "GetFragDataIndex",
               "GetUniformBlockIndex"]), program, "u"),
        ("GetUniformIndices", program, gl.mostly(1, [-1]), ["u"], MEMORY),
        ("GetActiveUniformName", program, index, *text), ("GetActiveUniformBlockName", program, index, *text),
        ("GetActiveUniformsiv", program, gl.mostly(1, [-1]), [index], gl.mostly(GL.UNIFORM_TYPE, [GL.TYPE]), MEMORY),
        ("GetActiveUniformBlockiv", program, index, gl.mostly(GL.UNIFORM_BLOCK_BINDING, [GL.TEXTURE_2D]), MEMORY),
        ("GetActiveAtomicCounterBufferiv", program, index, GL.ATOMIC_COUNTER_BUFFER_BINDING, MEMORY),
        ("GetProgramBinary", program, pick([-1, 1, 1 << 20]), [0], [0], MEMORY),
        ("GetProgramInterfaceiv", program, interface, pick(enums(
            "ACTIVE_RESOURCES MAX_NAME_LENGTH MAX_NUM_ACTIVE_VARIABLES MAX_NUM_COMPATIBLE_SUBROUTINES TYPE")), MEMORY),
        (pick(["GetProgramResourceIndex", "GetProgramResourceLocation", "GetProgramResourceLocationIndex"]),
         program, interface, "u"),
        ("GetProgramResourceName", program, interface, index, *text),
        *2 * [("GetProgramResourceiv", program, pick([interface, *INTERFACES[:5]]), gl.mostly(0, [9]),
               gl.mostly(1, [0, -1]), [pick(PROPERTIES)], *text)],
    ])


def generate(gl):
    vertex = [make_shader(gl, GL.VERTEX_SHADER, source) for source in (VERTEX, BLOCK if gl.version >= 30 else VERTEX)]
    shaders = [*vertex, make_shader(gl, GL.FRAGMENT_SHADER, FRAGMENT)]
    programs = [make_program(gl, [each, shaders[-1]]) for each in vertex]
    gl.tag = frozenset()  # the programs that have been deleted
    for _ in range(120):
        shader = gl.mostly(gl.random.choice(shaders), [programs[0], 0, 9999], 0.9)
        program = gl.mostly(gl.random.choice(programs), [shaders[0], 0, 9999], 0.9)
        name, *arguments = gl.mostly(queries, [changes], 0.7)(gl, shader, program)
        call(gl, name, *arguments)
        if name == "DeleteProgram":
            gl.tag |= {program}
    gl.window()


DEPARTURES = [
    Departure("Chromium refuses to use a deleted program, with its own code", "ES 2.0 §2.10.3; WebGL 1.0 §5.14.9",
              lambda d: d.context in WEBGL and d.fn == "glUseProgram" and d.error == "GL_INVALID_OPERATION"
              and d.args["program"] in d.tag),
    Departure("Mesa has the interface of transform feedback buffers on ES", "ES 3.2 §7.3.1",
              lambda d: d.context == "es3" and d.args.get("programInterface") == GL.TRANSFORM_FEEDBACK_BUFFER
              and "program-interface" in d.rules),
    Departure("Mesa gives another code for the log of no object", 'ARB_shader_objects, "Errors"',
              lambda d: d.fn == "glGetInfoLogARB" and d.error and "program-name" in d.rules),
    Departure("Mesa knows GL_PROGRAM_BINARY_RETRIEVABLE_HINT on ES 2.0", 'EXT_separate_shader_objects, "Errors"',
              lambda d: d.context == "es2" and d.fn == "glProgramParameteriEXT" and d.error == "GL_INVALID_VALUE"
              and "program-parameter" in d.rules),
    Departure("Chromium gives another code for the blocks and varyings of a program that is not linked",
              "ES 3.0 §2.12.6 and §2.12.8",
              lambda d: d.context == "webgl2" and ("UniformBlock" in d.fn or "Varying" in d.fn)
              and d.error == "GL_INVALID_OPERATION" and d.rules),
    Departure("Mesa gives other codes for a wrong pname or interface", "GL 4.6 core §7.3.1",
              lambda d: d.fn in ("glGetProgramInterfaceiv", "glGetProgramResourceiv") and not d.context.startswith("w")
              and d.error and "GL_INVALID_ENUM" in d.codes),
    Departure("Mesa takes a negative bufSize for a varying's name", "GL 4.6 core §7.3.1 and §11.1.2.1",
              lambda d: d.fn.startswith("glGetTransformFeedbackVarying") and d.args["bufSize"] < 0 and not d.error),
]
