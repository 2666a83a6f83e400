"""Compares the bare program, glvet and apitrace, in turns, and prints each ratio beside its target."""

import argparse
import os
import statistics
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from machine import GLVET, OUR_TRACE, THEIR_TRACE, Usage, environment, last_output, measure, workshop
from rows import Row, markdown, ratio

# The frames of each load, which are enough to fill the zstd window, and for upload the payload window.
LOADS = {"immediate": 35, "state": 35, "upload": 60, "draw": 60}

# Small windows leave the software rasteriser less to hide behind.
GAMES = {
    "neverball": ["/usr/games/neverball"],
    "openarena": ["/usr/games/openarena", *"+set net_enabled 0 +set com_maxfps 0 +set r_fullscreen 0 "
                  "+set r_mode -1 +set r_customwidth 320 +set r_customheight 240 +map oa_dm1".split()],
}
NEVERBALL_SETTINGS = "width 320\nheight 240\nvsync 0\n"
GAME_FRAMES = 160
GAME_SECONDS = 90
SHADER_PROGRAMS = 200
ROWS = ["check", "trace", "size", "replay", "start-up", "shaders", "memory", "scaling"]

# Memory counts as flat when ten times the calls take no more than this many times as much.
FLAT = 1.25


@dataclass(frozen=True)
class Bench:
    rows: Sequence[str]
    rounds: int
    scale: float

    def wants(self, *rows: str) -> bool:
        return any(row in self.rows for row in rows)

    def in_turns(self, runs: dict[str, Callable[[], float]]) -> dict[str, float]:
        """The median of each, from rounds in which all take a turn, so that noise hits them alike."""
        rounds = [{name: run() for name, run in runs.items()} for _ in range(self.rounds)]
        return {name: statistics.median(each[name] for each in rounds) for name in runs}

    def frames(self, frames: int) -> int:
        return max(2, round(frames * self.scale))

    def replay(self, name: str, retrace: str, target: float) -> Row:
        times = self.in_turns({"ours": lambda: measure([GLVET, "replay", OUR_TRACE], {}).seconds,
                               "theirs": lambda: measure([retrace, "-b", THEIR_TRACE], {}).seconds})
        return ratio(name, f"replay / {retrace} -b", times["ours"], times["theirs"], target, "s")

    def load(self, name: str) -> Iterator[Row]:
        frames = self.frames(LOADS[name])
        ways = ["bare", *(["check", "check-off"] if self.wants("check") else []),
                *(["trace", "apitrace"] if self.wants("trace", "size", "replay") else [])]
        if len(ways) == 1:
            return
        times = self.in_turns({way: partial(load_seconds, way, name, frames) for way in ways})
        bare = times["bare"]
        if self.wants("check"):
            yield ratio(name, "checking / bare", times["check"], bare, 2.0, "s")
            yield ratio(name, "checking, driver errors off / bare", times["check-off"], bare, 1.5, "s")
        if self.wants("trace"):
            yield ratio(name, "time added by tracing / apitrace", times["trace"] - bare,
                        times["apitrace"] - bare, 0.7 if name == "upload" else 0.2, "s")
        if self.wants("size"):
            ours, theirs = trace_sizes()
            yield ratio(name, "trace size / apitrace", ours / 1e6, theirs / 1e6, 1.0, "MB")
        if self.wants("replay"):
            yield self.replay(name, "eglretrace", 1.5)

    def game(self, name: str) -> Iterator[Row]:
        frames = self.frames(GAME_FRAMES)
        # These runs come first since they also fill the driver's cache of shaders for those that are timed.
        if self.wants("size"):
            yield game_size(name, frames)
        elif self.wants("replay"):
            trace_game(name, frames)
        if self.wants("check"):
            times = self.in_turns({way: partial(frame_time, way, name, frames) for way in ("bare", "check")})
            yield ratio(name, "frame time, checking / bare", times["check"], times["bare"], 1.03, "ms")
        if self.wants("replay"):
            yield self.replay(name, "glretrace", 1.0)

    def start_up(self) -> Iterator[Row]:
        many = Bench(self.rows, 5 * self.rounds, self.scale)
        times = many.in_turns({way: partial(load_seconds, way, "state", 0)
                               for way in ("bare", "check", "trace")})
        for way in ("check", "trace"):
            yield Row("state", f"start-up added by {way}", 1000 * (times[way] - times["bare"]), 20,
                      f"to {1000 * times['bare']:.0f} ms", "ms")

    def shaders(self) -> Row:
        programs = self.frames(SHADER_PROGRAMS)
        times = self.in_turns({way: partial(seconds_to_first_frame, way, programs) for way in ("bare", "check")})
        return ratio("shaders", "time to the first frame, checking / bare", times["check"], times["bare"], 1.1, "s")

    def memory(self, name: str) -> Iterator[Row]:
        bare, traced = (run_load(way, name, self.frames(LOADS[name])).megabytes for way in ("bare", "trace"))
        yield Row(name, "memory added to the program", traced - bare, 32, f"to {bare:.0f} MB", "MB")

    def scaling(self, name: str) -> Iterator[Row]:
        frames = self.frames(LOADS[name])
        small, large = stages(name, frames), stages(name, 10 * frames)
        for stage, before in small.items():
            after = large[stage]
            yield ratio(name, f"10x the calls: time to {stage}", after.seconds, before.seconds, 10, "s")
            yield ratio(name, f"10x the calls: memory to {stage}", after.megabytes, before.megabytes,
                        FLAT, "MB")
        yield ratio(name, "10x the calls: memory of the writer", large["trace"].helper_megabytes,
                    small["trace"].helper_megabytes, FLAT, "MB")

    def object_scaling(self) -> Iterator[Row]:
        few, many = (stages("state", self.frames(10), count) for count in (10_000, 100_000))
        for stage, before in few.items():
            yield ratio("state", f"10x the textures: time to {stage}", many[stage].seconds, before.seconds,
                        10, "s")

    def all_rows(self, names: Sequence[str]) -> Iterator[Row]:
        for name in names:
            yield from self.load(name) if name in LOADS else self.game(name)
        if self.wants("start-up"):
            yield from self.start_up()
        if self.wants("shaders"):
            yield self.shaders()
        for name in (name for name in names if name in LOADS):
            if self.wants("memory"):
                yield from self.memory(name)
            if self.wants("scaling"):
                yield from self.scaling(name)
        if self.wants("scaling") and "state" in names:
            yield from self.object_scaling()


def run_load(way: str, name: str, *numbers: int) -> Usage:
    return measure(["./loads", name, *map(str, numbers)], environment(way))


def load_seconds(way: str, name: str, frames: int) -> float:
    return run_load(way, name, frames).seconds


def seconds_to_first_frame(way: str, programs: int) -> float:
    start = time.monotonic()
    measure(["./shaders", str(programs)], {**environment(way), "MESA_SHADER_CACHE_DISABLE": "true"})
    if "not checked" in last_output():
        sys.exit(last_output())
    return float(last_output().partition("first frame at")[2].split()[0]) - start


def stages(name: str, *numbers: int) -> dict[str, Usage]:
    return {"trace": run_load("trace", name, *numbers),
            "check": measure([GLVET, "check", OUR_TRACE], {}),
            "replay": measure([GLVET, "replay", OUR_TRACE], {})}


def frame_time(way: str, name: str, frames: int, tries_left: int = 2) -> float:
    """In milliseconds, over the second half of the frames, when the game has loaded."""
    result = Path("frames.txt").resolve()
    result.unlink(missing_ok=True)
    variables = environment(way, "glx")
    variables.update(LD_PRELOAD=f"{variables.get('LD_PRELOAD', '')} {Path('frames.so').resolve()}",
                     BENCH_FRAMES=str(frames), BENCH_RESULT=str(result))
    measure(["timeout", "--kill-after=10", str(GAME_SECONDS), *GAMES[name]], variables, may_fail=True)
    if result.exists():
        return int(result.read_text()) / 1000 / (frames - frames // 2)
    if not tries_left:
        sys.exit(f"{name} did not reach frame {frames}:\n{last_output()}")
    print(f"{name} ({way}) did not reach frame {frames} in {GAME_SECONDS} s, and runs again", flush=True)
    return frame_time(way, name, frames, tries_left - 1)


def trace_sizes() -> tuple[int, int]:
    return os.path.getsize(OUR_TRACE), os.path.getsize(THEIR_TRACE)


def trace_game(name: str, frames: int) -> tuple[int, int]:
    for way in ("trace", "apitrace"):
        frame_time(way, name, frames)
    return trace_sizes()


def game_size(name: str, frames: int) -> Row:
    """What the second half of the frames add, and beside it the whole files, with all that the game loads."""
    half, whole = trace_game(name, frames // 2), trace_game(name, frames)
    ours, theirs = ((after - before) / (frames - frames // 2) / 1000 for before, after in zip(half, whole))
    return Row(name, "trace size per frame / apitrace", ours / theirs, 0.5,
               f"{ours:.4g} kB against {theirs:.4g} kB; whole files {whole[0] / whole[1]:.2f}x")


def main() -> int:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("--load", action="append", choices=[*LOADS, *GAMES], help="only this load or game")
    parser.add_argument("--row", action="append", choices=ROWS, help="only this kind of row")
    parser.add_argument("--rounds", type=int, default=3, help="turns for each timing (default: 3)")
    parser.add_argument("--scale", type=float, default=1, help="multiplies each run's frames (default: 1)")
    parser.add_argument("--markdown", action="store_true", help="end with the table for docs/performance.md")
    options = parser.parse_args()
    rows = []
    with workshop():
        Path(".neverball").mkdir()
        Path(".neverball/neverballrc").write_text(NEVERBALL_SETTINGS)
        bench = Bench(options.row or ROWS, options.rounds, options.scale)
        for row in bench.all_rows(options.load or [*LOADS, *GAMES]):
            print(row, flush=True)
            rows.append(row)
    missed = sum(row.missed for row in rows)
    print(f"{missed} of {len(rows)} targets missed" if missed else "every target met")
    if options.markdown:
        print(f"\n{markdown(rows)}")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
