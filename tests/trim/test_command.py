"""What glvet trim says, and what it leaves on the disk."""

import json
import re
import resource
from pathlib import Path

import pytest

import harness
from trimming import COLOR, Trace, pictures, trim


def three_frames():
    trace = Trace()
    for frame in range(3):
        trace.glClear(COLOR)
        trace.spot(frame)
        trace.swap()
    return trace


@pytest.mark.parametrize("arguments, complaint", [
    (["t.jsonl", "-o", "old.jsonl"], "say which frames"),
    (["t.jsonl", "--range", "1"], "needs a file to write"),
    (["t.jsonl", "--range", "3", "-o", "old.jsonl"], "has no frame 3; its last is frame 2"),
    (["t.jsonl", "--range", "2-1", "-o", "old.jsonl"], "range"),
    (["t.jsonl", "--range", "1", "-o", "./t.jsonl"], "is the trace itself"),
    (["t.jsonl", "--range", "1", "-o", "nowhere/a"], "cannot write nowhere/a"),
    (["broken.jsonl", "--range", "2", "-o", "old.jsonl"], "broken.jsonl"),
    (["absent.jsonl", "--range", "2", "-o", "old.jsonl"], "cannot read absent.jsonl"),
])
def test_mistake_gets_one_line_and_harms_nothing(arguments, complaint):
    trace = three_frames()
    trace.glDeleteTextures(1, [1])
    Path("broken.jsonl").write_text(Path(trace.write()).read_text().replace('"n": 20,', '"n": ,'))
    Path("old.jsonl").write_text("old")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    result = harness.glvet("trim", *arguments)
    assert result.returncode == 2
    assert re.fullmatch(f"glvet: .*{complaint}.*\n", result.stderr)
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_full_disk_leaves_the_old_output():
    Path("small.jsonl").write_text("old")
    result = trim(three_frames().write(), 1, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500)))
    assert result.returncode == 2
    assert re.fullmatch("glvet: cannot write .*: File too large\n", result.stderr)
    assert Path("small.jsonl").read_text() == "old"


def test_without_a_driver_it_says_so():
    trace = three_frames().write()
    result = trim(trace, "1-99", output="small.jsonl.zst", env={"__EGL_VENDOR_LIBRARY_FILENAMES": "none.json"})
    assert result.returncode == 0
    assert "not checked: there is no driver" in result.stderr
    assert harness.calls("small.jsonl.zst")[-1]["n"] == 39
    assert pictures("small.jsonl.zst") == pictures(trace)[1:]


def test_reads_a_pipe_as_windows_would_save_it_and_writes_one():
    lines = "\ufeff" + "".join(json.dumps(line, indent=1) + "\r\n\r\n" for line in three_frames().lines)
    result = trim("-", 2, output="-", input=lines)
    assert "the same pixels" in result.stderr
    assert result.stdout.count('"glXSwapBuffers"') == 1


def test_frame_in_which_the_program_died_is_kept():
    trace = three_frames()
    trace.glFlush()
    trace.lines[-1]["unfinished"] = True
    assert "frame 3 never ended" in trim(trace.write(), 3).stderr
    assert harness.calls("small.jsonl")[-1]["unfinished"]


def test_what_is_not_followed_makes_it_keep_every_call():
    """By the specification a swap leaves the back buffer undefined."""
    trace = Trace(preserved=False)
    for frame in range(12):
        trace.spot(frame)
        trace.swap()
    assert "only with every earlier call" in trim(trace.write(), 11).stderr
    assert pictures("small.jsonl")[-1] == pictures("t.jsonl")[-1]
