"""Trials leave the replay as it was. Each scene ends with a draw that shows only if they have."""

from stage import IDENTITY, Stage, answer, variable, verdicts


def causes(stage, *draws):
    stage.swap()
    found = verdicts(stage)
    return [found[draw]["cause"] for draw in draws]


def test_queries_and_conditional_rendering():
    stage = Stage()
    stage.glGenQueries(n=2, ids=[1, 2])
    draws = []
    for query, windings in ((1, ["GL_CW", "GL_CW"]), (2, ["GL_CW", "GL_CCW", "GL_CW"])):
        stage.glBeginQuery(target="GL_SAMPLES_PASSED", id=query)
        for winding in windings:
            stage.next_tile()
            stage.glFrontFace(mode=winding)
            stage.draw()
        stage.glEndQuery(target="GL_SAMPLES_PASSED")
        stage.glBeginConditionalRender(id=query, mode="GL_QUERY_WAIT")
        stage.next_tile()
        draws.append(stage.draw())
        stage.glEndConditionalRender()
        draws.append(stage.draw())
    assert causes(stage, *draws) == ["empty", "visible", "visible", "same-color"]


def test_transform_feedback_records_a_draw_once():
    stage = Stage("core")
    stage.link(20, before_link=lambda: stage.glTransformFeedbackVaryings(
        program=20, count=1, varyings=["gl_Position"], bufferMode="GL_INTERLEAVED_ATTRIBS"))
    stage.glGenBuffers(n=1, buffers=[2])
    stage.glBindBufferBase(target="GL_TRANSFORM_FEEDBACK_BUFFER", index=0, buffer=2)
    stage.glBufferData(target="GL_TRANSFORM_FEEDBACK_BUFFER", size=96, data=[0] * 96, usage="GL_STREAM_COPY")
    stage.next_tile()
    stage.glBeginTransformFeedback(primitiveMode="GL_TRIANGLES")
    stage.move(x=5)
    lost = stage.draw()
    stage.matrix(IDENTITY)
    stage.draw()
    stage.glEndTransformFeedback()
    stage.next_tile()
    stage.glBindBuffer(target="GL_ARRAY_BUFFER", buffer=2)
    stage.glVertexAttribPointer(index=0, size=3, type="GL_FLOAT", normalized=False, stride=16, pointer=None)
    second = stage.glDrawArrays(mode="GL_TRIANGLES", first=3, count=3)
    assert causes(stage, lost, second) == ["clipped", "visible"]


def causes_of_two_counting_draws(stage):
    """The shader's colour is the number of earlier draws, so only the first is black."""
    draws = []
    for _ in range(2):
        stage.next_tile()
        stage.glDisable(cap="GL_BLEND")
        draws.append(stage.draw())
    return causes(stage, *draws)


def test_a_storage_buffer_is_written_once():
    stage = Stage("core")
    stage.link(20, version="450", vertex="in vec3 p; uniform mat4 m; void main() { gl_Position = m * vec4(p, 1); }",
               fragment="""uniform vec4 c; out vec4 o; layout(std430, binding = 0) buffer B { uint counts[]; };
                   void main() { o = c * float(counts[int(gl_FragCoord.y) * 16 + int(gl_FragCoord.x) % 16]++); }""",
               storage_blocks=[{"name": "B", "binding": 0}])
    stage.glGenBuffers(n=1, buffers=[2])
    stage.glBindBufferBase(target="GL_SHADER_STORAGE_BUFFER", index=0, buffer=2)
    stage.glBufferData(target="GL_SHADER_STORAGE_BUFFER", size=1024, data=[0] * 1024, usage="GL_DYNAMIC_COPY")
    assert causes_of_two_counting_draws(stage) == ["same-color", "visible"]


def test_an_image_is_written_once():
    stage = Stage("core")
    stage.link(20, version="450", vertex="in vec3 p; uniform mat4 m; void main() { gl_Position = m * vec4(p, 1); }",
               fragment="""uniform vec4 c; out vec4 o; layout(r32ui) uniform uimage2D counts;
                   void main() { o = c * float(imageAtomicAdd(counts, ivec2(gl_FragCoord.xy) % 16, 1u)); }""",
               images=[variable("counts", "GL_UNSIGNED_INT_IMAGE_2D", 2, unit=0)])
    stage.glCreateTextures(target="GL_TEXTURE_2D", n=1, textures=[3])
    stage.glTextureStorage2D(texture=3, levels=1, internalformat="GL_R32UI", width=16, height=16)
    stage.glClearTexImage(texture=3, level=0, format="GL_RED_INTEGER", type="GL_UNSIGNED_INT", data=None)
    stage.glBindImageTexture(unit=0, texture=3, level=0, layered=False, layer=0, access="GL_READ_WRITE",
                             format="GL_R32UI")
    assert causes_of_two_counting_draws(stage) == ["same-color", "visible"]


def test_stencil_and_the_current_colour_change_once():
    stage = Stage()
    stage.next_tile()
    stage.glStencilOp(fail="GL_INCR", zfail="GL_INCR", zpass="GL_INCR")
    stage.color(0, 0, 0)
    black = stage.draw()
    stage.lines.insert(-1, {"n": black + 100, "fn": "glColor3f", "args": {"red": 0, "green": 1, "blue": 0}})
    stage.glStencilFunc(func="GL_EQUAL", ref=1, mask=255)
    assert causes(stage, black, stage.draw()) == ["same-color", "visible"]


def test_a_list_that_sets_state_and_moves_on():
    stage = Stage()
    stage.next_tile()
    stage.glNewList(list=7, mode="GL_COMPILE")
    stage.draw()
    stage.glTranslatef(x=3, y=0, z=0)
    stage.glEndList()
    stage.glNewList(list=8, mode="GL_COMPILE")
    flip = stage.glFrontFace(mode="GL_CW")
    stage.glCallList(list=7)
    stage.glEndList()
    stage.move(x=-3)
    calls = [stage.glCallList(list=name) for name in (7, 8, 9)]
    assert causes(stage, *calls) == ["clipped", "culled", "empty"]
    assert flip in answer(stage, "--call", calls[1])["calls"]


def test_a_program_that_is_deleted_in_use_survives_its_twin():
    stage = Stage("es2")
    stage.glDeleteProgram(program=10)
    stage.next_tile()
    stage.color(1, 1, 1, -1)
    lost = stage.draw()
    stage.color(1, 1, 1)
    assert causes(stage, lost, stage.draw()) == ["fragment-discard", "visible"]
