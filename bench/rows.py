"""A measured figure beside its target, and the ways to show such figures."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    load: str
    what: str
    value: float
    target: float
    detail: str
    unit: str = "x"

    @property
    def missed(self) -> bool:
        return self.value > self.target

    def __str__(self) -> str:
        return (f"{self.load + ': ' + self.what:<56} {self.value:6.2f} {self.unit:<2} at most {self.target:<5g} "
                f"{'MISSED' if self.missed else 'ok':<7} {self.detail}")


def ratio(load: str, what: str, ours: float, theirs: float, target: float, unit: str) -> Row:
    return Row(load, what, ours / theirs, target, f"{ours:.4g} {unit} against {theirs:.4g} {unit}")


def _cell(row: Row) -> str:
    figure = f"{row.value:.2f}" if row.unit == "x" else f"{row.value:.0f}"
    return f"**{figure}**" if row.missed else figure


def markdown(rows: Sequence[Row]) -> str:
    """A line for each target and a column for each load, with the misses in bold."""
    loads = list(dict.fromkeys(row.load for row in rows))
    lines: dict[tuple[str, str], dict[str, str]] = {}
    for row in rows:
        target = f"{row.target:g}x" if row.unit == "x" else f"{row.target:g} {row.unit}"
        lines.setdefault((row.what, target), {})[row.load] = _cell(row)
    kinds = [what for what, _ in lines]
    table = [["what", "at most", *loads], ["---", *["---:"] * (1 + len(loads))]]
    table += [[*line, *(lines[line].get(load, "") for load in loads)]
              for line in sorted(lines, key=lambda line: kinds.index(line[0]))]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in table)
