"""A draw's own arguments, the buffers of an indirect one, and glPatchParameter."""

from calls import FUNCTIONS, GL, MESA, WEBGL, Departure

CALLS = 4000
WEBGL_CALLS = 2000
CONTEXTS = MESA + WEBGL
SKIP_DRAWING = True

VERTEX = "in vec4 position; void main() { gl_Position = position; }"
FRAGMENT = "void main() { COLOR = vec4(1.0); }"
SIZE = 256
BUFFER_TARGETS = [GL.ARRAY_BUFFER, GL.ELEMENT_ARRAY_BUFFER, GL.DRAW_INDIRECT_BUFFER, GL.PARAMETER_BUFFER]

NAMES = """
    DrawArrays DrawArraysInstanced DrawArraysInstancedBaseInstance MultiDrawArrays DrawElements DrawElementsBaseVertex
    DrawElementsInstanced DrawElementsInstancedBaseVertex DrawElementsInstancedBaseVertexBaseInstance DrawRangeElements
    DrawRangeElementsBaseVertex MultiDrawElements MultiDrawElementsBaseVertex DrawArraysIndirect DrawElementsIndirect
    MultiDrawArraysIndirect MultiDrawElementsIndirect MultiDrawArraysIndirectCount MultiDrawElementsIndirectCount
    PatchParameteri PatchParameterfv
""".split()

# For each name of a parameter, its usual value and some others.
VALUES = {
    "mode": (GL.TRIANGLES, [GL.POINTS, GL.LINE_LOOP, GL.QUADS, GL.POLYGON, GL.LINES_ADJACENCY, 15, GL.LINE]),
    "type": (GL.UNSIGNED_SHORT, [GL.UNSIGNED_BYTE, GL.UNSIGNED_INT, GL.SHORT, GL.FLOAT]),
    "first": (0, [1, -1]),
    "count": (3, [0, -1]),
    "instancecount": (2, [0, -1]),
    "drawcount": (2, [0, 1, -1]),
    "maxdrawcount": (2, [0, 99, -1]),
    "start": (0, [3]),
    "end": (2, [0]),
    "indirect": (0, [2, SIZE - 20, SIZE - 16, SIZE]),
    "stride": (0, [20, 22, SIZE, -4]),
    "pname": (GL.PATCH_VERTICES, [GL.PATCH_DEFAULT_INNER_LEVEL, GL.PATCH_DEFAULT_OUTER_LEVEL, GL.PATCHES]),
    "value": (3, [0, 32, 33]),
    "count offset": (0, [2, SIZE - 4, SIZE]),
}


def call(gl, name, chance=0.8):
    def argument(parameter):
        key = "count offset" if parameter.type == "INTPTR" else parameter.name
        if parameter.indirection == 2:
            return bytes(16)
        if parameter.indirection and parameter.type != "VOID":
            return [gl.mostly(*VALUES.get(key, (0, [0]))) for _ in range(4)]
        return gl.mostly(*VALUES.get(key, (0, [0])), chance)
    gl.spell(name)(*map(argument, FUNCTIONS["gl" + name].parameters))


def set_up(gl):
    """Returns the buffer of each target that the context has."""
    if gl.has("BindVertexArray"):
        gl.BindVertexArray(gl.gen("VertexArrays"))
    targets = BUFFER_TARGETS[:2 + bool(gl.has("DrawArraysIndirect")) + bool(gl.spell("MultiDrawArraysIndirectCount"))]
    buffers = {target: gl.gen("Buffers") for target in targets}
    for target, buffer in buffers.items():
        gl.BindBuffer(target, buffer)
        gl.BufferData(target, SIZE, bytes(SIZE), GL.STATIC_DRAW)
    if gl.version >= 20:
        gl.UseProgram(gl.program(VERTEX, FRAGMENT))
        gl.VertexAttribPointer(0, 2, GL.FLOAT, False, 0, 0)
        gl.EnableVertexAttribArray(0)
    else:
        gl.VertexPointer(2, GL.FLOAT, 0, 0)
        gl.EnableClientState(GL.VERTEX_ARRAY)
    return buffers


def generate(gl):
    buffers = set_up(gl)
    # The registry does not tell which functions of OES_draw_elements_base_vertex need ES 3.0.
    names = [name for name in NAMES if gl.spell(name) and not (gl.context == "es2" and "BaseVertex" in name)]
    indirect = [name for name in names if "Indirect" in name]
    for _ in range(300):
        call(gl, gl.random.choice(names))
    if gl.has("Begin"):
        for mode in VALUES["mode"][1]:
            gl.Begin(mode)
            gl.End()
        gl.NewList(1, GL.COMPILE)
        for name in names:
            if "Instanced" in name:
                call(gl, name, 1)
        gl.EndList()
    for target in buffers if gl.has("MapBufferRange") else []:
        gl.MapBufferRange(target, 0, SIZE, GL.MAP_READ_BIT)
        for name in names:
            call(gl, name, 1)
        gl.UnmapBuffer(target)
    # The compatibility profile would take the offset of the commands for an address.
    for target in BUFFER_TARGETS[1:] if indirect else []:
        if target in buffers and (target != GL.DRAW_INDIRECT_BUFFER or not gl.has("Begin")):
            gl.BindBuffer(target, 0)
            for name in indirect:
                call(gl, name, 1)
            gl.BindBuffer(target, buffers[target])
    if indirect:
        gl.random.choice([gl.BindVertexArray, gl.EnableVertexAttribArray])(0 if gl.context == "core" else 1)
        for name in indirect if not gl.has("Begin") else []:
            call(gl, name)


DEPARTURES = [
    Departure("Mesa raises the recommended error for a negative first vertex, when there are instances",
              "ES 3.2 §10.5",
              lambda d: d.context == "es3" and d.fn.startswith("glDrawArraysInstanced") and d.args["first"] < 0
              and d.error == "GL_INVALID_VALUE"),
    Departure("Chromium does not check a draw of no instances", "ES 3.0 §2.9.3",
              lambda d: d.context == "webgl2" and d.args.get("instancecount") == 0 and not d.error),
    Departure("Mesa takes a negative stride between commands", "GL 4.6 core §10.4",
              lambda d: d.args.get("stride", 0) < 0 and d.rules == ["draw-indirect-alignment"]),
]
