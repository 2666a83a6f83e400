"""The rows for glvet why, on a frame of a real game, against a replay."""

import json
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from machine import GLVET, measure
from programs import PROGRAMS, recording
from rows import FLAT, Row, Settings, ratio
from synthetic import seconds


def largest_draw(answer: str) -> int:
    """Of those that show, it has the most pixels to follow to the end of the frame."""
    draws = json.loads(answer)["draws"]
    return int(max(draws, key=lambda draw: (draw["cause"] == "visible", draw["pixels"]))["n"])


def why(settings: Settings, name: str) -> Iterator[Row]:
    frames = settings.scaled(PROGRAMS[name].frames)
    trace, frame = recording("trace", name, frames), frames - 2
    early = measure([GLVET, "why", trace, "--frame", frame // 2]).megabytes
    late = measure([GLVET, "why", trace, "--frame", frame, "--json"]).megabytes
    call = largest_draw(next(line for line in Path("output.txt").read_text().splitlines() if line.startswith("{")))
    times = settings.in_turns({"to call": partial(seconds, [GLVET, "replay", trace, "--call", call]),
                               "call": partial(seconds, [GLVET, "why", trace, "--call", call]),
                               "frame": partial(seconds, [GLVET, "why", trace, "--frame", frame])})
    yield ratio(name, "why --call / replay to the call", times["call"], times["to call"], 2)
    yield ratio(name, "why --frame / replay to the call", times["frame"], times["to call"], 5)
    yield ratio(name, "twice the frames: memory of why", [late], [early], FLAT, "MB")
