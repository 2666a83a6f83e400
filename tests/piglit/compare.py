"""Runs piglit's tests bare and under the layer, and compares their results, and glvet's errors with Mesa's.

    PYTHONPATH=tests/support python3 tests/piglit/compare.py [--match REGEX] [--variants N]

Each outcome is kept in the build folder, so a run can be stopped and taken up again. Bare results are kept
for good, and the others for as long as the layer stays the same."""

import argparse
import collections
import concurrent.futures
import hashlib
import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

import harness
import piglit
from departures import is_departure
from registry import REGISTRY

STORE = harness.BUILD / "piglit"
VARIANTS = 3
TIMEOUT = 30

# The functions of GL and ES proper, in any spelling.
CORE = {function.name for function in REGISTRY.functions
        if (where := REGISTRY.canonical(function).availability).gl or where.gles1 or where.gles2}


class Store:
    """A dictionary in a file that only grows."""

    def __init__(self, name):
        STORE.mkdir(exist_ok=True)
        self.path = STORE / f"{name}.jsonl"
        lines = self.path.read_text().splitlines() if self.path.exists() else []
        self.entries = dict(json.loads(line) for line in lines if line.endswith("]"))

    def get(self, key, compute):
        if key not in self.entries:
            self.entries[key] = compute()
            with self.path.open("a") as file:
                file.write(json.dumps([key, self.entries[key]]) + "\n")
        return self.entries[key]


def run_under_layer(test, folder, timeout, *options):
    """Gives the test's results, and its error findings."""
    path = folder / "findings.jsonl"
    path.unlink(missing_ok=True)
    prefix = [harness.GLVET, "run", "--findings", path, "--repeat", *options, "--"]
    results = piglit.run(test, prefix, timeout=timeout)
    lines = path.read_text(errors="replace").splitlines() if path.exists() else []
    findings = [json.loads(line) for line in lines if line.endswith("}")]
    return results, [finding for finding in findings if finding.get("severity") == "error"]


def refused_calls(trace):
    """The calls at which Mesa raised an error, by number."""
    with subprocess.Popen(["zstdcat", "-f", trace], stdout=subprocess.PIPE) as reader:
        lines = [json.loads(line) for line in reader.stdout if b'"error":' in line]
    return {line["n"]: line for line in lines if "fn" in line}


def was_refused(number, refused):
    """Between glBegin and glEnd the driver cannot be asked, so that an error there shows at glEnd."""
    later = number if number in refused else min((n for n in refused if n > number), default=None)
    return later == number or (later is not None and refused[later]["fn"] in ("glEnd", "glCallList"))


def is_counted(finding):
    return finding["fn"] in CORE and "GL_OUT_OF_MEMORY" not in finding["codes"]


def disagreements(findings, refused):
    """One example of each false and each missed error."""
    examples = {}
    for finding in findings:
        if finding["rule"] == "driver-error":
            kind = "missed" if is_counted(finding) else None
            text = f"{finding['call']}: {finding['message']}"
        else:
            kind = None if was_refused(finding["n"], refused) else "false"
            text = finding["message"]
        if kind:
            examples.setdefault((kind, finding["fn"], finding["rule"]), text)
    return [{"kind": kind, "fn": fn, "rule": rule, "text": text}
            for (kind, fn, rule), text in examples.items()]


def compare(test, bare, timeout):
    """The second run asks Mesa after every call, and is traced when there are verdicts to compare."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        results, verdicts = run_under_layer(test, folder, timeout, "--driver-errors", "off")
        # A test that is unsteady by itself has no result to keep.
        changed = results != bare and all(piglit.run(test, timeout=timeout) == bare for _ in range(3))
        trace = folder / "trace.jsonl.zst"
        _, findings = run_under_layer(test, folder, timeout, *(["--trace", trace] if verdicts else []))
        refused = refused_calls(trace) if verdicts else {}
    faults = disagreements(findings, refused)
    if changed:
        differing = sorted(set(results.items()) ^ set(bare.items()))
        text = f"bare {bare['']}: {differing}"[:400]
        faults.append({"kind": "changed", "fn": "", "rule": "", "text": text})
    counted = [finding for finding in findings if is_counted(finding)]
    missed = {finding["n"]: finding["fn"] for finding in counted if finding["rule"] == "driver-error"}
    calls = {finding["n"]: finding["fn"] for finding in counted if was_refused(finding["n"], refused)} | missed
    return {"faults": faults, "figures": {"refused calls": len(calls), "missed calls": len(missed),
                                          "refused functions": len(set(calls.values())),
                                          "missed functions": len(set(missed.values()))}}


def outcomes(tests, timeout, jobs):
    """Yields each test with its bare result and its outcome, or None when it does not run here."""
    bare_results = Store("bare")
    compared = Store("layer-" + hashlib.sha256(harness.LAYER.read_bytes()).hexdigest()[:16])

    def outcome_of(test):
        bare = bare_results.get(test.name, lambda: piglit.run(test, timeout=timeout))
        runs = bare[""] not in ("skip", "timeout")
        outcome = compared.get(test.name, lambda: compare(test, bare, 4 * timeout)) if runs else None
        return test, bare[""], outcome

    with concurrent.futures.ThreadPoolExecutor(jobs) as pool:
        yield from pool.map(outcome_of, tests)


def run_tests(tests, timeout=TIMEOUT, jobs=os.cpu_count()):
    """Prints each fault as it is found, and then the figures. Gives the figures and the faults."""
    figures = collections.Counter()
    faults = []
    for test, result, outcome in outcomes(tests, timeout, jobs):
        figures[f"bare {result}"] += 1
        if outcome:
            figures["compared"] += 1
            figures.update(outcome["figures"])
        for fault in outcome["faults"] if outcome else []:
            if is_departure(test.name, fault):
                figures["departures of Mesa"] += 1
                continue
            figures[fault["kind"]] += 1
            faults.append("{kind} | {name} | {fn} | {rule} | {text}".format(name=test.name, **fault))
            print(faults[-1], flush=True)
    print(", ".join(f"{name}: {count}" for name, count in sorted(figures.items())))
    return figures, faults


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--match", default="", help="run only the tests whose names hold this expression")
    parser.add_argument("--variants", type=int, default=VARIANTS, help="the most tests of one program")
    parser.add_argument("--timeout", type=int, default=TIMEOUT, help="leave out what takes more seconds, bare")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="how many tests run at once")
    options = parser.parse_args()
    tests = [test for test in piglit.modest_tests() if re.search(options.match, test.name)]
    with harness.x_server() as os.environ["DISPLAY"]:
        _, faults = run_tests(piglit.thin_out(tests, options.variants), options.timeout, options.jobs)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
