"""Runs a program bare, under glvet or under apitrace, and measures it."""

import contextlib
import ctypes
import fcntl
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("GLVET_BUILD", SOURCE / "build")).resolve()
GLVET = str(BUILD / "bin/glvet")
OUR_TRACE = "trace.jsonl.zst"
THEIR_TRACE = "apitrace.trace"

PATIENCE = 60  # seconds

_PR_SET_CHILD_SUBREAPER = 36


class Failure(Exception):
    """A program gave no figure."""


@dataclass(frozen=True)
class Usage:
    seconds: float  # until the program has ended and its trace is complete
    megabytes: float  # the program's peak of resident memory
    helper_megabytes: float  # the same for the largest process that outlived it: glvet's writer


def _adopted_helpers() -> list[int]:
    family = {int(stat.parent.name): _read(stat).split() for stat in Path("/proc").glob("[0-9]*/stat")}
    return [pid for pid, fields in family.items()
            if fields[1:2] == ["(glvet)"] and fields[3] == str(os.getpid())]


def _read(path: Path) -> str:
    """Empty for a process that has gone."""
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""


def last_output() -> str:
    return _read(Path("output.txt"))[-2000:]


def _end_group(leader: int) -> None:
    with contextlib.suppress(ProcessLookupError):
        os.killpg(leader, signal.SIGKILL)


def _measure_once(command: Sequence[object], variables: dict[str, str]) -> tuple[int, Usage]:
    with open("output.txt", "w") as output:
        start = time.monotonic()
        process = subprocess.Popen([str(word) for word in command], env={**os.environ, **variables},
                                   stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True)
        alarm = threading.Timer(PATIENCE, _end_group, [process.pid])
        alarm.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        finally:
            alarm.cancel()
            _end_group(process.pid)
        process.returncode = os.waitstatus_to_exitcode(status)
        if "GLVET_TRACE" in variables and Path(OUR_TRACE).exists():
            with open(OUR_TRACE) as trace:
                fcntl.flock(trace, fcntl.LOCK_SH)
        seconds = time.monotonic() - start
    helper_kilobytes = max((os.wait4(pid, 0)[2].ru_maxrss for pid in _adopted_helpers()), default=0)
    return process.returncode, Usage(seconds, usage.ru_maxrss / 1024, helper_kilobytes / 1024)


def measure(command: Sequence[object], way: str = "bare", variables: Mapping[str, str] = {}, api: str = "egl",
            may_fail: bool = False) -> Usage:
    """A program that hangs is ended, and gets one more try."""
    for _ in range(2):
        status, usage = _measure_once(command, _environment(way, api, variables))
        if usage.seconds < PATIENCE:
            if status and not may_fail:
                raise Failure(f"{command[0]} ({way}) ended with status {status}:\n{last_output()}")
            return usage
    raise Failure(f"{command[0]} ({way}) did not end in {PATIENCE} s, twice")


def _way_variables(way: str, api: str) -> dict[str, str]:
    """The variables for one way of running a program. Removes the trace that it is about to write."""
    layer = {"LD_PRELOAD": str(BUILD / "lib/glvet/libglvet.so")}
    if way == "apitrace":
        Path(THEIR_TRACE).unlink(missing_ok=True)
        wrapper = next(Path("/usr/lib").glob(f"{os.uname().machine}-*/apitrace/wrappers/{api}trace.so"), None)
        if not wrapper:
            sys.exit("the benchmark needs the package apitrace")
        return {"LD_PRELOAD": str(wrapper), "TRACE_FILE": str(Path(THEIR_TRACE).resolve())}
    if way == "trace":
        Path(OUR_TRACE).unlink(missing_ok=True)
        return {**layer, "GLVET_TRACE": str(Path(OUR_TRACE).resolve())}
    if way == "check-off":
        return {**layer, "GLVET_DRIVER_ERRORS": "off"}
    return layer if way == "check" else {}


def _environment(way: str, api: str, variables: Mapping[str, str]) -> dict[str, str]:
    own = _way_variables(way, api)
    return {**variables, **own, "LD_PRELOAD": f"{own.get('LD_PRELOAD', '')} {variables.get('LD_PRELOAD', '')}"}


def _compile(*arguments: str) -> None:
    subprocess.run(["cc", "-O2", "-D_GNU_SOURCE", f"-I{SOURCE}", *arguments], check=True)


@contextlib.contextmanager
def workshop() -> Iterator[None]:
    """An empty folder to work in, with the benchmark's programs and an X server of its own."""
    # The writer is no child of the program. Adopting it is the way to learn how much memory it used.
    ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "1280x1024x24", "-nolisten", "tcp",
                               "-noreset"], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
    try:
        assert server.stdout
        with tempfile.TemporaryDirectory(prefix="glvet-bench-") as folder:
            os.chdir(folder)
            os.environ.update(DISPLAY=":" + server.stdout.readline().strip(), HOME=folder,
                              XDG_RUNTIME_DIR=folder,
                              LIBGL_ALWAYS_SOFTWARE="1", SDL_AUDIODRIVER="dummy", ALSOFT_DRIVERS="null")
            for name in "loads", "mapping", "shaders":
                _compile("-o", name, f"{SOURCE}/bench/{name}.c", f"{SOURCE}/tests/support/headless.c",
                         "-lEGL", "-lGL")
            _compile("-o", "frames.so", "-shared", "-fPIC", f"{SOURCE}/bench/frames.c", "-ldl")
            yield
    finally:
        server.terminate()
        server.wait()
