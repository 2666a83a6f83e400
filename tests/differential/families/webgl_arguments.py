"""What WebGL refuses outside draws: the uses of buffers, offsets, settings, names of variables and removed enums."""

from calls import GL, MEMORY, WEBGL, Departure

CALLS = 3000
CONTEXTS = WEBGL

TARGETS = [GL.ARRAY_BUFFER, GL.ELEMENT_ARRAY_BUFFER]
MORE_TARGETS = [GL.COPY_READ_BUFFER, GL.COPY_WRITE_BUFFER, GL.PIXEL_PACK_BUFFER, GL.PIXEL_UNPACK_BUFFER,
                GL.UNIFORM_BUFFER, GL.TRANSFORM_FEEDBACK_BUFFER]
FACTORS = [GL.ONE, GL.CONSTANT_COLOR, GL.ONE_MINUS_CONSTANT_COLOR, GL.CONSTANT_ALPHA, GL.ONE_MINUS_CONSTANT_ALPHA]
NAMES = ["p", "a.b[1]", "webgl_p", "_webgl_p", "webglp", "a$", "a\\", "a`", "a b#", "a\x01", "é",
         *("p" * length for length in (256, 257, 1024, 1025))]


def use_buffers(gl):
    choose = gl.random.choice
    targets = TARGETS + MORE_TARGETS * (gl.version >= 30)
    buffers = [gl.gen("Buffers") for _ in range(4)]
    for buffer in buffers:
        target = choose([GL.ELEMENT_ARRAY_BUFFER, choose(targets)])
        gl.BindBuffer(target, buffer)
        gl.BufferData(target, 64, None, GL.DYNAMIC_DRAW)
    actions = [*3 * [lambda: gl.BindBuffer(choose(targets), gl.mostly(choose(buffers), [0], 0.7))],
               lambda: gl.BufferSubData(choose(targets), 0, 4, bytes(4)),
               lambda: gl.BufferData(choose(targets), 64, None, GL.DYNAMIC_DRAW)]
    if gl.version >= 30:
        actions += [lambda: gl.BindBufferBase(choose(MORE_TARGETS[-2:]), choose([0, 1]), choose(buffers)),
                    lambda: gl.CopyBufferSubData(choose(targets), choose(targets), 0, 8, 4),
                    lambda: gl.ReadPixels(0, 0, 1, 1, GL.RGBA, GL.UNSIGNED_BYTE, 0),
                    lambda: gl.TexImage2D(GL.TEXTURE_2D, 0, GL.RGBA, 1, 1, 0, GL.RGBA, GL.UNSIGNED_BYTE, 0)]
    for _ in range(100):
        choose(actions)()


def point(gl):
    types = [GL.BYTE, GL.UNSIGNED_SHORT, GL.FLOAT, GL.FIXED]
    stride, offset = gl.mostly(0, [1, 2, 6, 252, 255, 256], 0.5), gl.mostly(0, [1, 2, 4, -4], 0.5)
    gl.tag = gl.mostly(None, ["no buffer"])
    gl.BindBuffer(GL.ARRAY_BUFFER, 0 if gl.tag else gl.gen("Buffers"))
    if gl.version >= 30 and gl.random.random() < 0.3:
        gl.VertexAttribIPointer(0, 4, gl.random.choice([GL.BYTE, GL.SHORT, GL.UNSIGNED_INT]), stride, offset)
    else:
        types += [GL.HALF_FLOAT, GL.INT_2_10_10_10_REV] * (gl.version >= 30)
        gl.VertexAttribPointer(0, 4, gl.random.choice(types), 0, stride, offset)
    gl.tag = None


def ask(gl, program, shader):
    choose = gl.random.choice
    choose([
        lambda: gl.GetIntegerv(choose([GL.SHADER_COMPILER, GL.NUM_SHADER_BINARY_FORMATS, GL.PROGRAM_BINARY_FORMATS,
                                       GL.NUM_COMPRESSED_TEXTURE_FORMATS, GL.MAX_TEXTURE_SIZE]), MEMORY),
        lambda: gl.GetString(choose([GL.EXTENSIONS, GL.VERSION])),
        lambda: gl.GetShaderiv(shader, choose([GL.INFO_LOG_LENGTH, GL.SHADER_SOURCE_LENGTH]), MEMORY),
        lambda: gl.GetProgramiv(program, choose([GL.INFO_LOG_LENGTH, GL.ACTIVE_UNIFORM_MAX_LENGTH,
                                                 GL.PROGRAM_BINARY_LENGTH]), MEMORY),
        lambda: choose([gl.Enable, gl.Disable, gl.IsEnabled])(GL.PRIMITIVE_RESTART_FIXED_INDEX)])()


def generate(gl):
    choose = gl.random.choice
    gl.window()
    gl.BindTexture(GL.TEXTURE_2D, gl.gen("Textures"))
    use_buffers(gl)
    program = gl.program("in vec4 p; void main() { gl_Position = p; }", "void main() {}")
    shader = gl.shader(GL.FRAGMENT_SHADER, "void main() {}")
    actions = [
        lambda: point(gl), lambda: ask(gl, program, shader),
        lambda: gl.BlendFunc(choose(FACTORS), choose(FACTORS)),
        lambda: gl.BlendFuncSeparate(*gl.random.choices(FACTORS, k=4)),
        lambda: gl.DepthRangef(*gl.random.choices([-1, 0, 0.5, 1, 2], k=2)),
        lambda: gl.LineWidth(choose([1, float("nan"), float("inf")])),
        lambda: gl.BindAttribLocation(program, 0, choose(NAMES)),
        lambda: choose([gl.GetAttribLocation, gl.GetUniformLocation])(program, choose(NAMES)),
    ]
    if gl.version >= 30:
        sync = gl.returned("FenceSync", GL.SYNC_GPU_COMMANDS_COMPLETE, 0)
        actions.append(lambda: gl.ClientWaitSync(sync, 0, choose([0, 1, 10**6, 10**10])))
    for _ in range(200):
        choose(actions)()


DEPARTURES = [
    Departure("Chromium does not check the format of an array that has no buffer", "WebGL 1.0 §5.14.10; ES 2.0 §2.8",
              lambda d: d.fn.endswith("Pointer") and not d.error and d.tag == "no buffer"),
]
