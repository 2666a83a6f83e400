"""The values that the image families choose from. They come from the registry's names, not from glvet's tables."""

import re
from dataclasses import dataclass

from calls import GL, INT_MAX, INT_MIN, REGISTRY

NAMES = {enum.name[3:]: enum.value for enum in REGISTRY.enums}


def named(pattern):
    """One name for each value."""
    return list({value: name for name, value in sorted(NAMES.items(), reverse=True)
                 if re.fullmatch(pattern, name)}.values())


def values(names):
    return [NAMES[name] for name in names.split()]


ES2_FORMATS = "RGBA RGB LUMINANCE ALPHA LUMINANCE_ALPHA".split()
SIZED = (named(r"(R|RG|RGB|RGBA)(8|16|32)(F|I|UI|_SNORM)?|DEPTH_COMPONENT(16|24|32F)|DEPTH(24|32F)_STENCIL8")
         + "RGBA4 RGB5_A1 RGB565 RGB10_A2 RGB10_A2UI SRGB8 SRGB8_ALPHA8 R11F_G11F_B10F RGB9_E5 STENCIL_INDEX8".split())
OTHER_FORMATS = (
    named(r"(ALPHA|S?LUMINANCE|LUMINANCE\d*_ALPHA|INTENSITY)\d*(F_ARB|U?I_EXT|_SNORM)?|RGBA?(2|5|10|12|_SNORM)")
    + "RED RG SRGB SRGB_ALPHA DEPTH_COMPONENT DEPTH_STENCIL DEPTH_COMPONENT32 R3_G3_B2 BGRA SR8_EXT SRG8_EXT".split())
GENERIC = named(r"COMPRESSED_(ALPHA|S?LUMINANCE(_ALPHA)?|INTENSITY|RED|RG|S?RGB|RGBA|SRGB_ALPHA)")
COMPRESSED = [name for name in named(r"COMPRESSED_.*_(DXT\d_EXT|RGTC\d|LATC\d_EXT|BPTC_\w+|FXT1_3DFX|ETC2|EAC)")]
COMPRESSED += named(r"COMPRESSED_.*_ASTC_(4x4|5x4|8x6|12x12)") + ["ETC1_RGB8_OES"]
PALETTED = named(r"PALETTE[48]_.*")

PIXEL_FORMATS = values("RGBA RGB RG RED GREEN ALPHA LUMINANCE LUMINANCE_ALPHA BGR BGRA RGBA_INTEGER RGB_INTEGER "
                       "RG_INTEGER RED_INTEGER BGRA_INTEGER DEPTH_COMPONENT DEPTH_STENCIL STENCIL_INDEX COLOR_INDEX "
                       "RGBA8 INTENSITY TEXTURE_2D")
PIXEL_TYPES = values("UNSIGNED_BYTE BYTE UNSIGNED_SHORT SHORT UNSIGNED_INT INT FLOAT HALF_FLOAT HALF_FLOAT_OES BITMAP "
                     "UNSIGNED_SHORT_5_6_5 UNSIGNED_SHORT_4_4_4_4 UNSIGNED_SHORT_5_5_5_1 UNSIGNED_BYTE_3_3_2 "
                     "UNSIGNED_SHORT_1_5_5_5_REV UNSIGNED_INT_8_8_8_8_REV UNSIGNED_INT_2_10_10_10_REV "
                     "UNSIGNED_INT_10F_11F_11F_REV UNSIGNED_INT_5_9_9_9_REV UNSIGNED_INT_24_8 "
                     "FLOAT_32_UNSIGNED_INT_24_8_REV DOUBLE RGBA")
EXTREMES = [-1, INT_MAX, INT_MAX - 3, INT_MIN]

SPECIAL_PIXELS = {
    "RGB565": "RGB UNSIGNED_SHORT_5_6_5", "RGB10_A2": "RGBA UNSIGNED_INT_2_10_10_10_REV",
    "RGB10_A2UI": "RGBA_INTEGER UNSIGNED_INT_2_10_10_10_REV", "R11F_G11F_B10F": "RGB FLOAT", "RGB9_E5": "RGB FLOAT",
    "RGB5_A1": "RGBA UNSIGNED_BYTE", "SRGB8_ALPHA8": "RGBA UNSIGNED_BYTE", "BGRA": "BGRA UNSIGNED_BYTE",
    "DEPTH_COMPONENT32F": "DEPTH_COMPONENT FLOAT", "DEPTH32F_STENCIL8": "DEPTH_STENCIL FLOAT_32_UNSIGNED_INT_24_8_REV",
    "STENCIL_INDEX8": "STENCIL_INDEX UNSIGNED_BYTE",
}


def usual_pixels(name):
    """A format and type that suit an internal format, most of the time."""
    if name in SPECIAL_PIXELS:
        return values(SPECIAL_PIXELS[name])
    if name.startswith("DEPTH"):
        return values("DEPTH_STENCIL UNSIGNED_INT_24_8" if "STENCIL" in name else "DEPTH_COMPONENT UNSIGNED_INT")
    match = re.match(r"S?(RGBA|RGB|RG|RED|R|LUMINANCE\d*_ALPHA|LUMINANCE|ALPHA)?(\d*)(F|UI|I|_SNORM)?", name)
    base = {"R": "RED", None: "RGBA"}.get(match[1]) or re.sub(r"\d", "", match[1])
    size = {"16": "SHORT", "32": "INT"}.get(match[2], "BYTE")
    type = "FLOAT" if match[3] == "F" else size if match[3] in ("I", "_SNORM") else "UNSIGNED_" + size
    if match[3] in ("I", "UI"):
        base = (base if base.startswith("R") else "RGBA") + "_INTEGER"
    return [NAMES[base], NAMES[type]]


def pixels(gl, name):
    format, type = usual_pixels(name)
    return gl.mostly(format, PIXEL_FORMATS), gl.mostly(type, PIXEL_TYPES)


def block(name):
    """The width, height and bytes of a compressed block. Any other format is given those of DXT1."""
    if match := re.search(r"ASTC_(\d+)x(\d+)", name):
        return int(match[1]), int(match[2]), 16
    if "FXT1" in name:
        return 8, 4, 16
    return 4, 4, 16 if re.search(r"DXT[35]|[RL]..C2|BPTC|ETC2_EAC|RG11", name) else 8


def compressed_size(name, sizes):
    width, height, depth = [*sizes, 1, 1][:3]
    if match := re.match(r"PALETTE(\d)_(\w+)_OES", name):
        bits = int(match[1])
        size = {"RGB8": 3, "RGBA8": 4}.get(match[2], 2) * 2**bits + (width * height * bits + 7) // 8
    else:
        across, down, each = block(name)
        size = -(-width // across) * -(-height // down) * depth * each
    return size if 0 <= size < 1 << 22 else 8


@dataclass
class Shape:
    name: str
    dimensions: int
    gl: int
    es: int

    @property
    def target(self):
        return NAMES["TEXTURE_" + self.name]

    def image_targets(self):
        faces = [GL.TEXTURE_CUBE_MAP_POSITIVE_X + face for face in range(6)]
        return faces if self.name == "CUBE_MAP" else [self.target]

    def sizes(self, gl):
        """Small and legal, but for the power-of-two rules."""
        sizes = [gl.mostly(gl.random.choice([4, 8, 16]), [1, 2, 3, 10, 12], 0.7) for _ in range(self.dimensions)]
        if "CUBE" in self.name:
            sizes[1:] = [sizes[0], gl.random.choice([6, 12])][:self.dimensions - 1]
        return sizes


SHAPES = [Shape("2D", 2, 10, 10)] * 3 + [
    Shape("CUBE_MAP", 2, 13, 11), Shape("1D", 1, 10, 99), Shape("3D", 3, 12, 30), Shape("RECTANGLE", 2, 13, 99),
    Shape("1D_ARRAY", 2, 30, 99), Shape("2D_ARRAY", 3, 30, 30), Shape("CUBE_MAP_ARRAY", 3, 40, 32)]
TARGETS = values("TEXTURE_1D TEXTURE_2D TEXTURE_3D TEXTURE_CUBE_MAP TEXTURE_CUBE_MAP_NEGATIVE_Z TEXTURE_RECTANGLE "
                 "TEXTURE_1D_ARRAY TEXTURE_2D_ARRAY TEXTURE_CUBE_MAP_ARRAY TEXTURE_2D_MULTISAMPLE TEXTURE_BUFFER "
                 "PROXY_TEXTURE_2D PROXY_TEXTURE_3D RGBA") + [0]


def choose_shape(gl):
    return gl.random.choice([shape for shape in SHAPES if (shape.es if gl.es else shape.gl) <= gl.version])


def spoil(gl, numbers, others, chance=0.85):
    """Now and then changes one number. Only one is ever large, so that a legal image stays small."""
    numbers = list(numbers)
    axis = gl.random.randrange(len(numbers))
    numbers[axis] = gl.mostly(numbers[axis], [numbers[axis] + 1, numbers[axis] - 1, *others], chance)
    return numbers


def choose_region(gl, sizes, step=(1, 1, 1)):
    """Offsets and sizes, mostly inside `sizes` and on multiples of `step`."""
    offsets = [gl.random.randrange(0, size, each) if size > 0 else 0 for size, each in zip(sizes, step)]
    extent = [min(size - offset, each * gl.random.randint(1, 8)) for size, offset, each in zip(sizes, offsets, step)]
    if gl.random.random() < 0.5:
        return spoil(gl, offsets, [*EXTREMES, 100], 0.7), extent
    return offsets, spoil(gl, extent, [*EXTREMES, 0, 100], 0.7)


def overflows(offsets, extent):
    return any(offset + size > INT_MAX for offset, size in zip(offsets, extent))
