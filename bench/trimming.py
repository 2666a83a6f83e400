"""The rows for glvet trim and apitrace's gltrim: what each leaves of a real program's trace for a late frame."""

import json
import re
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from machine import GLVET, Failure, last_output, measure
from programs import PROGRAMS, recording
from rows import Row, Settings, ratio

FRAMES_FROM_THE_END = 10


def output_of(*command: object) -> str:
    return subprocess.run([str(word) for word in command], capture_output=True, text=True, errors="replace").stdout


def our_frames(trace: Path) -> list[int]:
    """The number of calls in each."""
    lines = map(json.loads, output_of(GLVET, "stats", "--json", trace).splitlines())
    return [line["calls"] for line in lines if "frame" in line]


def their_calls(trace: Path) -> list[str]:
    return re.findall(r"^\d+ (\w+)\(", output_of("apitrace", "dump", "--verbose", "--multiline=no", trace),
                      re.MULTILINE)


def their_frame_count(calls: list[str]) -> int:
    return sum("SwapBuffers" in call for call in calls)


def late_frame(count: int) -> int:
    return max(0, count - min(FRAMES_FROM_THE_END, 1 + count // 3))


def shares(name: str, tool: str, whole: Path, left: Path, calls: int, calls_left: int) -> Iterator[Row]:
    for what, before, after in [("calls", calls, calls_left), ("bytes", whole.stat().st_size, left.stat().st_size)]:
        yield Row(name, f"{tool}: {what} left", [100 * after / before], None, f"{after:,} of {before:,}", "%")


def trim(settings: Settings, name: str) -> Iterator[Row]:
    """Ours counts only when replay has confirmed it. The picture of gltrim's is not checked."""
    length = settings.scaled(PROGRAMS[name].frames)
    ours, our_rest, their_rest = recording("trace", name, length), Path("left.jsonl.zst"), Path("left.trace")
    frames = our_frames(ours)
    theirs, calls = Path(), []
    with suppress(Failure):
        theirs = recording("apitrace", name, length)
        calls = their_calls(theirs)
    frame = late_frame(min(len(frames), their_frame_count(calls) or len(frames)))
    measure([GLVET, "trim", ours, "--range", frame, "-o", our_rest])
    if "the same pixels" not in last_output():
        raise Failure(last_output())
    yield Row(name, "the frame", [frame], None, unit="")
    yield from shares(name, "trim", ours, our_rest, sum(frames), sum(our_frames(our_rest)))

    their_rest.unlink(missing_ok=True)
    if not their_frame_count(calls):
        print(f"{name}: apitrace recorded no frame")
        return
    with suppress(Failure):
        measure(["gltrim", f"--frames={frame}", f"--output={their_rest}", theirs], may_fail=True)
    calls_left = their_calls(their_rest)
    if not their_frame_count(calls_left):
        print(f"{name}: gltrim left no frame")
        return
    yield from shares(name, "gltrim", theirs, their_rest, len(calls), len(calls_left))
    yield ratio(name, "bytes left by trim / gltrim", [our_rest.stat().st_size / 1000],
                [their_rest.stat().st_size / 1000], 1, "kB")
