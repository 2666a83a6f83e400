"""A measured figure beside its target, and the ways to show such figures."""

import statistics
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

# One value from each round.
Samples = Sequence[float]

# Memory counts as flat when ten times the work takes no more than this many times as much.
FLAT = 1.25

DECIMALS = {"x": 2, "MB": 0, "ms": 0, "": 0}


@dataclass(frozen=True)
class Settings:
    rounds: int
    scale: float

    def in_turns(self, runs: Mapping[str, Callable[[], float]], more_rounds: int = 1) -> dict[str, Samples]:
        """All take a turn in each round, so that noise hits them alike."""
        rounds = [{name: run() for name, run in runs.items()} for _ in range(self.rounds * more_rounds)]
        return {name: [each[name] for each in rounds] for name in runs}

    def scaled(self, count: int) -> int:
        return max(2, round(count * self.scale))


@dataclass(frozen=True)
class Row:
    load: str
    what: str
    samples: Samples
    target: float | None
    detail: str = ""
    unit: str = "x"

    @property
    def missed(self) -> bool:
        return self.target is not None and statistics.median(self.samples) > self.target

    def number(self, value: float) -> str:
        return f"{value:.{DECIMALS.get(self.unit, 1)}f}"

    def figure(self) -> str:
        return self.number(statistics.median(self.samples))

    def spread(self) -> str:
        return f"({self.number(min(self.samples))}–{self.number(max(self.samples))})" if self.samples[1:] else ""

    def __str__(self) -> str:
        verdict = "" if self.target is None else f"at most {self.target:<5g} {'MISSED' if self.missed else 'ok'}"
        return (f"{self.load + ': ' + self.what:<62} {self.figure():>6} {self.unit:<2} {self.spread():<13} "
                f"{verdict:<21} {self.detail}")


def ratio(load: str, what: str, ours: Samples, theirs: Samples, target: float | None, unit: str = "s") -> Row:
    return Row(load, what, [mine / other for mine, other in zip(ours, theirs)], target,
               f"{statistics.median(ours):.4g} {unit} against {statistics.median(theirs):.4g} {unit}")


def added(times: Mapping[str, Samples], way: str) -> Samples:
    """What a way of running takes beyond the bare program of the same round."""
    return [slower - bare for slower, bare in zip(times[way], times["bare"])]


def _cell(row: Row) -> str:
    return f"{f'**{row.figure()}**' if row.missed else row.figure()} {row.spread()}".strip()


def markdown(rows: Sequence[Row]) -> str:
    """A line for each target and a column for each load, with the misses in bold."""
    loads = list(dict.fromkeys(row.load for row in rows))
    lines: dict[tuple[str, str], dict[str, str]] = {}
    for row in rows:
        what = row.what if row.unit in ("x", "") else f"{row.what} ({row.unit})"
        lines.setdefault((what, "" if row.target is None else f"{row.target:g}"), {})[row.load] = _cell(row)
    kinds = [what for what, _ in lines]
    table = [["what", "at most", *loads], ["---", *["---:"] * (1 + len(loads))]]
    table += [[*line, *(lines[line].get(load, "") for load in loads)]
              for line in sorted(lines, key=lambda line: kinds.index(line[0]))]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in table)
