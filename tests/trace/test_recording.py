"""Nothing is lost, however a program ends, and the program goes on, whatever happens to its trace."""

import base64
import contextlib
import fcntl
import json
import os
import re
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest

import harness

SUBJECT = harness.PROGRAMS / "trace_subject"
both_kinds = pytest.mark.parametrize("path", ["t.jsonl", "t.jsonl.zst"])


def preload(path):
    return {"LD_PRELOAD": str(harness.LAYER), "GLVET_TRACE": str(path), "MESA_SHADER_CACHE_DISABLE": "true"}


def trace(path, *words, **options):
    return harness.run(SUBJECT, *words, env=preload(path), **options)


@contextlib.contextmanager
def paused(path, *words):
    """The subject at its first `pause`. It goes on when its input is closed."""
    with subprocess.Popen([SUBJECT, *map(str, words)], env={**os.environ, **preload(path)}, text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == "paused\n"
        yield process


def writer_of(path):
    """The process whose standard output is this test's own trace."""
    for link in Path("/proc").glob("[0-9]*/fd/1"):
        with contextlib.suppress(OSError):
            if os.readlink(link) == str(Path(path).resolve()):
                return int(link.parts[2])
    raise AssertionError("no writer")


def tokens(path):
    return [call["args"]["token"] for call in harness.calls(path) if call["fn"] == "glPassThrough"]


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@both_kinds
@pytest.mark.parametrize("ending", [[], ["kill"], ["kill-group"], ["_exit"], ["exec", "true"]], ids=str)
def test_every_call_is_kept_however_the_program_ends(path, ending):
    trace(path, "calls", 20001, *ending, start_new_session=True)
    assert tokens(path) == list(range(20001))
    calls = harness.calls(path)
    assert [call["n"] for call in calls] == list(range(1, len(calls) + 1))
    assert not any("unfinished" in call for call in calls)
    assert harness.json_lines(path)[-1] == {"end": True, "calls": len(calls)}


@both_kinds
def test_the_call_that_crashed_the_driver_is_marked_unfinished(path):
    assert trace(path, "calls", 3, "crash").returncode == -signal.SIGSEGV
    last = harness.calls(path)[-1]
    assert (last["fn"], last["unfinished"]) == ("glTexImage2D", True)
    assert last["args"]["pixels"] == {"lost": True, "address": "0x1000"}


def test_the_file_is_locked_until_it_is_complete_and_fills_meanwhile():
    with paused("t.jsonl", "calls", 5, "pause"), open("t.jsonl") as file:
        with pytest.raises(BlockingIOError):
            fcntl.flock(file, fcntl.LOCK_SH | fcntl.LOCK_NB)
        wait_until(lambda: Path("t.jsonl").read_text().count("glPassThrough") == 5)


def test_exec_completes_the_trace_while_the_process_lives_on():
    with paused("t.jsonl", "calls", 5, "exec", SUBJECT, "pause"):
        assert tokens("t.jsonl") == list(range(5))


def test_the_program_sees_no_child_and_may_close_any_descriptor():
    assert trace("t.jsonl", "calls", 5, "children", "close", "calls", 5).stdout == "no child\n"
    assert tokens("t.jsonl") == list(range(10))


def test_the_writer_holds_nothing_of_the_program_but_its_stderr():
    with paused("t.jsonl", "calls", 1, "pause") as process:
        writer = Path(f"/proc/{writer_of('t.jsonl')}")
        pipes = {f"pipe:[{os.fstat(pipe.fileno()).st_ino}]" for pipe in (process.stdin, process.stdout)}
        held = set()
        for link in (writer / "fd").iterdir():
            with contextlib.suppress(FileNotFoundError):
                held.add(os.readlink(link))
        assert not pipes & held
        assert "libglvet" not in (writer / "maps").read_text()


@both_kinds
def test_a_payload_larger_than_the_ring_passes_and_is_stored_once(path):
    size = 9_000_001
    trace(path, "upload", size, "upload", size)
    lines = harness.json_lines(path)
    cited = [line["args"]["data"] for line in lines if line.get("fn") == "glBufferData"]
    assert len(cited) == 2 and cited[0] == cited[1]
    parts = [line["base64"] for line in lines if line.get("payload") == cited[0]["payload"]]
    content = base64.b64decode("".join(parts))
    assert len(content) == size
    assert all(content[i] == (i + i // 251) % 256 for i in range(0, size, 997))


def blocking_call(lines):
    """Gives its line, and checks that it is on a thread of its own."""
    position = next(i for i, line in enumerate(lines) if line.get("fn") == "glClientWaitSync")
    assert [line["id"] for line in lines[:position] if line.get("fact") == "thread"][-1] == 2
    return lines[position]


def test_calls_stay_in_order_around_one_that_blocks_briefly():
    trace("t.jsonl", "calls", 1, "block", "calls", 1000, "release")
    call = blocking_call(harness.json_lines("t.jsonl"))
    assert (call["result"], call["error"]) == ("GL_WAIT_FAILED", "GL_INVALID_VALUE")
    numbers = [call["n"] for call in harness.calls("t.jsonl")]
    assert numbers == list(range(1, len(numbers) + 1))


def test_a_call_that_blocks_for_long_does_not_hold_up_other_threads():
    with paused("t.jsonl", "calls", 1, "block", "calls", 250000, "pause", "release"):
        wait_until(lambda: '"token":250000}' in Path("t.jsonl").read_text())
    lines = harness.json_lines("t.jsonl")
    assert blocking_call(lines)["result"] == "GL_WAIT_FAILED"
    assert sorted(line["n"] for line in lines if "fn" in line) == list(range(1, lines[-1]["calls"] + 1))


def test_a_call_that_never_returns_is_marked_unfinished():
    trace("t.jsonl", "calls", 1, "block", "calls", 1000, "kill")
    call = blocking_call(harness.json_lines("t.jsonl"))
    assert call["unfinished"] and "result" not in call
    assert tokens("t.jsonl") == list(range(1001))


def test_an_existing_trace_survives_a_run_without_gl_and_yields_to_one_with_it():
    trace("t.jsonl", "calls", 9)
    assert trace("t.jsonl").stderr == ""
    assert tokens("t.jsonl") == list(range(9))
    trace("t.jsonl", "calls", 2)
    assert tokens("t.jsonl") == [0, 1]
    assert [file.name for file in Path().glob("t.*")] == ["t.jsonl"]


@pytest.mark.parametrize("command", [
    ["bash", "-c", '"$0" calls 1; flock t.jsonl.zst true; "$0" calls 2; "$0" calls 3', SUBJECT],
    [SUBJECT, "calls", 1, "exec", SUBJECT, "calls", 2, "exec", SUBJECT, "calls", 3],
], ids=["launcher", "exec"])
def test_each_process_of_a_run_gets_a_file_of_its_own(command):
    result = harness.run(*command, env=preload("t.jsonl.zst"))
    others = list(Path().glob("t.*.jsonl.zst"))
    assert tokens("t.jsonl.zst") == [0]
    assert sorted(tokens(other) for other in others) == [[0, 1], [0, 1, 2]]
    assert all(other.name in result.stderr for other in others)


def test_a_forked_child_does_not_write_into_its_parents_trace():
    trace("t.jsonl", "calls", 2, "fork", "calls", 3, "_exit")
    assert [tokens(other) for other in Path().glob("t.*.jsonl")] == [[2, 3, 4]]
    assert tokens("t.jsonl") == list(range(5))


def test_a_trace_in_progress_is_not_taken_by_another_run():
    with paused("t.jsonl", "calls", 1, "pause"):
        trace("t.jsonl", "calls", 2)
    assert tokens("t.jsonl") == [0]
    assert [tokens(other) for other in Path().glob("t.*.jsonl")] == [[0, 1]]


def test_run_returns_once_every_trace_is_complete():
    harness.glvet("run", "--trace", "t.jsonl", "--", SUBJECT, "calls", 9, "exec", "sh", "-c",
                  'exec "$0" calls 50000 kill 2>/dev/null', SUBJECT)
    ends = [json.loads(file.read_text().splitlines()[-1]) for file in Path().glob("t.*")]
    assert [end.get("end") for end in ends] == [True, True]


def end_of_trace(stderr):
    (number,) = re.findall(r"^glvet: .* ends at call (\d+)$", stderr, re.MULTILINE)
    return int(number)


@both_kinds
def test_a_full_disk_leaves_a_well_formed_trace_and_one_line(path):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50000, 50000))
    result = trace(path, "calls", 400000, "children", preexec_fn=limit_files)
    assert (result.returncode, result.stdout) == (0, "no child\n")
    assert end_of_trace(result.stderr) == harness.calls(path)[-1]["n"] > 100


def test_a_disk_that_is_full_from_the_start_gives_one_line():
    result = trace("/dev/full", "calls", 200000)
    assert result.returncode == 0 and "No space left" in result.stderr
    assert end_of_trace(result.stderr) == 0


@pytest.mark.parametrize("more", [1, 400000])
def test_the_program_goes_on_when_its_writer_dies(more):
    with paused("t.jsonl", "calls", 5, "pause", "calls", more) as process:
        wait_until(lambda: Path("t.jsonl").read_text().count("glPassThrough") == 5)
        writer = writer_of("t.jsonl")
        wait_until(lambda: Path(f"/proc/{writer}/stat").read_text().split()[2] == "S")
        os.kill(writer, signal.SIGKILL)
        last = harness.calls("t.jsonl")[-1]["n"]
        _, stderr = process.communicate()
    assert process.returncode == 0
    assert end_of_trace(stderr) == last


def test_a_slow_disk_slows_the_program_and_loses_nothing():
    os.mkfifo("pipe")
    with subprocess.Popen([SUBJECT, "calls", "300000"], env={**os.environ, **preload("pipe")}) as process:
        with open("pipe") as pipe:
            with pytest.raises(subprocess.TimeoutExpired):
                process.wait(timeout=1)
            assert sum("glPassThrough" in line for line in pipe) == 300000


def test_an_unwritable_path_gives_one_line_and_the_program_runs():
    result = trace("missing/t.jsonl", "calls", 1, "children")
    assert result.stdout == "no child\n"
    assert result.stderr.count("missing/t.jsonl") == 1
