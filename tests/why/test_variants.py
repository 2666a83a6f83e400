"""why, state, trim and report --frame read the traces that dump reads, and refuse the others in its words."""

import json
import re
import subprocess
from pathlib import Path

import pytest

from harness import glvet
from stage import FRAGMENT, Stage, why
from traces import data


def scene(source=lambda text: text):
    """Gives a trace of two frames, and the number of its last draw. `source` changes a shader's bytes."""
    stage = Stage("es2")
    stage.link(20, FRAGMENT + " // café\n")
    strings = [line["args"]["string"] for line in stage.lines if line.get("fn") == "glShaderSource"][-1]
    strings[0] = data(source(strings[0].encode()))
    stage.next_tile()
    stage.swap()
    stage.wipe()
    draw = stage.draw()
    stage.swap()
    return Path(stage.write()).read_bytes(), draw


def run_all(content, draw):
    Path("t.jsonl").write_bytes(content)
    commands = {"why": [], "state": ["--call", draw], "trim": ["--range", 1, "-o", "small.jsonl", "--no-check"],
                "report": ["--frame", 1, "-o", "page.html"]}
    return {name: glvet(name, "t.jsonl", *options) for name, options in commands.items()}


def assert_all_read(content, draw):
    results = run_all(content, draw)
    assert {name: result.returncode for name, result in results.items()} == dict.fromkeys(results, 0)
    assert results["why"].stdout.startswith("frame 1 shows its one draw\n")
    assert re.search(r"fragment shader +shader 22, 2 lines", results["state"].stdout)
    assert "glDrawArrays" in Path("small.jsonl").read_text()
    assert "it drew 98 pixels" in Path("page.html").read_text()


@pytest.mark.parametrize("change", [
    lambda trace: b"\xef\xbb\xbf" + trace.replace(b"\n", b"\r\n\r\n"),
    lambda trace: re.sub(rb'(?m)^\{"n": \d+,', b"{", trace).replace(b"\n", b"\r"),
    lambda trace: subprocess.run("jq -S . | zstd", shell=True, input=trace, capture_output=True, check=True).stdout,
], ids=["Windows", "CR and no numbers", "pretty and compressed"])
def test_a_handled_trace(change):
    trace, draw = scene()
    assert_all_read(change(trace), draw)


def test_a_call_from_a_newer_registry_is_mentioned_though_the_end_is_not_read():
    trace, draw = scene()
    header, rest = trace.split(b"\n", 1)
    header = json.dumps({**json.loads(header), "registry": "newer"}).encode()
    results = run_all(header + b"\n" + rest.replace(b'"glStencilOp"', b'"glNewerThing"'), draw)
    assert [name for name, result in results.items() if "glNewerThing" not in result.stderr] == []


@pytest.mark.parametrize("ending, encoding", [("\r\n", "utf-8"), ("\r", "latin-1")])
def test_a_shader_as_another_editor_saves_it(ending, encoding):
    assert_all_read(*scene(lambda text: text.decode().replace("\n", ending).encode(encoding)))
    assert "shader" not in glvet("check", "--target", "gles2.0", "t.jsonl").stderr


@pytest.mark.parametrize("change", [
    lambda trace: b"",
    lambda trace: trace.decode().encode("utf-16"),
    lambda trace: trace.replace(b'"glStencilOp"', b'"glStencil\xe9"'),
    lambda trace: trace.replace(b'"ref": 0', b'"ref": null'),
], ids=["empty", "UTF-16", "code page", "null"])
def test_a_refused_trace(change):
    trace, draw = scene()
    outcomes = {(result.returncode, result.stdout, result.stderr) for result in run_all(change(trace), draw).values()}
    assert outcomes == {(2, "", glvet("dump", "t.jsonl").stderr)}


def test_a_departure_names_the_call_before_its_fact():
    trace, _ = scene(lambda text: b"\xef\xbb\xbf" + text + b"@")
    compile_call = [line["n"] for line in map(json.loads, trace.splitlines()) if line.get("fn") == "glCompileShader"]
    assert f"from about call {compile_call[-1]}: shader 22 compiled when it was traced" in why("t.jsonl").stderr
    assert "byte-order mark" in glvet("check", "--target", "gles2.0", "t.jsonl").stderr


def test_the_last_call_of_a_trace_that_ends_in_a_fact():
    trace, draw = scene()
    Path("t.jsonl").write_bytes(trace + b'{"fact":"thread","id":2}\n')
    assert why("t.jsonl", "--call", 999).stderr == f"glvet: the trace has no call 999; its last is call {draw + 1}\n"


def test_why_tells_that_the_last_frame_is_cut_off():
    Path("t.jsonl").write_bytes(scene()[0][:-20])
    result = why("t.jsonl")
    assert result.stdout.startswith("frame 0 ") and result.stderr.count("cut short") == 1


def test_a_trace_without_its_facts():
    trace, draw = scene()
    results = run_all(re.sub(rb'(?m)^\{"fact".*\n', b"", trace), draw)
    for result in results.values():
        assert result.returncode == 2 and 'no "fact" lines' in result.stderr
