"""The options of glvet replay, and what it says when the driver falls short."""

import os
import pty
import subprocess
from pathlib import Path

import pytest
from PIL import Image

import harness
from screenshots import largest_window, wait_until
from traces import BLACK, BLUE, GREEN, RED, SIZE, WHITE, Trace, colour_of, data


def three_frames(**settings):
    trace = Trace(**settings)
    for colour in (RED, GREEN, BLUE):
        trace.clear(colour)
        trace.glFlush()
        trace.swap()
    return trace


def picture(trace, *options):
    result = trace.replay(*options, "-o", "out.png")
    assert result.returncode == 0, result.stderr
    return colour_of("out.png")


@pytest.mark.parametrize("frames, colours", [("0-0", {0: RED}), ("1-99", {1: GREEN, 2: BLUE}), ("7-9", {})])
def test_range(frames, colours):
    assert three_frames().replay("--frames", "new/folder", "--range", frames).returncode == 0
    assert {path.name: colour_of(path) for path in Path("new/folder").iterdir()} == {
        f"frame-{number:06}.png": colour for number, colour in colours.items()}


def test_a_flush_ends_a_frame_on_a_single_buffered_window_only():
    assert three_frames().frame_colours() == [RED, GREEN, BLUE]
    assert three_frames(surface={"double_buffered": False}).frame_colours() == [RED, RED, GREEN, GREEN, BLUE, BLUE]


def test_each_swap_shows_its_own_window():
    trace = Trace()
    trace.clear(RED)
    trace.lines.append({**trace.lines[2], "id": 2, "handle": 10})
    trace.fact("current", context=1, draw=2, read=2)
    trace.clear(GREEN)
    trace.swap()
    trace.glXSwapBuffers(dpy=1, drawable=10)
    assert trace.frame_colours() == [RED, GREEN]


@pytest.mark.parametrize("context", [{}, {"es": True, "major": 3, "minor": 0}], ids=["gl", "es"])
def test_an_srgb_surface_encodes(display, context):
    trace = Trace(surface={"srgb": True}, **context)
    if not context:
        trace.glEnable(cap="GL_FRAMEBUFFER_SRGB")
    trace.clear((55, 55, 55))
    trace.swap()
    result = trace.replay("--frames", ".", env={} if context else {"DISPLAY": ""})
    assert result.returncode == 0 and "sRGB" not in result.stderr
    assert colour_of("frame-000000.png") == (128, 128, 128)


def test_a_surface_that_cannot_be_srgb_is_named():
    trace = three_frames(surface={"srgb": True, "red_bits": 10, "green_bits": 10, "blue_bits": 10, "alpha_bits": 2})
    assert trace.replay().stderr.count("a surface that can encode sRGB, and this one cannot") == 1


def test_stopping_at_a_call():
    assert [picture(three_frames(), "--call", call) for call in (5, 6)] == [RED, GREEN]
    result = three_frames().replay("--call", 13)
    assert result.returncode == 2 and "ends at call 12, before call 13" in result.stderr


def test_pictures_are_blind_to_the_program_s_state():
    trace = Trace()
    trace.texture(4, BLUE)
    trace.clear(GREEN)
    trace.glPixelTransferf(pname="GL_RED_BIAS", param=1)
    trace.glPixelStorei(pname="GL_PACK_SKIP_ROWS", param=99999)
    trace.glBindBuffer(target="GL_PIXEL_PACK_BUFFER", buffer=1)
    trace.glNewList(list=1, mode="GL_COMPILE")
    assert picture(trace) == GREEN
    assert picture(trace, "--texture", 4) == BLUE


def test_a_multisampled_window_keeps_its_picture_with_or_without_samples():
    trace = Trace({"samples": 4})
    trace.clear(GREEN)
    result = trace.replay("-o", "out.png")
    assert result.returncode == 0 or "4 samples; this driver's nearest" in result.stderr
    assert colour_of("out.png") == GREEN


@pytest.mark.parametrize("samples", [0, 4])
@pytest.mark.parametrize("context", [{}, {"es": True, "major": 3, "minor": 0}], ids=["gl", "es"])
def test_framebuffer_objects(context, samples):
    trace = Trace(**context)
    trace.clear(RED)
    trace.glBindRenderbuffer(target="GL_RENDERBUFFER", renderbuffer=2)
    trace.glRenderbufferStorageMultisample(target="GL_RENDERBUFFER", samples=samples, internalformat="GL_RGB8",
                                           width=5, height=3)
    trace.glGenFramebuffers(n=1, framebuffers=[8])
    trace.glBindFramebuffer(target="GL_DRAW_FRAMEBUFFER", framebuffer=8)
    trace.glFramebufferRenderbuffer(target="GL_DRAW_FRAMEBUFFER", attachment="GL_COLOR_ATTACHMENT0",
                                    renderbuffertarget="GL_RENDERBUFFER", renderbuffer=2)
    trace.clear(GREEN)
    assert picture(trace, "--read-buffer") == RED
    assert picture(trace) == GREEN and Image.open("out.png").size == (5, 3)


def test_textures():
    trace = Trace()
    trace.glGenTextures(n=4, textures=[11, 12, 13, 14])
    trace.glBindTexture(target="GL_TEXTURE_2D", texture=11)
    trace.image(data([*BLACK, 0, *WHITE]), height=2)
    trace.image(data([70]), level=1, format="GL_LUMINANCE")
    trace.glBindTexture(target="GL_TEXTURE_2D", texture=12)
    trace.image(data([90]), format="GL_DEPTH_COMPONENT")
    trace.glBindTexture(target="GL_TEXTURE_2D_ARRAY", texture=13)
    trace.glTexImage3D(target="GL_TEXTURE_2D_ARRAY", level=0, internalformat="GL_RGB8UI", width=1, height=1, depth=2,
                       border=0, format="GL_RGB_INTEGER", type="GL_UNSIGNED_BYTE", pixels=data([*RED, 0, *BLUE]))
    assert picture(trace, "--texture", 11, "--level", 1) == (70, 70, 70)
    assert picture(trace, "--texture", 12) == (90, 90, 90)
    assert picture(trace, "--texture", 13, "--layer", 1) == BLUE
    trace.replay("--texture", 11, "-o", "out.png")
    assert list(Image.open("out.png").getdata()) == [WHITE, BLACK]
    assert "there is no texture 14" in trace.replay("--texture", 14, "-o", "out.png").stderr
    assert "no image at level 5" in trace.replay("--texture", 11, "--level", 5, "-o", "out.png").stderr


@pytest.mark.parametrize("recorded, status, verdict", [(GREEN, 0, "0 different"), (RED, 1, "was 255, and is 0")])
def test_verify(recorded, status, verdict):
    trace = Trace()
    trace.clear(GREEN)
    trace.glReadPixels(x=0, y=0, width=1, height=1, format="GL_RGB", type="GL_UNSIGNED_BYTE", pixels=data(recorded))
    result = trace.replay("--verify")
    assert result.returncode == status and verdict in result.stderr


@pytest.mark.parametrize("options, message", [
    (["--texture", "1"], "--texture needs -o"),
    (["--level", "1"], "--level needs --texture"),
    (["--frames", "t.jsonl"], "cannot make the folder t.jsonl"),
    (["-o", "missing/out.png"], "cannot write missing/out.png"),
    (["--window"], "cannot open the X display"),
])
def test_mistakes(options, message):
    result = three_frames().replay(*options, env={"DISPLAY": ""})
    assert result.returncode == 2 and message in result.stderr and result.stderr.count("\n") == 1


def test_progress_is_for_terminals_only():
    assert three_frames().replay().stderr == "glvet: played 12 calls and 3 frames\n"
    terminal, line = pty.openpty()
    subprocess.run([harness.GLVET, "replay", "t.jsonl"], stderr=line, check=True)
    assert b"frame 1, call 4" in os.read(terminal, 4096)


def test_window(display):
    trace = three_frames()
    trace.lines += [{"fn": "glFinish", "args": {}, "padding": " " * 1000}] * 4000  # past what a reader waits for
    with subprocess.Popen([harness.GLVET, "replay", "--window", "-"], stdin=subprocess.PIPE) as replay:
        replay.stdin.write(Path(trace.write()).read_bytes())
        replay.stdin.flush()
        wait_until(lambda: "IsViewable" in harness.run("xwininfo", "-name", "glvet replay").stdout
                   and largest_window().getcolors() == [(SIZE * SIZE, BLUE)], "the last frame")
    assert replay.returncode == 0


def test_no_driver():
    result = three_frames().replay(env={"__EGL_VENDOR_LIBRARY_FILENAMES": "none.json"})
    assert result.returncode == 2 and "needs an OpenGL driver" in result.stderr


def test_the_command_links_no_graphics_library():
    needed = harness.run("ldd", harness.GLVET).stdout
    assert "libc.so" in needed and not any(name in needed for name in ("libEGL", "libGL", "libX11"))


def test_a_missing_profile():
    result = three_frames(core=True).replay(env={"MESA_GL_VERSION_OVERRIDE": "2.1"})
    assert result.returncode == 2 and "the trace needs OpenGL 4.5 core" in result.stderr


def test_a_lower_version_does_until_one_of_its_functions_is_called():
    trace = three_frames(minor=6)
    env = {"MESA_GL_VERSION_OVERRIDE": "4.5COMPAT", "MESA_EXTENSION_OVERRIDE": "-GL_ARB_polygon_offset_clamp"}
    result = trace.replay(env=env)
    assert result.returncode == 0 and "made on OpenGL 4.6" in result.stderr and "has only 4.5" in result.stderr
    trace.glPolygonOffsetClamp(factor=0, units=0, clamp=0)
    result = trace.replay(env=env)
    assert result.returncode == 1 and "lacks glPolygonOffsetClamp, which comes with OpenGL 4.6" in result.stderr


def test_a_missing_extension():
    trace = Trace(extensions="GL_3DFX_multisample GL_NV_path_rendering")
    trace.glEnable(cap="GL_MULTISAMPLE_3DFX")
    trace.glGenPathsNV(range=1, result=1)
    result = trace.replay()
    assert result.returncode == 1
    assert "lacks GL_MULTISAMPLE_3DFX, which comes with GL_3DFX_multisample" in result.stderr
    assert "lacks glGenPathsNV, which comes with GL_NV_path_rendering" in result.stderr


def test_a_shader_or_an_image_that_this_driver_refuses():
    trace = Trace()
    trace.program(1, "#extension GL_NV_gpu_shader5 : require\nvoid main() {}", "void main() {}")
    trace.image(None, width=1 << 20)
    result = trace.replay()
    assert result.returncode == 1
    assert "shader 2 compiled when it was traced" in result.stderr and "GL_NV_gpu_shader5" in result.stderr
    assert "this driver refuses glTexImage2D(" in result.stderr


def test_a_crash_names_the_call():
    trace = three_frames()
    trace.lines += [{"fn": "glFinish", "args": {}}] * 200000
    with subprocess.Popen([harness.GLVET, "replay", "--frames", ".", "-"], stdin=subprocess.PIPE,
                          stderr=subprocess.PIPE) as replay:
        replay.stdin.write(Path(trace.write()).read_bytes())
        replay.stdin.flush()
        wait_until(Path("frame-000002.png").exists, "the frames")
        replay.send_signal(11)
        assert b"the driver crashed with SIGSEGV at call" in replay.stderr.read()
    assert replay.returncode == 2
