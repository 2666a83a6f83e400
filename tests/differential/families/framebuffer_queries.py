"""Questions about attachments, framebuffers, renderbuffers, samples and formats."""

from calls import GL, MEMORY, MESA, WEBGL, Departure

CALLS = 4000
CONTEXTS = MESA + WEBGL

POINTS = [GL.COLOR_ATTACHMENT0, GL.DEPTH_ATTACHMENT, GL.STENCIL_ATTACHMENT, GL.DEPTH_STENCIL_ATTACHMENT]
BUFFERS = [GL.BACK, GL.BACK_LEFT, GL.FRONT_LEFT, GL.DEPTH, GL.STENCIL]
ATTACHMENT_PARAMETERS = [getattr(GL, "FRAMEBUFFER_ATTACHMENT_" + name) for name in (
    "OBJECT_TYPE OBJECT_NAME TEXTURE_LEVEL TEXTURE_CUBE_MAP_FACE TEXTURE_LAYER LAYERED RED_SIZE DEPTH_SIZE "
    "COMPONENT_TYPE COLOR_ENCODING").split()]
FRAMEBUFFER_PARAMETERS = [GL.FRAMEBUFFER_DEFAULT_WIDTH, GL.FRAMEBUFFER_DEFAULT_LAYERS, GL.SAMPLES, GL.DOUBLEBUFFER,
                          GL.RED_BITS]
RENDERBUFFER_PARAMETERS = [GL.RENDERBUFFER_WIDTH, GL.RENDERBUFFER_SAMPLES, GL.RENDERBUFFER_STENCIL_SIZE, GL.SAMPLES]
FORMATS = [GL.RGBA4, GL.DEPTH_COMPONENT16, GL.STENCIL_INDEX8, GL.RGBA8UI, GL.RGB32F, GL.RGB9_E5, GL.LUMINANCE, GL.BACK]
PROPERTIES = [GL.NUM_SAMPLE_COUNTS, GL.INTERNALFORMAT_SUPPORTED, GL.MAX_WIDTH, GL.CLEAR_TEXTURE, GL.TEXTURE_WIDTH]


def make_framebuffer(gl):
    framebuffer = gl.gen("Framebuffers")
    gl.spell("BindFramebuffer")(GL.FRAMEBUFFER, framebuffer)
    for point in gl.random.sample(POINTS, gl.random.randrange(2 if gl.context == "webgl1" else 3)):
        if point == GL.COLOR_ATTACHMENT0 and gl.random.random() < 0.7:
            texture = gl.gen("Textures")
            gl.BindTexture(GL.TEXTURE_2D, texture)
            gl.TexImage2D(GL.TEXTURE_2D, 0, GL.RGBA, 4, 4, 0, GL.RGBA, GL.UNSIGNED_BYTE, None)
            gl.spell("FramebufferTexture2D")(GL.FRAMEBUFFER, point, GL.TEXTURE_2D, texture, 0)
        else:
            renderbuffer = gl.gen("Renderbuffers")
            gl.spell("BindRenderbuffer")(GL.RENDERBUFFER, renderbuffer)
            gl.spell("FramebufferRenderbuffer")(GL.FRAMEBUFFER, point, GL.RENDERBUFFER, renderbuffer)
    return framebuffer


def ask(gl, name, framebuffer, *arguments):
    if gl.has("GetNamed" + name) and gl.random.random() < 0.3:
        getattr(gl, "GetNamed" + name)(gl.mostly(framebuffer, [999], 0.95), *arguments, MEMORY)
    elif gl.has("Get" + name) or gl.has(f"Get{name}OES"):
        gl.spell("Get" + name)(gl.mostly(GL.FRAMEBUFFER, [GL.RENDERBUFFER], 0.95), *arguments, MEMORY)


def ask_about_formats(gl):
    if gl.has("GetInternalformativ"):
        gl.GetInternalformativ(gl.mostly(GL.RENDERBUFFER, [GL.TEXTURE_2D, GL.TEXTURE_2D_MULTISAMPLE, GL.FRAMEBUFFER]),
                               gl.random.choice(FORMATS), gl.mostly(GL.SAMPLES, PROPERTIES, 0.6), gl.mostly(4, [0, -1]),
                               MEMORY)
    if gl.has("GetMultisamplefv"):
        gl.GetMultisamplefv(gl.mostly(GL.SAMPLE_POSITION, [GL.SAMPLES]), gl.random.choice([0, 3, 4]), MEMORY)


def generate(gl):
    gl.window(DEPTH=gl.random.choice([0, 24]), STENCIL=0, SAMPLES=gl.mostly(0, [4], 0.6))
    for _ in range(12):
        framebuffer = make_framebuffer(gl) if gl.random.random() < 0.7 else 0
        gl.spell("BindFramebuffer")(GL.FRAMEBUFFER, framebuffer)
        gl.tag = framebuffer
        usual, others = (POINTS, [*BUFFERS, GL.COLOR_ATTACHMENT31]) if framebuffer else (BUFFERS, POINTS)
        for _ in range(15):
            ask(gl, "FramebufferAttachmentParameteriv", framebuffer, gl.mostly(gl.random.choice(usual), others),
                gl.mostly(gl.random.choice(ATTACHMENT_PARAMETERS), [GL.SAMPLES], 0.95))
        for _ in range(3):
            ask(gl, "FramebufferParameteriv", framebuffer, gl.random.choice(FRAMEBUFFER_PARAMETERS))
            gl.spell("GetRenderbufferParameteriv")(gl.mostly(GL.RENDERBUFFER, [GL.FRAMEBUFFER]),
                                                   gl.random.choice(RENDERBUFFER_PARAMETERS), MEMORY)
            ask_about_formats(gl)


def asks(verdict, name):
    return verdict.args.get("pname") == getattr(GL, name)


DEPARTURES = [
    Departure("Mesa calls a colour attachment past the last a bad enum", "GL 4.6 core §9.2.3",
              lambda d: d.error == "GL_INVALID_ENUM" and "attachment-limit" in d.rules and d.context in MESA),
    Departure("Neither oracle gives 0 as the name of a buffer that framebuffer 0 lacks", "GL 4.6 core §9.2.3",
              lambda d: not d.tag and not d.rules and asks(d, "FRAMEBUFFER_ATTACHMENT_OBJECT_NAME")),
    Departure("Mesa tells the encoding of a buffer that framebuffer 0 lacks", "GL 4.6 core §9.2.3",
              lambda d: not d.tag and not d.error and asks(d, "FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING")
              and d.args["attachment"] in (GL.DEPTH, GL.STENCIL)),
    Departure("Mesa gives ES 1 the later code for an empty attachment", "OES_framebuffer_object",
              lambda d: d.context == "es1" and d.error == "GL_INVALID_OPERATION" and "is empty" in "".join(d.messages)),
    Departure("Mesa has no type of component on ES 2", "EXT_color_buffer_half_float",
              lambda d: d.context == "es2" and not d.rules and asks(d, "FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE")),
    Departure("Mesa gives every version the framebuffer parameters of GL 4.5", "ES 3.2 §9.2.3",
              lambda d: d.context in ("legacy", "es3") and d.fn == "glGetFramebufferParameteriv"
              and (asks(d, "SAMPLES") or asks(d, "DOUBLEBUFFER"))),
    Departure("Mesa does not know GL_CLEAR_TEXTURE as a property of a format", "GL 4.6 core §22.3.1",
              lambda d: d.error == "GL_INVALID_ENUM" and asks(d, "CLEAR_TEXTURE")),
    Departure("Chromium answers for an integer format without looking at the parameter", "ES 3.0 §6.1.15",
              lambda d: d.context == "webgl2" and not d.error and d.args.get("internalformat") == GL.RGBA8UI),
]
