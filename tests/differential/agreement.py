"""What must hold for a sweep: glvet's verdicts are the oracle's, and a check of the trace agrees with the live run."""

import re
import shutil

import pytest

import calls
import compare
import harness

FAMILIES = calls.family_names()

SHADER_RULES = harness.SOURCE / "validators/shader/rules.def"


def late_ones_last(lines):
    """Live, a finding about shader source may come after those of later calls."""
    late = tuple(f"[{rule}]" for rule in re.findall(r'RULE\(\w+, "(.*?)"', SHADER_RULES.read_text()))
    return sorted(lines, key=lambda line: line.endswith(late))


def contexts_of(name, among):
    return [context for context in calls.load_family(name).CONTEXTS if context in among]


def agreed_sweep(name, context, folder, count=None):
    """Gives the verdicts, and how many of them each departure excused."""
    if context in calls.WEBGL and not shutil.which("chromium"):
        pytest.skip("needs Chromium")
    if context == "es1":
        harness.require_es1()
    trace = folder / "trace.jsonl.zst" if context in calls.MESA else None
    verdicts = compare.sweep(name, context, folder, count=count, trace=trace)
    kinds, excused = compare.sort_out(name, verdicts)
    assert not kinds, compare.describe(verdicts, kinds)
    assert 0 < sum(bool(each.error) for each in verdicts) < len(verdicts), "a sweep needs valid and invalid calls"
    if trace:
        live = harness.first_lines((folder / "stderr.txt").read_text(errors="replace"))
        offline = harness.glvet("check", "--repeat", trace)
        assert offline.returncode == 1
        assert late_ones_last(harness.first_lines(offline.stderr)) == late_ones_last(live)
    return verdicts, excused
