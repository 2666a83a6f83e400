"""Runs one family in one context, and compares glvet's verdicts with the oracle's."""

import argparse
import collections
import pickle
import subprocess
import sys
import os
import tempfile
from pathlib import Path

import calls
import harness
import webgl

SEED = 1

ENVIRONMENTS = {
    "legacy": {"MESA_EXTENSION_OVERRIDE": "-GL_ARB_texture_non_power_of_two"},
    "es2": {"MESA_GLES_VERSION_OVERRIDE": "2.0"},
}


def driver_variables(name, context):
    skips_drawing = getattr(calls.load_family(name), "SKIP_DRAWING", False)
    return {**ENVIRONMENTS.get(context, {}), "LP_NUM_THREADS": "0", **({"GALLIUM_NOOP": "1"} if skips_drawing else {})}


def sweep_mesa(name, context, seed, count, folder, trace=None):
    """glvet's own output is left in the folder, as stderr.txt."""
    (folder / "findings.jsonl").touch()
    command = [harness.GLVET, "run", "--driver-errors", "off", "--repeat", "--findings", folder / "findings.jsonl",
               *(["--trace", trace] if trace else []), "--",
               sys.executable, "-B", calls.HERE / "sweep.py", name, context, seed, count, folder / "verdicts"]
    environment = {**os.environ, **driver_variables(name, context),
                   "GLVET_SWEEP_LIBRARY": str(harness.PROGRAMS / "libsweep_window.so")}
    with open(folder / "stderr.txt", "wb") as log:
        status = subprocess.run([str(word) for word in command], env=environment, stderr=log,
                                timeout=harness.PATIENCE).returncode
    assert status == 0, (f"the sweep ended with status {status}; GLVET_SWEEP_ECHO=1 prints each call first\n"
                         + (folder / "stderr.txt").read_text(errors="replace")[-2000:])
    return pickle.loads((folder / "verdicts").read_bytes())


def sweep(name, context, folder, seed=SEED, count=None, trace=None):
    family = calls.load_family(name)
    if context in calls.WEBGL:
        return webgl.sweep(family, context, seed, count or getattr(family, "WEBGL_CALLS", family.CALLS), folder, trace)
    return sweep_mesa(name, context, seed, count or family.CALLS, folder, trace)


def sort_out(name, verdicts):
    """The positions of the unexcused disagreements by kind, and how many each departure excused."""
    departures = getattr(calls.load_family(name), "DEPARTURES", [])
    kinds = collections.defaultdict(list)
    excused = collections.Counter()
    for position, verdict in enumerate(verdicts):
        if not verdict.agrees:
            excuse = next((departure for departure in departures if departure.applies(verdict)), None)
            if excuse:
                excused[excuse.what] += 1
            else:
                kinds[verdict.fn, verdict.error, *sorted(verdict.rules)].append(position)
    return kinds, excused


def describe(verdicts, kinds, history=0, examples=3):
    lines = []
    for (fn, error, *rules), positions in sorted(kinds.items(), key=lambda item: -len(item[1])):
        lines.append(f"{len(positions)} x {fn}: the oracle says {error}, glvet says {rules}")
        for position in positions[:examples]:
            lines += [f"        {each} {each.error or ''}" for each in verdicts[max(0, position - history):position]]
            verdict = verdicts[position]
            lines.append(f"    {verdict} {verdict.tag or ''} {'; '.join(verdict.messages)}")
    return "\n".join(lines)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family")
    parser.add_argument("context", choices=calls.MESA + calls.WEBGL)
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--calls", type=int)
    parser.add_argument("--history", type=int, default=0, help="how many earlier calls to show")
    parser.add_argument("--examples", type=int, default=3)
    parser.add_argument("--trace", type=lambda path: Path(path).resolve())
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        verdicts = sweep(options.family, options.context, Path(folder), options.seed, options.calls, options.trace)
    kinds, excused = sort_out(options.family, verdicts)
    print(describe(verdicts, kinds, options.history, options.examples))
    for what, count in excused.items():
        print(f"{count} excused: {what}")
    print(f"{len(verdicts)} calls, {sum(bool(each.error) for each in verdicts)} of them errors, "
          f"{sum(map(len, kinds.values()))} disagreements")
    return bool(kinds)


if __name__ == "__main__":
    sys.exit(main())
