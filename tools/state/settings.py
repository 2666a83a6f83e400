"""Emits the tables behind settings.h, from settings.txt."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from generator import command
from generator.model import Function, Registry
from generator.semantics import name_pattern

_TEXTURE_SETTERS = "{Tex,Texture,MultiTex,Sampler}Parameter#"
_SWITCH_SETTERS = "{En,Dis}able{,i}"
_FORMS = "switch boolean enum operand choice integer mask real color call".split()
# The parameters that say which setting is meant, and for each scope which one of its kind.
_SELECTORS = "pname cap plane p target"
_INDICES = {"per_buffer": "buf index", "per_viewport": "index first", "per_face": "face", "per_material": "face",
            "per_word": "maskNumber", "per_light": "light", "per_attribute": "index", "per_array": "vaobj",
            "per_coordinates": "target texture", "per_unit": "texunit unit index", "per_generator": "texunit"}


@dataclass
class Setting:
    name: str
    section: str
    groups: list[str]
    form: str
    words: list[str]
    defaults: list[list[str]]
    setters: list[str]

    @property
    def scope(self) -> str:
        return next((word for word in self.words if word.startswith("per_")), "per_context")

    @property
    def target(self) -> str:
        """What a call names to set it."""
        given = next((word.removeprefix("target=") for word in self.words if word.startswith("target=")), None)
        return given or (self.name if self.form in _FORMS else self.name.replace("_BINDING", ""))


def _expand(word: str) -> list[str]:
    braces = re.search(r"\{(.*?)\}", word)
    if not braces:
        return [word]
    return [name for choice in braces[1].split(",") for name in _expand(word.replace(braces[0], choice, 1))]


def _read() -> Iterator[Setting]:
    text = re.sub(r"//.*", "", Path(__file__).with_suffix(".txt").read_text(encoding="utf-8"))
    section, groups = "", []
    for line in re.findall(r"^\S.*(?:\n .*)*", text.replace("$Texture", _TEXTURE_SETTERS), re.MULTILINE):
        if line.startswith("=="):
            section = line.split()[1]
        elif line.startswith("["):
            groups = line.strip("[]").split()
        else:
            head, _, setters = line.partition(":")
            head, _, defaults = head.partition(" = ")
            form, *words = head.split()
            names = [name for word in words if not word[0].islower() for name in _expand(word)]
            for name in names or [""]:
                yield Setting(name, section, groups, form, [word for word in words if word[0].islower()],
                              [each.split(",") for each in defaults.split("/") if each],
                              setters.split() or [_SWITCH_SETTERS])


def _number(word: str) -> str:
    return "NAN" if word == "?" else f"GL_{word}" if word[0].isalpha() else word


def _row(setting: Setting) -> str:
    bits = [f"(AttribGroups)GL_{group}_BIT" + " << CLIENT_GROUPS_SHIFT" * group.startswith("CLIENT")
            for group in setting.groups]
    members = {"label": f'"GL_{setting.name}"', "name": f"GL_{setting.name}", "section": f"SECTION_{setting.section}",
               "form": f"FORM_{setting.form.upper()}", "scope": setting.scope.upper(),
               "groups": " | ".join(bits) or "0"}
    if setting.defaults:
        numbers = ", ".join(_number(word) for each in setting.defaults for word in each)
        members |= {"count": str(len(setting.defaults[0])), "defaults": f"(const double[]){{{numbers}}}",
                    "default_count": str(len(setting.defaults))}
    if setting.form not in _FORMS:
        members |= {"form": "FORM_OBJECT", "kind": f"OBJECT_{setting.form.upper()}"}
    if setting.form in ("texture", "buffer"):
        members["target"] = f"GL_{setting.target}"
    for word in setting.words:
        member, _, value = word.partition("=")
        if word != setting.scope:
            members[member] = f"GL_{value}" if value else "true"
    return f"    {{{', '.join(f'.{member} = {value}' for member, value in members.items())}}},"


def _is_fixed(function: Function) -> int:
    return int(any(re.search("GLfixed|GLclampx", each.declared) for each in function.parameters))


def _assignment(place: int, setting: Setting, function: Function, selector: str, skipped: str) -> str:
    names = [each.name for each in function.parameters]

    def find(choices: str) -> int:
        return next((names.index(name) for name in choices.split() if name in names), -1)

    index_at, count_at = find(_INDICES.get(setting.scope, "")), find("count")
    selector_at = find(_SELECTORS) if find(_SELECTORS) != index_at else -1
    is_normalized = "4N" in function.name or (setting.form == "color" and "ParameterI" not in function.name)
    members = [place, selector_at, f"GL_{selector or setting.target}" if selector_at >= 0 else 0, index_at, count_at,
               max(selector_at, index_at, count_at) + 1, skipped or 0, _is_fixed(function), int(is_normalized)]
    return f"{{{', '.join(map(str, members))}}}"


def emit(registry: Registry) -> dict[str, Iterable[str]]:
    # Other vendors' functions of the same name take other arguments, and half floats are not read.
    stems = {name: re.sub(r"^gl|(OES|EXT|NV)$", "", name) for name in registry.aliases if not re.search("hv?NV", name)}
    matches: dict[str, list[str]] = {}

    def matching(glob: str) -> list[str]:
        if glob not in matches:
            pattern = re.compile(name_pattern(glob))
            matches[glob] = [name for name, stem in stems.items() if pattern.fullmatch(stem)]
        if not matches[glob]:
            raise SystemExit(f"tools/state/settings.txt: no function is called {glob}")
        return matches[glob]

    table = list(_read())
    settings = [row for row in table if row.form not in ("nothing", "matrix")]
    by_function: dict[str, list[str]] = defaultdict(list)
    for place, setting in enumerate(settings):
        for setter in setting.setters:
            glob, selector, skipped = re.findall(r"([^=[]+)=?(\w*)\[?(\d*)\]?", setter)[0]
            for name in matching(glob):
                by_function[name].append(_assignment(place, setting, registry.by_name[name], selector, skipped))
    rows = {name: f"{{of_{name}, {len(items)}}}" for name, items in by_function.items()}
    rows |= {name: "{.sets_nothing = true}"
             for row in table if row.form == "nothing" for glob in row.setters for name in matching(glob)}
    makers = {name: f"{{SHAPE_{row.name}, {_is_fixed(registry.by_name[name])}}}"
              for row in table if row.form == "matrix" for glob in row.setters for name in matching(glob)}

    def for_each_spelling(rows: dict[str, str]) -> Iterator[str]:
        return (f"    [FN_{alias}] = {row}," for name, row in rows.items() for alias in registry.aliases[name])

    return {"settings_table.c": [
        "#include <math.h>", '#include "tools/state/settings.h"',
        "const Setting gl_settings[] = {", *map(_row, settings), "};",
        "const size_t gl_setting_count = COUNT_OF(gl_settings);",
        *(f"static const Assignment of_{name}[] = {{{', '.join(items)}}};" for name, items in by_function.items()),
        "const Assignments assignments[FUNCTION_COUNT] = {", *for_each_spelling(rows), "};",
        "const MatrixMaker matrix_makers[FUNCTION_COUNT] = {", *for_each_spelling(makers), "};"]}


if __name__ == "__main__":
    command.run(emit)
