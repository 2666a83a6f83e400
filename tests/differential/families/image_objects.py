"""Multisample and buffer textures, views, clears, invalidation, and copies between images."""

from dataclasses import dataclass

from calls import GL, MEMORY
from families import image_values as values
from families.image_departures import OBJECT_DEPARTURES
from families.image_values import EXTREMES, NAMES

CALLS = 5000
CONTEXTS = ["compat", "core", "es3"]
DEPARTURES = OBJECT_DEPARTURES

# Few enough that two of them are often compatible.
ALIKE = ("RGBA8 R32F RG16F RGBA8UI SRGB8_ALPHA8 RGBA16F RG32UI RGBA32F RGB8 R8 DEPTH_COMPONENT16 DEPTH24_STENCIL8 "
         "COMPRESSED_RED_RGTC1 COMPRESSED_SIGNED_RED_RGTC1 COMPRESSED_RGBA_BPTC_UNORM "
         "COMPRESSED_RGBA_S3TC_DXT5_EXT").split()


@dataclass
class Made:
    name: int
    target: int
    format: str
    sizes: list  # always three, with a cube map's faces as its depth


def make_texture(gl, format):
    shape = values.choose_shape(gl)
    name = gl.gen("Textures")
    gl.BindTexture(shape.target, name)
    sizes = shape.sizes(gl)
    if gl.random.random() < 0.8 or format.startswith("COMPRESSED"):
        levels = 1 if shape.name == "RECTANGLE" or sizes[0] < 2 else gl.random.randint(1, 2)
        getattr(gl, f"TexStorage{shape.dimensions}D")(shape.target, levels, NAMES[format], *sizes)
    else:
        for target in shape.image_targets()[:gl.mostly(6, [0, 5])]:
            getattr(gl, f"TexImage{shape.dimensions}D")(target, 0, NAMES[format], *sizes, 0,
                                                        *values.usual_pixels(format), None)
        if gl.random.random() < 0.7:
            gl.TexParameteri(shape.target, GL.TEXTURE_MIN_FILTER, GL.NEAREST)
    return Made(name, shape.target, format, [*sizes, 6 if shape.name == "CUBE_MAP" else 1, 1][:3])


def make_renderbuffer(gl, format):
    name = gl.gen("Renderbuffers")
    gl.BindRenderbuffer(GL.RENDERBUFFER, name)
    if gl.random.random() < 0.9:
        gl.RenderbufferStorageMultisample(GL.RENDERBUFFER, gl.mostly(0, [4]), NAMES[format], 8, 8)
    return Made(name, GL.RENDERBUFFER, format, [8, 8, 1])


def delete(gl, made):
    gl.delete("Renderbuffers" if made.target == GL.RENDERBUFFER else "Textures", made.name)


def level(gl):
    return gl.mostly(0, [1, 1, 2, 15, *EXTREMES], 0.9)


def copy(gl):
    first = gl.random.choice(ALIKE)
    pair = [gl.mostly(make_texture, [make_renderbuffer])(gl, format)
            for format in (first, gl.mostly(first, ALIKE, 0.4))]
    for _ in range(10):
        source, destination = gl.random.choice(pair), gl.random.choice(pair)
        step = 4 if "COMPRESSED" in source.format + destination.format else 1
        sizes = [min(both) for both in zip(source.sizes, destination.sizes)]
        offsets, extent = values.choose_region(gl, sizes, (step, step, 1))
        others = values.spoil(gl, gl.random.choice([offsets, [0, 0, 0]]), EXTREMES, 0.9)
        if values.overflows(offsets, extent) or values.overflows(others, extent) or max(extent) > 1000:
            continue
        # Mesa looks up a cube map's faces before it checks their range.
        if GL.TEXTURE_CUBE_MAP in (source.target, destination.target) and not all(
                0 <= at[2] <= 6 - max(extent[2], 1) for at in (offsets, others)):
            continue
        sides = [[gl.mostly(made.name, [0, 99999], 0.98), gl.mostly(made.target, values.TARGETS, 0.97), level(gl), *at]
                 for made, at in ((source, offsets), (destination, others))]
        gl.CopyImageSubData(*sides[0], *sides[1], *extent)
    for made in pair:
        delete(gl, made)


def view(gl):
    original = make_texture(gl, gl.random.choice(ALIKE))
    for _ in range(4):
        name = gl.gen("Textures")
        target = gl.mostly(original.target, [values.choose_shape(gl).target] * 9 + [GL.RGBA], 0.5)
        layers = 6 if target in (GL.TEXTURE_CUBE_MAP, GL.TEXTURE_CUBE_MAP_ARRAY) else 1
        gl.spell("TextureView")(
            gl.mostly(name, [0, 99999, original.name], 0.95), target, gl.mostly(original.name, [0, 99999], 0.95),
            NAMES[gl.mostly(original.format, values.SIZED + ALIKE * 4, 0.5)], gl.mostly(0, [1, 2, 2**32 - 1]),
            gl.mostly(1, [2, 100, 2**32 - 1]), gl.mostly(0, [1, 6, 100, 2**32 - 1]),
            gl.mostly(layers, [2, 6, 12, 2**32 - 1]))
        gl.CopyImageSubData(name, target, gl.mostly(0, [1]), 0, 0, 0, original.name, original.target, 0, 0, 0, 0, 4, 1,
                            1)
        gl.delete("Textures", name)
    delete(gl, original)


def edit(gl):
    made = make_texture(gl, gl.mostly(gl.random.choice(values.SIZED), ALIKE))
    gl.tag = made.target
    for _ in range(6):
        address = gl.mostly(made.name, [0, 99999], 0.95), level(gl)
        offsets, extent = values.choose_region(gl, made.sizes)
        pixels = *values.pixels(gl, made.format), gl.random.choice([None, MEMORY])
        way = gl.random.randrange(2 if gl.es else 4)
        if way == 0:
            gl.spell("ClearTexImage")(*address, *pixels)
        elif way == 1 and not values.overflows(offsets, extent):
            gl.spell("ClearTexSubImage")(*address, *offsets, *extent, *pixels)
        elif way == 2:
            gl.InvalidateTexImage(*address)
        # Mesa crashes after it has refused the name or the level.
        elif way == 3 and address == (made.name, 0) and not values.overflows(offsets, extent):
            gl.InvalidateTexSubImage(*address, *offsets, *extent)
    delete(gl, made)


def multisample(gl):
    dimensions, target = gl.random.choice([(2, GL.TEXTURE_2D_MULTISAMPLE), (3, GL.TEXTURE_2D_MULTISAMPLE_ARRAY)])
    name = gl.gen("Textures")
    gl.BindTexture(target, name)
    for _ in range(3):
        fn = gl.random.choice([each for each in ("TexImage", "TexImage", "TexStorage", "TextureStorage")
                               if gl.has(f"{each}{dimensions}DMultisample")])
        getattr(gl, f"{fn}{dimensions}DMultisample")(
            name if fn == "TextureStorage" else gl.mostly(target, values.TARGETS, 0.95),
            gl.mostly(4, [0, 1, 2, 64, *EXTREMES]),
            NAMES[gl.mostly(gl.random.choice(values.SIZED), values.OTHER_FORMATS + ALIKE, 0.7)],
            *values.spoil(gl, [8] * dimensions, [0, 16385, -1]), 1)
    gl.delete("Textures", name)


def buffer_texture(gl):
    name, buffer = gl.gen("Textures"), gl.gen("Buffers")
    gl.BindTexture(GL.TEXTURE_BUFFER, name)
    gl.BindBuffer(GL.TEXTURE_BUFFER, buffer)
    gl.BufferData(GL.TEXTURE_BUFFER, 256, None, GL.STATIC_DRAW)
    for _ in range(6):
        by_name = not gl.es and gl.random.random() < 0.3
        arguments = [name if by_name else gl.mostly(GL.TEXTURE_BUFFER, values.TARGETS, 0.95),
                     NAMES[gl.mostly(gl.random.choice(values.SIZED), values.OTHER_FORMATS, 0.7)],
                     gl.mostly(buffer, [0, 99999])]
        span = gl.random.choice([[], [gl.mostly(64, [0, 4, 256, *EXTREMES]), gl.mostly(64, [0, 192, 193, *EXTREMES])]])
        getattr(gl, ("TextureBuffer" if by_name else "TexBuffer") + "Range" * bool(span))(*arguments, *span)
    gl.delete("Textures", name)
    gl.delete("Buffers", buffer)


def generate(gl):
    gl.random.choice([copy, copy, view, edit, multisample, buffer_texture])(gl)
