"""What the layer captures of real programs' memory, on the real driver."""

import base64
import re
import signal
import struct

import pytest

import harness


def play(program, scene, *options, env=None):
    return harness.glvet("run", *options, "--", harness.PROGRAMS / f"capture_{program}", scene, env=env)


class Trace:
    def __init__(self, program, scene):
        self.result = play(program, scene, "--trace", "t.jsonl")
        assert self.result.stdout == "done\n", self.result.stderr
        self.lines = harness.json_lines("t.jsonl")

    def args(self, fn):
        return [line["args"] for line in self.lines if line.get("fn") == fn]

    def content(self, data):
        """The bytes behind a pointer, or None when they were lost."""
        if isinstance(data, list):
            return bytes(data)
        if "payload" in data:
            data = next(line for line in self.lines if line.get("payload") == data["payload"])
        return None if "lost" in data else base64.b64decode(data["base64"])

    def facts_by_call(self, kind):
        """The facts of a kind, each with the function of the call that follows it."""
        waiting = []
        for line in self.lines:
            if line.get("fact") == kind:
                waiting.append(line)
            elif "fn" in line:
                yield from ((line["fn"], fact) for fact in waiting)
                waiting = []

    def lost(self):
        return re.findall(r"the trace lacks (.*) of (\w+) at call", self.result.stderr)


def test_sizes_agree_with_the_driver():
    lines = harness.run(harness.PROGRAMS / "capture_sizes").stdout.splitlines()
    assert lines[:-1] == []
    pointers, queries = map(int, re.findall(r"\d+", lines[-1]))
    assert pointers > 2000 and queries > 2000


@pytest.mark.parametrize("scene", ["tight_rows", "tight_rows_of_a_thread", "tight_rows_mapped",
                                   "row_length_left_over"])
def test_overrun_of_a_heap_block_is_a_warning(scene):
    stderr = play("memory", scene).stderr
    assert harness.rule_ids(stderr) == ["transfer-overrun"]
    assert "heap block" in stderr


@pytest.mark.parametrize("scene", ["upload_into_guard_page", "read_into_constant_page"])
def test_overrun_of_pages_is_told_before_the_driver_crashes(scene):
    result = play("memory", scene, "--trace", "t.jsonl")
    assert harness.rule_ids(result.stderr) == ["transfer-overrun"]
    assert result.returncode == 128 + signal.SIGSEGV
    assert harness.calls("t.jsonl")[-1]["unfinished"]


@pytest.mark.parametrize("scene", ["tight_rows_declared", "padded_rows", "tight_rows_mapped_declared",
                                   "row_length_restored", "imitated_headers", "upload_up_to_guard_page",
                                   "read_up_to_constant_page"])
def test_transfer_that_fits_is_silent(scene):
    result = play("memory", scene)
    assert (result.stdout, harness.rule_ids(result.stderr)) == ("done\n", [])


def test_pointers_that_the_driver_leaves_alone_are_marked_and_named_once():
    assert play("memory", "untouched_pointers").stdout == "done\n"
    trace = Trace("memory", "untouched_pointers")
    assert [function for _, function in trace.lost()] == [
        "glTexImage2D", "glBufferData", "glUniform4fv", "glShaderSource", "glDrawElements", "glGetUniformLocation"]
    assert ["lost" in args["pixels"] for args in trace.args("glTexImage2D")] == [False, False, True, True]
    assert ["lost" in args["value"] for args in trace.args("glUniform4fv")] == [True, False, True]


def test_pages_that_the_program_opens_on_demand_are_no_overrun_and_are_recorded():
    trace = Trace("memory", "pages_opened_on_demand")
    assert harness.rule_ids(trace.result.stderr) == ["image-level"]
    assert [trace.content(args["pixels"]) for args in trace.args("glTexImage2D")] == [b"\1" * 130 * 130, None]
    assert trace.content(trace.args("glDrawElements")[0]["indices"]) == b"\1\1"
    arrays = [(fn, trace.content(fact["data"])) for fn, fact in trace.facts_by_call("client_array")]
    assert arrays == [("glDrawElements", b"\1" * 4)]
    assert trace.lost() == [("`pixels`", "glTexImage2D")]


def test_inputs_and_outputs_have_their_exact_length():
    trace = Trace("memory", "inputs_and_outputs")
    assert trace.args("glLightfv")[0]["params"] == [1, 2, 3]
    assert trace.content(trace.args("glCallLists")[0]["lists"]) == bytes([1, 2, 3, 4, 5, 6])
    assert trace.args("glShaderSource")[0]["string"] == ["void main()", "{}"]
    assert trace.args("glGetShaderSource")[0]["source"] == "void main(){}"
    assert trace.args("glGetIntegerv")[0]["data"] == [0, 0, 256, 256]
    assert trace.content(trace.args("glTexImage2D")[0]["pixels"]) == bytes([0, 1, 2, 0, 0, 3, 4])
    assert trace.content(trace.args("glGetTexImage")[0]["pixels"]) == bytes([1, 2, 0, 0, 3, 4])
    assert trace.args("glTexSubImage2D")[0]["pixels"] == 16
    assert trace.lost() == []


def vertices(trace):
    """For each client array in the trace, the numbers of the vertices that it holds."""
    held = []
    for _, fact in trace.facts_by_call("client_array"):
        content = trace.content(fact["data"])
        held.append(content and [int(x) for x, _ in struct.iter_unpack("ff", content)])
    return held


@pytest.mark.parametrize("scene, expected", [
    ("plain_draws", [[3, 4], [7, 8, 9], [1, 2], [10, 11, 12, 13], [15, 16]]),
    ("primitive_restart", [[1, 2], [3, 4]]),
    ("index_buffer", [[5, 6], [6, 7, 8]]),
    ("index_buffer_on_es", [[5, 6], [6, 7, 8]]),
    ("instances", [[0], [10, 11, 12]]),
    ("array_elements", [[4], [20]]),
    ("interleaved", [[2, 4]]),
    ("display_list", [[6, 7]]),
    ("indirect", [[11, 12]]),
])
def test_client_arrays_cover_what_each_draw_reads(scene, expected):
    trace = Trace("arrays", scene)
    assert vertices(trace) == expected
    assert trace.lost() == []


def test_stale_client_array_is_marked_and_named_once():
    trace = Trace("arrays", "stale_array")
    assert vertices(trace) == [[0, 1], None, [0, 1], None]
    assert trace.lost() == [("an enabled client array", "glDrawArrays")]


def writes(scene):
    trace = Trace("mappings", scene)
    return [(fn, fact.get("offset", 0), trace.content(fact["data"]))
            for fn, fact in trace.facts_by_call("buffer_write")]


def test_ordinary_mapping_is_recorded_when_flushed_or_unmapped():
    assert writes("ordinary") == [("glUnmapBuffer", 0, b"\1" * 8), ("glUnmapNamedBuffer", 2, b"\2" * 3),
                                  ("glFlushMappedBufferRange", 5, b"\3" * 2)]


FAR = 1 << 19


def test_persistent_mapping_is_recorded_where_a_draw_reads_it_and_only_when_changed():
    recorded = [write for write in writes("vertex_ring") if write[0] == "glDrawArrays"]
    assert [(offset, content[0]) for _, offset, content in recorded] == [(0, 1), (0, 2), (FAR, 3)]
    assert sum(len(content) for _, _, content in recorded) < 10000


@pytest.mark.parametrize("scene, expected", [
    ("other_readers", [("glTexImage2D", 1), ("glDrawArrays", 2), ("glCopyBufferSubData", 3), ("glUnmapBuffer", 4)]),
    ("explicit_flush", [("glFlushMappedBufferRange", 1)]),
])
def test_persistent_mapping_is_recorded_before_each_reader(scene, expected):
    assert [(fn, content[FAR - offset]) for fn, offset, content in writes(scene)
            if offset <= FAR < offset + len(content)] == expected


def test_value_put_back_after_a_write_by_gl_is_recorded():
    assert [(fn, content[FAR - offset]) for fn, offset, content in writes("value_put_back")
            if offset <= FAR < offset + len(content)][-1] == ("glGetBufferSubData", 1)
