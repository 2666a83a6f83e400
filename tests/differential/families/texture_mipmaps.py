"""glGenerateMipmap, and the levels that it and GL_GENERATE_MIPMAP define."""

from calls import GL, MEMORY, MESA, WEBGL, Departure

CALLS = 1500
CONTEXTS = MESA + WEBGL
SKIP_DRAWING = True

FACES = list(range(GL.TEXTURE_CUBE_MAP_POSITIVE_X, GL.TEXTURE_CUBE_MAP_NEGATIVE_Z + 1))
PLAIN = [(GL.RGBA, GL.RGBA, GL.UNSIGNED_BYTE), (GL.RGB, GL.RGB, GL.UNSIGNED_BYTE)]
SIZED = [
    (GL.RGBA8, GL.RGBA, GL.UNSIGNED_BYTE), (GL.SRGB8, GL.RGB, GL.UNSIGNED_BYTE),
    (GL.SRGB8_ALPHA8, GL.RGBA, GL.UNSIGNED_BYTE), (GL.RG8_SNORM, GL.RG, GL.BYTE),
    (GL.RGBA16F, GL.RGBA, GL.FLOAT), (GL.R32F, GL.RED, GL.FLOAT), (GL.RGB9_E5, GL.RGB, GL.FLOAT),
    (GL.R8UI, GL.RED_INTEGER, GL.UNSIGNED_BYTE),
    (GL.DEPTH_COMPONENT16, GL.DEPTH_COMPONENT, GL.UNSIGNED_SHORT),
    (GL.DEPTH24_STENCIL8, GL.DEPTH_STENCIL, GL.UNSIGNED_INT_24_8),
]
UNFILTERABLE = [SIZED[7], SIZED[9]]


def define(gl, target, size, formats):
    internal_format, *pixels = formats
    if target in (GL.TEXTURE_3D, GL.TEXTURE_2D_ARRAY):
        gl.TexImage3D(target, 0, internal_format, size, 4, 3, 0, *pixels, None)
    else:
        gl.TexImage2D(target, 0, internal_format, size, size, 0, *pixels, None)


def make_mipmaps(gl, texture, target):
    if gl.has("GenerateTextureMipmap") and gl.random.random() < 0.3:
        gl.GenerateTextureMipmap(gl.mostly(texture, [0, 9999]))
    elif gl.has("GenerateTextureMipmapEXT") and gl.random.random() < 0.3:
        gl.GenerateTextureMipmapEXT(texture, target)
    else:
        gl.spell("GenerateMipmap")(gl.mostly(target, [GL.TEXTURE_RECTANGLE, FACES[0], GL.TEXTURE_1D, 0], 0.9))


def probe_levels(gl, target, formats):
    """A sub-image call shows which levels are defined, and how large."""
    for level in (1, 2, 3, 4):
        size = gl.random.choice([1, 2, 4])
        if target in (GL.TEXTURE_3D, GL.TEXTURE_2D_ARRAY):
            gl.TexSubImage3D(target, level, 0, 0, 0, size, 1, gl.random.choice([1, 3]), *formats[1:], MEMORY)
        else:
            gl.TexSubImage2D(target, level, 0, 0, size, size, *formats[1:], MEMORY)


def generate(gl):
    modern = gl.version >= 30
    target = gl.random.choice([GL.TEXTURE_2D, GL.TEXTURE_2D, GL.TEXTURE_CUBE_MAP]
                              + modern * [GL.TEXTURE_3D, GL.TEXTURE_2D_ARRAY])
    choices = PLAIN + modern * SIZED[:8 if target == GL.TEXTURE_3D else None]
    formats = gl.random.choice(choices)
    size = gl.mostly(8, [1, 0] + ([] if gl.context in ("legacy", "es1") else [6, 6]), 0.6)
    images = FACES if target == GL.TEXTURE_CUBE_MAP else [target]
    texture = gl.gen("Textures")
    gl.BindTexture(target, texture)
    automatic = gl.context in ("compat", "legacy", "es1") and formats in PLAIN and gl.random.random() < 0.3
    if automatic:
        gl.TexParameteri(target, GL.GENERATE_MIPMAP, 1)
    if modern and gl.random.random() < 0.2:
        gl.TexParameteri(target, GL.TEXTURE_MAX_LEVEL, 2)
    # Mesa can crash at GL_GENERATE_MIPMAP on a cube map that lacks a face, and gives all faces the last one's levels.
    defined = [image for image in images if automatic or gl.random.random() < 0.95]
    for image in defined:
        alike = 1 if automatic else 0.97
        define(gl, image, gl.mostly(size, [4], alike), gl.mostly(formats, PLAIN, alike))
    if not automatic:
        gl.tag = "undefined" if not defined else "unfilterable" if formats in UNFILTERABLE else None
        make_mipmaps(gl, texture, target)
        gl.tag = None
    probe_levels(gl, gl.random.choice(images), formats)
    gl.delete("Textures", texture)


def only_mesa_refuses(verdict):
    return verdict.context in MESA and "Mipmap" in verdict.fn and verdict.error and not verdict.rules


DEPARTURES = [
    Departure("Mesa refuses to make mipmaps without a base level", "GL 4.6 core §8.14.4; ES 2.0 §3.7.11",
              lambda d: only_mesa_refuses(d)
              and (d.tag == "undefined" or d.args.get("target") == GL.TEXTURE_1D)),
    Departure("Mesa refuses to make mipmaps of integer and stencil formats", "GL 4.6 core §8.14.4",
              lambda d: only_mesa_refuses(d) and d.tag == "unfilterable"),
]
