"""Programs that probe the driver in a process of their own: the trace that was asked for replays their window."""

import os
import signal
import sys
from pathlib import Path

import pytest

from harness import SOURCE
from offline import output, own_home, started

sys.path.insert(0, str(SOURCE / "tests/replay"))
from screenshots import TRACE, assert_replay_shows, largest_window, wait_until  # noqa: E402

pytestmark = pytest.mark.usefixtures("display")

ORANGE = (255, 128, 0)

PAGE = """<canvas id="canvas"></canvas><script>
const gl = canvas.getContext("webgl");
gl.clearColor(1, 128 / 255, 0, 1);
gl.clear(gl.COLOR_BUFFER_BIT);
</script>"""

PREFERENCES = """
user_pref("webgl.force-enabled", true);
user_pref("gfx.webrender.all", true);
user_pref("browser.aboutwelcome.enabled", false);
user_pref("datareporting.policy.dataSubmissionEnabled", false);
user_pref("termsofuse.bypassNotification", true);
"""

PROJECT = """config_version=4
[application]
run/main_scene="res://main.tscn"
[display]
window/size/width=320
window/size/height=240
"""

SCENE = """[gd_scene load_steps=2 format=2]
[sub_resource type="SphereMesh" id=1]
[node name="Main" type="Spatial"]
[node name="Ball" type="MeshInstance" parent="."]
mesh = SubResource( 1 )
[node name="Sun" type="DirectionalLight" parent="."]
[node name="Camera" type="Camera" parent="."]
translation = Vector3( 0, 0, 3 )
[node name="Mark" type="ColorRect" parent="."]
margin_right = 40.0
margin_bottom = 40.0
color = Color( 1, 0.502, 0, 1 )
"""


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
        Path("profile/user.js").write_text(PREFERENCES)
        assert_trace_replays_window("firefox-esr", "--profile", "profile", "--width", 640, "--height", 480, "page.html")


def test_godot():
    with own_home("godot3"):
        Path("project.godot").write_text(PROJECT)
        Path("main.tscn").write_text(SCENE)
        assert_trace_replays_window("godot3", "--audio-driver", "Dummy", "--path", ".")
