"""A replayed frame of each large program equals its window, pixel for pixel."""

import pytest

from playing import supertuxkart
from screenshots import assert_replay_shows, screenshot_after

GLMARK = ["--size", "320x240", "-b", "buffer:update-method=map:duration=0.5", "-b", "desktop:duration=0.5",
          "-b", "shadow:duration=1000"]

# Each command, and the frames after which it is in the midst of its work.
GAMES = {
    "neverball": (["/usr/games/neverball"], 12),
    "openarena": (["/usr/games/openarena", "+set", "net_enabled", "0", "+set", "r_mode", "3", "+set",
                   "r_fullscreen", "0", "+map", "oa_dm1"], 120),
    "glmark2": (["glmark2", *GLMARK], 400),
    "glmark2-es2": (["glmark2-es2", *GLMARK], 400),
}


@pytest.mark.parametrize("name", GAMES)
def test_game(display, name):
    assert_replay_shows(screenshot_after(*GAMES[name]))


def test_supertuxkart(display):
    assert_replay_shows(screenshot_after(supertuxkart(), 45))
