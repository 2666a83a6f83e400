"""The judge against piglit's compiler tests, with no driver. docs/accuracy.md has the counts that this prints."""

import collections

import pytest

import glslparser
from judging import Judge

pytestmark = pytest.mark.skipif(not glslparser.PROFILE.exists(), reason="piglit is not installed")

# Tests that piglit calls valid and the specifications do not.
CITED = {
    "tests/spec/glsl-1.50/compiler/uniforms.geom":
        "GLSL 1.50 §3.3: a shader with no #version is in 1.10, which has no geometry stage",
    "tests/glslparsertest/glsl2/tex_rect-03.frag":
        "GLSL 1.10 §3.3: it requires an extension FAIL unless the driver has rectangles, which it does not ask for",
}


def tally(cases):
    """The counts by validity and verdict, and the valid tests that were refused."""
    counts, refused = collections.Counter(), {}
    with Judge() as judge:
        for case in cases:
            judgement = case.judge(judge)
            counts["valid" if case.is_valid else "invalid", judgement.verdict] += 1
            if case.is_valid and judgement.verdict == "refused" and case.path not in CITED:
                refused[case.path] = [remark.message for remark in judgement.remarks]
    print(sorted(counts.items()))
    return counts, refused


def share_refused(counts, validity):
    return counts[validity, "refused"] / sum(count for (each, _), count in counts.items() if each == validity)


def test_written_tests_without_extensions():
    counts, refused = tally(case for case in glslparser.cases() if case.is_written and not case.extensions)
    assert refused == {}
    assert share_refused(counts, "invalid") >= 0.95
    assert share_refused(counts, "valid") <= 0.01


@pytest.mark.parametrize("is_written", [True, False], ids=["written with extensions", "generated"])
def test_no_false_error(is_written):
    counts, refused = tally(case for case in glslparser.cases()
                            if case.is_written == is_written and (case.extensions or not is_written))
    assert refused == {}
    assert counts["valid", "valid"] > 0
