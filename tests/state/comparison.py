"""Compares every setting that `glvet state` lists with what glGet says on the real driver."""

import json
import re
import sys
from pathlib import Path

import pytest

import on_driver
from harness import calls, glvet
from on_driver import ENUMS

POOL = Path(__file__).with_name("settings.calls").read_text().splitlines()
LOOK = "glFinish()"


def get(function, *arguments):
    return on_driver.call(function, *arguments, [0] * 16)[1]


def ask_unit(name, of, is_switch):
    """What the active unit has."""
    if coordinate := re.search(r"coordinate (\w)", of):
        return get("glGetTexGendv", ENUMS[f"GL_{coordinate[1]}"], ENUMS[name])
    if is_switch and name != "GL_COORD_REPLACE" and ", " not in of:
        return [on_driver.call("glIsEnabled", ENUMS[name])[0]]
    if re.search("BINDING|MATRIX|STACK|CURRENT", name):
        return get("glGetDoublev", ENUMS[name])
    if target := re.search(r"GL_\w+", of):
        return get("glGetTexParameterfv", ENUMS[target[0]], ENUMS[name])
    environment = {"GL_TEXTURE_LOD_BIAS": "GL_TEXTURE_FILTER_CONTROL", "GL_COORD_REPLACE": "GL_POINT_SPRITE"}
    return get("glGetTexEnvfv", ENUMS[environment.get(name, "GL_TEXTURE_ENV")], ENUMS[name])


def ask(item):
    name, of = item["name"], item.get("of", "")
    index = int(number[0]) if (number := re.search(r"\d+", of)) else 0
    is_switch = item["text"] in ("enabled", "disabled")
    if of.startswith("unit"):
        active = int(get("glGetDoublev", ENUMS["GL_ACTIVE_TEXTURE"])[0])
        on_driver.call("glActiveTexture", ENUMS["GL_TEXTURE0"] + index)
        numbers = ask_unit(name, of, is_switch)
        on_driver.call("glActiveTexture", active)
        return numbers
    if of.startswith("light"):
        return get("glGetLightfv", ENUMS["GL_LIGHT0"] + index, ENUMS[name])
    if of.endswith("material"):
        return get("glGetMaterialfv", ENUMS["GL_BACK" if of.startswith("back") else "GL_FRONT"], ENUMS[name])
    if of.startswith("attribute"):
        return get("glGetVertexAttribdv", index or 1, ENUMS[name])
    if name.startswith("GL_CLIP_PLANE"):
        return get("glGetClipPlane", ENUMS[name])
    if re.match("draw buffer|viewport|word", of):
        return [on_driver.call("glIsEnabledi", ENUMS[name], index)[0]] if is_switch else \
            get("glGetDoublei_v", ENUMS[name], index)
    if is_switch:
        return [on_driver.call("glIsEnabled", ENUMS[name])[0]]
    return get("glGetDoublev", ENUMS[name])[of == "back faces" and name == "GL_POLYGON_MODE":]


def disagreements(items):
    """Where one draw buffer, viewport or face has its own value, the driver cannot be asked for the others'."""
    apart = {item["name"] for item in items if re.match("front|draw buffer 0|viewport 0", item.get("of", ""))}
    for item in items:
        if item["name"] not in ENUMS or isinstance(item["value"], str) and item["value"] not in ENUMS or \
                (item["name"] in apart and item.get("of", "material") == "material"):
            continue
        values = item["value"] if isinstance(item["value"], list) else [item["value"]]
        ours = [float(ENUMS.get(value, value)) for value in values]
        theirs = ask(item)[:len(ours)]
        if item["text"] == "0xFFFFFFFF":  # a driver may keep only the bits that it has
            ours, theirs = [255], [int(theirs[0]) & 255]
        if on_driver.call("glGetError")[0] or ours != pytest.approx(theirs, rel=1e-3, abs=1e-3):
            yield item.get("of"), item["name"], ours, theirs


def compare(lines):
    """Gives how many items were listed at each look."""
    glvet("run", "--trace", "t.jsonl", "--", sys.executable, on_driver.__file__, input="\n".join(lines), check=True)
    looks = iter(call["n"] for call in calls("t.jsonl") if call["fn"] == "glFinish")
    on_driver.start()
    counts, wrong = [], []
    for line in lines:
        on_driver.make(line)
        on_driver.call("glGetError")
        if line == LOOK:
            items = json.loads(glvet("state", "t.jsonl", "--call", next(looks), "--all", "--json").stdout)["state"]
            wrong += [f"look {len(counts)}: {each}" for each in disagreements(items)]
            counts.append(len(items))
    assert not wrong, "\n".join(wrong)
    return counts
