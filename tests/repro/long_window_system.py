"""A finding on a call of EGL or GLX shows again in a program of EGL's."""

import pytest

import harness
from reproducing import Reproducer, call, write_trace

pytestmark = pytest.mark.usefixtures("display")


def findings_of(program, *arguments):
    harness.glvet("run", "--trace", "t.jsonl", "--findings", "f.jsonl", "--", harness.PROGRAMS / program, *arguments,
                  env={"LP_NUM_THREADS": "0"})
    return harness.json_lines("f.jsonl")


@pytest.mark.parametrize("program, scene, error", [
    ("winsys_egl", "surface_on_two_threads", "EGL_BAD_ACCESS"),
    ("winsys_egl", "thread_ends_with_context", "EGL_BAD_ACCESS"),
    ("winsys_egl", "release_with_surface", "EGL_BAD_MATCH"),
    ("winsys_egl", "surface_destroyed_twice", "EGL_BAD_SURFACE"),
    ("winsys_egl", "initialized_again", "EGL_BAD_CONTEXT"),
    ("winsys_egl", "swap_after_release", "EGL_BAD_SURFACE"),
    ("winsys_egl", "early_interval", "EGL_BAD_CONTEXT"),
    ("repro_window_system", "config_before_initialize", "EGL_NOT_INITIALIZED"),
    ("repro_window_system", "context_before_initialize", "EGL_NOT_INITIALIZED"),
    ("winsys_glx", "context_on_two_threads", "EGL_BAD_ACCESS"),
    ("winsys_glx", "destroyed_context", "EGL_BAD_CONTEXT"),
    ("winsys_glx", "destroyed_drawable", "EGL_BAD_SURFACE"),
    ("winsys_glx", "release_with_drawable", "EGL_BAD_MATCH"),
])
def test_misused_handle_fails_again(program, scene, error):
    [finding] = findings_of(program, scene)
    reproducer = Reproducer("t.jsonl", finding["n"])
    assert reproducer.error() == error
    assert reproducer.rules() == [finding["rule"]]


def test_wait_for_a_fence_of_egl():
    [finding] = findings_of("ordering_mistakes", "egl_wait", 0)
    reproducer = Reproducer("t.jsonl", finding["n"])
    assert reproducer.rules() == ["fence-not-flushed"]
    assert reproducer.calls == 2


def test_each_kind_of_leak():
    findings = findings_of("repro_window_system", "leaks")
    assert len(findings) == 3
    for finding in findings:
        [line] = Reproducer("t.jsonl", finding["n"]).findings()
        assert finding["message"].partition(":")[0] in line


def test_any_other_call_of_glx_becomes_a_query():
    write_trace({**call("glXCreateNewContext", dpy=1, config=9, render_type=0, share_list=0, direct=1), "result": 2},
                call("glXDestroyContext", dpy=1, ctx=2), call("glXIsDirect", dpy=1, ctx=2))
    reproducer = Reproducer("t.jsonl", 3)
    assert (reproducer.error(), reproducer.rules()) == ("EGL_BAD_CONTEXT", ["handle-destroyed"])
