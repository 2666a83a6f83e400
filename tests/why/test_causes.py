"""Each cause, for each way to draw, among tests that are on and innocent."""

import pytest

from harness import require_es1
from scenes import misjudged, play_all
from stage import CONTEXTS, Stage, verdicts


@pytest.mark.parametrize("style, samples", [*((style, 0) for style in CONTEXTS), ("core", 4), ("es2", 4)])
def test_each_cause_in_one_frame(style, samples):
    if style == "es1":
        require_es1()
    stage = Stage(style, samples)
    if samples and "this driver's nearest" in stage.replay().stderr:
        pytest.skip("the driver has no multisampled pbuffer")
    expected = play_all(stage)
    assert misjudged(expected, verdicts(stage)) == {}
