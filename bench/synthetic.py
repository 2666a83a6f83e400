"""The rows for the benchmark's own programs, each of which does one thing many times."""

import os
import time
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from machine import GLVET, OUR_TRACE, THEIR_TRACE, Failure, Usage, last_output, measure
from rows import FLAT, Row, Samples, Settings, added, ratio

LOADS = {"immediate": 35, "state": 35, "upload": 60, "draw": 60}  # frames
# Those that are just enough to fill the zstd window, and for upload the payload window.
FILLING_FRAMES = {"immediate": 8, "state": 8, "upload": 60, "draw": 40}
SHADER_PROGRAMS = 200
MAPPED_DRAWS = 2000
UNCACHED = {"MESA_SHADER_CACHE_DISABLE": "true"}


def seconds(command: Sequence[object], way: str = "bare", variables: Mapping[str, str] = {}) -> float:
    return measure(command, way, variables).seconds


def time_ways(settings: Settings, command: Sequence[object], ways: Sequence[str],
              variables: Mapping[str, str] = {}, more_rounds: int = 1) -> dict[str, Samples]:
    return settings.in_turns({way: partial(seconds, command, way, variables) for way in ("bare", *ways)},
                             more_rounds)


def load_command(settings: Settings, name: str) -> list[object]:
    return ["./loads", name, settings.scaled(LOADS[name])]


def checking(settings: Settings, name: str) -> Iterator[Row]:
    times = time_ways(settings, load_command(settings, name), ["check", "check-off"])
    yield ratio(name, "checking / bare", times["check"], times["bare"], 2)
    yield ratio(name, "checking, driver errors off / bare", times["check-off"], times["bare"], 1.5)


def threaded_checking(settings: Settings, name: str) -> Iterator[Row]:
    times = time_ways(settings, load_command(settings, name), ["check", "check-off"], {"mesa_glthread": "true"})
    yield ratio(name, "with glthread: checking / bare", times["check"], times["bare"], None)
    yield ratio(name, "with glthread: driver errors off / bare", times["check-off"], times["bare"], 1.3)


def tracing(settings: Settings, name: str) -> Iterator[Row]:
    times = time_ways(settings, load_command(settings, name), ["trace", "apitrace"])
    yield ratio(name, "time added by tracing / apitrace", added(times, "trace"), added(times, "apitrace"),
                0.7 if name == "upload" else 0.2)
    yield ratio(name, "trace size / apitrace", [os.path.getsize(OUR_TRACE) / 1e6],
                [os.path.getsize(THEIR_TRACE) / 1e6], 1, "MB")
    times = settings.in_turns({"ours": partial(seconds, [GLVET, "replay", OUR_TRACE]),
                               "theirs": partial(seconds, ["eglretrace", "-b", THEIR_TRACE])})
    yield ratio(name, "replay / eglretrace -b", times["ours"], times["theirs"], 1.5)


def printed_number(label: str) -> float:
    return float(last_output().partition(label)[2].split()[0])


def mapping(settings: Settings, name: str) -> Iterator[Row]:
    draws = settings.scaled(MAPPED_DRAWS)

    def microseconds(way: str) -> float:
        measure(["./mapping", draws], way)
        return printed_number("the draws took") / draws * 1e6

    times = settings.in_turns({way: partial(microseconds, way) for way in ("trace", "apitrace")})
    yield ratio(name, "a traced draw / apitrace", times["trace"], times["apitrace"], 1, "µs")


def start_up(settings: Settings, name: str) -> Iterator[Row]:
    times = time_ways(settings, ["./loads", name, 0], ["check", "trace"], more_rounds=5)
    for way in ("check", "trace"):
        yield Row(name, f"start-up added by {way}", [1000 * each for each in added(times, way)], 20, unit="ms")


def shaders(settings: Settings, name: str) -> Iterator[Row]:
    def seconds_to_first_frame(way: str) -> float:
        start = time.monotonic()
        measure(["./shaders", settings.scaled(SHADER_PROGRAMS)], way, UNCACHED)
        if "not checked" in last_output():
            raise Failure(last_output())
        return printed_number("first frame at") - start

    times = settings.in_turns({way: partial(seconds_to_first_frame, way) for way in ("bare", "check")}, 2)
    yield ratio(name, "time to the first frame, checking / bare", times["check"], times["bare"], 1.1)


def scaling_commands(settings: Settings, name: str) -> list[list[object]]:
    """Once and ten times the calls, or the live textures, or the programs that are built and deleted."""
    if name == "textures":
        return [["./loads", "state", settings.scaled(10), count] for count in (10_000, 100_000)]
    if name == "shaders":
        return [["./shaders", times * settings.scaled(25), "delete"] for times in (1, 10)]
    return [["./loads", name, times * settings.scaled(FILLING_FRAMES[name])] for times in (1, 10)]


def run_stage(stage: str, commands: Sequence[Sequence[object]]) -> list[Usage]:
    usages = []
    for size, command in enumerate(commands):
        trace = f"size-{size}.jsonl.zst"
        if stage == "trace":
            usages.append(measure(command, "trace", UNCACHED))
            os.replace(OUR_TRACE, trace)
        else:
            usages.append(measure([GLVET, stage, trace], variables=UNCACHED))
    return usages


def scaling(settings: Settings, name: str) -> Iterator[Row]:
    """These runs are long, so a stage gets its further rounds only when the first looks worse than linear."""
    commands = scaling_commands(settings, name)
    most_memory = 10 if name == "textures" else FLAT
    for stage in "trace", "check", "replay":
        small, large = first = run_stage(stage, commands)
        more = settings.rounds - 1 if large.seconds > 10 * small.seconds else 0
        rounds = [first, *(run_stage(stage, commands) for _ in range(more))]
        yield ratio(name, f"time to {stage}", [each[1].seconds for each in rounds],
                    [each[0].seconds for each in rounds], 11)
        yield ratio(name, f"memory to {stage}", [large.megabytes], [small.megabytes], most_memory, "MB")
        if stage == "trace":
            yield ratio(name, "memory of the helpers", [large.helper_megabytes], [small.helper_megabytes],
                        most_memory, "MB")


def memory(settings: Settings, name: str) -> Iterator[Row]:
    bare, traced = (measure(load_command(settings, name), way).megabytes for way in ("bare", "trace"))
    yield Row(name, "memory added to the program", [traced - bare], 32, f"to {bare:.0f} MB", "MB")
