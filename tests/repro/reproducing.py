"""Makes a reproducer, builds it as its heading says, and runs it."""

import importlib
import json
import re
import sys
from pathlib import Path

import harness

sys.path.append(str(harness.SOURCE / "tests/differential"))
calls = importlib.import_module("calls")
compare = importlib.import_module("compare")


MOST_CALLS = 120  # a stack may have 64 entries, and the programs of a pipeline stay whole
CONTEXT = {"fact": "context", "id": 1, "share_group": 1, "major": 2, "minor": 1}
WINDOW = {"fact": "surface", "id": 1, "handle": 5, "window": True, "width": 64, "height": 64, "red_bits": 8,
          "green_bits": 8, "blue_bits": 8, "double_buffered": True}
CURRENT = {"fact": "current", "context": 1, "draw": 1, "read": 1}


def call(fn, **args):
    return {"fn": fn, "args": args}


def write_trace(*lines, program="game", surface=WINDOW):
    header = {"format": "glvet", "version": 1, "program": program}
    lines = [header, CONTEXT, surface, CURRENT, *lines]
    Path("t.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))


class Reproducer:
    def __init__(self, trace, number, *options):
        self.made = harness.glvet("repro", trace, "--call", number, "-o", "repro.c", *options)
        assert self.made.returncode == 0, self.made.stderr
        self.source = Path("repro.c").read_text(encoding="utf-8")
        self.calls = int(re.search(r"with (\d+) call", self.made.stderr)[1])
        built = harness.run("gcc", "-Wall", "-Werror", "-trigraphs", "repro.c", "-lEGL", "-lGL", "-o", "repro")
        assert built.returncode == 0, built.stderr + self.source

    def error(self, env=None):
        """What the driver raises, with no glvet."""
        result = harness.run("./repro", env={"LP_NUM_THREADS": "0", **(env or {})})
        told = re.fullmatch(r"call \d+, \w+: (\w+) \(0x\w+\)\n", result.stdout)
        return told[1] if told and result.returncode == 0 else f"status {result.returncode}, {result.stderr}"

    def findings(self, *options, env=None):
        return harness.first_lines(harness.glvet("run", *options, "--", "./repro", env=env).stderr)

    def rules(self, *options, env=None):
        return harness.rule_ids("\n".join(self.findings(*options, env=env)))


def errors_by_rule(family, context, count):
    """Traces a sweep of the differential test. Gives for each rule a call at which Mesa raised its error: a
    late one, which has much history, and if possible one that broke no other rule."""
    folder = Path(f"{family}-{context}").resolve()
    folder.mkdir()
    trace = folder / "trace.jsonl.zst"
    compare.sweep(family, context, folder, count=count, trace=trace)
    broken = {}
    for finding in harness.json_lines(folder / "findings.jsonl"):
        if finding["severity"] == "error":
            broken.setdefault(finding["n"], []).append(finding)
    best = {}
    for call in harness.calls(trace):
        findings = broken.get(call["n"], [])
        for finding in findings:
            rival = best.get(finding["rule"])
            if call.get("error") in finding["codes"] and (not rival or len(findings) <= rival[0]):
                best[finding["rule"]] = len(findings), call
    return trace, {rule: call for rule, (_, call) in best.items()}


def reproduce_rules(family, context, count, seen):
    """Reproduces a call for each rule that is not yet in `seen`. Returns what went wrong."""
    trace, chosen = errors_by_rule(family, context, count)
    failures = []
    for rule in sorted(chosen.keys() - seen):
        seen.add(rule)
        call = chosen[rule]
        reproducer = Reproducer(trace, call["n"])
        error = reproducer.error(compare.driver_variables(family, context))
        if error != call["error"] or reproducer.calls > MOST_CALLS:
            failures.append(f"{rule}, call {call['n']} of {trace}: {error} after {reproducer.calls} calls")
    return failures


def mesa_contexts(family):
    return [context for context in calls.load_family(family).CONTEXTS if context in calls.MESA]
