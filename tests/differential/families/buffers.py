"""Buffer objects: their names, storage, mappings and indexed bindings, by target and by name."""

from calls import GL, MEMORY, MESA, WEBGL, Departure

CALLS = 6000
WEBGL_CALLS = 3000
CONTEXTS = MESA + WEBGL

OTHER_TARGETS = [GL.PIXEL_PACK_BUFFER, GL.PIXEL_UNPACK_BUFFER, GL.COPY_READ_BUFFER, GL.COPY_WRITE_BUFFER,
                 GL.DRAW_INDIRECT_BUFFER, GL.DISPATCH_INDIRECT_BUFFER, GL.PARAMETER_BUFFER, GL.QUERY_BUFFER,
                 GL.TEXTURE_BUFFER, GL.TEXTURE_2D, 0]
INDEXED_TARGETS = [GL.UNIFORM_BUFFER, GL.SHADER_STORAGE_BUFFER, GL.ATOMIC_COUNTER_BUFFER, GL.TRANSFORM_FEEDBACK_BUFFER]
USAGES = [GL.STREAM_DRAW, GL.STREAM_READ, GL.STATIC_COPY, GL.DYNAMIC_DRAW, GL.DYNAMIC_READ, GL.ARRAY_BUFFER, 0]
STORAGE_FLAGS = [GL.MAP_READ_BIT, GL.MAP_WRITE_BIT, GL.MAP_PERSISTENT_BIT, GL.MAP_COHERENT_BIT, GL.DYNAMIC_STORAGE_BIT,
                 GL.CLIENT_STORAGE_BIT]
MAP_BITS = [GL.MAP_READ_BIT, GL.MAP_INVALIDATE_RANGE_BIT, GL.MAP_INVALIDATE_BUFFER_BIT, GL.MAP_FLUSH_EXPLICIT_BIT,
            GL.MAP_UNSYNCHRONIZED_BIT, GL.MAP_PERSISTENT_BIT, GL.MAP_COHERENT_BIT]
PARAMETERS = [GL.BUFFER_SIZE, GL.BUFFER_USAGE, GL.BUFFER_ACCESS, GL.BUFFER_ACCESS_FLAGS, GL.BUFFER_MAPPED,
              GL.BUFFER_MAP_OFFSET, GL.BUFFER_MAP_LENGTH, GL.BUFFER_MAP_POINTER, GL.BUFFER_IMMUTABLE_STORAGE,
              GL.BUFFER_STORAGE_FLAGS, GL.TEXTURE_WIDTH]
CLEAR_FORMATS = [(GL.R8, GL.RED, GL.UNSIGNED_BYTE), (GL.RG16F, GL.RGBA, GL.FLOAT), (GL.RGB32F, GL.RGB, GL.FLOAT),
                 (GL.R32UI, GL.RED_INTEGER, GL.UNSIGNED_INT), (GL.RGBA32I, GL.RGBA_INTEGER, GL.INT),
                 (GL.RGB8, GL.RGB, GL.UNSIGNED_BYTE), (GL.RGBA, GL.RGBA, GL.FLOAT), (GL.R8, GL.R8, GL.FLOAT),
                 (GL.DEPTH_COMPONENT16, GL.RED, GL.FLOAT), (GL.R16, GL.RED, GL.RED),
                 (GL.R32UI, GL.RED, GL.UNSIGNED_INT)]
UNUSED_NAME = 9999


class Round:
    def __init__(self, gl):
        self.gl = gl
        self.buffers = [gl.gen("Buffers") for _ in range(4)]
        self.targets = [GL.ARRAY_BUFFER, GL.ELEMENT_ARRAY_BUFFER, gl.random.choice(OTHER_TARGETS + INDEXED_TARGETS)]

    def target(self):
        return self.gl.mostly(self.gl.random.choice(self.targets), OTHER_TARGETS + INDEXED_TARGETS, 0.92)

    def name(self):
        return self.gl.mostly(self.gl.random.choice(self.buffers), [0, UNUSED_NAME], 0.92)

    def span(self):
        return self.gl.mostly(0, [4, 16, 48, 50, 96, 200, -1], 0.5), self.gl.mostly(48, [0, 1, 12, 96, 200, -1], 0.6)

    def bits(self, choices, chance):
        return sum(bit for bit in choices if self.gl.random.random() < chance) | self.gl.mostly(0, [1 << 20], 0.97)

    def call(self, name, *arguments, subjects=1):
        """Calls glName by a target, or its twin of either kind of direct state access."""
        gl = self.gl
        named = name.replace("Buffer", "NamedBuffer")
        extension = next(filter(gl.has, [named + "EXT", f"Named{name}EXT"]), None)
        if gl.has(named) and gl.random.random() < 0.3:
            getattr(gl, named)(*(self.name() for _ in range(subjects)), *arguments)
        elif extension and gl.random.random() < 0.3:
            # Mesa makes a buffer 0 for some of these, and for others no buffer if an argument is wrong.
            names = [self.name() or UNUSED_NAME for _ in range(subjects)]
            getattr(gl, extension)(*names, *arguments)
            for each in names:
                gl.GetNamedBufferParameterivEXT(each, GL.BUFFER_SIZE, MEMORY)
        elif gl.spell(name):
            gl.spell(name)(*(self.target() for _ in range(subjects)), *arguments)

    def bind(self):
        self.gl.BindBuffer(self.target(), self.name())

    def allocate(self):
        gl = self.gl
        size = gl.mostly(96, [0, 50, -1])
        if gl.random.random() < 0.15:
            self.call("BufferStorage", size, None, self.bits(STORAGE_FLAGS, 0.6))
        else:
            self.call("BufferData", size, None, gl.mostly(GL.STATIC_DRAW, USAGES, 0.7))

    def transfer(self):
        self.call(self.gl.random.choice(["BufferSubData", "GetBufferSubData"]), *self.span(), MEMORY)

    def map(self):
        gl = self.gl
        if gl.random.random() < 0.3:
            self.call("MapBuffer", gl.mostly(GL.WRITE_ONLY, [GL.READ_ONLY, GL.READ_WRITE, GL.MAP_WRITE_BIT], 0.5))
        else:
            self.call("MapBufferRange", *self.span(), gl.mostly(GL.MAP_WRITE_BIT, [0]) | self.bits(MAP_BITS, 0.2))

    def flush(self):
        self.call("FlushMappedBufferRange", *self.span())

    def unmap(self):
        self.call("UnmapBuffer")

    def copy(self):
        self.call("CopyBufferSubData", self.span()[0], *self.span(), subjects=2)

    def clear(self):
        internal_format, *pixel = self.gl.random.choice(CLEAR_FORMATS)
        self.call("ClearBufferData", internal_format, *pixel, None)
        self.call("ClearBufferSubData", internal_format, *self.span(), *pixel, MEMORY)

    def invalidate(self):
        if self.gl.has("InvalidateBufferData"):
            self.gl.InvalidateBufferData(self.name())
            self.gl.InvalidateBufferSubData(self.name(), *self.span())

    def query(self):
        name = self.gl.random.choice(["GetBufferParameteriv", "GetBufferParameteri64v", "GetBufferPointerv"])
        self.call(name, self.gl.random.choice(PARAMETERS), MEMORY)

    def bind_indexed(self):
        gl = self.gl
        if not gl.has("BindBufferRange"):
            return
        target = gl.mostly(gl.random.choice(INDEXED_TARGETS), [GL.ARRAY_BUFFER])
        index = gl.mostly(0, [1, 3, 4, 999], 0.6)
        name = self.name()
        # Mesa makes the buffer even if the call then fails.
        gl.BindBuffer(GL.COPY_READ_BUFFER, name)
        gl.BindBufferBase(target, index, name)
        gl.BindBufferRange(target, index, name, *(self.span() if target in INDEXED_TARGETS else (0, 16)))
        if gl.has("BindBuffersRange"):
            count, names = gl.mostly(2, [0, -1]), gl.mostly([self.name(), self.name()], [None])
            gl.BindBuffersBase(target, index, count, names)
            gl.BindBuffersRange(target, index, count, names, *map(list, zip(self.span(), self.span())))

    def delete(self, name):
        self.gl.delete("Buffers", name)
        # Where the buffer had an index, Mesa also empties the target itself, whatever is bound there.
        for target in INDEXED_TARGETS if self.gl.has("BindBufferBase") else []:
            self.gl.BindBuffer(target, 0)

    def replace(self):
        gl = self.gl
        place = gl.random.randrange(len(self.buffers))
        if gl.random.random() < 0.3:
            self.delete(self.buffers[place])
        elif gl.random.random() < 0.3:
            self.buffers[place] = gl.create("Buffers") if gl.has("CreateBuffers") else gl.gen("Buffers")
        else:
            gl.random.choice([gl.GenBuffers, gl.DeleteBuffers])(gl.random.choice([0, -1]), [0])


def generate(gl):
    if gl.context == "core":
        gl.BindVertexArray(gl.gen("VertexArrays"))
    each = Round(gl)
    for target, name in zip(each.targets, each.buffers):
        gl.BindBuffer(target, name)
        gl.BufferData(target, 96, None, GL.STATIC_DRAW)
    for _ in range(150):
        gl.random.choice([each.bind, each.allocate, each.transfer, each.transfer, each.map, each.map, each.flush,
                          each.unmap, each.copy, each.clear, each.invalidate, each.query, each.bind_indexed,
                          each.replace])()
    for name in [*each.buffers, UNUSED_NAME]:
        each.delete(name)


DEPARTURES = [
    Departure("Mesa takes a multi-bind's count as unsigned", "GL 4.6 core §6.1.1",
              lambda d: d.fn.startswith("glBindBuffers") and d.args["count"] < 0),
    Departure("Mesa checks the range when it unbinds a buffer", "GL 4.6 core §6.7.1; ES 3.2 §6.1.1",
              lambda d: d.fn == "glBindBufferRange" and not d.args["buffer"] and d.error == "GL_INVALID_VALUE"),
    Departure("Mesa has pixel buffers on ES 1.1", "ES 1.1 §2.9",
              lambda d: d.context == "es1" and d.args.get("target") in (GL.PIXEL_PACK_BUFFER, GL.PIXEL_UNPACK_BUFFER)),
    Departure("Mesa takes the bits of persistent mappings without the extension", "EXT_map_buffer_range",
              lambda d: d.fn == "glMapBufferRangeEXT" and d.error == "GL_INVALID_OPERATION"
              and d.args["access"] & (GL.MAP_PERSISTENT_BIT | GL.MAP_COHERENT_BIT)),
]
