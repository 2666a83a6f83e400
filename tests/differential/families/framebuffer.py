"""Framebuffer objects and renderbuffers: names, storage, attachments, buffers, parameters and invalidation."""

from calls import GL, INT_MAX, MESA, WEBGL, Departure
from families.framebuffer_scene import (
    COLOR_STORAGE, CUBE_FACES, DEPTH_IMAGES, DEPTH_STORAGE, PACKED_STORAGE, Scene, change_window, color_image, enums,
    has_sized_formats)

CALLS = 4000
CONTEXTS = MESA + WEBGL
SKIP_DRAWING = True

TARGETS = enums("DRAW_FRAMEBUFFER READ_FRAMEBUFFER DRAW_FRAMEBUFFER READ_FRAMEBUFFER RENDERBUFFER TEXTURE_2D")
ODD_POINTS = enums(
    "DEPTH_ATTACHMENT STENCIL_ATTACHMENT DEPTH_STENCIL_ATTACHMENT COLOR_ATTACHMENT1 COLOR_ATTACHMENT7 "
    "COLOR_ATTACHMENT8 COLOR_ATTACHMENT15 BACK DEPTH NONE")
# Mesa takes GL_RGB9_E5 too, but crashes when such an attachment is invalidated.
ODD_STORAGE = enums(
    "RGBA RGB ALPHA8 LUMINANCE8 INTENSITY DEPTH_COMPONENT DEPTH_COMPONENT32 DEPTH_STENCIL STENCIL_INDEX "
    "STENCIL_INDEX8 STENCIL_INDEX16 RGB16F RGB32F SRGB8 RGBA16 R8_SNORM RGB8UI R3_G3_B2 COMPRESSED_RGBA "
    "COMPRESSED_RED_RGTC1 UNSIGNED_BYTE") + [0, 4]
BUFFERS = enums(
    "NONE BACK FRONT FRONT_LEFT BACK_LEFT FRONT_RIGHT BACK_RIGHT LEFT RIGHT FRONT_AND_BACK AUX0 COLOR_ATTACHMENT0 "
    "COLOR_ATTACHMENT1 COLOR_ATTACHMENT2 COLOR_ATTACHMENT7 COLOR_ATTACHMENT8 DEPTH_ATTACHMENT COLOR")
PARAMETERS = enums(
    "FRAMEBUFFER_DEFAULT_WIDTH FRAMEBUFFER_DEFAULT_HEIGHT FRAMEBUFFER_DEFAULT_LAYERS FRAMEBUFFER_DEFAULT_SAMPLES "
    "FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS SAMPLES")
NEVER_GENERATED = 9999
# Mesa advertises these with EXT_direct_state_access, but they do nothing.
UNIMPLEMENTED = {"NamedFramebufferTextureEXT", "NamedFramebufferTextureLayerEXT"}


class Round:
    """One framebuffer object with some images to attach, and the calls that can be made on them."""

    def __init__(self, gl, scene):
        self.gl, self.scene = gl, scene
        self.framebuffer = scene.framebuffer()
        self.renderbuffers = [scene.renderbuffer(GL.RGBA4, 16), scene.renderbuffer(GL.DEPTH_COMPONENT16, 16)]
        self.textures = {
            GL.TEXTURE_2D: scene.texture_2d(color_image(gl), 16, levels=gl.random.choice([1, 2, 5])),
            GL.TEXTURE_CUBE_MAP: scene.texture_2d(color_image(gl), 16, GL.TEXTURE_CUBE_MAP, faces=gl.mostly(6, [3])),
        }
        if has_sized_formats(gl):
            self.add_texture(gl.random.choice([GL.TEXTURE_3D, GL.TEXTURE_2D_ARRAY]))
        if not gl.es:
            self.add_texture(gl.random.choice([GL.TEXTURE_1D, GL.TEXTURE_RECTANGLE, GL.TEXTURE_2D_MULTISAMPLE]))

    def add_texture(self, target):
        gl = self.gl
        image = color_image(gl) if target == GL.TEXTURE_3D else gl.mostly(color_image(gl), DEPTH_IMAGES)
        self.textures[target] = self.scene.texture(target)
        if target == GL.TEXTURE_1D:
            gl.TexImage1D(target, 0, image[0], 16, 0, *image[1:], None)
        elif target == GL.TEXTURE_RECTANGLE:
            gl.TexImage2D(target, 0, image[0], 16, 16, 0, *image[1:], None)
        elif target == GL.TEXTURE_2D_MULTISAMPLE:
            gl.TexImage2DMultisample(target, 4, GL.RGBA8, 16, 16, gl.random.choice([0, 1]))
        elif gl.random.random() < 0.5:
            gl.TexStorage3D(target, 2, GL.RGBA8, 16, 16, 4)
        else:
            gl.TexImage3D(target, 0, image[0], 16, 16, 4, 0, *image[1:], None)

    def call(self, plain, named, *arguments, ext=None):
        """Calls the function by target, or one of its direct-state-access spellings. Any may be absent."""
        gl = self.gl
        spelling = gl.mostly(None, [named, ext or f"{named}EXT"], 0.6)
        if spelling and gl.has(spelling) and spelling not in UNIMPLEMENTED:
            odd_names = [self.framebuffer] if spelling.endswith("EXT") else [0, NEVER_GENERATED]
            getattr(gl, spelling)(gl.mostly(self.framebuffer, odd_names, 0.9), *arguments)
        elif plain.endswith(("Buffer", "Buffers")):
            if gl.spell(plain):
                gl.spell(plain)(*arguments)
        elif gl.spell(plain):
            gl.spell(plain)(gl.mostly(GL.FRAMEBUFFER, TARGETS), *arguments)

    def point(self):
        # WebGL 1 keeps the combined point apart from the other two, which no driver under the layer does.
        point = self.gl.mostly(GL.COLOR_ATTACHMENT0, ODD_POINTS, 0.6)
        return GL.BACK if self.gl.context == "webgl1" and point == GL.DEPTH_STENCIL_ATTACHMENT else point

    def odd_name(self, kind, name):
        odd = self.gl.mostly(name, [0, 0, NEVER_GENERATED, None], 0.88)
        return self.scene.gen(kind) if odd is None else odd

    def bind(self):
        gl = self.gl
        self.scene.bind(gl.mostly(GL.FRAMEBUFFER, TARGETS, 0.6), gl.mostly(self.framebuffer, [0], 0.7))
        gl.spell("BindRenderbuffer")(gl.mostly(GL.RENDERBUFFER, TARGETS), gl.mostly(self.renderbuffers[0], [0]))

    def bind_deleted(self):
        kind = self.gl.random.choice(["Framebuffer", "Renderbuffer"])
        name = self.gl.gen(f"{kind}s")
        self.gl.delete(f"{kind}s", name)
        self.gl.spell(f"Bind{kind}")(getattr(GL, kind.upper()), name)
        self.gl.delete(f"{kind}s", name)
        self.scene.bind(GL.FRAMEBUFFER, self.framebuffer)

    def storage(self):
        gl = self.gl
        storage = gl.random.choice(gl.mostly(COLOR_STORAGE, [ODD_STORAGE, DEPTH_STORAGE + PACKED_STORAGE], 0.5))
        size = [gl.mostly(16, [0, 1, 5, -1, 1 << 20, INT_MAX], 0.9) for _ in range(2)]
        suffix = gl.random.choice(["", "Multisample"]) if has_sized_formats(gl) else ""
        samples = [gl.mostly(4, [0, 1, 2, -1, 64, INT_MAX], 0.5)] if suffix else []
        named = gl.mostly("", [f"NamedRenderbufferStorage{suffix}", f"NamedRenderbufferStorage{suffix}EXT"], 0.6)
        if named and gl.has(named):
            odd_names = self.renderbuffers if named.endswith("EXT") else [0, NEVER_GENERATED]
            name = gl.mostly(self.renderbuffers[0], odd_names)
            getattr(gl, named)(name, *samples, storage, *size)
        else:
            target = gl.mostly(GL.RENDERBUFFER, TARGETS, 0.95)
            gl.spell(f"RenderbufferStorage{suffix}")(target, *samples, storage, *size)

    def attach_renderbuffer(self):
        name = self.odd_name("Renderbuffers", self.gl.random.choice(self.renderbuffers))
        self.call("FramebufferRenderbuffer", "NamedFramebufferRenderbuffer", self.point(),
                  self.gl.mostly(GL.RENDERBUFFER, TARGETS, 0.95), name)

    def attach_texture(self):
        gl = self.gl
        target, texture = gl.random.choice(list(self.textures.items()))
        texture = self.odd_name("Textures", texture)
        level = gl.mostly(0, [1, 1, 2, 5, -1, 20, INT_MAX], 0.7)
        layer = gl.mostly(1, [0, 4, 6, -1, 1 << 20, INT_MAX], 0.7)
        usual = {GL.TEXTURE_1D: "1D", GL.TEXTURE_3D: "Layer", GL.TEXTURE_2D_ARRAY: "Layer"}.get(target, "2D")
        form = gl.mostly(usual, ["", "", "1D", "2D", "3D", "Layer"], 0.65)
        textarget = gl.mostly(gl.random.choice(CUBE_FACES) if target == GL.TEXTURE_CUBE_MAP else target,
                              [GL.TEXTURE_2D, GL.TEXTURE_CUBE_MAP, CUBE_FACES[0], GL.RENDERBUFFER], 0.9)
        arguments = {"": [texture, level], "Layer": [texture, level, layer],
                     "3D": [textarget, texture, level, layer]}.get(form, [textarget, texture, level])
        self.call(f"FramebufferTexture{form}", f"NamedFramebufferTexture{form}", self.point(), *arguments)

    def choose_buffer(self):
        which = self.gl.random.choice(["Read", "Draw"])
        self.call(f"{which}Buffer", f"NamedFramebuffer{which}Buffer", self.gl.random.choice(BUFFERS),
                  ext=f"Framebuffer{which}BufferEXT")

    def choose_buffers(self):
        gl = self.gl
        count = gl.random.choice([1, 1, 1, 2, 3, 0, 9, -1])
        buffers = [gl.mostly(GL.COLOR_ATTACHMENT0 + i, BUFFERS, 0.6) for i in range(max(count, 1))]
        self.call("DrawBuffers", "NamedFramebufferDrawBuffers", count, buffers, ext="FramebufferDrawBuffersEXT")

    def set_parameter(self):
        self.call("FramebufferParameteri", "NamedFramebufferParameteri", self.gl.random.choice(PARAMETERS),
                  self.gl.mostly(4, [0, -1, 1 << 20], 0.7))

    def invalidate(self):
        gl = self.gl
        names = gl.random.choice([enums("COLOR DEPTH STENCIL"), enums("COLOR_ATTACHMENT0 DEPTH_ATTACHMENT")])
        buffers = [gl.mostly(gl.random.choice(names), ODD_POINTS + BUFFERS) for _ in range(2)]
        count = gl.mostly(2, [0, 1, -1])
        if gl.has("DiscardFramebufferEXT") and gl.random.random() < 0.4:
            gl.DiscardFramebufferEXT(gl.mostly(GL.FRAMEBUFFER, TARGETS), count, buffers)
        elif gl.random.random() < 0.5:
            self.call("InvalidateFramebuffer", "InvalidateNamedFramebufferData", count, buffers)
        else:
            self.call("InvalidateSubFramebuffer", "InvalidateNamedFramebufferSubData", count, buffers, 0, -3,
                      gl.mostly(8, [0, -1]), gl.mostly(8, [INT_MAX, -1]))

    def use(self):
        gl = self.gl
        gl.spell("CheckFramebufferStatus")(gl.mostly(GL.FRAMEBUFFER, TARGETS))
        gl.Clear(GL.DEPTH_BUFFER_BIT)
        # Elsewhere a draw needs a program, or fails on an integer buffer, which is left to the driver's error.
        if gl.context == "es1":
            gl.DrawArrays(GL.POINTS, 0, 1)


def generate(gl):
    change_window(gl, 0.05)
    with Scene(gl) as scene:
        calls = Round(gl, scene)
        steps = [calls.bind, calls.storage, calls.attach_renderbuffer, calls.attach_texture, calls.choose_buffer,
                 calls.choose_buffers, calls.set_parameter, calls.invalidate, calls.use, calls.bind_deleted]
        for step in gl.random.choices(steps, weights=[2, 4, 3, 6, 3, 3, 1, 2, 3, 0.2], k=50):
            step()


DEPARTURES = [
    Departure("Mesa applies GL 4.5's rules on cube layers and immutable levels to older versions", "GL 3.3 §4.4.2",
              lambda d: d.context == "legacy" and "FramebufferTexture" in d.fn
              and (any("GL_TEXTURE_CUBE_MAP texture" in message for message in d.messages)
                   or (d.error == "GL_INVALID_VALUE" and d.args["level"] >= 2))),
    Departure("Chromium's WebGL 1 checks the level of no texture, and not what goes to depth or stencil",
              "ES 2.0 §4.4.3",
              lambda d: d.context == "webgl1" and d.fn == "glFramebufferTexture2D"
              and (not d.args["texture"] or "attachment-object" in d.rules
                   or d.args["attachment"] in (GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT))),
    Departure("Mesa takes the read and draw targets where ES lacks them", "ES 2.0 §4.4.1; EXT_discard_framebuffer",
              lambda d: d.context in ("es1", "es2", "es3") and "framebuffer-target" in d.rules
              and d.args["target"] in (GL.READ_FRAMEBUFFER, GL.DRAW_FRAMEBUFFER)),
    Departure("Mesa's ES 1 knows the enums of further colour attachments", "OES_framebuffer_object, Errors",
              lambda d: d.context == "es1" and d.error == "GL_INVALID_OPERATION" and "attachment-point" in d.rules),
    Departure("Mesa refuses to attach other formats to depth and stencil at once, which only makes them incomplete",
              "GL 4.6 core §9.2.7 and §9.4.1",
              lambda d: d.context in MESA and "renderbuffer" in d.args and d.error == "GL_INVALID_OPERATION"
              and d.args.get("attachment") == GL.DEPTH_STENCIL_ATTACHMENT and not d.rules),
    Departure("Mesa and Chromium attach a layered texture with glFramebufferTexture2D", "GL 4.6 core §9.2.8",
              lambda d: d.args.get("textarget") in (GL.TEXTURE_2D_ARRAY, GL.TEXTURE_3D)
              and "attachment-texture-target" in d.rules),
]
