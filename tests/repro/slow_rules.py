"""For each rule whose error Mesa raises too, the reproducer makes Mesa raise it without glvet."""

import pytest

import reproducing


@pytest.mark.parametrize("context", reproducing.calls.MESA)
def test_each_rule_is_reproduced(context):
    seen = set()
    failures = [failure for family in reproducing.calls.family_names()
                if context in reproducing.mesa_contexts(family)
                for failure in reproducing.reproduce_rules(family, context, 3000, seen)]
    print(f"{len(seen)} rules in {context}")
    assert failures == []
    assert len(seen) > 20
