"""Traces that would make the driver touch memory that is not theirs. The call is left out and the rest plays."""

import pytest

from traces import COVERING_TRIANGLE, GREEN, RED, Trace, colour_of, data, floats

ADDRESS = {"address": "0x7f0000001000"}


def client_array(trace, given=True, **fields):
    trace.glEnableClientState(array="GL_VERTEX_ARRAY")
    trace.glVertexPointer(size=2, type="GL_FLOAT", stride=0, pointer=ADDRESS)
    if given:
        give_vertices(trace, **fields)


def give_vertices(trace, **fields):
    trace.fact("client_array", **{"array": "GL_VERTEX_ARRAY", "size": 2, "type": "GL_FLOAT", "stride": 8,
                                  "offset": 0, "data": floats(*COVERING_TRIANGLE), **fields})


def buffer(trace, target, content):
    trace.glBindBuffer(target=target, buffer=3)
    trace.glBufferData(target=target, size=len(content), data=data(content), usage="GL_STATIC_DRAW")


def draw(trace, count=3):
    trace.glDrawArrays(mode="GL_TRIANGLES", first=0, count=count)


def short_image(trace):
    trace.image(data(RED), width=4096, height=4096)
    return 'reads 50331648 bytes from "pixels", and the trace has 3'


def image_stretched_by_the_pixel_store(trace):
    trace.glPixelStorei(pname="GL_UNPACK_SKIP_ROWS", param=1000000)
    trace.image(data(RED))
    return "reads 4000003 bytes"


def pixel_store_restored_by_a_pop(trace):
    trace.glPixelStorei(pname="GL_UNPACK_SKIP_ROWS", param=1000000)
    trace.glPushClientAttrib(mask="GL_CLIENT_PIXEL_STORE_BIT")
    trace.glPixelStorei(pname="GL_UNPACK_SKIP_ROWS", param=0)
    trace.glPopClientAttrib()
    trace.image(data(RED))
    return "reads 4000003 bytes"


def address_as_pixels(trace):
    trace.image(ADDRESS)
    return "no buffer is bound"


def offset_into_a_deleted_buffer(trace):
    buffer(trace, "GL_PIXEL_UNPACK_BUFFER", bytes(64))
    trace.glDeleteBuffers(n=1, buffers=[3])
    trace.image(16)
    return "no buffer is bound"


def lost_data(trace):
    trace.image({"lost": True})
    return "could not be captured"


def short_buffer_data(trace):
    trace.glBindBuffer(target="GL_ARRAY_BUFFER", buffer=3)
    trace.glBufferData(target="GL_ARRAY_BUFFER", size=1 << 26, data=data(RED), usage="GL_STATIC_DRAW")
    return "reads 67108864 bytes"


def short_vector(trace):
    trace.glLoadMatrixf(m=[1])
    return 'reads 64 bytes from "m", and the trace has 4'


def null_vector(trace):
    trace.glVertex3fv(v=None)
    return '"v" is null'


def too_few_names(trace):
    trace.glDeleteTextures(n=1 << 30, textures=[1])
    return "the trace has 4"


def too_few_strings(trace):
    trace.glShaderSource(shader=1, count=99, string=["a"], length=None)
    return 'reads 99 pointers from "string", and the trace has 1'


def enormous_output(trace):
    trace.glReadPixels(x=0, y=0, width=2**31 - 1, height=2**31 - 1, format="GL_RGBA", type="GL_FLOAT", pixels=ADDRESS)
    return "there is no room"


def array_without_data(trace):
    client_array(trace, given=False)
    draw(trace)
    return "GL_VERTEX_ARRAY is enabled with no buffer, and the trace has no data for it"


def array_whose_buffer_was_deleted(trace):
    buffer(trace, "GL_ARRAY_BUFFER", bytes(64))
    trace.glEnableVertexAttribArray(index=0)
    trace.glVertexAttribPointer(index=0, size=2, type="GL_FLOAT", normalized=False, stride=0, pointer=8)
    draw(trace)
    trace.glDeleteBuffers(n=1, buffers=[3])
    draw(trace)
    return "the array of attribute 0 is enabled with no buffer"


def draw_past_an_array(trace):
    client_array(trace)
    draw(trace, count=30000000)
    return "reads elements 0 to 29999999 of GL_VERTEX_ARRAY, and the trace has 0 to 2"


def index_in_a_buffer_past_an_array(trace):
    buffer(trace, "GL_ELEMENT_ARRAY_BUFFER", [0, 1, 250])
    client_array(trace)
    trace.glDrawElements(mode="GL_TRIANGLES", count=3, type="GL_UNSIGNED_BYTE", indices=None)
    return "reads elements 0 to 250"


def negative_base_vertex(trace):
    client_array(trace)
    trace.glDrawElementsBaseVertex(mode="GL_TRIANGLES", count=3, type="GL_UNSIGNED_BYTE", indices=data([0, 1, 2]),
                                   basevertex=-9000000)
    return "reads elements -9000000 to"


def element_past_an_array(trace):
    client_array(trace, given=False)
    trace.glBegin(mode="GL_POINTS")
    give_vertices(trace)
    trace.glArrayElement(i=2000000000)
    trace.glEnd()
    return "reads elements 2000000000 to"


def array_out_of_bounds(trace):
    client_array(trace, offset=2**50)
    return "out of bounds"


def write_to_an_unmapped_buffer(trace):
    buffer(trace, "GL_ARRAY_BUFFER", bytes(64))
    trace.fact("buffer_write", buffer=3, offset=0, data=data(RED))
    return "not mapped for writing"


def write_past_a_mapping(trace):
    buffer(trace, "GL_ARRAY_BUFFER", bytes(64))
    trace.glMapBufferRange(target="GL_ARRAY_BUFFER", offset=8, length=8, access="GL_MAP_WRITE_BIT")
    trace.fact("buffer_write", buffer=3, offset=14, data=data(RED))
    return "a write of 3 bytes at offset 14 of buffer 3, where 8 bytes from offset 8 are mapped"


def short_glyph(trace):
    trace.fact("glyph", list=1, width=60000, height=60000, data=data(RED))
    return "a glyph of 60000x60000 pixels"


def foreign_handle(trace):
    trace.glEGLImageTargetTexture2DOES(target="GL_TEXTURE_2D", image="0x7f0000001000")
    return "something outside GL"


@pytest.mark.parametrize("spoil", [
    short_image, image_stretched_by_the_pixel_store, pixel_store_restored_by_a_pop, address_as_pixels,
    offset_into_a_deleted_buffer, lost_data, short_buffer_data, short_vector, null_vector, too_few_names,
    too_few_strings, enormous_output, array_without_data, array_whose_buffer_was_deleted, draw_past_an_array,
    index_in_a_buffer_past_an_array, negative_base_vertex, element_past_an_array, array_out_of_bounds,
    write_to_an_unmapped_buffer, write_past_a_mapping, short_glyph, foreign_handle,
], ids=lambda spoil: spoil.__name__)
def test_left_out(spoil):
    trace = Trace()
    reason = spoil(trace)
    trace.clear(GREEN)
    trace.swap()
    result = trace.replay("--frames", ".")
    assert result.returncode == 1, result.stderr
    assert result.stderr.startswith("glvet: line ") and reason in result.stderr
    assert colour_of("frame-000000.png") == GREEN


def test_addresses_that_the_driver_would_keep_or_write_to_are_replaced():
    trace = Trace()
    trace.glEnable(cap="GL_DEBUG_OUTPUT")
    trace.glDebugMessageCallback(callback="0x1000", userParam=ADDRESS)
    trace.glEnable(cap=1, error="GL_INVALID_ENUM")
    trace.glReadPixels(x=0, y=0, width=16, height=16, format="GL_RGBA", type="GL_FLOAT", pixels=ADDRESS)
    trace.glGetIntegerv(pname="GL_COMPRESSED_TEXTURE_FORMATS", data=[0])
    trace.glGenTextures(n=100000, textures=[1])
    trace.glFeedbackBuffer(size=1000, type="GL_3D", buffer=ADDRESS)
    trace.glRenderMode(mode="GL_FEEDBACK")
    trace.glFeedbackBuffer(size=1, type="GL_3D", buffer=ADDRESS, error="GL_INVALID_OPERATION")
    trace.cover()
    trace.glRenderMode(mode="GL_RENDER")
    trace.glDeleteSync(sync="0x7f0000001000")
    trace.clear(GREEN)
    trace.swap()
    assert trace.frame_colours() == [GREEN]


def test_a_call_that_the_recorded_driver_refused_needs_no_data():
    trace = Trace()
    trace.image(ADDRESS, width=99999, error="GL_INVALID_VALUE")
    trace.clear(GREEN)
    trace.swap()
    assert trace.frame_colours() == [GREEN]


def test_an_edited_draw_may_read_less_than_was_kept():
    trace = Trace()
    trace.glColor3f(red=1, green=0, blue=0)
    client_array(trace, data=floats(*COVERING_TRIANGLE, *range(6)))
    draw(trace)
    trace.swap()
    assert trace.frame_colours() == [RED]


def test_an_edited_shader_keeps_its_old_length():
    trace = Trace()
    trace.program(1, "void main() { gl_Position = gl_Vertex; }", "void main() { gl_FragColor = vec4(0, 1, 0, 1); }")
    for line, length in zip((line for line in trace.lines if line.get("fn") == "glShaderSource"), (5, 1 << 30)):
        line["args"]["length"] = [length]
    trace.cover()
    trace.swap()
    assert trace.frame_colours() == [GREEN]


@pytest.mark.parametrize("fact, reason", [
    ({"fact": "current", "context": 7}, "context 7 without a line that describes it"),
    ({"fact": "current", "context": 1, "draw": 7, "read": 7}, "surface 7 without a line that describes it"),
    ({"fact": "surface", "id": 1, "width": 2**40, "height": -1}, "cannot make a surface of 1099511627776x-1"),
])
def test_what_cannot_be_played_past(fact, reason):
    trace = Trace()
    trace.lines.append(fact)
    trace.clear(GREEN)
    result = trace.replay()
    assert result.returncode == 2 and reason in result.stderr
