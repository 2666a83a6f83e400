"""Frames that are longer than `why` keeps in memory."""

import json

from stage import Trace, verdicts, why


def test_draws_are_followed_past_millions_of_rows():
    trace = Trace({"width": 8, "height": 4096})

    def paint(left, right, red):
        trace.glColor3f(red=red, green=1, blue=0)
        return trace.glRectf(x1=left, y1=-1, x2=right, y2=1)

    covered, halved, whole = paint(-1, -0.5, 0), paint(-0.5, 0, 0), paint(0, 0.5, 0)
    first = paint(-1, -0.75, 1)
    paint(-0.5, -0.25, 1)
    trace.glEnable(cap="GL_SCISSOR_TEST")
    trace.glScissor(x=7, y=0, width=1, height=4096)
    for _ in range(2500):
        trace.glClear(mask="GL_COLOR_BUFFER_BIT")
    trace.glDisable(cap="GL_SCISSOR_TEST")
    second = paint(-0.75, -0.5, 1)
    found = verdicts(trace)
    assert (found[covered]["cause"], found[covered]["calls"]) == ("overwritten", [first, second])
    assert found[halved]["cause"] == "visible" and "later calls cover 4,096 pixels" in found[halved]["notes"]
    assert found[whole]["cause"] == "visible" and len(found[whole]["notes"]) == 1


def test_a_frame_that_never_ends_is_examined_in_part():
    trace = Trace()
    for _ in range(100_000):
        clear = trace.glClear(mask="GL_COLOR_BUFFER_BIT")
    late = trace.glRectf(x1=-1, y1=-1, x2=1, y2=1)
    path = trace.write()
    result = why(path)
    assert result.returncode == 0 and f"the frame is examined only up to call {clear}," in result.stderr
    assert json.loads(why(path, "--call", late, "--json").stdout)["cause"] == "visible"


def test_a_pair_that_never_ends_is_given_up():
    trace = Trace()
    begin = trace.glBegin(mode="GL_POINTS")
    for _ in range(1_000_000):
        trace.glVertex2i(x=0, y=0)
    trace.glEnd()
    found = json.loads(why(trace.write(), "--call", begin, "--json").stdout)
    assert found["cause"] == "unknown" and "no glEnd within a million calls" in json.dumps(found)
