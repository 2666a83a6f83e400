"""Traces in which each draw has a tile of the window to itself, with every test on and letting it through."""

import json
import sys

from harness import SOURCE, glvet

sys.path.insert(0, str(SOURCE / "tests/replay"))
from traces import Trace, floats  # noqa: E402

TILE, TILES = 16, 8
TRIANGLE = [(-0.9, -0.9, 0), (0.9, -0.9, 0), (0, 0.9, 0)]
IDENTITY = [float(i % 5 == 0) for i in range(16)]
EVERYTHING = "GL_COLOR_BUFFER_BIT|GL_DEPTH_BUFFER_BIT|GL_STENCIL_BUFFER_BIT"
EXTENSIONS = "GL_ARB_viewport_array GL_OES_framebuffer_object GL_OES_rgb8_rgba8"
CONTEXTS = {
    "begin": {}, "arrays": {}, "list": {}, "executed list": {}, "es1": {"es": True, "major": 1, "minor": 1},
    "core": {"core": True}, "es2": {"es": True, "major": 3, "minor": 2},
}
SHADED = ("core", "es2")

VERTEX = "attribute vec3 p; uniform mat4 m; void main() { gl_Position = m * vec4(p, 1); }"
FRAGMENT = "precision mediump float; uniform vec4 c; void main() { if (c.a < 0.0) discard; gl_FragColor = c; }"


def variable(name, kind, location, **more):
    return {"name": name, "type": kind, "location": location, "size": 1, **more}


def why(trace, *options, **settings):
    return glvet("why", trace if isinstance(trace, str) else trace.write(), *options, **settings)


def answer(trace, *options):
    result = why(trace, "--json", *options)
    assert (result.returncode, result.stderr) == (0, "")
    return json.loads(result.stdout)


def verdicts(trace):
    return {draw["n"]: draw for draw in answer(trace)["draws"]}


class Stage(Trace):
    """Draws in one of CONTEXTS' styles. A method that makes one call of interest gives its number."""

    def __init__(self, style="begin", samples=0):
        size = TILE * TILES
        super().__init__({"width": size, "height": size, "depth_bits": 24, "stencil_bits": 8, "samples": samples},
                         extensions=EXTENSIONS, **CONTEXTS[style])
        self.style, self.shaded, self.tiles = style, style in SHADED, 0
        if self.shaded:
            self.glGenVertexArrays(n=1, arrays=[1])
            self.glBindVertexArray(array=1)
            self.glEnableVertexAttribArray(index=0)
            self.link(10)
        elif style != "begin":
            self.glEnableClientState(array="GL_VERTEX_ARRAY")
        self.glGenBuffers(n=1, buffers=[1])
        self.glBindBuffer(target="GL_ARRAY_BUFFER", buffer=1)
        self.wipe()

    def wipe(self):
        return self.glClear(mask=EVERYTHING)

    def link(self, name, fragment=FRAGMENT, vertex=VERTEX, version="100", uniforms=(), before_link=None, **lists):
        self.glCreateProgram(result=name)
        for shader, stage, source in ((name + 1, "VERTEX", vertex), (name + 2, "FRAGMENT", fragment)):
            self.glCreateShader(type=f"GL_{stage}_SHADER", result=shader)
            self.glShaderSource(shader=shader, count=1, string=[f"#version {version}\n{source}"], length=None)
            self.glCompileShader(shader=shader)
            self.fact("shader", name=shader, compiled=True)
            self.glAttachShader(program=name, shader=shader)
        if before_link:
            before_link()
        self.glLinkProgram(program=name)
        self.fact("program", name=name, linked=True, attributes=[variable("p", "GL_FLOAT_VEC3", 0)], **lists,
                  uniforms=[variable("m", "GL_FLOAT_MAT4", 0), variable("c", "GL_FLOAT_VEC4", 1), *uniforms])
        for shader in (name + 1, name + 2):
            self.glDetachShader(program=name, shader=shader)
            self.glDeleteShader(shader=shader)
        self.glUseProgram(program=name)

    def next_tile(self):
        """Gives the tile's corner."""
        x, y = TILE * (self.tiles % TILES), TILE * (self.tiles // TILES)
        self.tiles += 1
        self.glViewport(x=x, y=y, width=TILE, height=TILE)
        self.glScissor(x=x, y=y, width=TILE, height=TILE)
        tests = ["CULL_FACE", "SCISSOR_TEST", "STENCIL_TEST", "DEPTH_TEST", "BLEND"]
        self.enables = {test: self.glEnable(cap=f"GL_{test}") for test in tests + ["ALPHA_TEST"] * (not self.shaded)}
        self.glFrontFace(mode="GL_CCW")
        self.glStencilFunc(func="GL_EQUAL", ref=0, mask=255)
        self.glStencilOp(fail="GL_KEEP", zfail="GL_KEEP", zpass="GL_KEEP")
        self.glDepthFunc(func="GL_LEQUAL")
        self.glBlendFunc(sfactor="GL_SRC_ALPHA", dfactor="GL_ONE_MINUS_SRC_ALPHA")
        self.mask(True)
        if not self.shaded:
            self.glAlphaFunc(func="GL_GEQUAL", ref=0)
        self.matrix(IDENTITY)
        self.color(1, 0.5, 0)
        return x, y

    def mask(self, red, others=None):
        others = red if others is None else others
        return self.glColorMask(red=red, green=others, blue=others, alpha=others)

    def matrix(self, elements):
        if self.shaded:
            return self.glUniformMatrix4fv(location=0, count=1, transpose=False, value=elements)
        return self.glLoadMatrixf(m=elements)

    def move(self, x=0, z=0):
        return self.matrix([*IDENTITY[:12], x, 0, z, 1])

    def color(self, red, green, blue, alpha=1):
        if self.shaded:
            return self.glUniform4f(location=1, v0=red, v1=green, v2=blue, v3=alpha)
        return self.glColor4f(red=red, green=green, blue=blue, alpha=alpha)

    def draw(self, vertices=TRIANGLE, mode="GL_TRIANGLES", **outcome):
        if self.style == "begin":
            begin = self.glBegin(mode=mode, **outcome)
            for x, y, z in vertices:
                self.glVertex3f(x=x, y=y, z=z)
            self.glEnd()
            return begin
        data = floats(*(number for vertex in vertices for number in vertex))
        self.glBufferData(target="GL_ARRAY_BUFFER", size=12 * len(vertices), data=data, usage="GL_DYNAMIC_DRAW")
        if self.shaded:
            self.glVertexAttribPointer(index=0, size=3, type="GL_FLOAT", normalized=False, stride=0, pointer=None)
        else:
            self.glVertexPointer(size=3, type="GL_FLOAT", stride=0, pointer=None)
        if "list" not in self.style:
            return self.glDrawArrays(mode=mode, first=0, count=len(vertices), **outcome)
        self.glNewList(list=1, mode="GL_COMPILE" if self.style == "list" else "GL_COMPILE_AND_EXECUTE")
        draw = self.glDrawArrays(mode=mode, first=0, count=len(vertices), **outcome)
        self.glEndList()
        return self.glCallList(list=1) if self.style == "list" else draw

    def render_target(self, name, filtered=True):
        """Makes a texture and a framebuffer of that name, and gives the call that binds the framebuffer."""
        self.glGenTextures(n=1, textures=[name])
        self.glBindTexture(target="GL_TEXTURE_2D", texture=name)
        self.image(None, TILE * TILES, TILE * TILES, format="GL_RGBA")
        if filtered:
            self.glTexParameteri(target="GL_TEXTURE_2D", pname="GL_TEXTURE_MIN_FILTER", param="GL_NEAREST")
        self.framebuffers("Gen", n=1, framebuffers=[name])
        bound = self.bind(name)
        self.framebuffers("Attach", target="GL_FRAMEBUFFER", attachment="GL_COLOR_ATTACHMENT0",
                          textarget="GL_TEXTURE_2D", texture=name, level=0)
        self.wipe()
        return bound

    def framebuffers(self, verb, **arguments):
        name = {"Gen": "GenFramebuffers", "Bind": "BindFramebuffer", "Attach": "FramebufferTexture2D"}[verb]
        return getattr(self, f"gl{name}{'OES' * (self.style == 'es1')}")(**arguments)

    def bind(self, name):
        return self.framebuffers("Bind", target="GL_FRAMEBUFFER", framebuffer=name)
