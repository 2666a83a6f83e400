"""Runs a program that never ends by itself, until its trace has enough frames."""

import os
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from harness import PATIENCE, run

TRACE = "played.jsonl.zst"


def count_in_trace(pattern, at_most):
    """Counts lines, also while the trace is being written."""
    script = 'zstdcat "$1" | grep -c -m "$2" -E "$3"'
    return int(run("sh", "-c", script, "sh", TRACE, at_most, pattern).stdout)


def play(*command, env=None, frames=5, until=r'"fn":"(glX|egl)SwapBuffers', ready=lambda: True):
    """The command must write TRACE. Requires that it is still running after `frames` calls that match
    `until` and once it is `ready`, then ends it and returns its output."""
    Path(TRACE).unlink(missing_ok=True)
    deadline = time.monotonic() + PATIENCE
    with tempfile.TemporaryFile("w+", errors="replace") as output:
        program = subprocess.Popen([str(word) for word in command], env={**os.environ, **(env or {})},
                                   stdin=subprocess.DEVNULL, stdout=output, stderr=output,
                                   start_new_session=True)
        try:
            while program.poll() is None and (started := time.monotonic()) < deadline:
                if ready() and count_in_trace(until, frames) == frames:
                    break
                time.sleep(0.2 + 3 * (time.monotonic() - started))  # a long trace is slow to count
            running = program.poll() is None
        finally:
            if program.poll() is None:
                os.killpg(program.pid, signal.SIGKILL)
            program.wait()
        output.seek(0)
        text = output.read()
    assert running, f"it ended with status {program.returncode}:\n{text}"
    run("flock", TRACE, "true")
    assert ready() and count_in_trace(until, frames) == frames, text
    return text


def supertuxkart():
    """The command for a race, with the settings of the test's home folder keeping it off the network."""
    settings = Path.home() / ".config/supertuxkart/config-0.10/config.xml"
    settings.parent.mkdir(parents=True, exist_ok=True)
    settings.write_text('<stkconfig version="8"><enable_internet value="2"/></stkconfig>')
    # With dynamic lights, filtering the sky box takes a software driver many minutes.
    return ["/usr/games/supertuxkart", "--windowed", "--screensize=400x300", "--no-sound", "--disable-dynamic-lights",
            "--race-now", "--track=lighthouse", "--numkarts=1"]
