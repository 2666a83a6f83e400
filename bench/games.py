"""The rows for real games: their calls played again on a driver that draws nothing, and the games themselves."""

import re
import subprocess
from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from machine import GLVET, OUR_TRACE, Failure, last_output, measure
from programs import NO_RASTERISER, PROGRAMS, frame_time, recording, run_for
from rows import Row, Settings, added, ratio
from synthetic import seconds, time_ways

SIZE_STEP = 1000  # bytes


@dataclass(frozen=True)
class Stretch:
    """How much of a game is played, from its start."""

    frames: int
    seconds: int  # that are enough to record them
    is_mostly_loading: bool = False


STRETCHES = {
    "neverball": Stretch(300, 4),
    "openarena": Stretch(500, 6),
    "xmoto": Stretch(300, 8),
    "nexuiz": Stretch(150, 8, True),
    "supertuxkart": Stretch(200, 12, True),
}


def calls(settings: Settings, name: str) -> Iterator[Row]:
    stretch = STRETCHES[name]
    run_for(name, stretch.seconds * max(1, settings.scale), "trace", NO_RASTERISER)
    if not Path(OUR_TRACE).exists():
        raise Failure(f"{name} left no trace:\n{last_output()}")
    command = [GLVET, "replay", Path(OUR_TRACE).rename("calls.jsonl.zst"), "--range",
               f"0-{settings.scaled(stretch.frames) - 1}"]
    times = time_ways(settings, command, ["check", "trace", "apitrace"], NO_RASTERISER)
    print(f"{name}: {re.findall('played .* frames', last_output())[-1]}")
    yield ratio(name, "checking / bare", times["check"], times["bare"], 1.3)
    yield ratio(name, "time added by tracing / apitrace", added(times, "trace"), added(times, "apitrace"),
                0.7 if stretch.is_mostly_loading else 0.25)


def recordings(settings: Settings, name: str) -> list[Path]:
    return [recording(way, name, settings.scaled(PROGRAMS[name].frames)) for way in ("trace", "apitrace")]


def swaps_in(trace: Path, size: int) -> int:
    """Among the first bytes of one of our traces."""
    text = subprocess.run(["zstdcat"], input=trace.read_bytes()[:size], capture_output=True).stdout
    return text.count(b'"fn":"glXSwapBuffers"')


def size_of_last_frames(trace: Path, count: int) -> int:
    """Two recordings cannot be subtracted for this, as the size of the loading depends on the writer's haste."""
    sizes = range(0, trace.stat().st_size + SIZE_STEP, SIZE_STEP)
    last = swaps_in(trace, sizes[-1])
    start, end = (bisect_left(sizes, swaps, key=partial(swaps_in, trace)) for swaps in (last - count, last))
    return sizes[end] - sizes[start]


def their_size_of_first_frames(trace: Path, count: int) -> int:
    measure(["apitrace", "trim", f"--frames=0-{count - 1}", "--output=first.trace", trace])
    return Path("first.trace").stat().st_size


def size(settings: Settings, name: str) -> Iterator[Row]:
    """What the second half of the frames add, and the whole files, with all that the game loads."""
    count = settings.scaled(PROGRAMS[name].frames)
    ours, theirs = recordings(settings, name)
    whole = [path.stat().st_size / 1000 for path in (ours, theirs)]
    their_frames = their_size_of_first_frames(theirs, count) - their_size_of_first_frames(theirs, count // 2)
    yield ratio(name, "trace size of a frame / apitrace", [size_of_last_frames(ours, count - count // 2) / 1000],
                [their_frames / 1000], 0.5, "kB")
    yield ratio(name, "trace size with loading / apitrace", whole[:1], whole[1:], None, "kB")


def frames(settings: Settings, name: str) -> Iterator[Row]:
    recordings(settings, name)  # they fill the driver's cache of shaders
    count = settings.scaled(PROGRAMS[name].frames)
    times = settings.in_turns({way: partial(frame_time, way, name, count) for way in ("bare", "check")})
    yield ratio(name, "frame time, checking / bare", times["check"], times["bare"], 1.03, "ms")


def replay(settings: Settings, name: str) -> Iterator[Row]:
    ours, theirs = recordings(settings, name)
    times = settings.in_turns({"ours": partial(seconds, [GLVET, "replay", ours]),
                               "theirs": partial(seconds, ["glretrace", "-b", theirs])})
    yield ratio(name, "replay / glretrace -b", times["ours"], times["theirs"], 1)
