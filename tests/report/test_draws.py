"""glvet report --frame, and its draws in a real browser."""

from pathlib import Path

import pytest

from browser import HOSTILE, data_of, pixels
from harness import PROGRAMS, glvet

RED, GREEN, BLUE, YELLOW = [255, 0, 0], [0, 255, 0], [0, 0, 255], [255, 255, 0]
LEFT, TOP_RIGHT, BOTTOM_RIGHT = (10, 30), (50, 10), (50, 60)


@pytest.fixture(scope="module")
def trace(tmp_path_factory):
    path = tmp_path_factory.mktemp("scene") / "t.jsonl"
    glvet("run", "--trace", path, PROGRAMS / "report_draws_scene", HOSTILE, check=True)
    glvet("report", path, "--frame", 1, "-o", path.with_suffix(".html"), check=True)
    return path


def colours(page):
    """Of the current draw's picture, at the three points."""
    page.evaluate("paintPicture(draws[current])")
    return [pixels(page, "#draw-picture canvas", *point)[0][:3] for point in (LEFT, TOP_RIGHT, BOTTOM_RIGHT)]


def state(page, kind="tr"):
    return dict(page.each(f".state {kind}:not(.owner)", "[...node.cells].slice(0, 2).map(cell => cell.textContent)"))


def test_each_draw_is_listed_with_its_cause(page):
    assert page.texts("#draw-list code") == ["glBegin", "glRectf", "glRectf", "glCallList"]
    assert page.texts("#draw-list .badge") == ["visible", "culled", "visible", "visible"]


def test_the_keys_step_through_the_pictures_both_ways(page):
    page.press("m")
    assert colours(page) == [RED, BLUE, BLUE]
    page.press("End", "ArrowRight")
    assert (page.texts("#draw-position"), colours(page)) == (["Draw 4 of 4"], [RED, GREEN, YELLOW])
    page.press("ArrowLeft")
    assert colours(page) == [RED, GREEN, BLUE]
    page.press("Home", "ArrowLeft")
    assert (page.texts("#draw-position"), colours(page)) == (["Draw 1 of 4"], [RED, BLUE, BLUE])


def test_only_a_draws_own_pixels_keep_their_colour(page):
    page.press("ArrowRight", "ArrowRight")
    assert [colour in (RED, GREEN, BLUE) for colour in colours(page)] == [False, True, False]


def test_a_draw_that_vanished_has_its_verdict_and_the_state_at_fault(page):
    page.press("v")
    assert "culled" in page.texts("#draw-verdict .verdict")[0] and "draws_scene.c:" in page.texts("#draw-verdict")[0]
    assert state(page, ".blamed")["GL_CULL_FACE"] == "enabled"
    assert "GL_CULL_FACE" in state(page, ".changed") and "GL_VIEWPORT" not in state(page, ".changed")


def test_a_draw_has_its_textures_shaders_and_uniforms_and_text_stays_text(page):
    assert pixels(page, ".textures img", 0, 0) == [[*RED, 255]]
    page.press("ArrowRight", "ArrowRight")
    page.evaluate("document.querySelector('#draw-details summary').focus()")
    page.press("Enter")
    assert page.texts(".textures img") == [] and state(page)["tint vec4"] == "0, 1, 0, 1"
    assert page.texts("#draw-details .source .text")[-1] == f"// {HOSTILE}"
    assert page.evaluate("typeof hacked") == "undefined"


def test_a_list_has_the_state_of_its_first_draw(page):
    page.press("End")
    assert state(page)["GL_CURRENT_COLOR"] == "1, 1, 0, 1"


def test_with_no_driver_the_draws_still_have_their_state(browser, trace):
    result = glvet("report", trace, "--frame", 0, "-o", "r.html", env={"__EGL_VENDOR_LIBRARY_FILENAMES": "/none.json"})
    assert result.returncode == 0 and "verdicts are left out" in result.stderr
    browser.open("r.html")
    browser.press("ArrowRight")
    assert "verdicts are left out" in browser.texts("#frame-lead .notice")[0]
    assert (state(browser)["GL_CULL_FACE"], browser.texts("#draw-list .badge")) == ("enabled", [])
    assert browser.complaints() == []


def test_a_trace_from_a_pipe_gives_the_same_frame(trace):
    piped = data_of(glvet("report", "-", "--frame", 1, "-o", "-", input=trace.read_text()).stdout)
    assert piped["frame"] == data_of(trace.with_suffix(".html").read_text())["frame"]


def test_what_is_said_of_the_file_is_said_once():
    glvet("run", "--trace", "t.jsonl", "sh", "-c", '"$0" a; "$0" b', PROGRAMS / "report_draws_scene", check=True)
    said = glvet("report", "t.jsonl", "--frame", 0, "-o", "r.html", check=True).stderr
    assert said.count("holds one of 2 processes") == 1


@pytest.mark.parametrize("frame, expected", [("2", "no frame 2; its last whole one is frame 1"), ("x", "whole number")])
def test_a_frame_that_is_not_there_gets_one_line_and_destroys_nothing(trace, frame, expected):
    Path("old.html").write_text("precious")
    result = glvet("report", trace, "--frame", frame, "-o", "old.html")
    assert (result.returncode, result.stderr.count("\n")) == (2, 1) and expected in result.stderr
    assert Path("old.html").read_text() == "precious"
