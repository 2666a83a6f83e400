"""Games and benchmarks run under the layer as they do bare."""

import pytest

from playing import supertuxkart
from real_programs import runs_without_false_errors

pytestmark = pytest.mark.usefixtures("display")

GLMARK_SCENES = ["build:use-vbo=false", "texture:texture-filter=mipmap", "desktop:effect=blur",
                 "buffer:update-method=map", "shadow", "refract", "ideas", "jellyfish"]


def test_neverball():
    runs_without_false_errors("/usr/games/neverball", frames=30)


def test_openarena():
    settings = {"net_enabled": 0, "r_fullscreen": 0, "r_mode": 3}
    words = [word for name, value in settings.items() for word in ("+set", name, value)]
    runs_without_false_errors("/usr/games/openarena", *words, "+map", "oa_dm1", frames=120)


@pytest.mark.parametrize("program", ["glmark2", "glmark2-es2"])
def test_glmark(program):
    scenes = [word for scene in GLMARK_SCENES for word in ("-b", scene + ":nframes=3")]
    runs_without_false_errors(program, "--size", "320x240", "--run-forever", *scenes,
                              frames=4 * len(GLMARK_SCENES))


def test_supertuxkart():
    runs_without_false_errors(*supertuxkart(), frames=200, until='"fn":"glDrawElementsInstanced')
