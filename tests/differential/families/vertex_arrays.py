"""Vertex array objects, the formats and bindings of arrays, current attributes, and their queries."""

from calls import FUNCTIONS, GL, MEMORY, MESA, WEBGL, Departure

CALLS = 6000
WEBGL_CALLS = 3000
CONTEXTS = MESA + WEBGL

TYPES = [GL.BYTE, GL.UNSIGNED_BYTE, GL.SHORT, GL.UNSIGNED_SHORT, GL.INT, GL.UNSIGNED_INT, GL.FLOAT, GL.DOUBLE, GL.FIXED,
         GL.HALF_FLOAT, GL.HALF_FLOAT_OES, GL.INT_2_10_10_10_REV, GL.UNSIGNED_INT_2_10_10_10_REV,
         GL.UNSIGNED_INT_10F_11F_11F_REV, GL.UNSIGNED_SHORT_5_6_5, 0]
CLIENT_ARRAYS = [GL.VERTEX_ARRAY, GL.NORMAL_ARRAY, GL.COLOR_ARRAY, GL.SECONDARY_COLOR_ARRAY, GL.INDEX_ARRAY,
                 GL.EDGE_FLAG_ARRAY, GL.FOG_COORD_ARRAY, GL.TEXTURE_COORD_ARRAY, GL.POINT_SIZE_ARRAY_OES, GL.BLEND]
PARAMETERS = [GL.VERTEX_ATTRIB_ARRAY_ENABLED, GL.VERTEX_ATTRIB_ARRAY_SIZE, GL.VERTEX_ATTRIB_ARRAY_STRIDE,
              GL.VERTEX_ATTRIB_ARRAY_TYPE, GL.VERTEX_ATTRIB_ARRAY_NORMALIZED, GL.VERTEX_ATTRIB_ARRAY_INTEGER,
              GL.VERTEX_ATTRIB_ARRAY_LONG, GL.VERTEX_ATTRIB_ARRAY_DIVISOR, GL.VERTEX_ATTRIB_ARRAY_BUFFER_BINDING,
              GL.VERTEX_ATTRIB_ARRAY_POINTER, GL.VERTEX_ATTRIB_BINDING, GL.VERTEX_ATTRIB_RELATIVE_OFFSET,
              GL.CURRENT_VERTEX_ATTRIB, GL.VERTEX_BINDING_OFFSET, GL.VERTEX_BINDING_STRIDE, GL.VERTEX_BINDING_DIVISOR,
              GL.VERTEX_BINDING_BUFFER, GL.ELEMENT_ARRAY_BUFFER_BINDING, GL.VERTEX_ARRAY_POINTER,
              GL.FOG_COORD_ARRAY_POINTER, GL.POINT_SIZE_ARRAY_POINTER_OES, GL.SELECTION_BUFFER_POINTER,
              GL.DEBUG_CALLBACK_FUNCTION]
UNUSED_NAME = 9999

NAMES = """
    VertexPointer NormalPointer ColorPointer SecondaryColorPointer IndexPointer FogCoordPointer TexCoordPointer
    EdgeFlagPointer PointSizePointerOES InterleavedArrays EnableClientState DisableClientState ClientActiveTexture
    VertexAttribPointer VertexAttribIPointer VertexAttribLPointer EnableVertexAttribArray DisableVertexAttribArray
    VertexAttribDivisor VertexAttribFormat VertexAttribIFormat VertexAttribLFormat VertexAttribBinding BindVertexBuffer
    BindVertexBuffers VertexBindingDivisor VertexArrayAttribFormat VertexArrayAttribIFormat VertexArrayAttribLFormat
    VertexArrayAttribBinding VertexArrayVertexBuffer VertexArrayVertexBuffers VertexArrayBindingDivisor
    VertexArrayElementBuffer EnableVertexArrayAttrib DisableVertexArrayAttrib EnableVertexArrayAttribEXT
    VertexArrayVertexAttribFormatEXT VertexArrayBindVertexBufferEXT VertexArrayColorOffsetEXT
    VertexAttrib1f VertexAttrib4fv VertexAttribI4ui VertexAttribL1d VertexAttribP3ui VertexAttribP4ui
    GetVertexAttribiv GetVertexAttribfv GetVertexAttribIuiv GetVertexAttribPointerv
    GetVertexArrayiv GetVertexArrayIndexediv GetVertexArrayIndexed64iv GetPointerv
    GetVertexArrayIntegervEXT GetVertexArrayPointervEXT EnableVertexArrayEXT
""".split()
PACKED_LEGACY_NAMES = ["ColorP4ui", "TexCoordP2ui", "NormalP3ui"]  # the registry gives them to the core profile too


def argument_makers(gl, arrays, buffers):
    """What to pass for each name of a parameter."""
    def index():
        return gl.mostly(gl.random.choice([0, 1, 7]), [15, 16, 32])  # Mesa crashes on some huge ones

    def buffer():
        return gl.mostly(gl.random.choice(buffers), [0, UNUSED_NAME])

    def stride():
        return gl.mostly(gl.random.choice([0, 16]), [-4, 2048, 2052], 0.9)

    def offset():
        return gl.mostly(0, [16, -16], 0.9)

    return {
        "index": index, "attribindex": index, "bindingindex": index, "first": index, "buffer": buffer,
        "stride": stride, "offset": offset,
        "vaobj": lambda: gl.mostly(gl.random.choice(arrays), [0, UNUSED_NAME]),
        "size": lambda: gl.mostly(gl.random.choice([3, 4]), [0, 1, 2, 5, GL.BGRA, GL.BGRA], 0.6),
        "type": lambda: gl.random.choice(TYPES),
        "normalized": lambda: gl.random.randrange(2),
        "pointer": lambda: gl.random.choice([0, 16]),
        "relativeoffset": lambda: gl.mostly(0, [2047, 2048], 0.9),
        "count": lambda: gl.mostly(2, [0, -1]),
        "buffers": lambda: gl.mostly([buffer(), buffer()], [None]),
        "offsets": lambda: [offset(), offset()],
        "strides": lambda: [stride(), stride()],
        "array": lambda: gl.random.choice(CLIENT_ARRAYS),
        "texture": lambda: GL.TEXTURE0 + gl.mostly(0, [7, 8, -1], 0.5),
        "format": lambda: GL.V2F + gl.random.randrange(-1, 15),
        "pname": lambda: gl.random.choice(PARAMETERS),
    }


def call(gl, name, makers):
    def argument(parameter):
        if parameter.indirection and name.startswith("Get"):
            return MEMORY
        return makers[parameter.name]() if parameter.name in makers else [0] * 4 if parameter.indirection else 1
    gl.spell(name)(*map(argument, FUNCTIONS["gl" + name].parameters))


def generate(gl):
    # On ES 1.1 Mesa names OES_vertex_array_object, and lacks its functions.
    has_objects = gl.spell("BindVertexArray") and gl.context != "es1"
    arrays = [gl.gen("VertexArrays") for _ in range(3)] if has_objects else [0]
    buffers = [gl.gen("Buffers") for _ in range(2)]
    for buffer in buffers:
        gl.BindBuffer(GL.ARRAY_BUFFER, buffer)
    if gl.has("CreateVertexArrays"):
        arrays.append(gl.create("VertexArrays"))
    makers = argument_makers(gl, arrays, buffers)
    names = [name for name in NAMES + PACKED_LEGACY_NAMES * gl.has("Begin") if gl.spell(name)]
    for step in range(200):
        if has_objects and step % 20 == 0:
            gl.spell("BindVertexArray")(makers["vaobj"]())
        # Chromium does not check the format of an array that has no buffer.
        if step % 25 == 0 and not gl.webgl:
            gl.BindBuffer(GL.ARRAY_BUFFER, gl.mostly(buffers[0], [0], 0.7))
        if has_objects and step == 150:
            gl.delete("VertexArrays", arrays[0])
            gl.spell(gl.random.choice(["GenVertexArrays", "DeleteVertexArrays"]))(-1, [0])
        call(gl, gl.random.choice(names), makers)
        # Mesa makes this buffer even in a call that then fails.
        if gl.verdicts[-1].args.get("buffer") == UNUSED_NAME:
            gl.delete("Buffers", UNUSED_NAME)
    for array in arrays if has_objects else []:
        gl.delete("VertexArrays", array)


DEPARTURES = [
    Departure("Mesa takes a multi-bind's count as unsigned", "GL 4.6 core §10.3.2",
              lambda d: d.fn.endswith("VertexBuffers") and d.args["count"] < 0),
    Departure("Mesa refuses packed normals", "GL 4.6 compatibility table 10.4",
              lambda d: d.fn == "glNormalPointer" and d.error == "GL_INVALID_OPERATION"
              and d.args["type"] in (GL.INT_2_10_10_10_REV, GL.UNSIGNED_INT_2_10_10_10_REV)),
    Departure("Mesa has no current value for attribute 0, as in GL 2.1", "GL 4.6 compatibility §10.5",
              lambda d: d.context == "compat" and d.error == "GL_INVALID_OPERATION"
              and (d.args.get("index"), d.args.get("pname")) == (0, GL.CURRENT_VERTEX_ATTRIB)),
    Departure("Mesa does not check the index of a binding that is queried", "GL 4.6 core §10.5",
              lambda d: d.fn == "glGetVertexArrayIndexediv" and d.rules == ["vertex-binding-index"] and not d.error),
    Departure("Mesa has no client arrays in a named vertex array", "EXT_direct_state_access",
              lambda d: d.fn.endswith("OffsetEXT") and not d.args["buffer"] and d.error == "GL_INVALID_OPERATION"),
    Departure("Mesa does not tell a named vertex array's index buffer", "EXT_direct_state_access",
              lambda d: d.fn == "glGetVertexArrayIntegervEXT" and d.args["pname"] == GL.ELEMENT_ARRAY_BUFFER_BINDING),
    Departure("Mesa takes GL_BGRA as a size on ES", "ES 1.1 table 2.4; ES 3.2 §10.3.1",
              lambda d: d.context.startswith("es") and d.args.get("size") == GL.BGRA),
    Departure("Chromium refuses GL_BGRA with a packed type only as a size that is not 4", "ES 3.0 §2.9",
              lambda d: d.context == "webgl2" and d.args.get("size") == GL.BGRA and "vertex-size" in d.rules
              and d.error == "GL_INVALID_OPERATION"),
    Departure("Mesa refuses GL_FIXED in a format on ES", "ES 3.2 §10.3.1",
              lambda d: d.context == "es3" and d.fn == "glVertexAttribFormat" and d.args["type"] == GL.FIXED),
    Departure("Mesa does not limit a pointer's stride on ES", "ES 3.2 §10.3.1",
              lambda d: d.context == "es3" and d.fn.endswith("Pointer") and d.args.get("stride", 0) > 2048
              and not d.error),
]
