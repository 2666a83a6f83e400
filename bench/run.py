"""Compares the bare program, glvet and apitrace, in turns, and prints each ratio beside its target."""

import argparse
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

import games
import synthetic
from machine import Failure, workshop
from programs import PROGRAMS, write_settings
from rows import Row, Settings, markdown
from synthetic import LOADS
from trimming import trim
from why import why


@dataclass(frozen=True)
class Part:
    table: str
    kinds: str  # the words for --row that choose it
    measure: Callable[[Settings, str], Iterator[Row]]
    loads: Iterable[str]
    is_extra: bool = False  # it runs only with --all


DRAWN = ["neverball", "openarena"]
SMALL = ["glxgears", "es2gears", "glblur", "glmark2", "glmark2-es2", "mpv"]
PARTS = [
    Part("Real games' calls", "calls", games.calls, games.STRETCHES),
    Part("Synthetic loads", "check", synthetic.checking, LOADS),
    Part("Synthetic loads", "glthread", synthetic.threaded_checking, ["state", "draw"]),
    Part("Synthetic loads", "trace size replay", synthetic.tracing, LOADS),
    Part("Synthetic loads", "start-up", synthetic.start_up, ["state"]),
    Part("Synthetic loads", "memory", synthetic.memory, LOADS),
    Part("Mappings and shaders", "mapping", synthetic.mapping, ["mapping"]),
    Part("Mappings and shaders", "shaders", synthetic.shaders, ["shaders"]),
    Part("Ten times the work", "scaling", synthetic.scaling, [*LOADS, "textures", "shaders"]),
    Part("Games on llvmpipe", "size", games.size, DRAWN),
    Part("Games on llvmpipe", "check", games.frames, DRAWN),
    Part("Games on llvmpipe", "replay", games.replay, DRAWN),
    Part("Games on llvmpipe", "why", why, ["neverball"]),
    Part("Trimming", "trim", trim, DRAWN),
    Part("Trimming small programs", "trim", trim, SMALL, is_extra=True),
    Part("Trimming larger programs", "trim", trim, [name for name in PROGRAMS if name not in DRAWN + SMALL],
         is_extra=True),
]


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("--load", action="append", choices=sorted({name for part in PARTS for name in part.loads}),
                        help="only this load or program")
    parser.add_argument("--row", action="append", help="only this kind of row",
                        choices=sorted({kind for part in PARTS for kind in part.kinds.split()}))
    parser.add_argument("--all", action="store_true", help="also trim the other programs, in ten more minutes")
    parser.add_argument("--rounds", type=int, default=3, help="turns for each timing (default: 3)")
    parser.add_argument("--scale", type=float, default=1, help="multiplies each run's frames (default: 1)")
    parser.add_argument("--markdown", action="store_true", help="end with the tables for docs/performance.md")
    return parser.parse_args()


def main() -> int:
    options = read_options()
    chosen = [(part, name) for part in PARTS if options.all or not part.is_extra for name in part.loads
              if name in (options.load or [name]) and set(part.kinds.split()) & set(options.row or part.kinds.split())]
    tables: dict[str, list[Row]] = {}
    failures = 0
    start = time.monotonic()
    with workshop():
        write_settings()
        for part, name in chosen:
            if part.table not in tables:
                print(f"\n{part.table}, {time.monotonic() - start:.0f} s after the start")
            rows = tables.setdefault(part.table, [])
            try:
                for row in part.measure(Settings(options.rounds, options.scale), name):
                    print(row, flush=True)
                    rows.append(row)
            except Failure as failure:
                print(f"{name}: NO FIGURE: {failure}", flush=True)
                failures += 1
    missed = [row.missed for rows in tables.values() for row in rows if row.target is not None]
    print(f"\n{sum(missed)} of {len(missed)} targets missed and {failures} measurements failed, "
          f"in {time.monotonic() - start:.0f} s")
    for title, rows in tables.items() if options.markdown else ():
        print(f"\n### {title}\n\n{markdown(rows)}")
    return int(any(missed) or failures > 0)


if __name__ == "__main__":
    sys.exit(main())
