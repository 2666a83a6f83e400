"""Windows and framebuffer objects of many kinds, for the families that read them and draw to them."""

from calls import GL, enum_name


def enums(names):
    return [getattr(GL, name) for name in names.split()]


WINDOWS = [
    {},
    {"ALPHA": 0},
    {"DEPTH": 0, "STENCIL": 0},
    {"ALPHA": 0, "STENCIL": 0},
    {"RED": 5, "GREEN": 6, "BLUE": 5, "ALPHA": 0, "DEPTH": 16, "STENCIL": 0},
    {"RED": 10, "GREEN": 10, "BLUE": 10, "ALPHA": 2},
    {"SAMPLES": 4},
    {"srgb": True},
]

# An internal format, with a format and a type that every target which has it accepts.
UNSIZED_IMAGES = [enums(row) for row in (
    "RGBA RGBA UNSIGNED_BYTE", "RGB RGB UNSIGNED_BYTE", "RGB RGB UNSIGNED_SHORT_5_6_5",
    "RGBA RGBA UNSIGNED_SHORT_4_4_4_4", "RGBA RGBA UNSIGNED_SHORT_5_5_5_1", "LUMINANCE LUMINANCE UNSIGNED_BYTE",
    "ALPHA ALPHA UNSIGNED_BYTE", "LUMINANCE_ALPHA LUMINANCE_ALPHA UNSIGNED_BYTE")]
SIZED_IMAGES = [enums(row) for row in (
    "RGBA8 RGBA UNSIGNED_BYTE", "RGB8 RGB UNSIGNED_BYTE", "RG8 RG UNSIGNED_BYTE", "R8 RED UNSIGNED_BYTE",
    "RGB565 RGB UNSIGNED_BYTE", "RGBA4 RGBA UNSIGNED_BYTE", "RGB10_A2 RGBA UNSIGNED_INT_2_10_10_10_REV",
    "SRGB8_ALPHA8 RGBA UNSIGNED_BYTE", "RGBA16F RGBA FLOAT", "R32F RED FLOAT", "RGBA32F RGBA FLOAT",
    "R11F_G11F_B10F RGB FLOAT", "RGB9_E5 RGB FLOAT", "RGBA8_SNORM RGBA BYTE", "RGBA8UI RGBA_INTEGER UNSIGNED_BYTE",
    "RG16I RG_INTEGER SHORT", "R32UI RED_INTEGER UNSIGNED_INT", "RGBA32I RGBA_INTEGER INT")]
DEPTH_IMAGES = [enums(row) for row in (
    "DEPTH_COMPONENT16 DEPTH_COMPONENT UNSIGNED_SHORT", "DEPTH_COMPONENT24 DEPTH_COMPONENT UNSIGNED_INT",
    "DEPTH_COMPONENT32F DEPTH_COMPONENT FLOAT", "DEPTH24_STENCIL8 DEPTH_STENCIL UNSIGNED_INT_24_8")]
FLOAT_IMAGE = enums("RGBA RGBA FLOAT")

BASIC_STORAGE = enums("RGBA4 RGB565 RGB5_A1")
COLOR_STORAGE = BASIC_STORAGE + enums(
    "RGBA8 RGB8 R8 RG8 RGB10_A2 SRGB8_ALPHA8 RGBA16F RG16F R32F RGBA32F R11F_G11F_B10F RGBA8UI RGBA8I R16UI RG32I "
    "RGB10_A2UI")
DEPTH_STORAGE = enums("DEPTH_COMPONENT16 DEPTH_COMPONENT24 DEPTH_COMPONENT32F")
PACKED_STORAGE = enums("DEPTH24_STENCIL8 DEPTH32F_STENCIL8")
CUBE_FACES = [GL.TEXTURE_CUBE_MAP_POSITIVE_X + face for face in range(6)]


def has_sized_formats(gl):
    return not gl.es or gl.version >= 30


def color_image(gl):
    if gl.context == "webgl1" and gl.random.random() < 0.1:
        return FLOAT_IMAGE
    sized = has_sized_formats(gl) and gl.random.random() < 0.7
    return gl.random.choice(SIZED_IMAGES if sized else UNSIZED_IMAGES)


def change_window(gl, chance):
    if gl.random.random() < chance:
        window = gl.random.choice(WINDOWS)
        # Mesa's ES 1 and 2 refuse every glCopyTexImage2D from an sRGB surface.
        gl.window(**({} if "srgb" in window and gl.context in ("es1", "es2") else window))


class Scene:
    """Makes objects, and deletes them all at the end of a `with`."""

    def __init__(self, gl, integers=True):
        self.gl = gl
        self.integers = integers
        self.objects = []
        self.color_texture = None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.gl.tag = None
        self.bind(GL.FRAMEBUFFER, 0)
        for kind, name in self.objects:
            self.gl.delete(kind, name)

    def gen(self, kind):
        self.objects.append((kind, self.gl.gen(kind)))
        return self.objects[-1][1]

    def bind(self, target, framebuffer):
        self.gl.spell("BindFramebuffer")(target, framebuffer)

    def texture(self, target):
        name = self.gen("Textures")
        self.gl.BindTexture(target, name)
        return name

    def texture_2d(self, image, size, target=GL.TEXTURE_2D, levels=1, faces=6):
        name = self.texture(target)
        for face in CUBE_FACES[:faces] if target == GL.TEXTURE_CUBE_MAP else [target]:
            for level in range(levels):
                self.gl.TexImage2D(face, level, image[0], size >> level, size >> level, 0, *image[1:], None)
        return name

    def renderbuffer(self, storage, size, samples=0):
        name = self.gen("Renderbuffers")
        self.gl.spell("BindRenderbuffer")(GL.RENDERBUFFER, name)
        if samples:
            self.gl.RenderbufferStorageMultisample(GL.RENDERBUFFER, samples, storage, size, size)
        else:
            self.gl.spell("RenderbufferStorage")(GL.RENDERBUFFER, storage, size, size)
        return name

    def attach(self, point, renderbuffer):
        self.gl.spell("FramebufferRenderbuffer")(GL.FRAMEBUFFER, point, GL.RENDERBUFFER, renderbuffer)

    def attach_color(self, point, size, samples):
        gl = self.gl
        storage = gl.random.choice(COLOR_STORAGE if has_sized_formats(gl) else BASIC_STORAGE)
        storage = gl.mostly(storage, COLOR_STORAGE + DEPTH_STORAGE, 0.95)
        image = color_image(gl)
        if not self.integers and any(enum_name(each).endswith("I") for each in (storage, image[0])):
            storage, image = GL.RGBA8, SIZED_IMAGES[0]
        if samples or gl.random.random() < 0.5:
            self.attach(point, self.renderbuffer(storage, size, samples))
            return
        self.color_texture = self.texture_2d(image, size)
        gl.spell("FramebufferTexture2D")(GL.FRAMEBUFFER, point, GL.TEXTURE_2D, self.color_texture, 0)

    def attach_depth_stencil(self, size, samples):
        gl = self.gl
        kind = gl.random.choice(["none", "none", "depth", "stencil", "both"])
        if kind == "depth":
            storage = gl.random.choice(DEPTH_STORAGE) if has_sized_formats(gl) else GL.DEPTH_COMPONENT16
            self.attach(GL.DEPTH_ATTACHMENT, self.renderbuffer(storage, size, samples))
        elif kind == "stencil":
            self.attach(GL.STENCIL_ATTACHMENT, self.renderbuffer(GL.STENCIL_INDEX8, size, samples))
        elif kind == "both" and gl.context == "webgl1":
            self.attach(GL.DEPTH_STENCIL_ATTACHMENT, self.renderbuffer(GL.DEPTH_STENCIL, size))
        elif kind == "both":
            packed = self.renderbuffer(gl.random.choice(PACKED_STORAGE), size, samples)
            self.attach(GL.DEPTH_ATTACHMENT, packed)
            self.attach(GL.STENCIL_ATTACHMENT, packed)

    def framebuffer(self, with_color=True):
        """A new one, left bound. Most are complete."""
        gl = self.gl
        name = self.gen("Framebuffers")
        self.bind(GL.FRAMEBUFFER, name)
        size = gl.random.choice([16, 32, 64])
        samples = gl.mostly(0, [4]) if has_sized_formats(gl) else 0
        if with_color:
            self.attach_color(GL.COLOR_ATTACHMENT0, gl.mostly(size, [0, 8], 0.96), samples)
        self.attach_depth_stencil(size, gl.mostly(samples, [0], 0.9))
        return name
