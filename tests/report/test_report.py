"""glvet report, and its page in a real browser."""

import json
import re
from pathlib import Path

import pytest

from browser import HOSTILE, data_of, pixels
from harness import PROGRAMS, calls, glvet, json_lines, run

RED, BLUE = [255, 0, 0, 255], [0, 0, 255, 255]
SHADER_RULE = "shader-language"
SHOWN_FUNCTIONS = "#finding-list summary .function"


@pytest.fixture(scope="module")
def trace(tmp_path_factory):
    path = tmp_path_factory.mktemp("scene") / "t.jsonl"
    glvet("run", "--trace", path, PROGRAMS / "report_scene", HOSTILE, check=True)
    glvet("report", path, "-o", path.with_suffix(".html"), check=True)
    return path


def test_findings_come_by_severity_with_all_their_parts(page):
    assert page.texts(SHOWN_FUNCTIONS) == ["glEnd", "glCompileShader", "glCopyTexSubImage2D"]
    copy = page.texts("#finding-list .entry")[2]
    for part in ("3 times", "main (scene.c:", "Fix", "width32", "Nearby calls", "eglSwapBuffers",
                 "History of texture 1", "glGenTextures", "glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 32, 16"):
        assert part in copy


def test_a_copy_shows_its_rectangle_on_the_read_buffer_beside_the_texture(page):
    assert page.each("#findings img", "[node.naturalWidth, node.naturalHeight]") == [[64, 64], [32, 16]]
    assert pixels(page, "#findings img", 5, 8) == [BLUE, RED]
    assert pixels(page, "#copies img", 5, 8) == [BLUE, BLUE]
    image, rectangle = page.each("#findings figure:first-child :is(img, .rectangle)",
                                 "node.getBoundingClientRect().toJSON()")
    in_pixels = [64 / image["width"] * length for length in (
        rectangle["left"] - image["left"], image["bottom"] - rectangle["bottom"],
        rectangle["width"], rectangle["height"])]
    assert in_pixels == pytest.approx([48, 8, 32, 16], abs=0.1)


def test_frames_have_thumbnails_and_a_plot_that_keys_step_through(page):
    assert pixels(page, "#thumbnails img", 0, 63) == [RED] * 3
    page.evaluate("document.getElementById('plot').focus()")
    page.press("Home", "ArrowRight")
    assert page.texts("#readout") == ["Frame 1: 10 calls"]


def test_the_portability_table(page):
    rows = {row[0]: row[1:] for row in page.each("#targets tr", "[...node.cells].map(c => c.textContent)")}
    assert len(rows) == 11
    assert rows["gl1.1"][0] == "blocked" and "glCreateShader" in rows["gl1.1"][1]
    assert "function-missing" not in rows["gl4.6-compat"][1]
    assert rows["gl4.6-compat"][0] == "blocked" and SHADER_RULE in rows["gl4.6-compat"][1]
    assert "the calls and shaders in this trace" in page.texts("#portability")[0]


def test_the_portability_table_sets_mistakes_apart_and_says_what_a_target_needs(browser, trace):
    glvet("report", trace, "-o", "r.html", "--disable", SHADER_RULE, "--replay-seconds", "0", check=True)
    browser.open("r.html")
    rows = {row[0]: row[1:] for row in browser.each("#targets tr", "[...node.cells].map(c => c.textContent)")}
    assert "end-without-begin" in browser.texts("#mistakes")[0]
    assert rows["gl4.6-compat"] == ["legal", "Nothing"]
    assert "Needs GL_KHR_debug; that clears every error." in rows["gl2.1"][1]


def test_a_label_and_a_shader_stay_text_and_nothing_is_fetched(page):
    page.press("j", "j", "Enter")
    assert page.texts(".source .text") == ["void main() {}", HOSTILE]
    assert any(HOSTILE[:40] in title for title in page.texts("h3"))
    assert page.evaluate("[typeof hacked, document.scripts.length]") == ["undefined", 2]
    addresses = [request["request"]["url"] for request in page.seen("Network.requestWillBeSent")]
    assert len([address for address in addresses if not address.startswith("data:")]) == 1


def test_filtering_by_keyboard(page):
    page.press("/", *"COPYtex scene.c")
    assert page.texts(SHOWN_FUNCTIONS) == ["glCopyTexSubImage2D"]
    assert page.texts("#shown") == ["1 of 3 shown"]
    page.press(*"jk")
    assert page.texts("#finding-list > *") == ["No finding matches the filter."]
    page.press("Escape")
    page.evaluate("document.querySelector('#severities button').focus()")
    page.press("Tab", "Enter")
    assert page.texts(SHOWN_FUNCTIONS) == ["glEnd"]


def test_the_theme_follows_the_system_until_it_is_switched(browser, trace):
    def is_dark():
        [colour] = browser.each("body", "getComputedStyle(node).backgroundColor")
        return int(re.findall(r"\d+", colour)[0]) < 128
    for scheme in ("light", "dark"):
        browser.open(trace.with_suffix(".html"), scheme)
        assert is_dark() == (scheme == "dark")
        browser.press("t")
        assert is_dark() != (scheme == "dark")


def test_with_no_driver_the_pictures_are_left_out_and_it_says_so(browser, trace):
    result = glvet("report", trace, "-o", "r.html", env={"__EGL_VENDOR_LIBRARY_FILENAMES": "/none.json"})
    assert result.returncode == 0 and "pictures are left out" in result.stderr
    browser.open("r.html")
    assert "pictures are left out" in browser.texts(".notice")[0]
    assert (browser.texts("img"), len(browser.texts(SHOWN_FUNCTIONS)), browser.complaints()) == ([], 3, [])


def test_a_replay_that_crashes_costs_only_the_pictures(trace):
    Path("crash.c").write_text("#include <stdlib.h>\n"
                               "__attribute__((constructor)) static void crash(void) { abort(); }\n")
    run("cc", "-shared", "crash.c", "-o", "libEGL.so.1", check=True)
    result = glvet("report", trace, "-o", "-", env={"LD_LIBRARY_PATH": "."})
    data = data_of(result.stdout)
    assert (result.returncode, len(data["findings"]), data["pictures"]) == (0, 3, [])
    assert "the driver crashed" in data["pictureNotes"][0]


def test_a_trace_from_a_pipe_gives_the_same_page(trace):
    piped = data_of(glvet("report", "-", "-o", "-", input=trace.read_text()).stdout)
    assert {**piped, "trace": "t.jsonl"} == data_of(trace.with_suffix(".html").read_text())


def test_targets_and_suppressions_choose_the_findings(trace):
    result = glvet("report", trace, "-o", "-", "--target", "gl1.1", "--disable", "end-without-begin",
                   "--replay-seconds", "0")
    rules = {finding["rule"] for finding in data_of(result.stdout)["findings"]}
    assert "function-missing" in rules and "end-without-begin" not in rules


def test_the_page_does_not_grow_with_the_trace(browser, trace):
    lines = json_lines(trace)
    by_name = {call["fn"]: call for call in calls(trace)}
    swap, end = by_name["eglSwapBuffers"], by_name["glEnd"]
    with open("long.jsonl", "w") as file:
        file.writelines(json.dumps(line) + "\n" for line in lines[:lines.index(end)])
        for i in range(20000):
            file.write(json.dumps({"fn": "glEnd", "args": {}, "site": 1000 + i}) + "\n")
            file.write(json.dumps({"fn": swap["fn"], "args": swap["args"]}) + "\n")
    glvet("report", "long.jsonl", "-o", "r.html", "--replay-seconds", "0", check=True)
    assert Path("r.html").stat().st_size < 1 << 20
    browser.open("r.html")
    assert browser.texts("#totals .card")[::4] == ["20,000errors", "20,003frames"]
    browser.press("j", "Enter")
    assert browser.texts(".members > p") == ["The first 250 are listed. glvet check prints them all."]
    assert browser.evaluate("timeline.calls.reduce((a, b) => a + b) === data.calls")


@pytest.mark.parametrize("arguments, expected", [
    (["absent.jsonl", "-o", "old.html"], "No such file"),
    (["broken.jsonl", "-o", "old.html"], "broken.jsonl: line 2"),
    (["t.jsonl", "-o", "no/r.html"], "cannot write"),
    (["t.jsonl", "-o", "./t.jsonl"], "would overwrite"),
    (["t.jsonl"], "-o"),
])
def test_a_mistake_gets_one_line_and_destroys_nothing(trace, arguments, expected):
    header, rest = trace.read_text().split("\n", 1)
    Path("t.jsonl").write_text(trace.read_text())
    Path("broken.jsonl").write_text(f"{header}\nnonsense\n{rest}")
    Path("old.html").write_text("precious")
    result = glvet("report", *arguments)
    assert result.returncode == 2 and result.stderr.count("\n") == 1 and expected in result.stderr
    assert Path("old.html").read_text() == "precious" and Path("t.jsonl").read_text() == trace.read_text()


@pytest.mark.parametrize("last_line, notice", [
    ({"fn": "glFinish", "args": {}, "unfinished": True}, "The program ended inside call"),
    ({"fact": "stop", "reason": "out of memory"}, "The rest was not checked: out of memory."),
])
def test_a_run_that_ended_early_is_only_legal_so_far(browser, trace, last_line, notice):
    Path("t.jsonl").write_text(trace.read_text() + json.dumps(last_line) + "\n")
    glvet("report", "t.jsonl", "-o", "r.html", "--replay-seconds", "0",
          "--disable", f"end-without-begin,image-region-bounds,{SHADER_RULE}", check=True)
    browser.open("r.html")
    assert browser.texts("#notices .notice")[0].startswith(notice)
    assert set(browser.texts("#targets .badge")) == {"blocked", "legal so far"}


def test_an_error_of_transform_feedback_has_its_objects_history(browser):
    def call(fn, **args):
        return {"fn": fn, "args": args}

    lines = [{"format": "glvet", "version": 1}, {"fact": "context", "id": 1, "share_group": 1, "major": 4, "minor": 5},
             {"fact": "current", "context": 1}, call("glGenTransformFeedbacks", n=1, ids=[7]),
             call("glBindTransformFeedback", target="GL_TRANSFORM_FEEDBACK", id=7),
             call("glBindBufferBase", target="GL_TRANSFORM_FEEDBACK_BUFFER", index=0, buffer=0),
             call("glPauseTransformFeedback")]
    Path("t.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))
    glvet("report", "t.jsonl", "-o", "r.html", "--replay-seconds", "0", check=True)
    browser.open("r.html")
    entry, = browser.texts("#finding-list .entry")
    assert "transform-feedback-order" in entry
    assert re.search("History of transform feedback 7.*glGenTransformFeedbacks.*glBindBufferBase", entry, re.DOTALL)
