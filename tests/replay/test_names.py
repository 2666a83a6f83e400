"""Traces whose names, locations and indices are not those that this driver gives."""

from traces import BLUE, COVERING_TRIANGLE, GREEN, RED, WHITE, Trace, data, floats

PLAIN_VERTEX = "void main() { gl_Position = gl_Vertex; }"


def variable(name, location, size=1):
    return {"name": name, "location": location, "size": size}


def test_generated_names_and_chosen_ones_stay_apart():
    trace = Trace()
    trace.glGenTextures(n=2, textures=[700, 4000000000])  # the driver says 1 and 2
    for name, colour in ((700, RED), (4000000000, GREEN), (1, BLUE), (2, WHITE)):
        trace.texture(name, colour)
    for name in (700, 4000000000, 1, 2):
        trace.show_texture(name)
    assert trace.frame_colours() == [RED, GREEN, BLUE, WHITE]


def test_deleting_reaches_the_renamed_object():
    trace = Trace()
    trace.glGenTextures(n=2, textures=[2, 1])
    trace.texture(1, RED)
    trace.texture(2, GREEN)
    trace.glDeleteTextures(n=1, textures=[2])
    trace.show_texture(1)
    trace.show_texture(2)
    assert trace.frame_colours() == [RED, WHITE]


def test_a_name_whose_kind_another_argument_gives():
    trace = Trace()
    trace.glCreateRenderbuffers(n=1, renderbuffers=[31])
    trace.glCreateFramebuffers(n=1, framebuffers=[32])
    trace.glGenTextures(n=1, textures=[33])
    trace.glNamedRenderbufferStorage(renderbuffer=31, internalformat="GL_RGB8", width=1, height=1)
    trace.glNamedFramebufferRenderbuffer(framebuffer=32, attachment="GL_COLOR_ATTACHMENT0",
                                         renderbuffertarget="GL_RENDERBUFFER", renderbuffer=31)
    trace.glClearNamedFramebufferfv(framebuffer=32, buffer="GL_COLOR", drawbuffer=0, value=[0, 1, 0, 1])
    trace.glBindTexture(target="GL_TEXTURE_2D", texture=33)
    trace.image(data(RED), internal="GL_RGB8")
    origins = {f"{end}{part}": 0 for end in ("src", "dst") for part in ("Level", "X", "Y", "Z")}
    trace.glCopyImageSubData(srcName=31, srcTarget="GL_RENDERBUFFER", dstName=33, dstTarget="GL_TEXTURE_2D",
                             srcWidth=1, srcHeight=1, srcDepth=1, **origins)
    trace.show_texture(33)
    assert trace.frame_colours() == [GREEN]


def test_uniform_locations_from_the_link():
    trace = Trace()
    trace.program(50, PLAIN_VERTEX, """uniform float r, gb[2];
        void main() { gl_FragColor = vec4(r, gb[0], gb[1], 1) * gl_FragCoord.w; }""",
                  uniforms=[variable("r", 900), variable("gb[0]", 40, size=2)])
    for location in (900, 40, 41):
        trace.glUniform1f(location=location, v0=1)
        trace.cover()
        trace.swap()
        trace.glProgramUniform1fv(program=50, location=location, count=1, value=[0])
    assert trace.frame_colours() == [RED, GREEN, BLUE]


def test_uniform_locations_from_a_query_in_a_pipeline():
    trace = Trace()
    source = "#version 450 compatibility\nuniform vec4 c; void main() { gl_FragColor = c; }"
    trace.glCreateShaderProgramv(type="GL_FRAGMENT_SHADER", count=1, strings=[source], result=8)
    trace.glGetUniformLocation(program=8, name="c", result=65536)
    trace.glGenProgramPipelines(n=1, pipelines=[6])
    trace.glBindProgramPipeline(pipeline=6)
    trace.glUseProgramStages(pipeline=6, stages="GL_FRAGMENT_SHADER_BIT", program=8)
    trace.glActiveShaderProgram(pipeline=6, program=8)
    trace.glUniform4f(location=65536, v0=0, v1=1, v2=0, v3=1)
    trace.cover()
    trace.swap()
    assert trace.frame_colours() == [GREEN]


def test_attribute_locations_buffers_and_vertex_arrays():
    trace = Trace()
    trace.program(5, "in vec4 at, tint; void main() { gl_Position = at; gl_FrontColor = tint; }",
                  "void main() { gl_FragColor = gl_Color; }", attributes=[variable("at", 9), variable("tint", 4)])
    trace.glGenVertexArrays(n=1, arrays=[20])
    trace.glBindVertexArray(array=20)
    trace.glGenBuffers(n=1, buffers=[21])
    trace.glBindBuffer(target="GL_ARRAY_BUFFER", buffer=21)
    trace.glBufferData(target="GL_ARRAY_BUFFER", size=24, data=floats(*COVERING_TRIANGLE), usage="GL_STATIC_DRAW")
    trace.glVertexAttribPointer(index=9, size=2, type="GL_FLOAT", normalized=False, stride=0, pointer=None)
    trace.glEnableVertexAttribArray(index=9)
    trace.glVertexAttrib3f(index=4, x=0, y=0, z=1)
    trace.glDrawArrays(mode="GL_TRIANGLES", first=0, count=3)
    trace.swap()
    assert trace.frame_colours() == [BLUE]


def test_block_indices():
    trace = Trace()
    trace.program(5, PLAIN_VERTEX, "uniform U { vec4 u; }; buffer S { vec4 s; }; void main() { gl_FragColor = u + s; }",
                  blocks=[variable("U", 12)])
    trace.glGetProgramResourceIndex(program=5, programInterface="GL_SHADER_STORAGE_BLOCK", name="S", result=13)
    trace.glUniformBlockBinding(program=5, uniformBlockIndex=12, uniformBlockBinding=3)
    trace.glShaderStorageBlockBinding(program=5, storageBlockIndex=13, storageBlockBinding=3)
    trace.glCreateBuffers(n=2, buffers=[70, 71])
    for name, target, colour in ((70, "GL_UNIFORM_BUFFER", (1, 0, 0)), (71, "GL_SHADER_STORAGE_BUFFER", (0, 1, 1))):
        trace.glNamedBufferData(buffer=name, size=16, data=floats(*colour, 1), usage="GL_STATIC_DRAW")
        trace.glBindBuffersBase(target=target, first=3, count=1, buffers=[name])
    trace.cover()
    trace.swap()
    assert trace.frame_colours() == [WHITE]


def test_subroutines():
    trace = Trace()
    trace.program(5, PLAIN_VERTEX, """subroutine float F(); subroutine uniform F r, g;
        subroutine(F) float off() { return 0; } subroutine(F) float on() { return 1; }
        void main() { gl_FragColor = vec4(r(), g(), 0, 1); }""")
    stage = {"program": 5, "shadertype": "GL_FRAGMENT_SHADER"}
    trace.glGetSubroutineIndex(**stage, name="off", result=30)
    trace.glGetSubroutineIndex(**stage, name="on", result=31)
    for first, second in ("rg", "gr"):  # one of these orders is not the driver's
        trace.glGetSubroutineUniformLocation(**stage, name=first, result=0)
        trace.glGetSubroutineUniformLocation(**stage, name=second, result=1)
        trace.glUniformSubroutinesuiv(shadertype="GL_FRAGMENT_SHADER", count=2, indices=[31, 30])
        trace.cover()
        trace.swap()
    assert trace.frame_colours() == [RED, GREEN]


def test_handles_of_arb_shader_objects():
    trace = Trace()
    trace.glCreateShaderObjectARB(shaderType="GL_FRAGMENT_SHADER", result=90)
    trace.glCreateProgramObjectARB(result=80)
    trace.glShaderSourceARB(shaderObj=90, count=1, string=["uniform vec4 c; void main() { gl_FragColor = c; }"],
                            length=None)
    trace.glCompileShaderARB(shaderObj=90)
    trace.glAttachObjectARB(containerObj=80, obj=90)
    trace.glDeleteObjectARB(obj=90)
    trace.glLinkProgramARB(programObj=80)
    trace.glGetUniformLocationARB(programObj=80, name="c", result=17)
    trace.glUseProgramObjectARB(programObj=80)
    trace.glUniform4fARB(location=17, v0=0, v1=0, v2=1, v3=1)
    trace.cover()
    trace.swap()
    assert trace.frame_colours() == [BLUE]


def test_display_lists_and_their_base():
    trace = Trace()
    trace.glGenLists(range=2, result=500)
    for name, colour in ((500, RED), (501, GREEN)):
        trace.glNewList(list=name, mode="GL_COMPILE")
        trace.clear(colour)
        trace.glEndList()
    trace.glListBase(base=499)
    trace.glCallLists(n=1, type="GL_UNSIGNED_BYTE", lists=data([2]))
    trace.swap()
    assert trace.frame_colours() == [GREEN]


def test_queries_and_syncs():
    trace = Trace()
    trace.clear(GREEN)
    trace.glGenQueries(n=1, ids=[44])
    trace.glBeginQuery(target="GL_SAMPLES_PASSED", id=44)
    trace.glEndQuery(target="GL_SAMPLES_PASSED")
    trace.glFenceSync(condition="GL_SYNC_GPU_COMMANDS_COMPLETE", flags=0, result="0x1234")
    trace.glClientWaitSync(sync="0x1234", flags=0, timeout=0, result="GL_ALREADY_SIGNALED")
    trace.glDeleteSync(sync="0x1234")
    trace.glWaitSync(sync="0x1234", flags=0, timeout="0xFFFFFFFFFFFFFFFF")
    trace.glBeginConditionalRender(id=44, mode="GL_QUERY_WAIT")
    trace.clear(RED)
    trace.glEndConditionalRender()
    trace.swap()
    assert trace.frame_colours() == [GREEN]


def test_egl_images():
    trace = Trace()
    trace.glGenTextures(n=2, textures=[60, 61])
    trace.texture(60, GREEN)
    trace.eglCreateImageKHR(dpy=1, ctx=2, target="EGL_GL_TEXTURE_2D", buffer=60, attrib_list=None, result="0xABC0")
    trace.glBindTexture(target="GL_TEXTURE_2D", texture=61)
    trace.glEGLImageTargetTexture2DOES(target="GL_TEXTURE_2D", image="0xABC0")
    trace.show_texture(61)
    assert trace.frame_colours() == [GREEN]
