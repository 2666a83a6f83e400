"""glPixelStore and glPixelTransfer, then transfers that just fit, or just miss, a pixel buffer object or a bufSize."""

import collections
import functools

from calls import GL, INT_MAX, INT_MIN, MEMORY, MESA, WEBGL, Departure, enum_name
from families.framebuffer_scene import enums

CALLS = 4000
WEBGL_CALLS = 3000
CONTEXTS = MESA + WEBGL
WEBGL_EXTENSIONS = {"webgl2": ["WEBGL_compressed_texture_etc"]}

SIDES = ("PACK", "UNPACK")
COUNTS = [f"{side}_{name}" for side in SIDES
          for name in ("ROW_LENGTH", "IMAGE_HEIGHT", "SKIP_PIXELS", "SKIP_ROWS", "SKIP_IMAGES")]
SWITCHES = [f"{side}_{name}" for side in SIDES for name in ("SWAP_BYTES", "LSB_FIRST")]
BLOCKS = [f"{side}_COMPRESSED_BLOCK_{name}" for side in SIDES for name in ("WIDTH", "HEIGHT", "DEPTH", "SIZE")]
STRANGERS = ["PACK_INVERT_MESA", "PACK_REVERSE_ROW_ORDER_ANGLE", "UNPACK_CLIENT_STORAGE_APPLE", "RED_SCALE"]
TRANSFERS = enums("MAP_COLOR MAP_STENCIL INDEX_SHIFT INDEX_OFFSET RED_SCALE GREEN_BIAS BLUE_SCALE ALPHA_BIAS "
                  "DEPTH_SCALE DEPTH_BIAS ZOOM_X ZOOM_Y POST_CONVOLUTION_RED_SCALE POST_COLOR_MATRIX_ALPHA_BIAS "
                  "PACK_ALIGNMENT NONE")

# An internal format, a format, a type, and the bytes of a pixel.
UNSIZED_IMAGES = [(*enums(names), size) for names, size in (
    ("RGBA RGBA UNSIGNED_BYTE", 4), ("RGB RGB UNSIGNED_BYTE", 3), ("RGB RGB UNSIGNED_SHORT_5_6_5", 2))]
SIZED_IMAGES = [(*enums(names), size) for names, size in (
    ("R8 RED UNSIGNED_BYTE", 1), ("RGB16F RGB HALF_FLOAT", 6), ("RGB32F RGB FLOAT", 12),
    ("DEPTH24_STENCIL8 DEPTH_STENCIL UNSIGNED_INT_24_8", 4),
    ("DEPTH32F_STENCIL8 DEPTH_STENCIL FLOAT_32_UNSIGNED_INT_24_8_REV", 8))]

# The tag of a transfer: the bytes that it needs, and those that its buffer has.
Aim = collections.namedtuple("Aim", "size room")


def has_buffers(gl):
    return gl.context not in ("es1", "webgl1")


def choose_setting(gl):
    name = gl.random.choice(gl.mostly(COUNTS + [f"{side}_ALIGNMENT" for side in SIDES] * 2,
                                      [SWITCHES, BLOCKS, STRANGERS], 0.8))
    if name.endswith("ALIGNMENT"):
        return name, gl.mostly(gl.random.choice([1, 2, 4, 8]), [0, 3, 16, -4, INT_MAX])
    # Mesa overruns its memory when it packs rows top down, or swaps the bytes of a part of an image.
    if name in STRANGERS or "SWAP" in name:
        return name, 0
    if name in BLOCKS:
        return name, gl.mostly(0, [-1])
    return name, gl.mostly(gl.random.choice([0, 1, 2, 3] if "SKIP" in name else [0, 4, 9, 12]), [-1, INT_MIN], 0.9)


class Round:
    """The pixel-store state that a round has asked for. Its sums only aim the calls, and judge nothing."""

    def __init__(self, gl):
        self.gl = gl
        self.store = {}
        self.buffer = gl.gen("Buffers") if has_buffers(gl) else None

    def set(self, name, value):
        gl = self.gl
        if gl.has("PixelStoref") and value < INT_MAX and gl.random.random() < 0.2:
            gl.PixelStoref(getattr(GL, name), value + gl.random.choice([0, 0.25, -0.25]))
        else:
            gl.PixelStorei(getattr(GL, name), value)
        if value in (1, 2, 4, 8) or value >= 0 and not name.endswith("ALIGNMENT"):
            self.store[name] = value

    def finish(self):
        for name in self.store:
            self.gl.PixelStorei(getattr(GL, name), 4 if name.endswith("ALIGNMENT") else 0)
        if self.buffer:
            self.gl.delete("Buffers", self.buffer)

    def extent(self, side, sizes, pixel):
        def get(name, default=0):
            return self.store.get(f"{side}_{name}") or default

        if 0 in sizes:
            return 0
        width, height, depth = [*sizes, 1][:3]
        alignment = get("ALIGNMENT", 4)
        stride = -(-get("ROW_LENGTH", width) * pixel // (8 * alignment)) * alignment
        images = get("SKIP_IMAGES") + depth - 1 if len(sizes) == 3 else 0
        rows = images * get("IMAGE_HEIGHT", height) + get("SKIP_ROWS") + height - 1
        return rows * stride - (-(get("SKIP_PIXELS") + width) * pixel // 8)

    def near(self, size):
        return max(0, size + self.gl.random.choice([0, 0, 0, 1, 64, -1, -1, -4, -size]))

    def transfer(self, side, size, call):
        """Calls `call` with a pointer: to ample memory, or into a buffer with about `size` bytes after it."""
        gl = self.gl
        room = self.near(size)
        gl.tag = Aim(size, room)
        if not self.buffer or gl.random.random() < 0.25:
            call(gl.mostly(MEMORY, [None], 0.8) if gl.webgl else MEMORY)
            return
        binding = getattr(GL, f"PIXEL_{side}_BUFFER")
        offset = gl.mostly(gl.random.choice([0, 8, 16]), [1, 2, 4, 6], 0.7)
        gl.BindBuffer(binding, self.buffer)
        gl.BufferData(binding, offset + room, None, GL.DYNAMIC_DRAW)
        mapped = room and gl.has("MapBufferRange") and gl.random.random() < 0.08
        if mapped:
            gl.MapBufferRange(binding, 0, 1, GL.MAP_WRITE_BIT)
        call(gl.mostly(offset, [1 << 20, INT_MAX - 7], 0.95))
        if mapped:
            gl.spell("UnmapBuffer")(binding)
        gl.BindBuffer(binding, 0)


def choose_sizes(gl, dimensions):
    usual = [1, 2, 4, 8] if gl.context in ("legacy", "es1") else [1, 2, 3, 5, 8]
    return [gl.mostly(gl.random.choice(usual), [0], 0.97) for _ in range(dimensions)]


def upload_and_read(gl, state):
    modern = gl.version >= 30
    internal, format, type, pixel = gl.random.choice(UNSIZED_IMAGES + SIZED_IMAGES * modern)
    sizes = choose_sizes(gl, gl.mostly(2, [3], 0.6) if modern else 2)
    volumes = [GL.TEXTURE_2D_ARRAY] + [GL.TEXTURE_3D] * (format != GL.DEPTH_STENCIL)
    target = gl.random.choice(volumes) if len(sizes) == 3 else GL.TEXTURE_2D
    texture = gl.gen("Textures")
    gl.BindTexture(target, texture)
    define = functools.partial(gl.spell(f"TexImage{len(sizes)}D"), target, 0, internal, *sizes, 0, format, type)
    corner = [0] * len(sizes)
    change = functools.partial(gl.spell(f"TexSubImage{len(sizes)}D"), target, 0, *corner, *sizes, format, type)
    define(None)
    for _ in range(2):
        state.transfer("UNPACK", state.extent("UNPACK", sizes, 8 * pixel), gl.random.choice([define, change]))
    # Mesa leaves skipped layers out when it measures a read, and then writes past the end of the buffer.
    if not gl.es and not (target == GL.TEXTURE_2D_ARRAY and state.store.get("PACK_SKIP_IMAGES")):
        size = state.extent("PACK", sizes, 8 * pixel)
        reads = [functools.partial(gl.GetTexImage, target, 0, format, type),
                 functools.partial(gl.GetnTexImageARB, target, 0, format, type, state.near(size))]
        if gl.has("GetTextureImage"):
            reads.append(functools.partial(gl.GetTextureImage, texture, 0, format, type, state.near(size)))
        state.transfer("PACK", size, gl.random.choice(reads))
    gl.delete("Textures", texture)


def upload_compressed(gl, state):
    format = GL.COMPRESSED_RGB8_ETC2 if gl.webgl else GL.COMPRESSED_RGB_S3TC_DXT1_EXT
    texture = gl.gen("Textures")
    gl.BindTexture(GL.TEXTURE_2D, texture)
    define = functools.partial(gl.CompressedTexImage2D, GL.TEXTURE_2D, 0, format, 8, 8, 0, 32)
    define(MEMORY)
    state.transfer("UNPACK", 32, define)
    state.transfer("UNPACK", 16,
                   functools.partial(gl.CompressedTexSubImage2D, GL.TEXTURE_2D, 0, 0, 4, 8, 4, format, 16))
    if gl.has("GetCompressedTextureImage"):
        state.transfer("PACK", 32, functools.partial(gl.GetCompressedTextureImage, texture, 0, state.near(32)))
    gl.delete("Textures", texture)


def read_pixels(gl, state):
    _, format, type, pixel = UNSIZED_IMAGES[0] if gl.es else gl.random.choice(UNSIZED_IMAGES + SIZED_IMAGES[:4])
    sizes = choose_sizes(gl, 2)
    size = state.extent("PACK", sizes, 8 * pixel)
    robust = gl.spell("ReadnPixels")
    if robust and gl.random.random() < 0.5:
        state.transfer("PACK", size, functools.partial(robust, 0, 0, *sizes, format, type, state.near(size)))
    else:
        state.transfer("PACK", size, functools.partial(gl.ReadPixels, 0, 0, *sizes, format, type))


def draw_pixels(gl, state):
    _, format, type, pixel = gl.random.choice(UNSIZED_IMAGES + SIZED_IMAGES[:3])
    sizes = choose_sizes(gl, 2)
    state.transfer("UNPACK", state.extent("UNPACK", sizes, 8 * pixel),
                   functools.partial(gl.DrawPixels, *sizes, format, type))
    state.transfer("UNPACK", state.extent("UNPACK", sizes, 1), functools.partial(gl.Bitmap, *sizes, 0, 0, 0, 0))


def set_transfer(gl, _):
    name = gl.random.choice(TRANSFERS)
    gl.random.choice([gl.PixelTransferi, gl.PixelTransferf])(name, int("SCALE" in enum_name(name)))


def generate(gl):
    state = Round(gl)
    for _ in range(gl.random.randrange(6)):
        state.set(*choose_setting(gl))
    steps = [upload_and_read, upload_and_read, read_pixels] + [upload_compressed] * has_buffers(gl)
    steps += [draw_pixels, set_transfer] * gl.has("DrawPixels")
    for step in gl.random.choices(steps, k=4):
        step(gl, state)
    state.finish()


DEPARTURES = [
    Departure("Mesa takes on ES 3 the pack parameters for 3D images", "ES 3.2 table 16.1",
              lambda d: d.context == "es3" and d.args.get("pname") in (GL.PACK_IMAGE_HEIGHT, GL.PACK_SKIP_IMAGES)
              and d.rules == ["pixel-store-name"]),
    Departure("Mesa does not count the last byte of a bitmap when it is partly used", "GL 4.6 compatibility §8.4.4.1",
              lambda d: d.fn == "glBitmap" and d.rules == ["pixel-buffer-bounds"] and d.tag.room == d.tag.size - 1),
    Departure("Chromium judges the value of a pixel-store parameter that does not exist", "ES 3.0 §2.5 and §3.7.1",
              lambda d: d.context in WEBGL and d.rules == ["pixel-store-name"] and d.args["param"] < 0
              and d.error == "GL_INVALID_VALUE"),
    Departure("With no pixels to move, Mesa skips some checks of the buffer, and refuses a buffer of no bytes",
              "GL 4.6 core §6.3.2, §8.4.4.1 and §18.2.9",
              lambda d: d.context in MESA and "Store" not in d.fn and not d.tag.size and (d.rules or not d.tag.room)),
    Departure("Chromium refuses a read of no pixels at an offset far past the buffer's end, though it touches nothing",
              "ES 3.0 §4.3.2; WebGL 2.0 \"Reading back pixels\"",
              lambda d: d.context == "webgl2" and d.fn == "glReadPixels" and not d.tag.size and not d.rules
              and d.args["pixels"] == INT_MAX - 7 and d.error == "GL_INVALID_OPERATION"),
]
