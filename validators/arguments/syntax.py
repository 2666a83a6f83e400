"""Reads the sets and the rows of the arguments.txt files. README.md describes them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path

from generator.model import Enum, Registry

_FEATURE_EXTENSIONS = 6  # Feature.extensions, in validators/target.h


@dataclass(frozen=True, order=True)
class Member:
    value: int
    feature: str  # a C initialiser
    name: str
    series: str = "LIMIT_COUNT"


@dataclass
class Set:
    noun: str
    lines: list[str] = field(default_factory=list)


@dataclass
class Block:
    functions: list[str]
    rows: list[str] = field(default_factory=list)


def feature(words: str) -> str:
    """The initialiser of a Feature, from what is between brackets."""
    members, extensions = [], []
    for word in words.split():
        if version := re.fullmatch(r"(gl|es)(\d\d)(?:-(\d\d))?", word):
            members += [f".{version[1]} = {version[2]}", f".{version[1]}_until = {version[3] or 0}"]
        elif word in ("webgl1", "webgl2", "nowebgl"):
            members.append(f".webgl = {word[-1] if word[0] == 'w' else 'NO_WEBGL'}")
        elif word in ("legacy", "core_only"):
            members.append(f".{word} = true")
        else:
            extensions.append(f"EXTENSION_{word}")
    return f"{{{', '.join([*members, '.extensions = {' + (', '.join(extensions) or '0') + '}'])}}}"


def _registry_features(spellings: list[Enum]) -> Iterator[str]:
    """An enum's availability as features, of which a target needs one."""
    gl, core, es1, es2 = (min((version for each in spellings if (version := getattr(each.availability, api))),
                              default=0) for api in ("gl", "core", "gles1", "gles2"))
    legacy = " legacy" if gl and not core else ""
    if gl:
        yield f"gl{gl} legacy" if gl != core else f"gl{gl}"
    if core and core != gl:
        yield f"gl{core} core_only"
    if es1:
        yield "es10-11"
    if es2:
        yield f"es{es2}"
    extensions = sorted({name[3:] for each in spellings for name in each.availability.extensions})
    for start in range(0, len(extensions), _FEATURE_EXTENSIONS):
        yield " ".join(extensions[start:start + _FEATURE_EXTENSIONS]) + legacy


def _identity(enum: Enum, vendor: str) -> tuple[str, int]:
    """What the spellings of one enum share. Small numbers and bits mean something else in each use."""
    is_distinct = enum.value > 0xFF and enum.value & (enum.value - 1) and "_BIT" not in enum.name.replace("_BITS", "")
    return "" if is_distinct else re.sub(f"_{vendor}$", "", enum.name), enum.value


class Tables:
    def __init__(self, registry: Registry, files: list[Path]) -> None:
        self.sets: dict[str, Set] = {}
        self.blocks: list[Block] = []
        self._enums = {enum.name[3:]: enum for enum in registry.enums if enum.api == "GL"}
        self._vendor = registry.vendor
        self._spellings: dict[tuple[str, int], list[Enum]] = defaultdict(list)
        for enum in self._enums.values():
            self._spellings[_identity(enum, self._vendor)].append(enum)
        for path in files:
            self._read(path)

    def _read(self, path: Path) -> None:
        lines: list[str] = []
        text = re.sub(r"\\\n", "", re.sub(r" *//.*", "", path.read_text(encoding="utf-8")))
        for line in filter(str.strip, text.splitlines()):
            if line.startswith(" "):
                lines.append(line.strip())
            elif (head := re.fullmatch(r'\$(\w+) "(.*)" =(.*)', line)) and head[1] not in self.sets:
                lines = [head[3].strip()]
                self.sets[head[1]] = Set(head[2], lines)
            elif line.endswith(":"):
                lines = []
                self.blocks.append(Block(line[:-1].split(), lines))
            else:
                raise SystemExit(f"{path}: this starts neither a new set nor a list of functions: {line}")

    def enum(self, name: str) -> Enum:
        if name not in self._enums:
            raise SystemExit(f"arguments.txt: the registry has no GL_{name}")
        return self._enums[name]

    def _named(self, word: str) -> Iterator[Member]:
        name, _, limit = word.partition("+")
        enum = self.enum(name)
        for words in list(_registry_features(self._spellings[_identity(enum, self._vendor)])) or [""]:
            yield Member(enum.value, feature(words), enum.name, limit or "LIMIT_COUNT")

    def members(self, lines: list[str]) -> list[Member]:
        members: set[Member] = set()
        for line in lines:
            targets = ""
            for word in re.findall(r"\[.*?\]|\S+", line):
                found: list[Member] = []
                if word[0] == "[":
                    targets = feature(word[1:-1])
                elif word[0] == "-":
                    members = {each for each in members if each.value != self.enum(word[1:]).value}
                elif word[0] == "$":
                    found = self.members(self.sets[word[1:]].lines)
                elif word[0] == "@":
                    found = self.members([name for name, enum in self._enums.items() if word[1:] in enum.groups])
                else:
                    found = list(self._named(word))
                members.update(replace(each, feature=targets or each.feature) for each in found)
        return sorted(members)
