"""glvet state on written traces, with no driver."""

import json
import resource
import subprocess
from pathlib import Path

import pytest

from harness import glvet

NO_DRIVER = {"__EGL_VENDOR_LIBRARY_FILENAMES": "/none.json"}
HOSTILE = "\x1b[2J\"</b>\n"


def context(number, group=None):
    return [{"fact": "context", "id": number, "share_group": group or number, "major": 4, "minor": 5},
            {"fact": "surface", "id": 1, "width": 64, "height": 48, "double_buffered": True}, current(number)]


def current(number):
    return {"fact": "current", "context": number, "draw": 1, "read": 1}


def call(n, fn, error=None, **args):
    return {"n": n, "fn": fn, "args": args, **({"error": error} if error else {})}


def write(*lines):
    header = {"format": "glvet", "version": 1}
    Path("t.jsonl").write_text("".join(json.dumps(line) + "\n" for line in [header, *context(1), *lines]))


def state(n, *options):
    result = glvet("state", "t.jsonl", "--call", n, "--json", *options, env=NO_DRIVER)
    assert (result.returncode, result.stderr) == (0, "")
    return json.loads(result.stdout)


def key(item):
    return f"{item['of']}: {item['name']}" if "of" in item else item["name"]


def pieces(n):
    """Each piece's value, and the calls that set it."""
    return {key(item): (item["value"], [each["n"] for each in item["calls"]]) for item in state(n)["state"]}


def program(first, source="void main() {}\n", **facts):
    def uniform(name, kind, location, size=1):
        return {"name": name, "type": kind, "location": location, "size": size}

    return [{**call(first, "glCreateProgram"), "result": 3},
            {**call(first + 1, "glCreateShader", type="GL_VERTEX_SHADER"), "result": 4},
            call(first + 2, "glShaderSource", shader=4, count=1, string=[source], length=None),
            call(first + 3, "glCompileShader", shader=4), call(first + 4, "glAttachShader", program=3, shader=4),
            call(first + 5, "glLinkProgram", program=3),
            {"fact": "program", "name": 3, "linked": True, "attributes": [uniform("position", "GL_FLOAT_VEC3", 0)],
             "uniforms": [uniform("tint", "GL_FLOAT_VEC2", 0), uniform("turn", "GL_FLOAT_MAT2", 1),
                          uniform("weights[0]", "GL_FLOAT", 2, 2), uniform("image", "GL_SAMPLER_2D", 4)], **facts},
            call(first + 6, "glUseProgram", program=3)]


def test_only_what_is_not_at_its_default_is_listed_with_the_last_call_before():
    write(call(1, "glEnable", cap="GL_CULL_FACE"), call(2, "glEnable", cap="GL_CULL_FACE"),
          call(3, "glDepthFunc", func="GL_GREATER"), call(4, "glDepthFunc", func="GL_LESS"),
          call(5, "glFrontFace", mode="GL_CW"))
    found = pieces(5)
    assert found["GL_CULL_FACE"] == (True, [2])
    assert found["GL_VIEWPORT"] == ([0, 0, 64, 48], [])
    assert not {"GL_DEPTH_FUNC", "GL_FRONT_FACE", "GL_BLEND"} & set(found)
    assert "GL_CULL_FACE                        enabled                           call 2, glEnable\n" in \
        glvet("state", "t.jsonl", "--call", 5).stdout


def test_a_refused_call_changes_nothing():
    write(call(1, "glLineWidth", width=2), call(2, "glLineWidth", "GL_INVALID_VALUE", width=-1),
          call(3, "glBegin", mode="GL_POINTS"), call(4, "glLineWidth", width=5),
          call(5, "glEnd", "GL_INVALID_OPERATION"), call(6, "glFinish"))
    assert pieces(5)["glBegin"] == ("glBegin(GL_POINTS)", [3])
    assert pieces(6)["GL_LINE_WIDTH"] == (2, [1]) and "glBegin" not in pieces(6)


def test_a_list_sets_state_when_it_runs_and_a_pop_brings_back_the_earlier_call():
    write(call(1, "glCullFace", mode="GL_FRONT"), call(2, "glNewList", list=1, mode="GL_COMPILE"),
          call(3, "glCullFace", mode="GL_FRONT_AND_BACK"), call(4, "glColor3f", red=1, green=0, blue=0),
          call(5, "glEndList"), call(6, "glPushAttrib", mask="GL_POLYGON_BIT"), call(7, "glCallList", list=1),
          call(8, "glPopAttrib"), call(9, "glFinish"))

    def cull_face(n):
        return next(item["calls"] for item in state(n)["state"] if item["name"] == "GL_CULL_FACE_MODE")

    assert cull_face(7) == [{"n": 1, "fn": "glCullFace"}] and "GL_CURRENT_COLOR" not in pieces(7)
    assert cull_face(8) == [{"n": 3, "fn": "glCullFace", "run_at": 7}]
    assert cull_face(9) == [{"n": 1, "fn": "glCullFace", "restored_at": 8}]
    assert pieces(9)["GL_CURRENT_COLOR"] == ([1, 0, 0, 1], [4])


def test_each_context_has_its_own_settings_and_shares_its_textures():
    write(call(1, "glEnable", cap="GL_BLEND"), call(2, "glBindTexture", target="GL_TEXTURE_2D", texture=7),
          {"fact": "thread", "id": 2}, *context(2, group=1),
          call(3, "glBindTexture", target="GL_TEXTURE_2D", texture=7),
          call(4, "glTexParameteri", target="GL_TEXTURE_2D", pname="GL_TEXTURE_MAX_LOD", param=3), call(5, "glFinish"),
          {"fact": "thread", "id": 1}, call(6, "glFinish"))
    assert "GL_BLEND" not in pieces(5) and pieces(6)["GL_BLEND"] == (True, [1])
    assert pieces(6)["unit 0, GL_TEXTURE_2D: GL_TEXTURE_MAX_LOD"] == (3, [4])
    assert pieces(6)["unit 0, GL_TEXTURE_2D: GL_TEXTURE_BINDING_2D"] == (7, [2])


def test_a_deleted_texture_leaves_its_unit_and_takes_its_parameters_along():
    bind = {"target": "GL_TEXTURE_2D", "texture": 7}
    write(call(1, "glEnable", cap="GL_TEXTURE_2D"), call(2, "glBindTexture", **bind),
          call(3, "glTexParameteri", target="GL_TEXTURE_2D", pname="GL_TEXTURE_MAX_LOD", param=3),
          {"n": 4, "fn": "glDeleteTextures", "args": {"n": 1, "textures": [7]}}, call(5, "glBindTexture", **bind),
          call(6, "glFinish"))
    assert pieces(5)["unit 0, GL_TEXTURE_2D: GL_TEXTURE_BINDING_2D"] == (0, [4])
    assert "unit 0, GL_TEXTURE_2D: incomplete" in pieces(6)
    assert "unit 0, GL_TEXTURE_2D: GL_TEXTURE_MAX_LOD" not in pieces(6)


def test_a_program_has_its_shaders_uniforms_attributes_and_textures():
    write(*program(1), call(9, "glEnableVertexAttribArray", index=0),
          call(10, "glUniform2f", location=0, v0=0.5, v1="NaN"),
          call(11, "glUniformMatrix2fv", location=1, count=1, transpose=True, value=[1, 2, 3, 4]),
          call(12, "glUniform1fv", location=3, count=2, value=[8, 9]),
          call(13, "glProgramUniform1i", program=3, location=4, v0=2),
          call(14, "glBindBuffer", target="GL_ARRAY_BUFFER", buffer=5),
          call(15, "glVertexAttribPointer", index=0, size=3, type="GL_FLOAT", normalized=False, stride=0, pointer=16),
          call(16, "glEnableVertexAttribArray", index=0), call(17, "glLinkProgram", program=3), call(18, "glFinish"))
    found = pieces(17)
    assert found["GL_CURRENT_PROGRAM"] == (3, [7])
    assert {name: piece for name, piece in found.items() if name.startswith("uniforms")} == {
        "uniforms: tint": ([0.5, "nan"], [10]), "uniforms: turn": ([1, 3, 2, 4], [11]),
        "uniforms: weights[1]": (8, [12]), "uniforms: image": (2, [13])}
    assert found["arrays: attribute 0"] == (
        "position: 3 x GL_FLOAT, stride 12, at 16 in buffer 5 (no storage)", [16, 15])
    assert found["unit 2, GL_TEXTURE_2D: sampled by"] == ("image", [])
    assert [item["source"] for item in state(17)["state"] if "source" in item] == ["void main() {}\n"]
    assert not [name for name in pieces(18) if name.startswith("uniforms")]


def test_a_framebuffer_has_its_attachments_and_a_texture_the_draw_that_last_wrote_it():
    write(call(1, "glBindTexture", target="GL_TEXTURE_2D", texture=7),
          call(2, "glTexStorage2D", target="GL_TEXTURE_2D", levels=1, internalformat="GL_RGBA8", width=8, height=4),
          call(3, "glBindFramebuffer", target="GL_FRAMEBUFFER", framebuffer=2),
          call(4, "glFramebufferTexture2D", target="GL_FRAMEBUFFER", attachment="GL_COLOR_ATTACHMENT0",
               textarget="GL_TEXTURE_2D", texture=7, level=0),
          call(5, "glClear", mask="GL_COLOR_BUFFER_BIT"), call(6, "glDrawBuffer", buf="GL_NONE"), call(7, "glFinish"))
    found = pieces(7)
    assert found["GL_DRAW_FRAMEBUFFER_BINDING"] == (2, [3])
    assert found["drawing: GL_COLOR_ATTACHMENT0"] == ("texture 7, 8x4 GL_RGBA8", [4])
    assert found["drawing: GL_DRAW_BUFFER"] == ("GL_NONE", [6])
    assert found["unit 0, GL_TEXTURE_2D: image"] == ("8x4 GL_RGBA8", [2, 5])


def test_fixed_point_values_and_a_setting_that_the_table_lacks():
    write(call(1, "glFogxOES", pname="GL_FOG_END", param=98304),
          call(2, "glFogxOES", pname="GL_FOG_MODE", param=0x2601),
          call(3, "glScalexOES", x=131072, y=65536, z=65536), call(4, "glDepthBoundsEXT", zmin=0, zmax=1),
          call(5, "glDepthBoundsEXT", zmin=0.5, zmax=1), call(6, "glFinish"))
    found = pieces(6)
    assert (found["GL_FOG_END"], found["GL_FOG_MODE"]) == ((1.5, [1]), ("GL_LINEAR", [2]))
    assert found["GL_MODELVIEW_MATRIX"][0][0] == 2
    assert found["glDepthBoundsEXT"] == ("glDepthBoundsEXT(0.5, 1)", [5])


@pytest.mark.parametrize("first, second", [(3, 7), (7, 3)])
def test_a_diff_has_only_what_differs(first, second):
    write(call(1, "glEnable", cap="GL_BLEND"), call(2, "glEnable", cap="GL_DEPTH_TEST"), call(3, "glFinish"),
          call(4, "glEnable", cap="GL_BLEND"), call(5, "glDisable", cap="GL_DEPTH_TEST"),
          call(6, "glLightf", light="GL_LIGHT3", pname="GL_SPOT_CUTOFF", param=20), call(7, "glFinish"))
    earlier, later = ("this", "other") if first < second else ("other", "this")
    found = {key(each): each for each in state(first, "--diff", second)["differences"]}
    assert list(found) == ["light 3: GL_SPOT_CUTOFF", "GL_DEPTH_TEST"]
    assert found["light 3: GL_SPOT_CUTOFF"][earlier] is None
    assert [(found["GL_DEPTH_TEST"][side]["value"], found["GL_DEPTH_TEST"][side]["calls"][0]["n"])
            for side in (earlier, later)] == [(True, 2), (False, 5)]
    text = glvet("state", "t.jsonl", "--call", first, "--diff", second).stdout
    assert "at call 3:   180\n" in text and "GL_BLEND" not in text
    assert "the same state" in glvet("state", "t.jsonl", "--call", 3, "--diff", 5).stdout


def test_labels_names_and_shader_text_stay_text():
    named = {"name": HOSTILE, "type": "GL_SAMPLER_2D", "location": 0, "size": 1}
    write(*program(1, source=HOSTILE, attributes=[{**named, "type": "GL_FLOAT"}], uniforms=[named],
                   blocks=[{"name": HOSTILE}]),
          call(8, "glBindTexture", target="GL_TEXTURE_2D", texture=7),
          call(9, "glObjectLabel", identifier="GL_TEXTURE", name=7, length=-1, label=HOSTILE),
          call(10, "glGetUniformLocation", program=3, name=HOSTILE))
    for options in [], ["--diff", 1]:
        text = glvet("state", "t.jsonl", "--call", 10, *options).stdout
        # The call, uniform, block, attribute and label, and what samples the texture.
        assert text.count("</b>") == 6 and "\x1b" not in text and "</b>\n" not in text
    items = state(10)["state"]
    assert sum("</b>" in item["name"] + item["text"] for item in items) == 5
    assert [item["source"] for item in items if "source" in item] == [HOSTILE]


def test_an_array_whose_locations_have_a_gap_keeps_its_indices():
    write(*program(1, uniforms=[{"name": name, "type": "GL_FLOAT", "location": location, "size": 2}
                                for name, location in [("w[0]", 0), ("w[2]", 8)]]),
          call(8, "glUniform1f", location=1, v0=5), call(9, "glUniform1f", location=9, v0=6), call(10, "glFinish"))
    assert {name: piece for name, piece in pieces(10).items() if name.startswith("uniforms")} == {
        "uniforms: w[1]": (5, [8]), "uniforms: w[3]": (6, [9])}


@pytest.mark.parametrize("lines", [
    [*(call(n, "glEnable", cap=0x10000 + n) for n in range(1, 4000)),
     *(call(n, "glPushAttrib", mask="GL_ENABLE_BIT") for n in range(4000, 5000))],
    [*program(1, uniforms=[{"name": "w[0]", "type": "GL_FLOAT", "location": 0, "size": 4096}] * 200),
     call(8, "glUniform1fv", location=0, count=4096, value=[1] * 4096)],
], ids=["pushes", "uniforms at one location"])
def test_a_small_trace_cannot_take_all_memory(lines):
    write(*lines, call(5000, "glFinish"))
    result = glvet("state", "t.jsonl", "--call", 5000,
                   preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (256 << 20, 256 << 20)))
    assert (result.returncode, result.stderr) == (0, "")


def test_a_compressed_trace_from_a_pipe_gives_the_same():
    write(call(1, "glEnable", cap="GL_BLEND"), call(2, "glFinish"))
    with subprocess.Popen(["zstd", "-c", "t.jsonl"], stdout=subprocess.PIPE) as zstd:
        assert json.loads(glvet("state", "-", "--call", 2, "--json", stdin=zstd.stdout).stdout) == state(2)


@pytest.mark.parametrize("arguments, expected", [
    ([], "--call"),
    (["--call", "0"], "count from 1"),
    (["--call", "x"], "whole number"),
    (["--call", "9"], "no call 9; its last is call 3"),
    (["--call", "1", "--diff", "2"], "no call 2"),
    (["--call", "3"], "no current context"),
])
def test_a_mistake_gets_one_line(arguments, expected):
    write(call(1, "glFinish"), current(0), call(3, "glFinish"))
    result = glvet("state", "t.jsonl", *arguments)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1) and expected in result.stderr
