"""glCopyTexImage* and glCopyTexSubImage*, in all spellings, from windows and framebuffer objects."""

from calls import GL, INT_MAX, INT_MIN, MESA, WEBGL, Departure
from families.framebuffer_scene import (
    COLOR_STORAGE, CUBE_FACES, DEPTH_IMAGES, UNSIZED_IMAGES, Scene, change_window, color_image, enums,
    has_sized_formats)

CALLS = 7000
CONTEXTS = MESA + WEBGL
SKIP_DRAWING = True

UNSIZED = enums("RGBA RGB LUMINANCE ALPHA LUMINANCE_ALPHA")
SIZED = COLOR_STORAGE + enums("SRGB8 RGB16F RGB32F RGB9_E5 RGBA8_SNORM R8_SNORM RGB8UI R8I RGBA16UI RGBA32UI")
DEPTH_STENCIL = enums(
    "DEPTH_COMPONENT DEPTH_COMPONENT16 DEPTH_COMPONENT24 DEPTH_COMPONENT32F DEPTH_STENCIL DEPTH24_STENCIL8 "
    "STENCIL_INDEX8")
DESKTOP = enums(
    "RED RG INTENSITY INTENSITY8 LUMINANCE8 ALPHA16 LUMINANCE12_ALPHA4 R3_G3_B2 RGB10 RGBA12 RGBA16 SRGB SRGB_ALPHA "
    "SLUMINANCE COMPRESSED_RGB COMPRESSED_RGBA COMPRESSED_RED COMPRESSED_ALPHA COMPRESSED_RGB_S3TC_DXT1_EXT "
    "COMPRESSED_RGBA_S3TC_DXT5_EXT COMPRESSED_RED_RGTC1 COMPRESSED_RGB8_ETC2")
GENERIC = enums("COMPRESSED_RGB COMPRESSED_RGBA COMPRESSED_RED COMPRESSED_ALPHA")
NO_FORMATS = [0, 1, 2, 3, 4, GL.BGR, GL.RGBA_INTEGER, GL.UNSIGNED_BYTE, GL.COLOR_INDEX]
ODD_TARGETS = enums(
    "TEXTURE_1D TEXTURE_2D TEXTURE_3D TEXTURE_CUBE_MAP PROXY_TEXTURE_2D TEXTURE_2D_ARRAY TEXTURE_2D_MULTISAMPLE "
    "TEXTURE_BUFFER RENDERBUFFER") + [0]


def internal_format(gl):
    usual = gl.random.choice([UNSIZED, SIZED]) if has_sized_formats(gl) else UNSIZED
    if not gl.es:
        usual = gl.mostly(usual, [DESKTOP, DEPTH_STENCIL], 0.65)
    return gl.random.choice(gl.mostly(usual, [SIZED, DEPTH_STENCIL, DESKTOP, NO_FORMATS], 0.9))


def corner(gl):
    # Mesa crashes when the far corner overflows.
    odd = [-1, -40, 30, 64, 1000, INT_MAX - (8 if gl.webgl else 1000), INT_MIN + 8]
    return gl.mostly(0, odd), gl.mostly(0, odd)


def image_target(gl, target):
    return gl.random.choice(CUBE_FACES) if target == GL.TEXTURE_CUBE_MAP else target


def call_spelled(gl, name, texture, target, *arguments):
    """`name` is such as "SubImage2D". The texture is also bound, on unit 0."""
    target = gl.mostly(image_target(gl, target), ODD_TARGETS, 0.95)
    spelling = gl.mostly("Tex", ["Texture", "TextureEXT", "MultiTexEXT", "TexEXT"], 0.6)
    if spelling == "Texture" and gl.has(f"CopyTexture{name}"):
        getattr(gl, f"CopyTexture{name}")(gl.mostly(texture, [0, 9999], 0.95), *arguments)
    elif spelling == "TextureEXT" and gl.has(f"CopyTexture{name}EXT"):
        getattr(gl, f"CopyTexture{name}EXT")(texture, target, *arguments)
    elif spelling == "MultiTexEXT" and gl.has(f"CopyMultiTex{name}EXT"):
        getattr(gl, f"CopyMultiTex{name}EXT")(GL.TEXTURE0, target, *arguments)
    elif spelling == "TexEXT" and gl.has(f"CopyTex{name}EXT"):
        getattr(gl, f"CopyTex{name}EXT")(target, *arguments)
    else:
        gl.spell(f"CopyTex{name}")(target, *arguments)


def copy_image(gl, texture, target):
    border = gl.mostly(0, [1, 1, 2, -1], 0.9)
    width = gl.mostly(gl.random.choice([1, 4, 16]) + 2 * (border == 1), [0, 3, 12, 100, -1, 1 << 20, INT_MAX])
    height = gl.mostly(width, [0, 8, 5, -1, INT_MAX, INT_MIN])
    if (border == 1 and not gl.es) or (gl.webgl and not (width and height)):
        gl.tag = "emptied" if gl.webgl else f"{gl.tag or ''} bordered"
    # A legal image at level 13 makes Mesa clear a gigabyte for the levels below.
    level = gl.mostly(0, [1, 2, -1, 13 if width > 4 else 3, 15, 40, INT_MAX])
    chosen = internal_format(gl)
    if gl.context == "es2":
        # Mesa refuses these although they are legal, which would leave glvet with an image that Mesa lacks.
        chosen = GL.RGB if chosen in (GL.RED, GL.RG, GL.R8, GL.RG8) else chosen
    if chosen in GENERIC and not gl.es:
        gl.tag = f"{gl.tag or ''} generic"
    if target == GL.TEXTURE_1D:
        call_spelled(gl, "Image1D", texture, target, level, chosen, *corner(gl), width, border)
    else:
        call_spelled(gl, "Image2D", texture, target, level, chosen, *corner(gl), width, height, border)


def copy_sub_image(gl, texture, target):
    dimensions = {GL.TEXTURE_1D: 1, GL.TEXTURE_3D: 3, GL.TEXTURE_2D_ARRAY: 3}.get(target, 2)
    if target == GL.TEXTURE_CUBE_MAP and gl.has("CopyTextureSubImage3D"):
        dimensions = gl.random.choice([2, 3])
    # Mesa's own sums overflow near INT_MAX, and it then crashes.
    offsets = [gl.mostly(0, [-1, -2, 1, 4, 6, 12, 16, 1 << 30, INT_MIN]) for _ in range(dimensions)]
    sizes = [gl.mostly(gl.random.choice([1, 4, 8]), [0, -1, 16, 17, 1 << 29]) for _ in range(min(dimensions, 2))]
    level = gl.mostly(0, [1, 1, 5, -1, 15, INT_MAX])
    call_spelled(gl, f"SubImage{dimensions}D", texture, target, level, *offsets, *corner(gl), *sizes)


def texture_targets(gl):
    targets = [GL.TEXTURE_2D] * 4 + [GL.TEXTURE_CUBE_MAP]
    if has_sized_formats(gl):
        targets += [GL.TEXTURE_3D, GL.TEXTURE_2D_ARRAY]
    return targets if gl.es else targets + [GL.TEXTURE_1D, GL.TEXTURE_1D_ARRAY, GL.TEXTURE_RECTANGLE]


def destination(gl, scene, target):
    """A new texture, left bound, with an image of 16 texels a side."""
    image = color_image(gl)
    if has_sized_formats(gl) and target != GL.TEXTURE_3D:
        image = gl.mostly(image, DEPTH_IMAGES)
    if target == GL.TEXTURE_2D and gl.has("TexStorage2D") and image not in UNSIZED_IMAGES and gl.random.random() < 0.2:
        texture = scene.texture(target)
        gl.TexStorage2D(target, 2, image[0], 16, 16)
    elif target == GL.TEXTURE_1D:
        texture = scene.texture(target)
        gl.TexImage1D(target, 0, image[0], 16, 0, *image[1:], None)
    elif target in (GL.TEXTURE_3D, GL.TEXTURE_2D_ARRAY):
        texture = scene.texture(target)
        gl.TexImage3D(target, 0, image[0], 16, 16, 4, 0, *image[1:], None)
    else:
        texture = scene.texture_2d(image, 16, target)
    return texture


def choose_source(gl, scene):
    """Binds it, and returns whether it has a colour buffer to read."""
    if gl.random.random() < 0.3:
        return True
    with_color = gl.random.random() < 0.92
    scene.framebuffer(with_color)
    if gl.has("ReadBuffer") and gl.random.random() < 0.08:
        gl.ReadBuffer(gl.random.choice([GL.NONE, GL.COLOR_ATTACHMENT1]))
        return False
    return with_color


def generate(gl):
    change_window(gl, 0.08)
    with Scene(gl) as scene:
        has_color = choose_source(gl, scene)
        for _ in range(3):
            gl.tag = None
            target = gl.random.choice(texture_targets(gl))
            if target == GL.TEXTURE_2D and scene.color_texture and gl.random.random() < 0.1:
                texture = scene.color_texture
                gl.BindTexture(target, texture)
            else:
                texture = destination(gl, scene, target)
            for _ in range(6):
                copy_sub_image(gl, texture, target)
            # Mesa crashes when glCopyTexImage finds no colour buffer. Its ES 3 also makes some copies that it
            # raises an error for, so the image must not be used afterwards.
            unsafe = not (has_color or gl.webgl) or (gl.context == "es3" and texture == scene.color_texture)
            if target not in (GL.TEXTURE_3D, GL.TEXTURE_2D_ARRAY) and not unsafe:
                for _ in range(9):
                    copy_image(gl, texture, target)
                if gl.context != "es3":
                    copy_sub_image(gl, texture, target)


CONVERSION_RULES = {
    "copy-channel-missing", "copy-number-type", "copy-component-size", "copy-srgb-mismatch", "copy-destination-format"}


def is_direct_state_access_ext(verdict):
    return verdict.fn.startswith(("glCopyTexture", "glCopyMultiTex")) and verdict.fn.endswith("EXT")


def overflows(verdict):
    arguments = verdict.args
    return arguments["x"] + arguments["width"] > INT_MAX or arguments["y"] + arguments["height"] > INT_MAX


CHROMIUM_DEPARTURES = [
    Departure("Chromium refuses a source rectangle whose far corner overflows",
              "WebGL 1.0, Reading Pixels Outside the Framebuffer",
              lambda d: d.context in WEBGL and d.fn.startswith("glCopy") and overflows(d)
              and d.error == "GL_INVALID_VALUE"),
    Departure("Chromium takes a missing image for an empty one, and so finds the region out of bounds",
              "ES 2.0 §3.7.2, as the reference page has it; WebGL 1.0, Texture objects",
              lambda d: d.context in WEBGL and d.error == "GL_INVALID_VALUE"
              and not {"image-undefined", "texture-not-bound"}.isdisjoint(d.rules)),
    Departure("Chromium keeps the old image after a copy of no pixels, or refuses it", "ES 2.0 §3.7.1 and §3.7.2",
              lambda d: d.tag == "emptied"
              and ("SubImage" in d.fn or 0 in (d.args.get("width"), d.args.get("height")))),
]

DEPARTURES = CHROMIUM_DEPARTURES + [
    Departure("Mesa's ES contexts take some desktop formats, and judge them against the read buffer",
              "ES 1.1 §3.7.2; ES 3.2 §8.5 and §8.6",
              lambda d: d.context in ("es1", "es2", "es3") and d.args.get("internalformat") in DESKTOP + SIZED
              and "image-internal-format" in d.rules),
    Departure("Mesa 25 refuses to copy from a multisampled window, as from such a framebuffer object",
              "GL 4.6 core §8.6",
              lambda d: d.reads_multisampled_window and d.fn.startswith("glCopy")
              and d.error == "GL_INVALID_OPERATION"),
    Departure("Mesa does not compare the size of luminance with the source's red", "ES 3.2 §8.6",
              lambda d: d.context == "es3" and d.args.get("internalformat") == GL.LUMINANCE8
              and d.rules == ["copy-component-size"] and not d.error),
    Departure("Mesa compresses a generic format in blocks, as a driver may, and holds copies to their edges",
              "GL 4.6 core §8.6",
              lambda d: "generic" in str(d.tag) and "SubImage" in d.fn and d.error == "GL_INVALID_OPERATION"),
    Departure("Mesa does not check which face of a cube map is named by zoffset", "GL 4.6 core §8.6",
              lambda d: d.fn == "glCopyTextureSubImage3D" and not 0 <= d.args["zoffset"] < 6
              and "image-region-bounds" in d.rules),
    Departure("Mesa skips ES's format rules in glCopyTexSubImage", "ES 3.2 §8.6",
              lambda d: d.context in MESA and "SubImage" in d.fn and d.rules and set(d.rules) <= CONVERSION_RULES),
    Departure("Mesa strips borders, and then refuses a copy into one", "GL 4.6 compatibility §8.6",
              lambda d: "bordered" in str(d.tag) and "SubImage" in d.fn and d.error == "GL_INVALID_VALUE"),
    Departure("Mesa's EXT_direct_state_access copies refuse cube faces, and let other wrong targets by",
              "EXT_direct_state_access, additions to §3.8.2",
              lambda d: is_direct_state_access_ext(d)
              and (d.args["target"] in CUBE_FACES or "image-target" in d.rules)),
]
