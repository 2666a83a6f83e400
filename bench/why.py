"""Times glvet why on a frame of a real game against a replay, and prints each ratio beside its target."""

import argparse
import json
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from machine import GLVET, OUR_TRACE, Usage, measure, workshop
from rows import Row, markdown, ratio
from run import FLAT, GAME_FRAMES, GAMES, NEVERBALL_SETTINGS, Bench, frame_time


def glvet(command: str, *options: object) -> Usage:
    return measure([GLVET, command, OUR_TRACE, *map(str, options)], {})


def seconds(command: str, *options: object) -> float:
    return glvet(command, *options).seconds


def largest_draw(frame: int) -> int:
    """Of those that show, it has the most pixels to follow to the end of the frame."""
    glvet("why", "--frame", frame, "--json")
    draws = json.loads(Path("output.txt").read_text().splitlines()[-1])["draws"]
    return int(max(draws, key=lambda draw: (draw["cause"] == "visible", draw["pixels"]))["n"])


def rows(bench: Bench, name: str) -> Iterator[Row]:
    frames = bench.frames(GAME_FRAMES)
    frame_time("trace", name, frames)
    frame = frames - 2
    call = largest_draw(frame)
    times = bench.in_turns({"to call": partial(seconds, "replay", "--call", call),
                            "call": partial(seconds, "why", "--call", call),
                            "to frame": partial(seconds, "replay", "--range", frame),
                            "frame": partial(seconds, "why", "--frame", frame)})
    yield ratio(name, "why --call / replay to the call", times["call"], times["to call"], 2, "s")
    yield ratio(name, "why --frame / replay to the frame", times["frame"], times["to frame"], 5, "s")
    late, early = (glvet("why", "--frame", each).megabytes for each in (frame, frame // 2))
    yield ratio(name, "twice the frames: memory of why", late, early, FLAT, "MB")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--load", action="append", choices=list(GAMES), help="only this game")
    parser.add_argument("--rounds", type=int, default=3, help="turns for each timing (default: 3)")
    parser.add_argument("--scale", type=float, default=1, help="multiplies each run's frames (default: 1)")
    options = parser.parse_args()
    measured = []
    with workshop():
        Path(".neverball").mkdir()
        Path(".neverball/neverballrc").write_text(NEVERBALL_SETTINGS)
        for name in options.load or GAMES:
            for row in rows(Bench([], options.rounds, options.scale), name):
                print(row, flush=True)
                measured.append(row)
    print(f"\n{markdown(measured)}")
    return int(any(row.missed for row in measured))


if __name__ == "__main__":
    sys.exit(main())
