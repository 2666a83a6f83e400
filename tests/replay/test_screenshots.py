"""A replayed frame equals the window of the program that was traced and killed, pixel for pixel."""

from pathlib import Path

import pytest

import harness
from screenshots import FLUSH, SWAP, assert_replay_shows, screenshot_after

SAVERS = "/usr/libexec/xscreensaver"

PROGRAMS = {
    "glxgears": ["glxgears"],
    "es2gears": ["es2gears_x11"],
    "glblur": [f"{SAVERS}/glblur", "-geometry", "320x240", "-delay", "0"],
    "noof": [f"{SAVERS}/noof", "-geometry", "320x240", "-delay", "0"],
}

SCENES = """single-buffered multisampled srgb srgb-unasked multisampled-srgb alpha resized front-buffer x-font
    threads inherited client-arrays mixed-arrays array-elements mapped persistent pixel-buffers""".split()

# With Mesa 25 and no GPU, an X server has only plain configs.
SPECIAL_CONFIGS = {"multisampled": "multisampling", "srgb": "sRGB", "multisampled-srgb": "multisampling and sRGB",
                   "accumulation": "an accumulation buffer"}


def screenshot_of(scene):
    try:
        return screenshot_after([harness.PROGRAMS / "replay_scenes", scene])
    except AssertionError:
        if scene in SPECIAL_CONFIGS and Path("output").read_text(errors="replace").startswith("no such config"):
            pytest.skip(f"the driver lacks a GLX config with {SPECIAL_CONFIGS[scene]}")
        raise


@pytest.mark.parametrize("name", PROGRAMS)
def test_program(display, name):
    frame_end = FLUSH if name == "noof" else SWAP
    assert_replay_shows(screenshot_after(PROGRAMS[name], 30, frame_end), frame_end=frame_end)


@pytest.mark.parametrize("name", SCENES)
def test_scene(display, name):
    assert_replay_shows(screenshot_of(name), candidates=1)


def test_accumulation(display):
    """The player keeps this buffer itself, and rounds to sRGB exactly where the driver approximates."""
    assert_replay_shows(screenshot_of("accumulation"), candidates=1, tolerance=1)
