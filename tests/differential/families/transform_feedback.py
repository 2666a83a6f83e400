"""Transform feedback: its objects and buffers, the order of its calls, and what is illegal while it is active."""

from calls import GL, Departure

CALLS = 4000
CONTEXTS = ["compat", "core", "es3", "webgl2"]
SKIP_DRAWING = True

VERTEX = "out float a, b; void main() { a = 1.0; b = 2.0; gl_Position = vec4(0.0); }"
FRAGMENT = "void main() {}"
MODES = [GL.POINTS, GL.LINES, GL.TRIANGLES]
BUFFER = GL.TRANSFORM_FEEDBACK_BUFFER


def make_program(gl, varyings, mode):
    return gl.program(VERTEX, FRAGMENT,
                      lambda program: gl.TransformFeedbackVaryings(program, len(varyings), list(varyings), mode))


def bind_buffer(gl, buffers, objects):
    index = gl.mostly(gl.random.choice([0, 0, 1]), [4, 99])
    buffer = gl.mostly(buffers[index % 2], [0], 1 if gl.webgl else 0.9)
    extent = gl.mostly(0, [4, 2, -4]), gl.mostly(2048, [0, 6, -4, 32, 64], 0.6)
    if gl.has("TransformFeedbackBufferRange") and gl.random.random() < 0.3:
        gl.TransformFeedbackBufferRange(gl.mostly(gl.random.choice(objects), [999]), index, buffer, *extent)
    elif gl.random.random() < 0.5:
        gl.BindBufferRange(BUFFER, index, buffer, *extent)
    else:
        gl.BindBufferBase(BUFFER, index, buffer)


def draw(gl, objects):
    mode = gl.random.choice([*MODES, GL.LINE_STRIP, GL.TRIANGLE_FAN])
    if gl.has("DrawTransformFeedbackStreamInstanced") and gl.random.random() < 0.4:
        gl.DrawTransformFeedbackStreamInstanced(mode, gl.mostly(gl.random.choice(objects), [999]), gl.mostly(0, [99]),
                                                gl.mostly(1, [-1]))
    elif gl.random.random() < 0.3:
        gl.DrawElements(mode, 3, GL.UNSIGNED_BYTE, 0)
    else:
        gl.DrawArrays(mode, 0, 3)


def query(gl, name):
    pname = gl.random.choice([GL.TRANSFORM_FEEDBACK_PAUSED, GL.TRANSFORM_FEEDBACK_BUFFER_BINDING,
                              GL.TRANSFORM_FEEDBACK_BUFFER_SIZE])
    if gl.random.random() < 0.3:
        gl.GetTransformFeedbackiv(name, pname, [0])
    else:
        indexed = gl.random.choice([gl.GetTransformFeedbacki_v, gl.GetTransformFeedbacki64_v])
        indexed(name, pname, gl.mostly(0, [4]), [0])


def generate(gl):
    gl.BindVertexArray(gl.gen("VertexArrays"))
    buffers = [gl.gen("Buffers") for _ in range(3)]
    for buffer, target in zip(buffers, (BUFFER, BUFFER, GL.ELEMENT_ARRAY_BUFFER)):
        gl.BindBuffer(target, buffer)
        gl.BufferData(target, 4096, bytes(4096), GL.DYNAMIC_DRAW)
    programs = [make_program(gl, "ab", GL.INTERLEAVED_ATTRIBS),
                make_program(gl, gl.random.choice(["", "a", "ab"]), GL.SEPARATE_ATTRIBS)]
    objects = [gl.gen("TransformFeedbacks") for _ in range(2)]
    for each in objects:
        gl.BindTransformFeedback(GL.TRANSFORM_FEEDBACK, each)
        # After a begin that failed for want of a buffer, Chromium takes the object for active in some calls.
        for index in range(2 * gl.webgl):
            gl.BindBufferBase(BUFFER, index, buffers[index])
    gl.UseProgram(programs[0])
    mode = gl.random.choice(MODES)  # Mesa keeps one mode for all objects
    actions = [
        *3 * [lambda: bind_buffer(gl, buffers, objects), lambda: draw(gl, objects),
              lambda: gl.BeginTransformFeedback(gl.mostly(mode, [GL.LINE_STRIP]))],
        gl.EndTransformFeedback, gl.PauseTransformFeedback, gl.PauseTransformFeedback, gl.ResumeTransformFeedback,
        lambda: gl.UseProgram(gl.random.choice(programs)),
        lambda: gl.LinkProgram(gl.random.choice(programs)) if gl.random.random() < 0.2 else None,
        lambda: gl.BindTransformFeedback(gl.mostly(GL.TRANSFORM_FEEDBACK, [BUFFER]),
                                         gl.mostly(gl.random.choice(objects), [999])),
        lambda: gl.TransformFeedbackVaryings(programs[0], *gl.random.choice(
            [(-1, None, GL.SEPARATE_ATTRIBS), (0, None, GL.POINTS), (99, 99 * ["a"], GL.SEPARATE_ATTRIBS)])),
        lambda: None if gl.es else gl.TransformFeedbackVaryings(programs[0], *gl.random.choice(
            [(1, ["gl_SkipComponents1"], GL.SEPARATE_ATTRIBS), (9, 9 * ["gl_NextBuffer"], GL.INTERLEAVED_ATTRIBS)])),
        lambda: None if gl.es else query(gl, gl.mostly(gl.random.choice(objects), [0, 999])),
    ]
    for _ in range(300):
        gl.random.choice(actions)()
    gl.delete("TransformFeedbacks", objects[0])
    gl.window()


DEPARTURES = [
    Departure("Mesa refuses varyings and named buffers while transform feedback is active, which is no listed error",
              "GL 4.6 core §11.1.2.1 and §13.3.2",
              lambda d: d.fn in ("glTransformFeedbackVaryings", "glTransformFeedbackBufferRange")
              and d.error == "GL_INVALID_OPERATION" and "transform-feedback-name" not in d.rules),
    Departure("Mesa checks the range when it unbinds a buffer", "GL 4.6 core §6.1.1",
              lambda d: d.fn == "glBindBufferRange" and not d.args["buffer"] and d.error == "GL_INVALID_VALUE"),
]
