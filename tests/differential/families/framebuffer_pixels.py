"""glReadPixels, glBlitFramebuffer, glCopyPixels, glDrawPixels and glBitmap, on windows and framebuffer objects."""

from calls import GL, MEMORY, MESA, WEBGL, Departure
from families.framebuffer_scene import Scene, change_window, enums

CALLS = 3000
CONTEXTS = MESA + WEBGL
SKIP_DRAWING = True
WEBGL_EXTENSIONS = {"webgl2": ["EXT_color_buffer_float"]}

COMMON_PAIRS = [enums(row) for row in (
    "RGBA UNSIGNED_BYTE", "RGBA UNSIGNED_BYTE", "RGBA FLOAT", "RGBA_INTEGER INT", "RGBA_INTEGER UNSIGNED_INT",
    "RGB UNSIGNED_SHORT_5_6_5", "RGB UNSIGNED_BYTE", "RGBA UNSIGNED_INT_2_10_10_10_REV", "RED UNSIGNED_BYTE",
    "DEPTH_COMPONENT FLOAT", "STENCIL_INDEX UNSIGNED_BYTE", "DEPTH_STENCIL UNSIGNED_INT_24_8")]
FORMATS = enums("RGBA RGB RG ALPHA LUMINANCE LUMINANCE_ALPHA BGRA RED_INTEGER DEPTH_COMPONENT COLOR_INDEX RGBA8")
TYPES = enums("UNSIGNED_BYTE BYTE UNSIGNED_SHORT UNSIGNED_INT FLOAT HALF_FLOAT UNSIGNED_SHORT_4_4_4_4")
COLOR, DEPTH, STENCIL = GL.COLOR_BUFFER_BIT, GL.DEPTH_BUFFER_BIT, GL.STENCIL_BUFFER_BIT
ODD_MASKS = [DEPTH, STENCIL, DEPTH | STENCIL, COLOR | DEPTH, COLOR | DEPTH | STENCIL, 0, GL.ACCUM_BUFFER_BIT]


def size(gl):
    return [gl.mostly(8, [0, 1, 100, -1], 0.9) for _ in range(2)]


def corner(gl):
    return [gl.mostly(0, [-4, 60, 1000]) for _ in range(2)]


def pixel_kind(gl):
    return gl.mostly(gl.random.choice(COMMON_PAIRS), [[gl.random.choice(FORMATS), gl.random.choice(TYPES)]], 0.7)


def read_pixels(gl, _):
    if gl.spell("ReadnPixels") and gl.random.random() < 0.2:
        gl.spell("ReadnPixels")(*corner(gl), *size(gl), *pixel_kind(gl), gl.mostly(1 << 20, [0, 16]), MEMORY)
    else:
        gl.ReadPixels(*corner(gl), *size(gl), *pixel_kind(gl), MEMORY)


def blit(gl, framebuffers):
    source = gl.mostly([0, 0, 8, 8], [[8, 8, 0, 0], [-4, -4, 4, 4], [0, 0, 0, 0], [0, 0, 100, 100]])
    destination = gl.mostly(source, [[4, 4, 12, 12], [0, 0, 16, 16], [0, 8, 8, 0]], 0.75)
    arguments = [*source, *destination, gl.mostly(COLOR, ODD_MASKS, 0.5),
                 gl.mostly(GL.NEAREST, [GL.LINEAR, GL.LINEAR, GL.LINEAR, GL.NONE, GL.SCALED_RESOLVE_NICEST_EXT], 0.75)]
    if gl.has("BlitNamedFramebuffer") and gl.random.random() < 0.3:
        names = [gl.mostly(gl.random.choice(framebuffers), [9999], 0.95) for _ in range(2)]
        gl.BlitNamedFramebuffer(*names, *arguments)
    else:
        gl.BlitFramebuffer(*arguments)


def copy_pixels(gl, _):
    kind = gl.mostly(GL.COLOR, enums("DEPTH STENCIL DEPTH_STENCIL DEPTH STENCIL RGBA"), 0.4)
    gl.CopyPixels(*corner(gl), *size(gl), kind)


def draw_pixels(gl, _):
    if gl.random.random() < 0.2:
        gl.Bitmap(*size(gl), 0, 0, 0, 0, MEMORY)
    else:
        gl.DrawPixels(*size(gl), *pixel_kind(gl), MEMORY)


def generate(gl):
    change_window(gl, 0.1)
    steps = [read_pixels] + [blit] * gl.has("BlitFramebuffer") + [copy_pixels, draw_pixels] * gl.has("CopyPixels")
    # Drawing pixels into an integer buffer needs a fragment shader, which is left to the driver's error.
    with Scene(gl, integers=draw_pixels not in steps) as scene:
        # Mesa crashes when glCopyPixels, and at times glReadPixels, finds no colour buffer.
        with_color = [gl.random.random() < 0.92 or copy_pixels in steps for _ in range(2)]
        framebuffers = [0] + [scene.framebuffer(each) for each in with_color]
        for _ in range(8):
            targets = [GL.READ_FRAMEBUFFER, GL.DRAW_FRAMEBUFFER] if blit in steps else [GL.FRAMEBUFFER]
            bound = [gl.random.choice(framebuffers) for _ in targets]
            gl.tag = "one framebuffer" if len(set(bound)) == 1 else None
            for target, framebuffer in zip(targets, bound):
                scene.bind(target, framebuffer)
            for step in gl.random.choices(steps, k=6):
                step(gl, framebuffers)


DEPARTURES = [
    Departure("Mesa gives another code for drawing pixels into an incomplete framebuffer",
              "GL 4.6 compatibility §9.4.4",
              lambda d: d.fn in ("glDrawPixels", "glCopyPixels", "glBitmap") and d.error == "GL_INVALID_OPERATION"
              and "framebuffer-incomplete" in d.rules),
    Departure("Mesa skips the test of bufSize when the rectangle is wholly outside", "GL 4.6 core §18.2.2",
              lambda d: d.context in MESA and not d.error and d.rules == ["pixel-buf-size"]
              and max(d.args["x"], d.args["y"], -d.args["x"], -d.args["y"]) > 0),
    Departure("Mesa's ES 3 has desktop GL's looser rules for resolves", "ES 3.2 §16.2.1",
              lambda d: d.context == "es3" and d.fn == "glBlitFramebuffer"
              and (d.args["filter"] == GL.SCALED_RESOLVE_NICEST_EXT
                   or (d.rules == ["blit-format-mismatch"] and "multisampled" in d.messages[0]))),
    Departure("Chromium judges a blit by its framebuffers and mask, rather than by the buffers that it copies",
              "ES 3.0 §4.3.3",
              lambda d: d.context == "webgl2" and d.fn == "glBlitFramebuffer"
              and (not d.args["mask"] or (d.tag == "one framebuffer" and d.error == "GL_INVALID_OPERATION"))),
    Departure("Chromium refuses a pair for reading before it has a buffer to judge it by", "ES 3.0 §4.3.2",
              lambda d: d.context == "webgl2" and d.fn == "glReadPixels" and d.error == "GL_INVALID_OPERATION"
              and "framebuffer-incomplete" in d.rules),
    Departure("Mesa's ES 1 and 2 read with more than the two legal pairs, and give other codes", "ES 2.0 §4.3.1",
              lambda d: d.context in ("es1", "es2") and d.fn.startswith("glRead")
              and (d.rules or d.args["format"] in (GL.DEPTH_COMPONENT, GL.STENCIL_INDEX, GL.DEPTH_STENCIL))),
    Departure("Mesa's core contexts take more enums for pixel formats than the core profile has",
              "GL 4.6 core table 8.3",
              lambda d: d.context == "core" and "image-pixel-format" in d.rules
              and d.args["format"] in enums("ALPHA LUMINANCE LUMINANCE_ALPHA COLOR_INDEX RGBA8")),
]
