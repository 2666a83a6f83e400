"""Failed EGL and GLX calls on the real driver: a mistake gets its cause, and a probe gets nothing."""

import re

import pytest

import harness


@pytest.fixture(scope="module")
def server():
    with harness.x_server() as display:
        yield {"DISPLAY": display}


def findings(system, scene, env=None):
    """The first lines, which are the same from the trace. The program must fare as it does without glvet."""
    command = [harness.PROGRAMS / f"winsys_{system}", scene]
    bare = harness.run(*command, env=env)
    live = harness.glvet("run", "--trace", "t.jsonl", "--", *command, env=env)
    assert (live.returncode, live.stdout) == (bare.returncode, bare.stdout)
    assert harness.first_lines(harness.glvet("check", "t.jsonl").stderr) == harness.first_lines(live.stderr)
    return harness.first_lines(live.stderr)


@pytest.mark.parametrize("scene, rule, cause", [
    ("context_on_two_threads", "current-on-other-thread", r"context is .* thread 1 .* eglMakeCurrent at call \d"),
    ("surface_on_two_threads", "current-on-other-thread", "surface is current .* thread 1"),
    ("thread_ends_with_context", "current-on-other-thread", "context is current .* thread 2"),
    ("other_config", "surface-mismatch", "another config than the context"),
    ("release_with_surface", "surface-mismatch", "a surface is given, but no context"),
    ("destroyed_context", "handle-destroyed", r"context was destroyed by eglDestroyContext at call \d"),
    ("surface_destroyed_twice", "handle-destroyed", "surface was already destroyed by eglDestroySurface"),
    ("terminated_display", "display-not-initialized", r"terminated by eglTerminate at call \d"),
    ("initialized_again", "handle-destroyed", "context was destroyed by eglTerminate"),
    ("swap_on_worker", "surface-not-current", "surface is current on thread 1"),
    ("swap_after_release", "surface-not-current", "no context is current"),
    ("early_interval", "surface-not-current", "eglSwapInterval: .* no context is current"),
])
def test_a_mistake_in_egl_gets_its_cause(scene, rule, cause):
    [line] = findings("egl", scene)
    assert re.search(rf"^glvet: warning: .*{cause}.*\[{rule}\]$", line)


@pytest.mark.parametrize("scene, rule, cause", [
    ("context_on_two_threads", "current-on-other-thread", "thread 1 .* glXMakeContextCurrent at call"),
    ("destroyed_context", "handle-destroyed", "context was destroyed by glXDestroyContext"),
    ("destroyed_drawable", "handle-destroyed", "drawable was destroyed by glXDestroyPbuffer"),
    ("release_with_drawable", "surface-mismatch", "a drawable is given, but no context"),
])
def test_a_mistake_in_glx_gets_its_cause_before_xlib_ends_the_program(server, scene, rule, cause):
    [line] = findings("glx", scene, server)
    assert re.search(rf"^glvet: warning: .*{cause}.*\[{rule}\]$", line)


@pytest.mark.parametrize("scene", ["probes", "hand_over"])
def test_a_right_egl_program_is_silent(scene):
    assert findings("egl", scene) == []


@pytest.mark.parametrize("scene", ["probes", "hand_over", "second_connection"])
def test_a_right_glx_program_is_silent(server, scene):
    assert findings("glx", scene, server) == []
