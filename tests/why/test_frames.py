"""The lead of a frame, the history of a pixel, and what cannot be asked."""

import json
import resource
from pathlib import Path

import pytest

from stage import Stage, answer, variable, verdicts, why

SAMPLING = "precision mediump float; uniform vec4 c; uniform sampler2D t; void main() { gl_FragColor = " \
           "vec4(texture2D(t, gl_FragCoord.xy / 128.0).rgb, c.a); }"


def two_passes(winding, filtered=True):
    """A triangle goes through textures 5 and 6 to the window. Gives the trace, its draws and its glFrontFace."""
    stage = Stage("es2")
    stage.render_target(5, filtered)
    stage.next_tile()
    flip = stage.glFrontFace(mode=winding)
    draws = [stage.draw()]
    stage.link(20, SAMPLING, uniforms=[variable("t", "GL_SAMPLER_2D", 2, unit=0)])
    stage.render_target(6)
    for source, target in ((5, 6), (6, 0)):
        stage.bind(target)
        stage.glBindTexture(target="GL_TEXTURE_2D", texture=source)
        stage.tiles = 0
        stage.next_tile()
        draws.append(stage.draw())
    stage.swap()
    return stage, draws, flip


def test_a_draw_shows_through_render_targets():
    stage, draws, _ = two_passes("GL_CCW")
    assert answer(stage, "--call", draws[0])["cause"] == "visible"
    assert why(stage).stdout.startswith("frame 0 shows 3 of its 3 draws\n")


def test_the_lead_is_the_first_pass_that_went_wrong():
    stage, draws, flip = two_passes("GL_CW")
    lead = answer(stage)
    assert (lead["blank"], lead["cause"], lead["n"]) == (True, "culled", draws[0]) and flip in lead["calls"]
    assert lead["message"] == "frame 0 is all black: culling takes the faces of 1 draw into texture 5"
    assert f"texture 6 is taken to the window by call {draws[2]}, glDrawArrays" in lead["notes"]


def test_the_lead_cites_the_finding_of_a_black_texture():
    stage, draws, _ = two_passes("GL_CCW", filtered=False)
    lead = answer(stage)
    assert (lead["cause"], lead["n"]) == ("same-color", draws[1]) and "incomplete-mipmaps" in lead["findings"]


def test_a_blit_takes_a_draw_to_the_window():
    stage = Stage("core")
    stage.render_target(5)
    stage.next_tile()
    draw = stage.draw()
    stage.glBindFramebuffer(target="GL_DRAW_FRAMEBUFFER", framebuffer=0)
    corners = {f"{end}{axis}{far}": 16 * far for end in ("src", "dst") for axis in "XY" for far in (0, 1)}
    blit = stage.glBlitFramebuffer(**corners, mask="GL_COLOR_BUFFER_BIT", filter="GL_NEAREST")
    stage.swap()
    assert answer(stage, "--call", draw)["cause"] == "visible"
    last = answer(stage, "--pixel", "8,8")["history"][-1]
    assert (last["n"], last["after"]["color"][0]) == (blit, 1)
    assert answer(stage, "--pixel", "8,8", "--call", draw)["history"][-1]["n"] == draw


def test_a_copy_that_claims_a_billion_pixels():
    stage = Stage()
    stage.next_tile()
    draw = stage.draw()
    stage.texture(5, (0, 0, 0))
    stage.glCopyTexSubImage2D(target="GL_TEXTURE_2D", level=0, xoffset=0, yoffset=0, x=0, y=0, width=32768,
                              height=32768)
    stage.swap()
    assert json.loads(why(stage, "--json").stdout)["draws"][0]["n"] == draw
    assert resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss < 1 << 20  # in kilobytes


def test_a_program_that_draws_over_its_last_frame():
    stage = Stage()
    stage.next_tile()
    for _ in range(2):
        draw = stage.draw()
        stage.swap()
    assert verdicts(stage)[draw]["cause"] == "visible"


def test_a_depth_mask_that_stops_the_clear():
    stage = Stage()
    stage.next_tile()
    stage.draw()
    stage.swap()
    mask = stage.glDepthMask(flag=False)
    clear = stage.wipe()
    stage.move(z=0.5)
    stage.draw()
    stage.swap()
    lead = answer(stage)
    assert lead["cause"] == "depth" and {mask, clear} <= set(lead["calls"])


@pytest.mark.parametrize("style", ["list", "es2"])
def test_the_history_of_a_pixel(style):
    stage = Stage(style)
    stage.swap()
    clear = stage.wipe()
    stage.next_tile()
    near = stage.draw()
    stage.move(z=0.5)
    far = stage.draw()
    stage.next_tile()
    stage.draw()
    stage.swap()
    history = answer(stage, "--pixel", "8,8")["history"]
    assert [event["n"] for event in history] == [clear, near, far]
    assert [event["cause"] for event in history[1:]] == ["visible", "depth"]
    assert history[1]["before"] == {"color": [0, 0, 0, 1], "depth": 1}
    assert history[1]["after"]["color"] == pytest.approx([1, 0.5, 0, 1], abs=0.01)
    assert history[2]["before"] == history[2]["after"] and history[2]["after"]["depth"] == pytest.approx(0.5)


def test_a_draw_after_a_missing_end():
    stage = Stage()
    begin = stage.glBegin(mode="GL_TRIANGLES")
    draw = stage.glRectf(x1=-1, y1=-1, x2=1, y2=1)
    stage.swap()
    found = answer(stage, "--call", draw)
    assert (found["cause"], found["calls"]) == ("refused", [begin])
    assert verdicts(stage)[begin]["cause"] == "unknown"


def test_a_frame_that_cannot_be_judged_says_why():
    stage = Stage()
    begin = stage.glBegin(mode="GL_TRIANGLES")
    stage.swap()
    lead = answer(stage)
    assert (lead["cause"], lead["n"]) == ("unknown", begin) and "its glBegin has no glEnd" in lead["notes"][0]


def test_a_pipe_and_a_pair_by_its_end():
    stage = Stage()
    stage.next_tile()
    stage.mask(False)
    begin = stage.draw()
    stage.swap()
    assert answer(stage, "--call", begin + 4)["n"] == begin
    piped = why("-", input=Path(stage.write()).read_text())
    assert piped.stdout.splitlines()[0] == "frame 0 is all black: the colour is masked in 1 draw [masked]"


@pytest.mark.parametrize("options, line", [
    (["--call", 3], "call 3, glClear, is no draw"),
    (["--call", 5], "call 5, glVertex3f, is no draw, but part of one: ask about its glBegin, call 4"),
    (["--call", 99], "the trace has no call 99; its last is call 10"),
    (["--frame", 1], "the trace has no frame 1; its last whole one is frame 0"),
    (["--frame", 7], "the trace has no frame 7; its last whole one is frame 0"),
    (["--pixel", "128,0"], "pixel 128,0 is outside the window, which is 128x128"),
    (["--pixel", "3"], '--pixel takes two whole numbers such as 320,240, not "3"'),
    (["--pixel", "0,4294967296"], '--pixel takes two whole numbers such as 320,240, not "0,4294967296"'),
])
def test_what_cannot_be_asked_gets_one_line(options, line):
    stage = Stage()
    stage.draw()
    stage.swap()
    stage.glFlush()
    result = why(stage, *options)
    assert (result.returncode, result.stdout, result.stderr) == (2, "", f"glvet: {line}\n")
