"""Each cause again, asked for one call at a time."""

import pytest

from harness import require_es1
from scenes import misjudged, play_all
from stage import CONTEXTS, Stage, answer


@pytest.mark.parametrize("style", CONTEXTS)
def test_each_cause_by_its_call(style):
    if style == "es1":
        require_es1()
    stage = Stage(style)
    expected = play_all(stage)
    path = stage.write()
    assert misjudged(expected, {draw: answer(path, "--call", draw) for draw in expected}) == {}
