"""Passing piglit tests from all over its suite read back the same pixels in replay as they did live."""

import collections
import itertools
import os
import random
import sys
from pathlib import Path

import harness

sys.path.insert(0, str(harness.SOURCE / "tests/piglit"))
import piglit  # noqa: E402

SAMPLE_SIZE = int(os.environ.get("GLVET_PIGLIT_SAMPLE", 300))
SEED = int(os.environ.get("GLVET_PIGLIT_SEED", 4))
LONGEST_SECONDS = 10


def candidates():
    """Takes one test from each group, such as an extension's, in turn, and no program more than twice."""
    tests = piglit.thin_out(piglit.all_tests(), 2)
    random.Random(SEED).shuffle(tests)
    seen = collections.Counter()

    def turn(test):
        group = tuple(test.name.split("@")[:-1][:2])
        seen[group] += 1
        return seen[group]

    return sorted(tests, key=turn)


def replay(test):
    """What the replay says, or None for a test that does not pass or reads nothing back."""
    trace = Path("t.jsonl.zst").resolve()
    layer = [harness.GLVET, "run", "--trace", trace, "--"]
    trace.unlink(missing_ok=True)
    if piglit.run(test, layer, timeout=LONGEST_SECONDS)[""] != "pass" or not trace.exists():
        return None
    result = harness.glvet("replay", "--verify", trace, env={"DISPLAY": ""})
    return None if "compared 0 reads" in result.stderr else result.stderr


def test_pixels_read_back_are_the_same(display):
    outcomes = ((test.name, said) for test in candidates() if (said := replay(test)) is not None)
    sample, different = 0, []
    for name, said in itertools.islice(outcomes, SAMPLE_SIZE):
        sample += 1
        if ", 0 different" not in said:
            different.append(name)
            print(f"{name}, number {sample} of the sample:\n{said}", flush=True)
    print(f"{sample - len(different)} of {sample} tests read back the same")
    assert sample == SAMPLE_SIZE
    assert len(different) <= sample // 50, different
