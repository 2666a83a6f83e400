"""Emits the table behind offers.h, from the registry and extensions.txt."""

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from generator import command
from generator.model import Registry

_KHRONOS = ["KHR", "ARB", "OES", "EXT"]


def _read_lists() -> dict[str, list[str]]:
    text = re.sub(r"//.*", "", Path(__file__).with_name("extensions.txt").read_text(encoding="utf-8"))
    lists: dict[str, list[str]] = defaultdict(list)
    for headings, names in re.findall(r"^(\w.*):((?:\n .*)*)", text, re.MULTILINE):
        for heading in headings.split():
            lists[heading] += names.split()
    return lists


def _offer(name: str, apis: list[str], headings: list[str]) -> str:
    first = {match[1]: int(match[2]) for each in headings if (match := re.fullmatch(r"(gl|es)(\d\d)", each))}
    members = {"is_common": "common" in headings,
               "gl": first.get("gl", 10 if "gl" in apis or "glcore" in apis else 0),
               "core": "glcore" in apis or "core" in headings,
               "es": first.get("es", 10 if "gles1" in apis else 20 if "gles2" in apis else 0),
               "es1_only": "gles1" in apis and "gles2" not in apis,
               "webgl1": "webgl1" in headings, "webgl2": "webgl2" in headings}
    return f"    {{EXTENSION_{name}, {', '.join(f'.{key} = {int(value)}' for key, value in members.items())}}},"


def emit(registry: Registry) -> dict[str, Iterable[str]]:
    lists = _read_lists()
    apis = {name[3:]: each for name, each in registry.extension_apis.items()}

    def rank(name: str) -> tuple[bool, int, int, str]:
        vendor = name.partition("_")[0]
        return name in lists["last"], [*lists["common"], name].index(name), [*_KHRONOS, vendor].index(vendor), name

    names = sorted({*apis, *(name for each in lists.values() for name in each)}, key=rank)
    rows = [_offer(name, apis.get(name, []), [key for key in lists if name in lists[key]]) for name in names]
    return {"extension_offers.c": ['#include "validators/porting/offers.h"', "const Offer offers[] = {", *rows,
                                   "    {EXTENSION_NONE}};"]}


if __name__ == "__main__":
    command.run(emit)
