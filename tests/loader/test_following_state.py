"""Contexts, threads and surfaces."""

import re

import pytest

from harness import calls, first_lines, json_lines, rule_ids
from scenes import MODES, TRACE, as_bare, facts


def test_contexts_move_between_threads_and_calls_keep_their_numbers():
    seen = set()
    for settings in MODES.values():
        errors = as_bare("threads", env={**settings, "GLVET_REPEAT": "1"}).stderr
        *copies, flush = first_lines(errors)
        assert len(copies) == 4 and all("glCopyTexSubImage2D" in line and "16" in line for line in copies)
        assert flush.endswith("[no-context]")
        seen.add(re.findall(r"call (\d+), frame", errors)[-1])
    numbers = [call["n"] for call in calls(TRACE)]
    assert numbers == list(range(1, len(numbers) + 1))
    assert seen == {str(len(numbers))}
    assert len({context["share_group"] for context in facts("context")}) == 1


@pytest.mark.parametrize("settings", MODES.values(), ids=MODES)
def test_a_resize_is_noticed_without_a_gl_call(display, settings):
    [finding] = first_lines(as_bare("resize", env=settings).stderr)
    assert "warning: glCopyTexSubImage2D" in finding and "20x30" in finding


def test_a_new_size_is_traced_before_the_first_draw_at_it(display):
    as_bare("resize")
    events = [line.get("fn") or line["width"] for line in json_lines(TRACE)
              if line.get("fact") == "surface" or line.get("fn") == "glClear"]
    assert events == [64, 128, "glClear", 20, "glClear"]


def test_a_single_buffered_window_has_frames(display):
    assert "frame 3: glCopyTexImage2D" in as_bare("single_buffered").stderr


def test_each_kind_of_glx_drawable_is_measured(display):
    assert not first_lines(as_bare("glx_drawables").stderr)
    surfaces = {each["id"]: (each["width"], each["height"], each["window"]) for each in facts("surface")}
    assert surfaces == {1: (64, 48, True), 2: (10, 11, True), 3: (20, 21, False), 4: (30, 31, False)}
    assert [(each["context"], each["draw"], each["read"]) for each in facts("current")] == [
        (1, 1, 1), (2, 2, 3), (1, 4, 4)]
    kinds = [line["fact"] for line in json_lines(TRACE) if "fact" in line]
    assert kinds[-2:] == ["current", "context_end"], "a destroyed context lives while it is current"


def test_a_context_made_current_behind_the_layers_back_is_found():
    [finding] = first_lines(as_bare("unseen_context").stderr)
    assert "warning: glCopyTexImage2D" in finding and "16x16" in finding


def test_an_osmesa_context_is_checked():
    assert rule_ids(as_bare("osmesa").stderr) == ["image-level"]
