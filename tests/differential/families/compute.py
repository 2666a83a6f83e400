"""Dispatches, image units and memory barriers."""

from calls import GL, Departure

CALLS = 3000
CONTEXTS = ["compat", "core", "es3"]
SKIP_DRAWING = True

FORMATS = [GL.R32F, GL.RGBA16F, GL.RG8, GL.R16, GL.RGBA8_SNORM, GL.RGB10_A2UI, GL.RGB8, GL.SRGB8_ALPHA8, GL.RGBA,
           GL.DEPTH_COMPONENT16]


def make_programs(gl):
    version = "#version 310 es\n" if gl.es else "#version 430\n"
    compute = gl.returned("CreateProgram")
    gl.AttachShader(compute, gl.shader(GL.COMPUTE_SHADER, version + "layout(local_size_x = 1) in; void main() {}"))
    gl.ProgramParameteri(compute, GL.PROGRAM_SEPARABLE, 1)
    gl.LinkProgram(compute)
    return compute, gl.program(version + "void main() { gl_Position = vec4(0.0); }", version + "void main() {}")


def make_texture(gl):
    texture = gl.gen("Textures")
    kind = gl.random.choice(["unbound", "empty", "mutable", "immutable", "immutable", "deleted"])
    if kind != "unbound":
        gl.BindTexture(GL.TEXTURE_2D, texture)
    if kind == "mutable":
        gl.TexImage2D(GL.TEXTURE_2D, gl.mostly(0, [1]), gl.mostly(GL.RGBA8, [GL.RGBA]), gl.mostly(4, [0]), 4, 0,
                      GL.RGBA, GL.UNSIGNED_BYTE, None)
    elif kind == "immutable":
        gl.TexStorage2D(GL.TEXTURE_2D, 1, gl.random.choice(FORMATS[:3] + [GL.RGB8]), 4, 4)
    elif kind == "deleted":
        gl.delete("Textures", texture)
    return texture, kind


def bind_images(gl, textures):
    units = gl.limit(GL.MAX_IMAGE_UNITS)
    texture, other = gl.random.sample(list(textures), 2)
    gl.tag = textures[texture]
    if gl.has("BindImageTextures") and gl.random.random() < 0.3:
        gl.BindImageTextures(gl.mostly(0, [units - 2, units - 1]), 2, gl.mostly([other, texture], [None]))
    else:
        gl.BindImageTexture(gl.mostly(0, [units - 1, units]), texture, gl.mostly(0, [9, -1]), 0,
                            gl.mostly(0, [9, -1]), gl.mostly(GL.READ_ONLY, [GL.READ_WRITE, GL.RED]),
                            gl.mostly(GL.RGBA8, FORMATS, 0.5))


def dispatch_indirect(gl, buffer):
    gl.BindBuffer(GL.DISPATCH_INDIRECT_BUFFER, buffer)
    mapped = gl.random.random() < 0.1
    if mapped:
        gl.MapBufferRange(GL.DISPATCH_INDIRECT_BUFFER, 0, 4, GL.MAP_READ_BIT)
    elif gl.random.random() < 0.1:
        gl.BindBuffer(GL.DISPATCH_INDIRECT_BUFFER, 0)
    gl.DispatchComputeIndirect(gl.mostly(0, [4, 8, 2, -4], 0.6))
    if mapped:
        gl.UnmapBuffer(GL.DISPATCH_INDIRECT_BUFFER)


def bind_pipeline(gl, pipeline):
    """Mesa does not unbind a pipeline while a program is in use."""
    gl.UseProgram(0)
    gl.BindProgramPipeline(pipeline)


def barriers(gl):
    return gl.mostly(1 << gl.random.randrange(18), [0, GL.ALL_BARRIER_BITS, 0x7FFFFFFF])


def generate(gl):
    compute, graphics = make_programs(gl)
    pipeline = gl.gen("ProgramPipelines")
    buffer = gl.gen("Buffers")
    gl.BindBuffer(GL.DISPATCH_INDIRECT_BUFFER, buffer)
    gl.BufferData(GL.DISPATCH_INDIRECT_BUFFER, 16, bytes(16), GL.STATIC_DRAW)
    textures = dict([(0, None), *(make_texture(gl) for _ in range(8))])
    actions = [
        lambda: gl.UseProgram(gl.mostly(compute, [0, graphics], 0.5)),
        lambda: bind_pipeline(gl, gl.random.choice([0, pipeline])),
        lambda: gl.UseProgramStages(pipeline, GL.COMPUTE_SHADER_BIT, gl.random.choice([0, compute])),
        lambda: gl.DispatchCompute(*gl.random.sample([0, 1, gl.mostly(1, [65535, 65536, 2**32 - 1], 0.6)], 3)),
        lambda: dispatch_indirect(gl, buffer),
        *3 * [lambda: bind_images(gl, textures)],
        lambda: gl.MemoryBarrier(barriers(gl)),
        lambda: gl.MemoryBarrierByRegion(barriers(gl)),
    ]
    for _ in range(400):
        gl.random.choice(actions)()
    gl.window()


DEPARTURES = [
    Departure("Mesa takes any bits in glMemoryBarrier", "GL 4.6 core §7.13.2",
              lambda d: d.fn == "glMemoryBarrier" and not d.error and d.rules == ["barrier-bits"]),
    Departure("Mesa binds a name that has no texture yet to an image unit", "GL 4.6 core §8.1 and §8.26",
              lambda d: d.tag == "unbound" and not d.error and d.rules == ["texture-name"]),
]
