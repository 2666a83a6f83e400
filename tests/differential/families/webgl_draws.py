"""What WebGL demands of the state at a draw or a clear: attributes, uniform blocks, outputs, stencil and feedback."""

from calls import GL, WEBGL, Departure

CALLS = 4000
CONTEXTS = WEBGL
WEBGL_EXTENSIONS = {"webgl1": ["ANGLE_instanced_arrays"]}

SIZE = 4096
INTEGERS = [GL.BYTE, GL.UNSIGNED_BYTE, GL.SHORT, GL.UNSIGNED_SHORT]
FACES = [GL.FRONT, GL.BACK, GL.FRONT_AND_BACK]
BLOCK = "layout(std140) uniform Light { vec4 colors[3]; vec2 fade; };"


class Scene:
    """Every change is undone soon, so that most draws have one mistake or none."""

    def __init__(self, gl):
        self.gl = gl
        self.choose = gl.random.choice
        self.second = gl.version >= 30
        gl.window(STENCIL=gl.mostly(8, [0], 0.7))
        self.indices = self.buffer(GL.ELEMENT_ARRAY_BUFFER)
        self.vertices = self.buffer(GL.ARRAY_BUFFER)
        self.point(0, "")
        self.make_program()
        if self.second:
            self.uniforms = self.buffer(GL.UNIFORM_BUFFER)
            self.recorded = self.buffer(GL.TRANSFORM_FEEDBACK_BUFFER)
            gl.BindBufferBase(GL.UNIFORM_BUFFER, 0, self.uniforms)
            self.make_framebuffer()
            self.give_value(self.attribute)

    def buffer(self, target, size=SIZE):
        name = self.gl.gen("Buffers")
        self.gl.BindBuffer(target, name)
        self.gl.BufferData(target, size, bytes(size), GL.DYNAMIC_DRAW)
        return name

    def make_program(self):
        gl = self.gl
        self.attribute, self.output = (self.choose(["", "i", "u"]) if self.second else "" for _ in range(2))
        kind = "mat2" if not self.attribute and gl.random.random() < 0.3 else self.attribute + "vec4"
        vertex = f"in vec4 p; in {kind} q; out vec4 v; void main() {{ gl_Position = v = p + vec4(q); }}"
        fragment = gl.mostly("void main() { COLOR = vec4(1); }", ["void main() {}"])
        if self.second:
            fragment = gl.mostly(f"{BLOCK} out {self.output}vec4 c[2]; void main() {{"
                                 f"c[0] = c[1] = {self.output}vec4(colors[2] * fade.x); }}", [fragment], 0.8)

        def before_link(program):
            gl.BindAttribLocation(program, 0, "p")
            gl.BindAttribLocation(program, 1, "q")
            if self.second:
                gl.TransformFeedbackVaryings(program, 1, ["v"], GL.INTERLEAVED_ATTRIBS)
        self.program = gl.program(vertex, fragment, before_link)
        self.has_block = BLOCK in fragment
        gl.tag = None if "=" in fragment else "no output"
        gl.UseProgram(self.program)

    def make_framebuffer(self):
        gl = self.gl
        formats = {"": GL.RGBA8, "i": GL.RGBA8I, "u": GL.RG16UI}
        self.framebuffer = gl.gen("Framebuffers")
        gl.BindFramebuffer(GL.FRAMEBUFFER, self.framebuffer)
        points = {GL.COLOR_ATTACHMENT0 + i: formats[gl.mostly(self.output, list(formats), 0.9)] for i in range(3)}
        points[GL.DEPTH_STENCIL_ATTACHMENT] = GL.DEPTH24_STENCIL8
        for point in gl.random.sample(list(points), gl.mostly(4, [3], 0.6)):
            renderbuffer = gl.gen("Renderbuffers")
            gl.BindRenderbuffer(GL.RENDERBUFFER, renderbuffer)
            gl.RenderbufferStorage(GL.RENDERBUFFER, points[point], 4, 4)
            gl.FramebufferRenderbuffer(GL.FRAMEBUFFER, point, GL.RENDERBUFFER, renderbuffer)

    def point(self, index, prefix):
        if prefix:
            self.gl.VertexAttribIPointer(index, 2, self.choose(INTEGERS[prefix == "u"::2]), 0, 0)
        else:
            self.gl.VertexAttribPointer(index, 2, self.choose([GL.FLOAT, *INTEGERS]), 0, 0, 0)
        self.gl.EnableVertexAttribArray(index)

    def give_value(self, prefix, index=1):
        getattr(self.gl, {"": "VertexAttrib4fv", "i": "VertexAttribI4iv", "u": "VertexAttribI4uiv"}[prefix])(
            index, [0] * 4)

    def draw(self):
        gl = self.gl
        count = gl.mostly(3, [0], 0.95)
        self.choose([lambda: gl.DrawArrays(GL.TRIANGLES, 0, count),
                     lambda: gl.spell("DrawArraysInstanced")(GL.TRIANGLES, 0, count, 2),
                     lambda: gl.DrawElements(GL.TRIANGLES, count, GL.UNSIGNED_SHORT, 0)])()

    def vary_indices(self):
        gl = self.gl
        types = [GL.UNSIGNED_BYTE, GL.UNSIGNED_SHORT, *[GL.UNSIGNED_INT] * self.second]
        gl.DrawElements(GL.TRIANGLES, 3, self.choose(types), self.choose([1, 2, 4, -4, SIZE - 6, SIZE - 4, 2 * SIZE]))

    def vary_attribute_buffer(self):
        gl = self.gl
        index = self.choose([1, 5])
        if gl.random.random() < 0.5:
            doomed = self.buffer(GL.ARRAY_BUFFER)
            gl.VertexAttribPointer(index, 2, GL.FLOAT, 0, 0, self.choose([0, 8]))
            gl.delete("Buffers", doomed)
            gl.BindBuffer(GL.ARRAY_BUFFER, self.vertices)
        gl.EnableVertexAttribArray(index)
        self.draw()
        gl.DisableVertexAttribArray(index)

    def vary_divisors(self):
        divisor = self.gl.spell("VertexAttribDivisor")
        index = self.choose([1, 5])
        self.point(index, self.attribute)
        divisor(0, 1)
        divisor(index, self.choose([0, 1]))
        self.draw()
        divisor(0, 0)
        self.gl.DisableVertexAttribArray(index)

    def vary_stencil(self):
        gl = self.gl
        gl.mostly(gl.Enable, [gl.Disable])(GL.STENCIL_TEST)
        for _ in range(self.choose([1, 2])):
            if gl.random.random() < 0.6:
                gl.StencilFuncSeparate(self.choose(FACES), self.choose([GL.LESS, GL.ALWAYS]),
                                       self.choose([0, 0, -1, 255, 256]), gl.mostly(0xFF, [0x1FF, 0x7F]))
            else:
                gl.StencilMaskSeparate(self.choose(FACES), self.choose([0xFF, 0xFFFF, 1]))
        self.choose([self.draw, self.draw, lambda: gl.Clear(GL.STENCIL_BUFFER_BIT)])()
        gl.StencilFunc(GL.ALWAYS, 0, 0xFF)
        gl.StencilMask(0xFF)

    def vary_program(self):
        gl = self.gl
        gl.UseProgram(0)
        if gl.random.random() < 0.1:
            broken = gl.program("void main() { gl_Position = vec4(0); }", "void main() { COLOR = vec4(1); }")
            gl.UseProgram(broken)
            gl.DetachShader(broken, broken + 1)  # the page numbers all objects in one series
            gl.LinkProgram(broken)
        self.draw()
        gl.UseProgram(self.program)

    def vary_attribute_type(self):
        prefix, index = self.choose(["", "i", "u"]), self.choose([1, 1, 2])
        if self.gl.random.random() < 0.5:
            self.point(index, prefix)
        else:
            self.give_value(prefix, index)
        self.draw()
        self.gl.DisableVertexAttribArray(index)
        self.give_value(self.attribute, index)

    def vary_block(self):
        gl = self.gl
        binding = self.choose([0, 1]) if self.has_block else 0
        if self.has_block:
            gl.UniformBlockBinding(self.program, 0, binding)
        self.choose([
            lambda: gl.BindBufferBase(GL.UNIFORM_BUFFER, binding, gl.mostly(
                self.buffer(GL.UNIFORM_BUFFER, self.choose([0, 48, 64, 80])), [0])),
            lambda: gl.BindBufferRange(GL.UNIFORM_BUFFER, binding, self.uniforms, self.choose([0, 256, SIZE]),
                                       self.choose([16, 52, 64, 2 * SIZE]))])()
        self.draw()
        gl.BindBufferBase(GL.UNIFORM_BUFFER, binding, self.uniforms)

    def clear(self):
        gl = self.gl
        kind = self.choose(["f", "i", "ui", None])
        if kind:
            getattr(gl, f"ClearBuffer{kind}v")(GL.COLOR, self.choose([0, 1, 2]), [0] * 4)
        else:
            gl.Clear(self.choose([GL.COLOR_BUFFER_BIT, GL.DEPTH_BUFFER_BIT]))

    def vary_outputs(self):
        gl = self.gl
        gl.DrawBuffers(3, [gl.mostly(GL.COLOR_ATTACHMENT0 + i, [GL.NONE], 0.6) for i in range(3)])
        gl.BindFramebuffer(GL.FRAMEBUFFER, gl.mostly(self.framebuffer, [0]))
        gl.ColorMask(*gl.mostly([1, 1, 1, 1], [[0, 0, 0, 0], [0, 0, 0, 1]], 0.7))
        gl.mostly(gl.Disable, [gl.Enable])(GL.RASTERIZER_DISCARD)
        self.draw()
        self.clear()
        gl.Disable(GL.RASTERIZER_DISCARD)
        gl.ColorMask(1, 1, 1, 1)
        gl.BindFramebuffer(GL.FRAMEBUFFER, self.framebuffer)
        gl.DrawBuffers(1, [GL.COLOR_ATTACHMENT0])

    def vary_feedback(self):
        gl = self.gl
        gl.BindBufferBase(GL.TRANSFORM_FEEDBACK_BUFFER, gl.mostly(0, [1]),
                          self.choose([self.recorded, self.recorded, self.vertices, self.uniforms]))
        other = self.choose([GL.COPY_READ_BUFFER, GL.PIXEL_PACK_BUFFER, GL.TRANSFORM_FEEDBACK_BUFFER])
        gl.BindBuffer(other, self.recorded)
        active = gl.random.random() < 0.6
        if active:
            gl.BeginTransformFeedback(GL.TRIANGLES)
            if gl.random.random() < 0.3:
                gl.PauseTransformFeedback()
        gl.DrawArrays(GL.TRIANGLES, 0, 3)
        if active:
            gl.EndTransformFeedback()
        gl.BindBuffer(other, 0)
        for index in (0, 1):
            gl.BindBufferBase(GL.TRANSFORM_FEEDBACK_BUFFER, index, 0)


def generate(gl):
    scene = Scene(gl)
    actions = [scene.draw, scene.vary_indices, scene.vary_attribute_buffer, scene.vary_divisors, scene.vary_stencil,
               scene.vary_program]
    if scene.second:
        actions += [scene.vary_attribute_type, scene.vary_block, scene.vary_outputs, scene.vary_feedback]
    for _ in range(40):
        gl.random.choice(actions)()


DEPARTURES = [
    Departure("Chromium demands a fragment output on WebGL 1 too", 'WebGL 1.0 "Fragment shader output"',
              lambda d: d.context == "webgl1" and d.tag == "no output" and d.fn.startswith("glDraw")
              and d.error == "GL_INVALID_OPERATION"),
    Departure("Chromium draws instances with no array of divisor 0", 'ANGLE_instanced_arrays, "Errors"',
              lambda d: not d.error and d.rules == ["webgl-all-instanced"]),
]
