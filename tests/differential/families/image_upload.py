"""Defines one texture's images in each way and spelling, changes parts of them, and reads them back."""

from calls import GL, INT_MIN, MEMORY, MEMORY_SIZE, MESA, WEBGL
from families import image_values as values
from families.image_departures import UPLOAD_DEPARTURES
from families.image_values import EXTREMES, NAMES

CALLS = 6000
WEBGL_CALLS = 3000
CONTEXTS = MESA + WEBGL
WEBGL_EXTENSIONS = {"webgl1": ["WEBGL_depth_texture"], "webgl2": ["WEBGL_compressed_texture_etc"]}
DEPARTURES = UPLOAD_DEPARTURES


class Subject:
    """A bound texture, and what the round has tried to make of it. Its calls are tagged with the formats and notes."""

    def __init__(self, gl):
        self.gl = gl
        self.shape = values.choose_shape(gl)
        self.name = gl.gen("Textures")
        gl.BindTexture(self.shape.target, self.name)
        self.sizes = self.shape.sizes(gl)
        self.formats = []
        self.notes = set()

    @property
    def format(self):
        return self.formats[-1]

    def spellings(self, verb, rest, target, level):
        """The context's spellings of gl{verb}Tex{rest}, each with the arguments that address the texture."""
        gl = self.gl
        reads_blocks = "Get" in verb and "Compressed" in verb
        any_target = target if reads_blocks else gl.mostly(target, values.TARGETS, 0.95)
        yield f"{verb}Tex{rest}{'ARB' * verb.startswith('Getn')}", [any_target]
        yield f"{verb}Tex{rest}OES", [any_target]
        if gl.es:
            return
        if "Sub" in rest or "Storage" in rest:
            yield f"{verb}Texture{rest}", [gl.mostly(self.name, [0, 99999], 0.95)]
        # Mesa's EXT_direct_state_access mistakes cube faces, and does not check glMultiTexSubImage*EXT at all. In
        # the calls that define nothing, it crashes on a bad unit, target or level.
        defines = "Sub" not in rest and "Get" not in verb
        if self.shape.name != "CUBE_MAP" and (defines or 0 <= level < 15):
            yield f"{verb}Texture{rest}EXT", [self.name, any_target if defines else target]
            if defines or verb:
                unit = gl.mostly(GL.TEXTURE0, [0, GL.TEXTURE0 + 5000], 0.95) if defines else GL.TEXTURE0
                yield f"{verb}MultiTex{rest}EXT", [unit, target]

    def call(self, verb, rest, *arguments, target=None):
        gl = self.gl
        target = target or gl.random.choice(self.shape.image_targets())
        spellings = [each for each in self.spellings(verb, rest, target, arguments[0]) if gl.has(each[0])]
        if spellings:
            fn, address = gl.random.choice(spellings)
            gl.tag = {*self.formats, *self.notes}
            getattr(gl, fn)(*address, *arguments)

    def is_defined(self):
        return all(self.gl.GetTexLevelParameteriv(target, 0, GL.TEXTURE_WIDTH, [0])[-1][0]
                   for target in self.shape.image_targets())

    def level(self):
        # Mesa corrupts its heap on a cube map array that is too large for its level.
        # A legal image at a high level makes it clear a gigabyte for the levels below, so few of these are legal.
        high = [15] if self.shape.name == "CUBE_MAP_ARRAY" else [13, 14, 14, 15]
        return self.gl.mostly(0, [1, 1, 2, *high, *EXTREMES], 0.9)

    def new_sizes(self):
        limit = 2048 if self.shape.dimensions == 3 else 16384
        if self.gl.webgl:
            return values.spoil(self.gl, self.sizes, [0, limit + 1, *EXTREMES])
        # llvmpipe lays out the mipmaps of an image before Mesa refuses its size, and overruns its stack.
        return values.spoil(self.gl, self.sizes, [0, limit, limit + 1, -1, INT_MIN])


def choose_format(gl, compressed=0.08):
    if gl.random.random() < compressed:
        return gl.random.choice(values.COMPRESSED)
    usual = values.ES2_FORMATS if gl.version < 30 and gl.es else values.SIZED + values.ES2_FORMATS
    return gl.mostly(gl.random.choice(usual), values.SIZED + values.OTHER_FORMATS, 0.7)


def define(gl, subject):
    subject.formats.append(choose_format(gl))
    for target in subject.shape.image_targets():
        border = gl.mostly(0, [1, 1, 2, -1], 0.95)
        format, type = values.pixels(gl, subject.format)
        subject.notes |= {"border"} if border == 1 else {"float"} if type in (GL.FLOAT, GL.HALF_FLOAT_OES) else set()
        subject.call("", f"Image{subject.shape.dimensions}D", subject.level(),
                     gl.mostly(NAMES[subject.format], [0, 1, 4, 5, GL.FLOAT], 0.97), *subject.new_sizes(), border,
                     format, type, gl.random.choice([None, MEMORY]), target=target)


def define_compressed(gl, subject):
    name = gl.mostly(gl.random.choice(values.COMPRESSED), values.GENERIC + values.SIZED[:9], 0.92)
    subject.formats.append(gl.mostly(name, values.PALETTED, 0.4) if gl.context == "es1" else name)
    for target in subject.shape.image_targets():
        # Mesa unpacks a paletted image before it checks its size.
        sizes = subject.sizes if subject.format in values.PALETTED else subject.new_sizes()
        size = values.compressed_size(subject.format, sizes)
        subject.call("Compressed", f"Image{subject.shape.dimensions}D", subject.level(), NAMES[subject.format], *sizes,
                     gl.mostly(0, [1, -1], 0.96), gl.mostly(size, [size + 1, size // 2, -1], 0.9), MEMORY,
                     target=target)


def define_storage(gl, subject):
    subject.formats.append(choose_format(gl, 0.2))
    subject.call("", f"Storage{subject.shape.dimensions}D", gl.mostly(1, [0, 2, 3, 4, 5, 6, 20, *EXTREMES], 0.6),
                 NAMES[subject.format], *subject.new_sizes(), target=subject.shape.target)


def steps(subject, in_blocks):
    return (*values.block(subject.format)[:2], 1) if in_blocks else (1, 1, 1)


def change(gl, subject):
    sizes = subject.sizes + [6] * (subject.shape.name == "CUBE_MAP" and gl.random.random() < 0.2)
    is_compressed = subject.format in values.COMPRESSED + values.PALETTED
    offsets, extent = values.choose_region(gl, sizes, steps(subject, is_compressed))
    # Mesa's own check of the bounds overflows, and it crashes.
    if values.overflows(offsets, extent) and not gl.webgl:
        return
    if gl.random.random() < (0.75 if is_compressed else 0.05):
        size = values.compressed_size(subject.format, extent)
        subject.call("Compressed", f"SubImage{len(sizes)}D", subject.level(), *offsets, *extent,
                     NAMES[gl.mostly(subject.format, values.COMPRESSED + values.GENERIC, 0.9)],
                     gl.mostly(size, [size + 1, -1], 0.9), MEMORY)
    else:
        subject.call("", f"SubImage{len(sizes)}D", subject.level(), *offsets, *extent,
                     *values.pixels(gl, subject.format), MEMORY)


def read(gl, subject):
    compressed = gl.random.random() < (0.7 if subject.format in values.COMPRESSED else 0.1)
    # Mesa crashes when it is asked for a compressed image that is not defined.
    if compressed and not subject.is_defined():
        return
    level = gl.mostly(0, [15, *EXTREMES], 0.95) if compressed else subject.level()
    verb = "GetCompressed" if compressed else "Get"
    pixels = () if compressed else values.pixels(gl, subject.format)
    # It also crashes when it is asked for the colour indices of a depth image.
    if GL.COLOR_INDEX in pixels and any("DEPTH" in name for name in subject.formats):
        return
    room = gl.mostly(MEMORY_SIZE, [0, 8, 64, 256, 1024], 0.6)
    name = gl.mostly(subject.name, [0, 99999], 0.95)
    way = gl.random.randrange(4)
    gl.tag = {*subject.formats, *subject.notes}
    if way == 0:
        subject.call(verb, "Image", level, *pixels, MEMORY)
    elif way == 1:
        subject.call("Getn" + verb[3:], "Image", level, *pixels, room, MEMORY)
    elif way == 2 and gl.has("GetTextureImage"):
        getattr(gl, verb + "TextureImage")(name, level, *pixels, room, MEMORY)
    elif gl.has("GetTextureSubImage"):
        sizes = [*subject.sizes, 6 if subject.shape.name == "CUBE_MAP" else 1, 1][:3]
        offsets, extent = values.choose_region(gl, sizes, steps(subject, compressed))
        if not values.overflows(offsets, extent):
            getattr(gl, verb + "TextureSubImage")(name, level, *offsets, *extent, *pixels, room, MEMORY)


def ask_proxy(gl, subject):
    name = choose_format(gl)
    sizes = values.spoil(gl, subject.sizes, [0, -1, 16385], 0.5)
    gl.spell(f"TexImage{subject.shape.dimensions}D")(
        NAMES["PROXY_TEXTURE_" + subject.shape.name], subject.level(), NAMES[name], *sizes, gl.mostly(0, [2]),
        *values.pixels(gl, name), None)


def generate(gl):
    subject = Subject(gl)
    for _ in range(gl.random.randint(1, 3)):
        first = len(gl.verdicts)
        gl.random.choice([define, define, define, define_compressed, define_storage])(gl, subject)
        # After a departure the driver's texture is in a state that no specification describes.
        if not all(verdict.agrees for verdict in gl.verdicts[first:]):
            break
        for _ in range(gl.random.randint(1, 5)):
            (change if gl.es else gl.random.choice([change, change, read]))(gl, subject)
    if not gl.es and gl.random.random() < 0.3:
        ask_proxy(gl, subject)
    gl.delete("Textures", subject.name)
