"""Each way in which a frame can depend on earlier ones. With --no-check, no replay can make up for a need that was
missed."""

import re

import pytest

import harness
from trimming import COLOR, T2D, Trace, data, floats, kept_calls, pictures, trim

FRAMES = 30
SCENES = {}


def scene(most_calls):
    """A scene is a generator: it sets up, and then makes one frame after each `yield`."""
    return lambda function: SCENES.setdefault(function.__name__, (function, most_calls))


@scene(55)
def texture_drawn_once(gl):
    gl.target(1)
    gl.spot(5)
    gl.blank_texture(2)
    while True:
        yield
        gl.show(1)


@scene(40 + 15 * FRAMES)
def canvas_painted_in_each_frame(gl):
    gl.target(1)
    while True:
        frame = yield
        gl.draw_to(1)
        gl.spot(frame)
        gl.show(1)


@scene(50 + 30 * FRAMES)
def two_textures_that_feed_each_other(gl):
    gl.target(1)
    gl.target(2)
    while True:
        frame = yield
        gl.draw_to(1 + frame % 2)
        gl.glClear(COLOR)
        gl.paste(2 - frame % 2)
        gl.spot(frame)
        gl.show(1 + frame % 2)


@scene(55)
def window_copied_into_a_texture(gl):
    gl.blank_texture(1)
    while True:
        frame = yield
        if frame == 3:
            gl.glClear(COLOR)
            gl.spot(9)
            gl.glCopyTexSubImage2D(T2D, 0, 0, 0, 0, 0, 16, 16)
        gl.show(1)


@scene(30)
def small_update_at_the_corner_of_a_large_one(gl):
    gl.blank_texture(1)
    while True:
        frame = yield
        size = 2 if frame > 4 else 8
        gl.glTexSubImage2D(T2D, 0, 0, 0, size, size, "GL_RGBA", "GL_UNSIGNED_BYTE", data([frame * 8] * size * size * 4))
        gl.show(1)


@scene(20 + 10 * FRAMES)
def matrix_that_is_never_reset(gl):
    while True:
        yield
        for _ in range(10):
            gl.glRotatef(0.2, 0, 0, 1)
        gl.glClear(COLOR)
        gl.spot(20)
        gl.swap()


@scene(45)
def list_that_draws_and_leaves_state(gl):
    gl.glNewList(1, "GL_COMPILE")
    gl.glShadeModel("GL_FLAT")
    gl.spot(3)
    gl.glEndList()
    while True:
        yield
        gl.glClear(COLOR)
        gl.quad(0, 0, 1)
        gl.glCallList(1)
        gl.swap()


@scene(30)
def light_placed_under_an_old_matrix(gl):
    gl.glRotatef(50, 0, 1, 0)
    gl.glLightfv("GL_LIGHT0", "GL_POSITION", [0, 0, 1, 0])
    gl.glEnable("GL_COLOR_MATERIAL")
    gl.glColor3f(1, 0, 0.5)
    gl.glDisable("GL_COLOR_MATERIAL")
    gl.glEnable("GL_LIGHTING")
    gl.glEnable("GL_LIGHT0")
    while True:
        yield
        gl.glLoadIdentity()
        gl.glClear(COLOR)
        gl.spot(20)
        gl.swap()


@scene(20)
def buffer_that_outlives_its_name(gl):
    gl.glGenVertexArrays(1, [1])
    gl.glBindVertexArray(1)
    gl.glGenBuffers(1, [1])
    gl.glBindBuffer("GL_ARRAY_BUFFER", 1)
    gl.glBufferData("GL_ARRAY_BUFFER", 24, None, "GL_STATIC_DRAW")
    gl.glBufferSubData("GL_ARRAY_BUFFER", 0, 24, floats(-1, -1, 1, -1, 0, 1))
    gl.glVertexPointer(2, "GL_FLOAT", 0, None)
    gl.glEnableClientState("GL_VERTEX_ARRAY")
    gl.glBindVertexArray(0)
    gl.glDeleteBuffers(1, [1])
    gl.glGenBuffers(1, [1])
    while True:
        yield
        gl.glBindVertexArray(1)
        gl.glClear(COLOR)
        gl.glDrawArrays("GL_TRIANGLES", 0, 3)
        gl.swap()


@scene(15)
def vertices_streamed_through_a_mapping(gl):
    access = "GL_MAP_WRITE_BIT|GL_MAP_PERSISTENT_BIT|GL_MAP_COHERENT_BIT"
    gl.glBindBuffer("GL_ARRAY_BUFFER", 1)
    gl.glBufferStorage("GL_ARRAY_BUFFER", 24 * FRAMES, None, access)
    gl.glMapBufferRange("GL_ARRAY_BUFFER", 0, 24 * FRAMES, access, result=4096)
    gl.glVertexPointer(2, "GL_FLOAT", 0, None)
    gl.glEnableClientState("GL_VERTEX_ARRAY")
    while True:
        frame = yield
        gl.fact("buffer_write", buffer=1, offset=24 * frame, data=floats(-1, -1, 1, -1, frame / FRAMES, 1))
        gl.glClear(COLOR)
        gl.glDrawArrays("GL_TRIANGLES", 3 * max(frame - 1, 0), 3)
        gl.swap()


@scene(55)
def pixels_that_pass_through_a_buffer(gl):
    gl.glClear(COLOR)
    gl.spot(12)
    gl.glBindBuffer("GL_PIXEL_PACK_BUFFER", 1)
    gl.glBufferData("GL_PIXEL_PACK_BUFFER", 1024, None, "GL_STREAM_COPY")
    gl.glReadPixels(0, 0, 16, 16, "GL_RGBA", "GL_UNSIGNED_BYTE", None)
    gl.blank_texture(1)
    gl.glBindBuffer("GL_PIXEL_UNPACK_BUFFER", 1)
    while True:
        yield
        gl.image(None, 16, 16, format="GL_RGBA")
        gl.show(1)


@scene(25 + 3 * FRAMES)
def counter_in_a_storage_buffer(gl):
    gl.glBindBufferBase("GL_SHADER_STORAGE_BUFFER", 0, 1)
    gl.glBufferData("GL_SHADER_STORAGE_BUFFER", 4, data(bytes(4)), "GL_DYNAMIC_COPY")
    gl.program(1, "void main() { gl_Position = gl_Vertex; }",
               "layout(binding = 0) buffer B { uint count; };"
               "void main() { if (gl_FragCoord.x + gl_FragCoord.y > 1.5) discard;"
               "gl_FragColor = vec4(float(atomicAdd(count, 1u)) / 32.); }")
    while True:
        yield
        gl.glClear(COLOR)
        gl.cover()
        gl.glMemoryBarrier("GL_SHADER_STORAGE_BARRIER_BIT")
        gl.swap()


@scene(55)
def texture_drawn_by_another_thread(gl):
    gl.fact("thread", id=2)
    gl.fact("context", id=2, share_group=1, major=4, minor=5)
    gl.fact("current", context=2)
    gl.target(1)
    gl.glViewport(0, 0, 16, 16)
    gl.spot(7)
    gl.glFinish()
    gl.fact("thread", id=1)
    while True:
        yield
        gl.show(1)


@scene(50)
def mipmaps_generated_in_each_frame(gl):
    gl.target(1)
    gl.glTexParameteri(T2D, "GL_TEXTURE_MIN_FILTER", "GL_NEAREST_MIPMAP_NEAREST")
    gl.glTexParameteri(T2D, "GL_TEXTURE_MIN_LOD", 2)
    while True:
        frame = yield
        gl.show(1)
        gl.draw_to(1)
        gl.glClear(COLOR)
        gl.spot(frame)
        gl.glGenerateMipmap(T2D)


def write(function):
    trace = Trace()
    frames = function(trace)
    next(frames)
    for frame in range(FRAMES):
        frames.send(frame)
    return trace.write()


@pytest.mark.parametrize("name", SCENES)
def test_last_frame_is_the_same_in_few_calls(name):
    function, most_calls = SCENES[name]
    trace = write(function)
    assert kept_calls(trim(trace, FRAMES - 1, "--no-check")) <= most_calls
    assert pictures("small.jsonl") == pictures(trace)[-1:]
    found = [set(harness.rule_ids(harness.glvet("check", each).stderr)) for each in (trace, "small.jsonl")]
    assert found[1] <= found[0]


def test_replay_shows_that_a_covered_frame_can_go():
    def never_cleared(gl):
        while True:
            frame = yield
            gl.glColor3ub(frame, 0, 0)
            gl.cover()
            gl.swap()

    trace = write(never_cleared)
    assert kept_calls(trim(trace, FRAMES - 1, "--no-check")) > FRAMES
    assert kept_calls(trim(trace, FRAMES - 1)) <= 4


def test_replay_shows_that_a_canvas_must_stay():
    trace = write(SCENES["canvas_painted_in_each_frame"][0])
    result = trim(trace, f"{FRAMES - 3}-{FRAMES - 2}")
    assert re.search("with frames 27-28 as its frames 0-1\n.*checked by replay: the same pixels\n", result.stderr)
    assert pictures("small.jsonl") == pictures(trace)[-3:-1]
