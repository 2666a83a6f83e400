"""The rows for real games: their calls played again on a driver that draws nothing, and the games themselves."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from machine import GLVET, OUR_TRACE, Failure, last_output
from programs import NO_RASTERISER, PROGRAMS, frame_time, recording, run_for
from rows import Row, Settings, added, ratio
from synthetic import seconds, time_ways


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


def recordings(settings: Settings, name: str, share: float = 1) -> list[Path]:
    return [recording(way, name, int(share * settings.scaled(PROGRAMS[name].frames))) for way in ("trace", "apitrace")]


def size(settings: Settings, name: str) -> Iterator[Row]:
    """What the second half of the frames add, and the whole files, with all that the game loads."""
    half, whole = ([path.stat().st_size / 1000 for path in recordings(settings, name, share)] for share in (0.5, 1))
    yield ratio(name, "trace size of a frame / apitrace", [whole[0] - half[0]], [whole[1] - half[1]], 0.5, "kB")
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
