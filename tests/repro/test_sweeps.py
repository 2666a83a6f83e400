"""Errors from the beginning of a sweep are reproduced. slow_rules.py does so for every rule."""

import pytest

import reproducing


def test_rules_of_one_sweep_are_reproduced():
    seen = set()
    assert reproducing.reproduce_rules("texture_state", "es3", 300, seen) == []
    assert len(seen) > 3


@pytest.mark.parametrize("context", ["core", "es3"])
def test_errors_of_transform_feedback_are_reproduced(context):
    seen = set()
    assert reproducing.reproduce_rules("transform_feedback", context, 1500, seen) == []
    assert {f"transform-feedback-{name}" for name in ("order", "active", "draw", "buffer-missing")} <= seen
