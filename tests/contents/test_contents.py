"""Undefined contents, leaks and rebuilds on the real driver, live and from the trace."""

import pytest

from harness import PROGRAMS, first_lines, glvet, rule_ids


def findings_of(scene):
    live = glvet("run", "--trace", "trace.jsonl", "--", PROGRAMS / "content_scenes", scene,
                 env={"LP_NUM_THREADS": "0", "OPENCL_LIBRARY": str(PROGRAMS / "libpretend_opencl.so")})
    assert live.returncode == 0, live.stderr
    offline = glvet("check", "trace.jsonl")
    assert first_lines(offline.stdout + offline.stderr) == first_lines(live.stderr)
    return live.stderr


@pytest.mark.parametrize("scene, rules", [
    ("never_written", {"image-never-written"}),
    ("rebuild", {"shader-rebuilt"}),
    ("passed_over", set()),
    ("exported", set()),
    ("beside_opencl", set()),
])
def test_a_scene_gets_just_its_rules(scene, rules):
    assert set(rule_ids(findings_of(scene))) == rules


def test_a_leak_is_reported_at_the_place_that_makes_it():
    output = findings_of("leak")
    assert rule_ids(output) == ["object-leak"]
    assert "at new_texture" in output
