"""Runs the built glvet as a user would, and reads what it wrote."""

import contextlib
import json
import os
import re
import subprocess
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("GLVET_BUILD", SOURCE / "build")).resolve()
GLVET = BUILD / "bin/glvet"
LAYER = BUILD / "lib/glvet/libglvet.so"
PROGRAMS = BUILD / "programs"
# How many seconds a test waits for any one thing.
PATIENCE = int(os.environ.get("GLVET_TEST_PATIENCE", 100))

FIRST_LINE = re.compile(r"^glvet: (?:error|warning|perf): \w+: .* \[([a-z0-9-]+)\]$", re.MULTILINE)

for variable in ("DISPLAY", "WAYLAND_DISPLAY"):
    os.environ.pop(variable, None)
os.environ.update(LIBGL_ALWAYS_SOFTWARE="1", SDL_AUDIODRIVER="dummy", ALSOFT_DRIVERS="null")


def run(*command, env=None, timeout=PATIENCE, **options):
    """Runs a command with `env` added to the environment, and captures its output as text."""
    return subprocess.run([str(word) for word in command], env={**os.environ, **(env or {})}, timeout=timeout,
                          capture_output=True, text=True, errors="replace", **options)


def glvet(*arguments, **options):
    return run(GLVET, *arguments, **options)


def require_es1():
    probe = run(PROGRAMS / "has_es1")
    assert "headless:" not in probe.stderr
    if probe.returncode == 1:
        raise unittest.SkipTest("the driver lacks OpenGL ES 1")


def first_lines(output):
    """The first line of each finding."""
    return [match.group(0) for match in FIRST_LINE.finditer(output)]


def rule_ids(output):
    return FIRST_LINE.findall(output)


def json_lines(path):
    """The lines of a findings file or a trace, plain or compressed, once its writer is done."""
    reader = "zstdcat" if str(path).endswith(".zst") else "cat"
    text = subprocess.run(["flock", str(path), reader, str(path)], check=True, capture_output=True,
                          timeout=PATIENCE)
    return [json.loads(line) for line in text.stdout.splitlines()]


def calls(path):
    return [line for line in json_lines(path) if "fn" in line]


@contextlib.contextmanager
def x_server(size="1280x1024"):
    """Starts Xvfb on a free display, and gives its name."""
    server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", f"{size}x24", "-nolisten", "tcp",
                               "-noreset"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    try:
        yield ":" + server.stdout.readline().strip()
    finally:
        server.terminate()
        server.wait()
