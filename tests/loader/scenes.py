"""Runs the loader's test programs under a bare LD_PRELOAD."""

from pathlib import Path

from harness import LAYER, PROGRAMS, calls, json_lines, run

TRACE = "trace.jsonl"

# A call takes a different path through the layer under each of these.
MODES = {"default": {}, "driver-errors-off": {"GLVET_DRIVER_ERRORS": "off"}, "traced": {"GLVET_TRACE": TRACE}}
TRACED = MODES["traced"]


def library(name):
    return PROGRAMS / f"lib{name}.so"


def layered(name, *arguments, env=TRACED, preload=(LAYER,)):
    env = {"LD_PRELOAD": " ".join(map(str, preload)), **env}
    result = run(PROGRAMS / f"loader_{name}", *arguments, env=env)
    if Path(TRACE).exists():
        run("flock", TRACE, "true")
    return result


def as_bare(name, *arguments, env=TRACED, preload=(LAYER,)):
    """Runs a program with the layer, and requires that it succeeds and prints what it does without."""
    bare = layered(name, *arguments, env=env, preload=[each for each in preload if each != LAYER])
    assert bare.returncode == 0, bare.stderr
    result = layered(name, *arguments, env=env, preload=preload)
    assert (result.returncode, result.stdout) == (0, bare.stdout), result.stderr
    return result


def traced_functions():
    return [call["fn"] for call in calls(TRACE)]


def facts(kind):
    return [line for line in json_lines(TRACE) if line.get("fact") == kind]
