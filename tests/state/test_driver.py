"""Compares every setting that `glvet state` lists with what glGet says on the real driver."""

import json
import random
import re
import sys
from pathlib import Path

import pytest

import on_driver
from harness import calls, glvet
from on_driver import ENUMS, NEW_CONTEXT

POOL = Path(__file__).with_name("settings.calls").read_text().splitlines()
GROUPS = [f"GL_{group}_BIT" for group in (
    "CURRENT POINT LINE POLYGON PIXEL_MODE LIGHTING FOG DEPTH_BUFFER ACCUM_BUFFER STENCIL_BUFFER VIEWPORT TRANSFORM "
    "ENABLE COLOR_BUFFER HINT EVAL LIST TEXTURE SCISSOR MULTISAMPLE").split()]
LOOK = "glFinish()"
# Mesa's glPopAttrib misses current values and materials that nothing has read yet.
SETTLE = "glGetMaterialfv(GL_FRONT, GL_AMBIENT, [0, 0, 0, 0])"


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


def test_the_defaults_are_the_drivers():
    bind = ["glBindTexture(GL_TEXTURE_2D, 1)", "glBindTexture(GL_TEXTURE_RECTANGLE, 2)"]
    assert min(compare([LOOK, *bind, LOOK])) > 250


def test_each_call_sets_what_the_driver_says():
    lines = [line for start in range(0, len(POOL), 12) for line in [*POOL[start:start + 12], LOOK]]
    tracking = ["glEnable(GL_LIGHT2)",
                "glColorMaterial(GL_BACK, GL_EMISSION)", "glColor3f(1, 0, 0)", "glEnable(GL_COLOR_MATERIAL)", LOOK,
                "glColorMaterial(GL_FRONT_AND_BACK, GL_AMBIENT_AND_DIFFUSE)", "glColor3f(0, 1, 0)", LOOK,
                "glDisable(GL_COLOR_MATERIAL)", "glColor3f(0, 0, 1)", LOOK]
    assert len(compare(lines + tracking)) > 10


def test_each_attribute_group_restores_what_the_driver_does():
    server = [(f"glPushAttrib({group})", "glPopAttrib()") for group in GROUPS]
    client = [(f"glPushClientAttrib(GL_CLIENT_{group}_BIT)", "glPopClientAttrib()")
              for group in ("PIXEL_STORE", "VERTEX_ARRAY")]
    lines = [line for push, pop in server + client for line in [NEW_CONTEXT, push, *POOL, SETTLE, pop, LOOK]]
    assert len(compare(lines)) == len(GROUPS) + 2


def test_random_calls_through_lists_and_attribute_stacks():
    """Mesa loses track of nested pushes with different masks, and of glColorMaski as it compiles a list."""
    choose = random.Random(1)
    listed = [line for line in POOL if "glColorMaski" not in line]
    lines = []
    for _ in range(12):
        lines += [f"glNewList({choose.randint(1, 3)}, {choose.choice(['GL_COMPILE', 'GL_COMPILE_AND_EXECUTE'])})",
                  *choose.sample(listed, 10), "glEndList()", f"glPushAttrib({'|'.join(choose.sample(GROUPS, 8))})",
                  *choose.sample(POOL, 15), f"glCallList({choose.randint(1, 3)})", SETTLE, "glPopAttrib()", LOOK]
    assert len(compare(lines)) == 12
