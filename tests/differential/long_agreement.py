"""Every family's whole sweep, in every context."""

import collections
import concurrent.futures
import os
import warnings

import pytest

import calls
from agreement import FAMILIES, agreed_sweep, contexts_of

COPIES = ("glCopyTex", "glCopyMultiTex")


def sweeps_in(among):
    return [(name, context) for name in FAMILIES for context in contexts_of(name, among)]


def tally(name, context, folder):
    verdicts, excused = agreed_sweep(name, context, folder)
    return excused, collections.Counter(calls=len(verdicts), refused=sum(bool(each.error) for each in verdicts),
                                        copies=sum(each.fn.startswith(COPIES) for each in verdicts),
                                        excused=excused.total())


@pytest.fixture(scope="module")
def sweeps(request, tmp_path_factory):
    """The sweeps that were selected, which run on all cores."""
    chosen = [item.callspec.params["sweep"] for item in request.session.items
              if item.function is test_agrees_with_the_oracle]
    pool = concurrent.futures.ThreadPoolExecutor(os.cpu_count())
    yield {sweep: pool.submit(tally, *sweep, tmp_path_factory.mktemp("-".join(sweep))) for sweep in chosen}
    pool.shutdown(cancel_futures=True)


@pytest.mark.parametrize("sweep", sweeps_in(calls.WEBGL) + sweeps_in(calls.MESA), ids="-".join)
def test_agrees_with_the_oracle(sweep, sweeps):
    sweeps[sweep].result()


def totals(sweeps, among):
    """What the departures excused, and the figures."""
    if any(sweep not in sweeps for sweep in sweeps_in(among)):
        pytest.skip("not every sweep was selected")
    results = [sweeps[sweep].result() for sweep in sweeps_in(among) if not sweeps[sweep].exception()]
    return [sum((result[part] for result in results), collections.Counter()) for part in (0, 1)]


def test_the_sweeps_are_large_enough(sweeps):
    _, figures = totals(sweeps, calls.MESA)
    print(f"\nMesa: {dict(figures)}")
    assert figures["calls"] >= 100_000
    assert figures["copies"] >= 20_000
    print(f"Chromium: {dict(totals(sweeps, calls.WEBGL)[1])}")


def test_every_departure_is_cited(sweeps):
    """Which departures are needed depends on the oracles' versions, so an idle one is only a warning."""
    excused, _ = totals(sweeps, calls.MESA + calls.WEBGL)
    for name in FAMILIES:
        for departure in getattr(calls.load_family(name), "DEPARTURES", []):
            assert departure.citation, departure.what
            if not excused[departure.what]:
                warnings.warn(f"{name}: nothing needed the departure {departure.what!r}")
