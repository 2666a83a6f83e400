"""Programs that probe the driver in a process of their own: the trace that was asked for replays their window."""

import os
import shutil
import signal
import sys
from pathlib import Path

import pytest

from harness import SOURCE
from offline import output, own_home, started

sys.path.insert(0, str(SOURCE / "tests/replay"))
from screenshots import TRACE, assert_replay_shows, largest_window, wait_until  # noqa: E402

pytestmark = pytest.mark.usefixtures("display")

SCENES = SOURCE / "tests/programs/scenes"
ORANGE = (255, 128, 0)

PAGE = """<canvas id="canvas"></canvas><script>
const gl = canvas.getContext("webgl");
gl.clearColor(1, 128 / 255, 0, 1);
gl.clear(gl.COLOR_BUFFER_BIT);
</script>"""


def shows_orange():
    try:
        return any(colour == ORANGE and count > 1000 for count, colour in largest_window().getcolors(2**24))
    except Exception:  # there is no window yet, or it is not mapped
        return False


def assert_trace_replays_window(*command):
    with started("--trace", TRACE, "--", *command) as process:
        wait_until(lambda: process.poll() is not None or shows_orange(), "the picture")
        assert process.poll() is None, output()
        # The first child is the program, and the others are helpers.
        program = int(Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()[0])
        os.kill(program, signal.SIGSTOP)
        screenshot = largest_window()
        os.kill(program, signal.SIGKILL)
        process.wait(timeout=100)
    assert " traces:\n" in output()
    assert_replay_shows(screenshot)


def test_firefox():
    with own_home("firefox-esr"):
        Path("page.html").write_text(PAGE)
        Path("profile").mkdir()
        shutil.copy(SCENES / "user.js", "profile")
        assert_trace_replays_window("firefox-esr", "--profile", "profile", "--width", 640, "--height", 480, "page.html")


def test_godot():
    with own_home("godot3"):
        for name in "project.godot", "main.tscn":
            shutil.copy(SCENES / name, ".")
        assert_trace_replays_window("godot3", "--audio-driver", "Dummy", "--path", ".")
