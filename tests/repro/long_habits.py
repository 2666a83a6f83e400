"""Findings about what a program does in each of many frames."""

import pytest

import harness
from reproducing import Reproducer


@pytest.mark.parametrize("scene, rule", [("leak", "object-leak"), ("rebuild", "shader-rebuilt")])
def test_habit_shows_again(scene, rule):
    harness.glvet("run", "--trace", "t.jsonl", "--findings", "f.jsonl", "--", harness.PROGRAMS / "content_scenes",
                  scene, env={"LP_NUM_THREADS": "0"})
    number = next(each["n"] for each in harness.json_lines("f.jsonl") if each["rule"] == rule)
    assert rule in harness.rule_ids("\n".join(Reproducer("t.jsonl", number).findings()))
