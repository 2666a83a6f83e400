"""The beginnings of some of the sweeps of long_agreement.py, which take in every family and every context."""

import pytest

from agreement import FAMILIES, agreed_sweep, contexts_of
from calls import MESA

SAMPLE = [("copy", "webgl1"), ("copy_float", "webgl2"), ("copy", "es2")]
for turn, family in enumerate(FAMILIES):
    contexts = contexts_of(family, MESA)
    SAMPLE += [(family, contexts[turn % len(contexts)])] if contexts else []


@pytest.mark.parametrize("name, context", SAMPLE)
def test_agrees_with_the_oracle(name, context, tmp_path):
    agreed_sweep(name, context, tmp_path, count=1000)
