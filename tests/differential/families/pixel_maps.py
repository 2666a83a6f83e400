"""Pixel maps, in memory and in pixel buffer objects, and the residence of textures."""

from calls import GL, MEMORY, Departure

CALLS = 2000
CONTEXTS = ["compat", "legacy"]

MAPS = [GL.PIXEL_MAP_I_TO_I, GL.PIXEL_MAP_S_TO_S, GL.PIXEL_MAP_I_TO_A, GL.PIXEL_MAP_R_TO_R, GL.PIXEL_MAP_A_TO_A]


def through_memory(gl, binding, buffer):
    in_buffer = gl.random.random() < 0.5
    gl.BindBuffer(binding, buffer if in_buffer else 0)
    return gl.mostly(0, [1, 2, 32, 64], 0.6) if in_buffer else MEMORY


def generate(gl):
    buffer, texture = gl.gen("Buffers"), gl.gen("Textures")
    gl.BindBuffer(GL.PIXEL_PACK_BUFFER, buffer)
    gl.BufferData(GL.PIXEL_PACK_BUFFER, 64, bytes(64), GL.STATIC_DRAW)
    gl.BindTexture(GL.TEXTURE_2D, texture)
    most = gl.limit(GL.MAX_PIXEL_MAP_TABLE)
    for _ in range(50):
        kind = gl.random.choice(["fv", "uiv", "usv"])
        name = gl.mostly(gl.random.choice(MAPS), [GL.PIXEL_MAP_R_TO_R_SIZE], 0.95)
        getattr(gl, "PixelMap" + kind)(name, gl.mostly(8, [-1, 0, 1, 6, 16, 32, most, 2 * most], 0.5),
                                       through_memory(gl, GL.PIXEL_UNPACK_BUFFER, buffer))
        getattr(gl, "GetPixelMap" + kind)(name, through_memory(gl, GL.PIXEL_PACK_BUFFER, buffer))
        gl.BindBuffer(GL.PIXEL_PACK_BUFFER, 0)
        getattr(gl, f"GetnPixelMap{kind}ARB")(name, gl.random.choice([-1, 0, 16, 32, 4096]), MEMORY)
        gl.AreTexturesResident(gl.mostly(2, [-1, 0]), [texture, gl.mostly(texture, [0, 99999])], MEMORY)


DEPARTURES = [
    Departure("Mesa takes a negative bufSize for a large one", "GL 4.6 compatibility §8.4.3.1",
              lambda d: d.args.get("bufSize", 0) < 0 and not d.error),
    Departure("Mesa lets the map from index to index have any size", "GL 2.1 §3.6.3",
              lambda d: d.args.get("map") == GL.PIXEL_MAP_I_TO_I and d.args.get("mapsize") == 6
              and "pixel-map-size" in d.rules and d.error != "GL_INVALID_VALUE"),
]
