"""Emits the tables behind rows.h and sets.h, from each folder's arguments.txt."""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from generator import command
from generator.model import Function, Parameter, Registry
from generator.semantics import name_pattern

from .syntax import Block, Tables, feature

_OPERATORS = {"in": "IN", "not in": "NOT_IN", "bits": "BITS", "has": "HAS", "lacks": "LACKS", "<": "BELOW",
              "<=": "AT_MOST", ">": "ABOVE", ">=": "AT_LEAST", "==": "EQUAL", "!=": "UNEQUAL", "%": "MULTIPLE"}
_TEST = re.compile(rf"([\w|]+)(\[[\d:]*\])?(?:\+([\w|]+))? ({'|'.join(_OPERATORS)}) (.+)")
_ROW = re.compile(r"(?:\[(?!not )(.*?)\] )?(?:\[not (.*?)\] )?(\w+)(?::([\w|]+))?(\??) (.+?)(?: if (.+))?")


class _Lacks(Exception):
    """The function has no such parameter."""


def _number_type(parameter: Parameter, of_elements: bool) -> str:
    if parameter.indirection and not of_elements:
        return "INTEGER"
    if re.search("GLfixed|GLclampx", parameter.declared):
        return "FIXED"
    return parameter.type if parameter.type in ("FLOAT", "DOUBLE") else "INTEGER"


class _Emitter:
    def __init__(self, registry: Registry, tables: Tables) -> None:
        self.registry = registry
        self.tables = tables
        self.lines = ['#include "validators/arguments/rows.h"']
        self.defined: dict[tuple[str, str], str] = {}
        for name, each in tables.sets.items():
            self.lines.append(f"const EnumSet set_{name} = {self.enum_set(each.noun, each.lines)};")

    def define(self, c_type: str, initialiser: str) -> str:
        """The name of an array with this content."""
        if (c_type, initialiser) not in self.defined:
            self.defined[c_type, initialiser] = name = f"data_{len(self.defined)}"
            self.lines.append(f"static const {c_type} {name}[] = {{{initialiser}}};")
        return self.defined[c_type, initialiser]

    def enum_set(self, noun: str, lines: list[str]) -> str:
        members = sorted(self.tables.members(lines), key=lambda each: each.series == "LIMIT_COUNT")
        items = [f'{{0x{each.value:X}, {each.series}, {self.define("Feature", each.feature)}, "{each.name}"}}'
                 for each in members]
        series = sum(each.series != "LIMIT_COUNT" for each in members)
        return f'{{"{noun}", {self.define("EnumMember", ", ".join(items))}, {len(items)}, {series}}}'

    def position(self, function: Function, choices: str) -> int:
        for spelling in (self.registry.canonical(function), function):
            names = [each.name for each in spelling.parameters]
            for name in choices.split("|"):
                if name in names:
                    return names.index(name)
        raise _Lacks

    def test(self, function: Function, text: str) -> str:
        match = _TEST.fullmatch(text)
        if not match:
            raise SystemExit(f"arguments.txt: this is no test: {text}")
        name, brackets, plus, operator, right = match.groups()
        at = self.position(function, f"{name}|{name}s" if brackets else name)
        parameter = function.parameters[at]
        element, _, step = (brackets[1:-1] or "0::1").partition("::") if brackets and parameter.indirection else (
            "NO_ELEMENT", "", "")
        members = {"relation": f"IS_{_OPERATORS[operator]}", "position": at,
                   "element": element, "step": step or 0,
                   "number_type": f"NUMBER_IS_{_number_type(parameter, bool(brackets))}",
                   "plus": self.position(function, plus) if plus else -1, "other": -1, "limit": "LIMIT_COUNT"}
        if re.fullmatch(r"\$\w+", right):
            members["set"] = f"&set_{right[1:]}"
        elif operator[0].isalpha():
            members["set"] = self.define("EnumSet", self.enum_set("", [right]))
        elif right.startswith("LIMIT_"):
            members["limit"] = right
        elif right[0].islower():
            members["other"] = self.position(function, right)
        else:
            members["number"] = f"GL_{right}" if right[0].isupper() else right
        return f"{{{', '.join(f'.{key} = {value}' for key, value in members.items())}}}"

    def row(self, function: Function, text: str) -> str:
        match = _ROW.fullmatch(text)
        if not match:
            raise SystemExit(f"arguments.txt: this is no row: {text}")
        only, unless, rule, codes, awaits, demands, guards = match.groups()
        guard_tests, demand_tests = ([self.test(function, each) for each in re.split(" +and +", part) if each]
                                     for part in (guards or "", demands))
        features = (self.define("Feature", feature(each)) if each else "NULL" for each in (only, unless))
        named = " | ".join(f"INVALID_{code}" for code in codes.split("|")) if codes else "NO_CODE"
        tests = [*guard_tests, *demand_tests]
        return (f"{{{self.define('Test', ', '.join(tests))}, {len(guard_tests)}, {len(tests)}, RULE_{rule}, {named}, "
                f"{int(bool(awaits))}, {', '.join(features)}}}")

    def matching(self, pattern: str) -> set[str]:
        wanted = re.compile(f"gl{name_pattern(pattern)}(ARB|EXT|KHR|OES)?")
        spelled = set(filter(wanted.fullmatch, self.registry.by_name))
        if not spelled:
            raise SystemExit(f"arguments.txt: no function is called gl{pattern}")
        return spelled | {alias for name in spelled for alias in self.registry.aliases.get(name, [])}

    def add_rows(self, block: Block, rows: dict[str, list[str]]) -> None:
        names: set[str] = set()
        for pattern in block.functions:
            names = names - self.matching(pattern[1:]) if pattern[0] == "-" else names | self.matching(pattern)
        for text in block.rows:
            served = 0
            for name in sorted(names):
                try:
                    rows[name].append(self.row(self.registry.by_name[name], text))
                    served += 1
                except _Lacks:
                    continue
            if not served:
                raise SystemExit(f"arguments.txt: none of {' '.join(block.functions)} has the parameters of: {text}")


def emit(registry: Registry) -> dict[str, Iterable[str]]:
    tables = Tables(registry, sorted(Path(__file__).resolve().parents[1].glob("*/*arguments.txt")))
    emitter = _Emitter(registry, tables)
    rows: dict[str, list[str]] = defaultdict(list)
    for block in tables.blocks:
        emitter.add_rows(block, rows)
    index = [f"    [FN_{name}] = {emitter.define('Row', ', '.join([*each, '{0}']))}," for name, each in rows.items()
             if each]
    return {"enum_sets.h": ["#pragma once", *(f"extern const EnumSet set_{name};" for name in sorted(tables.sets))],
            "argument_rows.c": [*emitter.lines, "const Row *const argument_rows[FUNCTION_COUNT] = {", *index, "};"]}


if __name__ == "__main__":
    command.run(emit)
