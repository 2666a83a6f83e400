"""glvet's verdicts agree with Mesa's and Chromium's, and a check of the trace agrees with the live run."""

import collections
import shutil
import warnings

import pytest

import calls
import compare
import harness

FAMILIES = calls.family_names()
COPIES = ("glCopyTex", "glCopyMultiTex")


def contexts_of(name, among):
    return [context for context in calls.load_family(name).CONTEXTS if context in among]


@pytest.fixture(scope="module")
def tally():
    """What the sweeps so far have seen, for the tests at the end of this file."""
    return {"swept": set(), "excused": collections.Counter(),
            "figures": collections.defaultdict(collections.Counter)}


def assert_agreement(name, verdicts, tally):
    kinds, excused = compare.sort_out(name, verdicts)
    tally["swept"].add((name, verdicts[0].context))
    tally["excused"].update(excused)
    errors = sum(bool(verdict.error) for verdict in verdicts)
    oracle = "Chromium" if verdicts[0].context in calls.WEBGL else "Mesa"
    tally["figures"][oracle].update(calls=len(verdicts), refused=errors, excused=excused.total(),
                                    copies=sum(each.fn.startswith(COPIES) for each in verdicts))
    assert not kinds, compare.describe(verdicts, kinds)
    assert 0 < errors < len(verdicts), "a sweep needs both valid and invalid calls"


@pytest.mark.parametrize("name, context",
                         [(name, context) for name in FAMILIES for context in contexts_of(name, calls.MESA)])
def test_agrees_with_mesa_live_and_offline(name, context, tmp_path, tally):
    trace = tmp_path / "trace.jsonl.zst"
    verdicts = compare.sweep(name, context, tmp_path, trace=trace)
    assert_agreement(name, verdicts, tally)

    live = harness.first_lines((tmp_path / "stderr.txt").read_text(errors="replace"))
    offline = harness.glvet("check", "--repeat", trace)
    assert offline.returncode == 1
    assert harness.first_lines(offline.stderr) == live


@pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium")
@pytest.mark.parametrize("name, context",
                         [(name, context) for name in FAMILIES for context in contexts_of(name, calls.WEBGL)])
def test_agrees_with_chromium(name, context, tmp_path, tally):
    assert_agreement(name, compare.sweep(name, context, tmp_path), tally)


def require_swept(tally, among):
    if any((name, context) not in tally["swept"] for name in FAMILIES for context in contexts_of(name, among)):
        pytest.skip("not every sweep was run")


def test_the_sweeps_are_large_enough(tally):
    require_swept(tally, calls.MESA)
    for oracle, figures in tally["figures"].items():
        print(f"\n{oracle}: {dict(figures)}")
    assert tally["figures"]["Mesa"]["calls"] >= 100_000
    assert tally["figures"]["Mesa"]["copies"] >= 20_000


def test_every_departure_is_cited(tally):
    """Which departures are needed depends on the oracles' versions, so an idle one is only a warning."""
    require_swept(tally, calls.MESA + calls.WEBGL)
    for name in FAMILIES:
        for departure in getattr(calls.load_family(name), "DEPARTURES", []):
            assert departure.citation, departure.what
            if not tally["excused"][departure.what]:
                warnings.warn(f"{name}: nothing needed the departure {departure.what!r}")
