"""The portability table of glvet check: what it sets apart, what it says that a target needs, and its limits."""

import json
import os
import pty
import re
import subprocess

import pytest

import harness

LIMITS = {"GL_MAX_TEXTURE_SIZE": 16384, "GL_MAX_UNIFORM_BUFFER_BINDINGS": 84, "GL_TEXTURE_BUFFER_OFFSET_ALIGNMENT": 16,
          "GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT": 16}
EXTENSIONS = "GL_EXT_texture_compression_s3tc GL_ANGLE_texture_compression_dxt5 GL_EXT_texture_compression_dxt1 " \
             "GL_KHR_debug GL_EXT_depth_bounds_test GL_EXT_compiled_vertex_array"


def call(name, error=None, **arguments):
    return {"fn": name, "args": arguments, **({"error": error} if error else {})}


def image(size=4, internalformat="GL_RGBA", format="GL_RGBA", type="GL_UNSIGNED_BYTE"):
    return call("glTexImage2D", target="GL_TEXTURE_2D", level=0, internalformat=internalformat, width=size,
                height=size, border=0, format=format, type=type, pixels=None)


def compressed(format, size):
    return call("glCompressedTexImage2D", target="GL_TEXTURE_2D", level=0, internalformat=format, width=4, height=4,
                border=0, imageSize=size, data=[0] * size)


TEXTURE = [call("glGenTextures", n=1, textures=[1]), call("glBindTexture", target="GL_TEXTURE_2D", texture=1)]
S3TC = [*TEXTURE, compressed("GL_COMPRESSED_RGB_S3TC_DXT1_EXT", 8), compressed("GL_COMPRESSED_RGBA_S3TC_DXT3_EXT", 16),
        compressed("GL_COMPRESSED_RGBA_S3TC_DXT5_EXT", 16)]
ANISOTROPY = [*TEXTURE, call("glTexParameterf", target="GL_TEXTURE_2D", pname="GL_TEXTURE_MAX_ANISOTROPY", param=4)]
ASK_VERSION = call("glGetIntegerv", pname="GL_MAJOR_VERSION", data=[4])
GET_ERROR = call("glGetError")
FLUSH = call("glFlush")


def trace(*calls):
    """A trace of these calls on a GL 4.6 compatibility context."""
    lines = [{"format": "glvet", "version": 1, "driver_errors": True},
             {"fact": "context", "id": 1, "share_group": 1, "major": 4, "minor": 6, "extensions": EXTENSIONS,
              "limits": [{"name": name, "value": value} for name, value in LIMITS.items()]},
             {"fact": "current", "context": 1}, *calls]
    with open("t.jsonl", "w") as file:
        file.writelines(json.dumps(line) + "\n" for line in lines)
    return "t.jsonl"


def table(*calls, options=(), targets="all"):
    """Each target's lines with single spaces, and under None what follows the table."""
    output = harness.glvet("check", "--target", targets, *options, trace(*calls)).stdout
    rows, rest = output.split("\n\n", 1)
    found = re.findall(r"^(\S+)(.*(?:\n .*)*)", rows, re.MULTILINE)[1:]
    return {None: rest, **{target: " ".join(lines.split()) for target, lines in found}}


def needs(row):
    return re.findall(r"GL_\w+", row.partition("needs")[2].partition("that clears")[0])


def test_an_error_on_the_live_context_stands_once_and_blocks_nothing():
    rows = table(call("glBegin", mode="GL_POINTS"), call("glEnable", cap="GL_BLEND"), call("glEnd"))
    assert rows["gl1.1"] == rows["gl4.6-compat"] == "legal"
    assert rows["gles2.0"] == "blocked function-missing 2 glBegin, glEnd"
    assert re.findall(r"inside-begin-end +1 +glEnable", "".join(rows.values())) == re.findall("inside.*", rows[None])


def test_a_bad_value_is_a_mistake_also_where_the_target_does_not_define_it():
    rows = table(call("glBindTexture", target="GL_RGBA32F", texture=0))
    assert {rows[target] for target in rows if target} == {"legal"}
    assert "glBindTexture" in rows[None]


def test_an_error_that_only_the_driver_saw_is_listed_with_the_mistakes():
    assert re.search(r"driver-error +1 +glFlush", table(call("glFlush", "GL_OUT_OF_MEMORY"))[None])


def test_auto_is_blocked_by_its_own_errors():
    rows = table(call("glEnd"), targets="auto,gl2.1")
    assert (rows["auto"], rows["gl2.1"]) == ("blocked end-without-begin 1 glEnd", "legal")


@pytest.mark.parametrize("calls, target, wanted", [
    (S3TC, "gl2.1", ["GL_EXT_texture_compression_s3tc"]),
    (S3TC, "gl4.6-core", ["GL_EXT_texture_compression_s3tc"]),
    (S3TC, "gles2.0", ["GL_EXT_texture_compression_s3tc"]),
    (S3TC, "webgl1", ["GL_WEBGL_compressed_texture_s3tc"]),
    (ANISOTROPY, "gl3.3-core", ["GL_EXT_texture_filter_anisotropic"]),
    (ANISOTROPY, "webgl2", ["GL_EXT_texture_filter_anisotropic"]),
    ([*TEXTURE, image(size=3)], "gl1.1", ["GL_ARB_texture_non_power_of_two"]),
    ([*TEXTURE, image(type="GL_FLOAT")], "gles2.0", ["GL_OES_texture_float"]),
    ([*TEXTURE, image(internalformat="GL_RG16F", format="GL_RG", type="GL_FLOAT")], "gl2.1", ["GL_ARB_texture_rg"]),
    ([*TEXTURE, image(internalformat="GL_DEPTH_STENCIL", format="GL_DEPTH_STENCIL", type="GL_UNSIGNED_INT_24_8")],
     "gles2.0", ["GL_OES_depth_texture", "GL_OES_packed_depth_stencil"]),
    ([call("glPixelStorei", pname="GL_UNPACK_ROW_LENGTH", param=8)], "gles2.0", ["GL_EXT_unpack_subimage"]),
    ([call("glGenFramebuffers", n=1, framebuffers=[1])], "gl2.1", ["GL_ARB_framebuffer_object"]),
])
def test_it_names_the_fewest_extensions_and_they_clear_the_errors(calls, target, wanted):
    row = table(*calls)[target]
    assert needs(row) == wanted and "that clears every error" in row
    assert harness.glvet("check", "--target", "+".join([target, *wanted]), "t.jsonl").returncode == 0


def test_an_extension_goes_when_a_later_one_does_its_work_too():
    ask = call("glGetIntegerv", pname="GL_MAX_RENDERBUFFER_SIZE", data=[1])
    make = call("glGenFramebuffersEXT", n=1, framebuffers=[1])
    assert needs(table(ask)["gl2.1"]) == ["GL_ARB_framebuffer_object"]
    assert needs(table(ask, make)["gl2.1"]) == ["GL_EXT_framebuffer_object"]
    assert needs(table(ask, call("glIsFramebuffer", framebuffer=1), make)["gl2.1"]) == \
        ["GL_ARB_framebuffer_object", "GL_EXT_framebuffer_object"]


def test_it_offers_no_extension_of_another_api():
    rows = table(call("glGenFramebuffers", n=1, framebuffers=[1]), call("glPixelStorei", pname="GL_UNPACK_ROW_LENGTH",
                                                                        param=8))
    assert needs(rows["gles1.1"]) == needs(rows["webgl1"]) == []


def test_it_says_how_much_the_extensions_leave():
    assert "that clears 3 of the 4 errors" in table(*S3TC, call("glLoadIdentity"))["gles2.0"]


def test_it_names_the_cure_for_one_of_a_calls_two_errors():
    row = table(*TEXTURE, image(size=4, internalformat="GL_RGBA16", type="GL_FLOAT"))["webgl1"]
    assert needs(row) == ["GL_OES_texture_float"] and "that clears 1 of the 2 errors" in row


def test_a_hidden_error_needs_nothing():
    assert table(*ANISOTROPY, options=["--disable", "texture-parameter-name"])["gl2.1"] == "legal"


@pytest.mark.parametrize("calls, is_handled", [
    ([ASK_VERSION, GET_ERROR], True),
    ([ASK_VERSION, ASK_VERSION, GET_ERROR], True),
    ([ASK_VERSION, {"fact": "thread", "id": 2}, FLUSH, {"fact": "thread", "id": 1}, GET_ERROR], True),
    ([ASK_VERSION, {"fact": "thread", "id": 2}, GET_ERROR], False),
    ([ASK_VERSION, FLUSH, GET_ERROR], False),
    ([ASK_VERSION], False),
    ([call("glGetInteger64v", pname="GL_MAX_TEXTURE_SIZE", data=[1]), GET_ERROR], False),
    ([*ANISOTROPY, GET_ERROR], False),
])
def test_a_query_whose_error_the_program_reads_is_no_blocker(calls, is_handled):
    row = table(*calls)["gles2.0"]
    assert row == "legal handled: the program reads the error of glGetIntegerv" if is_handled else "blocked" in row


def test_a_use_beyond_the_least_driver_is_listed_with_its_limit():
    rows = table(*TEXTURE, image(size=4096))
    assert rows["gles3.0"] == \
        "legal limit: GL_MAX_TEXTURE_SIZE 4096, where gles3.0 promises only 2048 (call 3, glTexImage2D)"
    assert rows["gl4.6-core"] == "legal"
    summary = harness.glvet("check", "--target", "gles3.0", "t.jsonl").stderr
    assert "    GL_MAX_TEXTURE_SIZE 4096, where gles3.0 promises only 2048 (call 3, glTexImage2D)\n" in summary


def test_a_use_counts_against_the_limit_that_each_target_has_for_it():
    rows = table(call("glActiveTexture", texture="GL_TEXTURE5"))
    assert "GL_MAX_TEXTURE_UNITS 6" in rows["gles1.1"] and "GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS 6" in rows["gl2.1"]
    assert rows["gl4.6-compat"] == "legal"


def test_the_summary_of_a_run_names_the_limits_too():
    result = harness.glvet("run", "--target", "gl4.6-compat,gl2.1", "--", harness.BUILD / "glvet-demo")
    assert "least limits:\n    GL_MAX_TEXTURE_SIZE 256, where gl2.1 promises only 64 (call " in result.stderr


@pytest.mark.parametrize("offset, remark", [
    (0, ""), (512, ""),
    (96, " limit: GL_TEXTURE_BUFFER_OFFSET_ALIGNMENT 32 or less, where gles3.2 allows 256 (call 6, glTexBufferRange)"),
])
def test_an_offset_is_listed_with_the_alignment_that_it_needs(offset, remark):
    target = "GL_TEXTURE_BUFFER"
    rows = table(call("glGenBuffers", n=1, buffers=[1]), call("glBindBuffer", target=target, buffer=1),
                 call("glBufferData", target=target, size=1024, data=None, usage="GL_STATIC_DRAW"),
                 TEXTURE[0], call("glBindTexture", target=target, texture=1),
                 call("glTexBufferRange", target=target, internalformat="GL_R8", buffer=1, offset=offset, size=16))
    assert rows["gles3.2"] == "legal" + remark


def test_legal_names_the_calls_that_have_no_rules():
    rows = table(call("glLockArraysEXT", first=0, count=3), call("glUnlockArraysEXT"), FLUSH,
                 targets="gl2.1+EXT_compiled_vertex_array,gles2.0")
    assert rows["gl2.1+GL_EXT_compiled_vertex_array"] == "legal not checked: glLockArraysEXT, glUnlockArraysEXT"
    assert "not checked" not in rows["gles2.0"]


def on_terminal(*arguments):
    ours, theirs = pty.openpty()
    with subprocess.Popen([harness.GLVET, *arguments], stdout=theirs, stderr=theirs) as process:
        os.close(theirs)
        output = b""
        with open(ours, "rb", buffering=0) as terminal, pytest.raises(OSError):
            while piece := terminal.read(4096):
                output += piece
    return process.returncode, output.decode().replace("\r\n", "\n")


def test_a_terminal_gets_the_table_and_the_way_to_the_findings():
    piped = harness.glvet("check", "--target", "all", trace(*S3TC))
    status, output = on_terminal("check", "--target", "all", "--findings", "f.jsonl", "t.jsonl")
    assert status == piped.returncode == 1
    assert output.startswith(piped.stderr.splitlines()[-1] + "\n" + piped.stdout)
    assert "glvet check --target gl1.1 t.jsonl" in output and "To see" not in piped.stdout
    assert len(harness.json_lines("f.jsonl")) == len(harness.first_lines(piped.stderr)) > 0
    assert "[image-internal-format]" in on_terminal("check", "--target", "gl2.1,gles2.0", "t.jsonl")[1]
