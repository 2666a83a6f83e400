"""Pipelines, subroutines, and the stages in use against a draw's mode and transform feedback."""

from calls import GL, MEMORY, Departure

CALLS = 4000
CONTEXTS = ["compat", "core", "es3"]
SKIP_DRAWING = True

VERTEX, FRAGMENT, GEOMETRY = GL.VERTEX_SHADER, GL.FRAGMENT_SHADER, GL.GEOMETRY_SHADER
CONTROL, EVALUATION = GL.TESS_CONTROL_SHADER, GL.TESS_EVALUATION_SHADER
BITS = {VERTEX: 1, FRAGMENT: 2, GEOMETRY: 4, CONTROL: 8, EVALUATION: 16}
COMBINATIONS = [[VERTEX], [FRAGMENT], [GEOMETRY], [CONTROL, EVALUATION], [VERTEX, FRAGMENT],
                [VERTEX, GEOMETRY, FRAGMENT], [VERTEX, CONTROL, EVALUATION, FRAGMENT],
                [VERTEX, CONTROL, EVALUATION, GEOMETRY, FRAGMENT], [EVALUATION]]
MODES = [GL.POINTS, GL.LINES, GL.LINE_LOOP, GL.TRIANGLES, GL.TRIANGLE_FAN, GL.LINE_STRIP_ADJACENCY,
         GL.TRIANGLES_ADJACENCY, GL.PATCHES, GL.PATCHES, GL.QUADS]
SUBROUTINES = """subroutine float A(); subroutine vec2 B();
    subroutine(A) float a1() { return 1.0; } subroutine(A) float a2() { return 2.0; }
    subroutine(B) vec2 b1() { return vec2(1.0); }
    subroutine uniform A a[2]; subroutine uniform B b;
    void main() { gl_Position = vec4(a[0](), a[1](), b()); }"""


def source(gl, stage):
    pick = gl.random.choice
    plain = "void main() { gl_Position = vec4(0.0); }"
    block = "" if gl.es or stage in (FRAGMENT, CONTROL) else "out gl_PerVertex { vec4 gl_Position; };\n"
    return ("#version 320 es\n" if gl.es else "#version 410\n") + block + {
        VERTEX: plain if gl.es else SUBROUTINES,
        FRAGMENT: "void main() {}",
        GEOMETRY: f"""layout({pick(["points", "lines", "triangles", "lines_adjacency"])}) in;
            layout({pick(["points", "line_strip", "triangle_strip"])}, max_vertices = 3) out; {plain}""",
        CONTROL: "layout(vertices = 3) out; void main() {}",
        EVALUATION: f"""layout({pick(["triangles", "quads", "isolines", "quads, point_mode"])}) in; {plain}""",
    }[stage]


def make_program(gl, stages):
    if len(stages) == 1 and gl.random.random() < 0.5:
        return gl.returned("CreateShaderProgramv", stages[0], 1, [source(gl, stages[0])])
    program = gl.returned("CreateProgram")
    for stage in stages:
        gl.AttachShader(program, gl.shader(stage, source(gl, stage)))
    if stages != [FRAGMENT] and gl.random.random() < 0.8:
        gl.TransformFeedbackVaryings(program, 1, ["gl_Position"], GL.INTERLEAVED_ATTRIBS)
    gl.ProgramParameteri(program, GL.PROGRAM_SEPARABLE, gl.mostly(1, [0]))
    gl.LinkProgram(program)
    return program


def subroutines(gl, program, stages):
    pick = gl.random.choice
    stage, index = gl.mostly(VERTEX, [FRAGMENT, GEOMETRY, GL.TEXTURE_2D]), pick([0, 1, 2, 3])
    linked = gl.call("glGetProgramiv", program, GL.LINK_STATUS, [0])[-1][0]
    gl.tag = None if linked and stage in stages else "no such stage"
    indices = [gl.mostly(pick([0, 1, 2]), [9]) for _ in range(gl.mostly(3, [1, 2]))]  # Mesa crashes on none
    pick([
        *3 * [lambda: gl.UniformSubroutinesuiv(stage, len(indices), indices)],
        lambda: gl.GetUniformSubroutineuiv(stage, pick([index, -1]), MEMORY),
        lambda: gl.GetActiveSubroutineName(program, stage, index, gl.mostly(9, [-1]), None, MEMORY),
        lambda: gl.GetActiveSubroutineUniformName(program, stage, index, 9, None, MEMORY),
        lambda: gl.GetActiveSubroutineUniformiv(program, stage, index, gl.mostly(GL.UNIFORM_SIZE, [GL.TYPE]), MEMORY),
        lambda: gl.GetProgramStageiv(program, stage, gl.mostly(GL.ACTIVE_SUBROUTINES, [GL.TYPE]), MEMORY),
        lambda: gl.GetSubroutineIndex(program, stage, "a1"),
        lambda: gl.GetSubroutineUniformLocation(program, stage, "b"),
    ])()


def record(gl, program):
    """Not with a pipeline, as Mesa crashes on some that are invalid."""
    gl.UseProgram(program)
    if gl.verdicts[-1].error:
        return
    gl.BeginTransformFeedback(gl.random.choice([GL.POINTS, GL.LINES, GL.TRIANGLES]))
    for _ in range(3):
        gl.DrawArrays(gl.random.choice(MODES), 0, 3)
    gl.EndTransformFeedback()
    gl.UseProgram(0)


def change(gl, pipeline, program, stages):
    bits = gl.mostly(sum(BITS[stage] for stage in stages), [GL.ALL_SHADER_BITS, 1, 4, 8, GL.VERTEX_SHADER], 0.7)
    gl.random.choice([
        *5 * [lambda: gl.UseProgramStages(pipeline, bits, gl.mostly(program, [0, 0, 9999]))],
        *2 * [lambda: gl.UseProgram(gl.mostly(0, [program], 0.6))],
        # Mesa does not unbind a pipeline while a program is in use.
        lambda: gl.BindProgramPipeline(pipeline) if pipeline or not gl.limit(GL.CURRENT_PROGRAM) else None,
        lambda: gl.ActiveShaderProgram(pipeline, gl.mostly(program, [0, 9999])),
        lambda: gl.Uniform1f(-1, 0),
        lambda: gl.ValidateProgramPipeline(pipeline),
        lambda: gl.GetProgramPipelineiv(pipeline, gl.random.choice([GEOMETRY, GL.ACTIVE_PROGRAM, GL.TYPE]), MEMORY),
        lambda: gl.GetProgramPipelineInfoLog(pipeline, gl.mostly(9, [-1]), None, MEMORY),
        lambda: gl.GetProgramiv(program, gl.random.choice([GL.GEOMETRY_INPUT_TYPE, GL.TESS_GEN_MODE]), MEMORY),
        lambda: gl.random.choice([gl.GenProgramPipelines, gl.DeleteProgramPipelines])(-1, MEMORY),
    ])()


def generate(gl):
    gl.BindVertexArray(gl.gen("VertexArrays"))
    gl.BindBufferBase(GL.TRANSFORM_FEEDBACK_BUFFER, 0, gl.gen("Buffers"))
    gl.BufferData(GL.TRANSFORM_FEEDBACK_BUFFER, 4096, None, GL.DYNAMIC_DRAW)
    programs = [(make_program(gl, stages), stages) for stages in COMBINATIONS]
    pipelines = [gl.gen("ProgramPipelines") for _ in range(2)]
    gl.BindProgramPipeline(pipelines[0])
    for _ in range(500):
        program, stages = gl.random.choice(programs)
        chance = gl.random.random()
        if chance < 0.45:
            change(gl, gl.mostly(gl.random.choice(pipelines), [0, 9999], 0.9), program, stages)
        elif chance < 0.75:
            gl.DrawArrays(gl.random.choice(MODES), 0, 3)
        elif chance < 0.85 and VERTEX in stages:
            record(gl, program)
        elif not gl.es:
            subroutines(gl, program, stages)
    gl.window()


DEPARTURES = [
    Departure("Mesa draws with a lone separable program that has no vertex shader", "GL 4.6 core §11.1.3.11",
              lambda d: d.fn == "glDrawArrays" and not d.error and d.rules == ["program-stage-missing"]
              and "no vertex shader" in d.messages[0]),
    Departure("Mesa gives another code for a shadertype that is no stage", "GL 4.6 core §7.10",
              lambda d: d.error == "GL_INVALID_OPERATION" and "shader-type" in d.rules),
    Departure("Mesa refuses to be asked about the subroutines of a stage that the program lacks", "GL 4.6 core §7.10",
              lambda d: d.error == "GL_INVALID_OPERATION" and "Subroutine" in d.fn and d.tag == "no such stage"
              and "program" in d.args),
    Departure("Mesa gives another code for a subroutine uniform's pname", "GL 4.6 core §7.3.1 and §7.10",
              lambda d: d.fn == "glGetActiveSubroutineUniformiv" and d.error and d.rules == ["program-parameter"]),
]
