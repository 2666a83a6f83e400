"""The defaults and the values that `glvet state` lists are those of the real driver."""

from comparison import LOOK, POOL, compare


def test_the_defaults_are_the_drivers():
    bind = ["glBindTexture(GL_TEXTURE_2D, 1)", "glBindTexture(GL_TEXTURE_RECTANGLE, 2)"]
    assert min(compare([LOOK, *bind, LOOK])) > 250


def test_each_call_sets_what_the_driver_says():
    lines = [line for start in range(0, len(POOL), 12) for line in [*POOL[start:start + 12], LOOK]]
    tracking = ["glEnable(GL_LIGHT2)",
                "glColorMaterial(GL_BACK, GL_EMISSION)", "glColor3f(1, 0, 0)", "glEnable(GL_COLOR_MATERIAL)", LOOK,
                "glColorMaterial(GL_FRONT_AND_BACK, GL_AMBIENT_AND_DIFFUSE)", "glColor3f(0, 1, 0)", LOOK,
                "glDisable(GL_COLOR_MATERIAL)", "glColor3f(0, 0, 1)", LOOK]
    assert len(compare(lines + tracking)) > 10
