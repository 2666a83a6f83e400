"""The layer neither hangs nor ends a program, whatever its threads, its children and its memory do."""

import re

import pytest

from harness import LAYER, PROGRAMS, SOURCE, calls, glvet, rule_ids, run
from scenes import MODES, TRACE, TRACED, as_bare, facts, layered, library

in_every_mode = pytest.mark.parametrize("settings", MODES.values(), ids=MODES)


@in_every_mode
def test_gl_can_be_called_with_the_display_locked(display, settings):
    assert rule_ids(as_bare("display_lock", env=settings).stderr) == []


@in_every_mode
def test_a_handler_that_opens_a_page_may_wait_for_a_thread_that_calls_gl(settings):
    assert rule_ids(as_bare("locking_handler", env=settings).stderr) == []


def test_nothing_that_can_block_is_called_under_the_lock(display):
    settings = {**TRACED, "GLVET_FINDINGS": "findings", "GLVET_BACKTRACE": "on", "GLVET_WRITE_SUPPRESSIONS": "supp"}
    result = as_bare("everything", env=settings, preload=(LAYER, library("needy_system")))
    assert set(re.search("^waited: (.*)", result.stderr, re.MULTILINE)[1].split()) >= {
        "write", "open64", "recv", "madvise", "backtrace", "xcb_get_geometry_reply", "xcb_query_font_reply",
        "eglQuerySurface", "glGetError", "glGetIntegerv", "glCheckFramebufferStatus", "glGetProgramiv",
        "glGetBufferSubData", "glGetTexLevelParameteriv"}
    numbers = [call["n"] for call in calls(TRACE)]
    assert numbers == list(range(1, len(numbers) + 1))
    assert rule_ids(glvet("check", TRACE).stderr) == rule_ids(result.stderr)


@in_every_mode
def test_threads_that_switch_swap_fork_and_hold_locks(display, settings):
    result = as_bare("stress", env=settings)
    assert rule_ids(result.stderr) == ["image-level"] and "1 error (64 times), 0 warnings" in result.stderr
    if settings == TRACED:
        assert "1 error (64 times), 0 warnings" in glvet("check", TRACE).stderr


@in_every_mode
def test_a_name_that_one_thread_deletes_as_another_generates_it_belongs_to_the_new_texture(settings):
    result = as_bare("name_again", env={**settings, "force_gl_names_reuse": "true"})
    if result.stdout != "same name\n":
        pytest.skip("the driver does not give a deleted name again")
    assert rule_ids(result.stderr) == []
    if settings == TRACED:
        assert rule_ids(glvet("check", TRACE).stderr) == []
        assert re.fullmatch("glvet: played [^\n]*\n", glvet("replay", TRACE).stderr)


@in_every_mode
@pytest.mark.parametrize("last", ["plain", "signal"])
def test_exit_is_safe_in_clones_and_signal_handlers(settings, last):
    result = layered("bare_exits", last, env=settings)
    assert (result.returncode, result.stdout) == (7 if last == "signal" else 0, "all left\n")
    assert result.stderr.count("glvet: 1 error, 0 warnings in ") == 1


def test_exit_makes_no_system_call_under_run():
    result = glvet("run", "--", PROGRAMS / "loader_bare_exits", "filter")
    assert (result.returncode, result.stdout) == (0, "all left\n")
    assert re.search(r"glvet: 1 error, 0 warnings in \d+ calls\n$", result.stderr)


@in_every_mode
@pytest.mark.parametrize("first", ["main", "other"])
def test_a_filter_that_forbids_opening_files_may_come_after_gl_has_started(settings, first):
    # Mesa opens the files of its cache on a thread of its own, whenever that gets to run.
    env = {**settings, "MESA_SHADER_CACHE_DISABLE": "true"}
    assert rule_ids(as_bare("late_filter", first, env=env).stderr) == ["image-level"]
    if settings == TRACED:
        assert rule_ids(glvet("check", TRACE).stderr) == ["image-level"]


def test_a_program_built_with_a_sanitizer_starts_and_is_checked():
    sources = [SOURCE / f"tests/{name}.c" for name in ("loader/programs/ways_out", "loader/scene", "support/headless")]
    run("cc", "-fsanitize=address", "-D_GNU_SOURCE", "-I", SOURCE, *sources, "-lEGL", "-lGL", "-o", "game", check=True)
    result = glvet("run", "./game", "return", env={"ASAN_OPTIONS": "detect_leaks=0"})
    assert (result.returncode, rule_ids(result.stderr)) == (3, ["image-level"]), result.stderr


def test_the_child_of_a_bare_fork_has_a_trace_of_its_own(tmp_path):
    as_bare("bare_fork")
    [child] = [path for path in tmp_path.glob("*.jsonl") if path.name != TRACE]
    assert [call["fn"] for call in calls(child)] == ["glColor3f"]


@pytest.mark.parametrize("mode", ["default", "traced"])
def test_out_of_memory_the_layer_says_so_once_and_goes_on_forwarding(display, mode):
    def starve(settings):
        return layered("everything", env={**MODES[mode], **settings}, preload=(library("scarce_memory"), LAYER))

    whole = starve({})
    count = int(re.search(r"^allocations: (\d+)", whole.stderr, re.MULTILINE)[1])
    for left in sorted({0, 1, 2, *(count - 2 - step ** 3 * count // 20 ** 3 for step in range(20))}):
        result = starve({"ALLOCATIONS_LEFT": str(left)})
        assert (result.returncode, result.stdout) == (0, whole.stdout), (left, result.stderr)
        assert result.stderr.count("glvet: out of memory; the program goes on") == 1, (left, result.stderr)
        summary = re.search(r"^glvet: \d+ error.*", result.stderr, re.MULTILINE)
        assert not summary or summary[0].endswith("the rest was not checked: out of memory")

    if mode == "traced":
        starve({"ALLOCATIONS_LEFT": str(count - 20)})
        assert [fact["reason"] for fact in facts("stop")] == ["out of memory"]
        assert "the rest was not checked: out of memory" in glvet("check", TRACE).stderr
