"""Emits the tables behind advice_tables.h, from advice.txt and the registry."""

import json
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import Path

from arguments.syntax import feature
from generator import command
from generator.model import Registry
from generator.semantics import name_pattern


def _array(c_type: str, items: Iterable[str], end: str) -> str:
    return f"(const {c_type}[]){{{', '.join([*items, end])}}}"


class _Emitter:
    def __init__(self, registry: Registry) -> None:
        self.functions = [each.name for each in registry.functions if each.api == "GL"]
        self.enums = {each.name: each.value for each in registry.enums if each.api == "GL"}
        self.extensions = set(registry.extensions)
        self.vendor = registry.vendor

    @staticmethod
    def matching(words: list[str], names: Iterable[str], form: str) -> list[str]:
        found: set[str] = set()
        for word in words:
            matches = set(filter(re.compile(form.format(name_pattern(word))).fullmatch, names))
            if not matches:
                raise SystemExit(f"advice.txt: the registry has nothing called {word}")
            found |= matches
        return sorted(found)

    def function_list(self, words: list[str]) -> str:
        names = self.matching(words, self.functions, f"gl{{}}{self.vendor}?")
        return _array("uint16_t", (f"FN_{name}" for name in names), "FUNCTION_COUNT")

    def enum_list(self, words: list[str]) -> str:
        values = {self.enums[name] for name in self.matching(words, self.enums, "{}")}
        return _array("GLenum", (hex(value) for value in sorted(values) if value), "0")

    def row(self, line: str) -> str:
        targets, text = re.findall(r"^(?:\[(.*?)\] )?(.*)", line.strip())[0]
        called = _array("uint16_t", (f"FN_{name}" for name in re.findall(r"\bgl[A-Z]\w+\b(?!\*)", text)),
                        "FUNCTION_COUNT")
        enums = self.enum_list([name for name in re.findall(r"\bGL_\w+", text) if name not in self.extensions])
        only = f"&(const Feature){feature(targets)}" if targets else "NULL"
        return f"{{{json.dumps(text)}, {only}, {called}, {enums}}}"

    def topic(self, heading: str, lines: list[str]) -> str:
        subjects, _, within = heading.partition(" for ")
        enums = [word for word in subjects.split() if word.startswith("GL_")]
        functions = [word for word in subjects.split() if word not in enums]
        return (f"    {{{self.function_list(functions)}, {self.enum_list(enums)}, "
                f"{self.function_list(within.split()) if within else 'NULL'}, "
                f"{_array('Advice', map(self.row, lines), '{0}')}}},")


def _spellings(registry: Registry) -> Iterator[str]:
    """Links into a ring the aliases of a function, and those that differ from it only in the vendor's suffix."""
    rings: dict[tuple[str, int], list[str]] = defaultdict(list)
    for function in registry.functions:
        if function.api == "GL":
            stem = re.sub(f"{registry.vendor}$", "", registry.canonical(function).name)
            rings[stem, len(function.parameters)].append(function.name)
    for ring in rings.values():
        yield from (f"    [FN_{name}] = FN_{after}," for name, after in zip(ring, [*ring[1:], ring[0]]))


def emit(registry: Registry) -> dict[str, Iterable[str]]:
    text = re.sub(r"//.*|\\\n", "", Path(__file__).with_suffix(".txt").read_text(encoding="utf-8"))
    emitter = _Emitter(registry)
    topics = [emitter.topic(heading, rows.strip().splitlines())
              for heading, rows in re.findall(r"^(\S.*):((?:\n .*)+)", text, re.MULTILINE)]
    return {"advice_tables.c": ['#include "validators/porting/advice_tables.h"',
                                "const Topic topics[] = {", *topics, "    {0}};",
                                "const uint16_t next_spellings[FUNCTION_COUNT] = {", *_spellings(registry), "};"]}


if __name__ == "__main__":
    command.run(emit)
