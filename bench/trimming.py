"""The rows for glvet trim and apitrace's gltrim: what each leaves of a real program's trace for a late frame."""

import re
import subprocess
from collections.abc import Callable, Iterator
from pathlib import Path

from games import recordings
from machine import GLVET, Failure, last_output, measure
from rows import Row, Settings, ratio

FRAMES_FROM_THE_END = 10


def output_of(*command: object) -> str:
    return subprocess.run([str(word) for word in command], capture_output=True, text=True, errors="replace").stdout


def our_calls(trace: Path) -> list[str]:
    return re.findall(r'^\{"n":\d+,"fn":"(\w+)', output_of("zstdcat", trace), re.MULTILINE)


def their_calls(trace: Path) -> list[str]:
    return re.findall(r"^\d+ (\w+)\(", output_of("apitrace", "dump", "--verbose", "--multiline=no", trace),
                      re.MULTILINE)


def frame_count(calls: list[str]) -> int:
    return sum("SwapBuffers" in call for call in calls)


def shares(name: str, tool: str, whole: Path, left: Path, calls: Callable[[Path], list[str]]) -> Iterator[Row]:
    for what, before, after in [("calls", len(calls(whole)), len(calls(left))),
                                ("bytes", whole.stat().st_size, left.stat().st_size)]:
        yield Row(name, f"{tool}: {what} left", [100 * after / before], None, f"{after:,} of {before:,}", "%")


def trim(settings: Settings, name: str) -> Iterator[Row]:
    """Ours counts only when replay has confirmed it. The picture of gltrim's is not checked."""
    ours, theirs = recordings(settings, name)
    our_rest, their_rest = Path(f"left-{ours}"), Path(f"left-{theirs}")
    frame = max(0, min(frame_count(our_calls(ours)), frame_count(their_calls(theirs))) - FRAMES_FROM_THE_END)
    measure([GLVET, "trim", ours, "--range", frame, "-o", our_rest])
    if "the same pixels" not in last_output():
        raise Failure(last_output())
    yield from shares(name, "trim", ours, our_rest, our_calls)
    measure(["gltrim", f"--frames={frame}", f"--output={their_rest}", theirs], may_fail=True)
    if frame_count(their_calls(their_rest)):
        yield from shares(name, "gltrim", theirs, their_rest, their_calls)
        yield ratio(name, "bytes left by trim / gltrim", [our_rest.stat().st_size / 1000],
                    [their_rest.stat().st_size / 1000], 1, "kB")
