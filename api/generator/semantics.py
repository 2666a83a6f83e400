"""Emits the table behind api/semantics.h, from the registry and semantics.txt."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from . import command
from .model import Function, Registry
from .objects import object_kind

_TYPE_SUFFIX = r"([1-4](x[2-4])?)?[NI]?[1-4]?(u?(b|s|i|i64)|f|d|x|h)?v?"
_PATTERN = str.maketrans({"{": "(", ",": "|", "}": ")", "*": ".*", "#": _TYPE_SUFFIX})
_UNDOES = {"Disable": "Enable", "Pop": "Push", "End": "Begin"}


@dataclass
class Row:
    effect: str
    words: list[str]  # an object kind, a target, and flags in lower case
    settings: dict[str, str]
    names: list[str]


_UNKNOWN = Row("UNKNOWN", [], {}, [])


def name_pattern(glob: str) -> str:
    """A regular expression for the names of functions, as semantics.txt writes them."""
    return f"({glob.translate(_PATTERN)})"


def _read_rows() -> list[Row]:
    text = re.sub(r"//.*", "", Path(__file__).with_suffix(".txt").read_text(encoding="utf-8"))
    return [Row(effect, [word for word in head.split() if "=" not in word],
                dict(re.findall(r"(\w+)=(\S+)", head)), names.split())
            for effect, head, names in re.findall(r"^(\w+)(.*):(.*(?:\n .*)*)", text, re.MULTILINE)]


def _is_core(function: Function) -> bool:
    where = function.availability
    return function.api == "GL" and bool(where.gl or where.gles1 or where.gles2)


def _find(names: list[str], choices: str) -> int:
    return next((names.index(name) for name in choices.split("|") if name in names), -1)


def _acted_on(function: Function, row: Row, names: list[str]) -> dict[str, object]:
    """The members that say what a function does to which object."""
    parameters = [*function.parameters, function.result]
    kinds = [object_kind(function, each) for each in parameters]
    naming = [index for index, kind in enumerate(kinds[:-1]) if kind != "NONE"]
    single = [index for index in naming if not parameters[index].indirection]
    made = [index for index in naming if parameters[index].is_output and row.effect == "CREATE"]
    creates = len(kinds) - 1 if kinds[-1] != "NONE" else made[0] if made else -1
    deletes = naming[0] if naming and row.effect == "DELETE" else -1
    kind = next((word for word in row.words if word.isupper() and not word.startswith("GL_")), "NONE")
    subject = _find(names, row.settings.get("subject", ""))
    if row.effect == "BIND":
        kind = kinds[naming[-1]] if naming else kind
    elif subject < 0 and row.effect != "DELETE":
        subject = next((index for index in single if kinds[index] == kind or (kind == "NONE" and index == 0)), -1)
    named = next((index for index in (subject, creates, deletes) if index >= 0), -1)
    addressing = ("BY_NAME_AND_TARGET" if subject == 0 and names[1] == "target" else "BY_NAME" if named >= 0
                  else "NOT" if kind == "NONE" else "BY_UNIT" if "texunit" in names else "BY_BINDING")
    effect = "UNKNOWN" if row.effect in ("CREATE", "DELETE") and named < 0 else row.effect  # of an unknown kind
    return {"effect": f"EFFECT_{effect}", "object": f"OBJECT_{kinds[named] if named >= 0 else kind}",
            "addressing": f"ADDRESSED_{addressing}", "subject": subject, "creates": creates, "deletes": deletes}


def emit(registry: Registry) -> dict[str, Iterable[str]]:
    synonyms, keys, *rows = _read_rows()
    patterns = [(re.compile(f"{name_pattern('|'.join(row.names))}{registry.vendor}?"), row) for row in rows]
    roles = {each.name for function in registry.functions if _is_core(function) for each in function.parameters}
    roles |= {"texunit", *(role for row in [synonyms, *rows] for role in row.settings if role[0].islower())}
    roles -= {"family", "subject"}
    signatures: dict[str, int] = {}

    def describe(function: Function) -> str:
        model = registry.canonical(function)
        name = model.name[2:] if model.api == "GL" else model.name
        row = next((row for pattern, row in patterns if pattern.fullmatch(name)), _UNKNOWN)
        if row is _UNKNOWN and _is_core(function):
            raise SystemExit(f"{function.name} is in core GL or ES, and needs a row in api/generator/semantics.txt")
        names = [each.name for each in [*model.parameters, model.result]]
        positions = {role: _find(names, f"{role}|{row.settings.get(role, synonyms.settings.get(role))}")
                     for role in roles & {*names, *row.settings, *synonyms.settings} if function.api == "GL"}
        signature = ", ".join(f"[ARG_{role}] = {at + 1}" for role, at in sorted(positions.items()) if at >= 0)
        opposite = re.sub("|".join(_UNDOES), lambda verb: _UNDOES[verb[0]], model.name)
        family = registry.by_name.get(f"gl{row.settings['family']}" if "family" in row.settings else opposite, model)
        slot = next((word for word in row.settings if word.startswith("SLOT_")), "SLOT_NONE")
        members: dict[str, object] = {
            **_acted_on(function, row, names),
            "flags": " | ".join(f"FLAG_{word.upper()}" for word in row.words if word.islower()) or 0,
            "target": next((word for word in row.words if word.startswith("GL_")), 0),
            "dimensions": "".join(re.findall(r"([1-3])D(?!FX)", function.name)) or 0,
            "slot": slot, "slot_at": _find(names, row.settings.get(slot, "")),
            "family": f"FN_{registry.canonical(family).name}",
            "keys": sum(1 << index for index, each in enumerate(function.parameters)
                        if each.name in keys.names and not each.indirection),
            "signature": signatures.setdefault(signature or "0", len(signatures))}
        return f"    [FN_{function.name}] = {{{', '.join(f'.{key} = {value}' for key, value in members.items())}}},"

    table = [describe(function) for function in registry.functions]
    return {
        "roles.h": ["#pragma once", "typedef enum ArgumentRole {", "    ARG_NONE,",
                    *(f"    ARG_{role}," for role in sorted(roles)), "    ARG_COUNT", "} ArgumentRole;"],
        "semantics_table.c": ['#include "api/semantics.h"', "const Semantics semantics[FUNCTION_COUNT] = {", *table,
                              "};", "const uint8_t role_positions[][ARG_COUNT] = {",
                              *(f"    {{{signature}}}," for signature in signatures), "};"],
    }


if __name__ == "__main__":
    command.run(emit)
