"""Findings reach glvet run from inside sandboxes, and the layer does nothing there that is fatal."""

import os
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from harness import BUILD, GLVET, LAYER, PROGRAMS, calls, glvet, rule_ids, run

MISTAKES = PROGRAMS / "run_mistakes"
CONFINED = PROGRAMS / "run_confined"
UNREACHED = "cannot reach glvet run"


def python(script):
    return [sys.executable, "-c", "import ctypes, os, subprocess, sys\n" + script]


CLOSING = python("subprocess.run(sys.argv[1:])")
IGNORING = ["sh", "-c", '"$@"; true', "sh"]
ALL_NAMESPACES = ["unshare", "-Urnpif", "--mount-proc"]
BUBBLEWRAP = ["bwrap", "--unshare-all", "--ro-bind", "/", "/", "--dev", "/dev", "--tmpfs", "/tmp",
              "--ro-bind", PROGRAMS.parent, PROGRAMS.parent, "--chdir", "/"]
# These leave no program between the closing of the descriptors and the sandbox.
CLOSING_AND_UNSHARING = python("subprocess.run(sys.argv[1:], preexec_fn=lambda: ctypes.CDLL(None).unshare(0x58000000))")
SEALING = ["unshare", "-Urm", *python("""
for folder in b"/dev/shm", b"/proc", os.path.dirname(os.environ["GLVET_LEDGER"].split(":")[3]).encode():
    ctypes.CDLL(None).mount(b"none", folder, b"tmpfs", 0, None)
subprocess.run(sys.argv[1:])""")]


@pytest.fixture(autouse=True)
def user_namespaces(monkeypatch):
    monkeypatch.setenv("MESA_SHADER_CACHE_DISABLE", "true")  # it makes calls that the filter forbids
    if run(*ALL_NAMESPACES, "true").returncode:
        pytest.skip("this system allows no user namespaces")


def checked(*command, options=()):
    if "bwrap" in command and not shutil.which("bwrap"):
        pytest.skip("bubblewrap is not installed")
    return glvet("run", "--error-exitcode", "9", *options, "--", *command)


@pytest.mark.parametrize("launcher", [
    ["unshare", "-U"],
    ALL_NAMESPACES,
    ["unshare", "-Ur", "setpriv", "--bounding-set=-all", "--inh-caps=-all"],
    CLOSING_AND_UNSHARING,
    BUBBLEWRAP + ["--tmpfs", "/proc"],
    CLOSING + BUBBLEWRAP + ["--proc", "/proc"],
    BUBBLEWRAP + ["--proc", "/proc"] + CLOSING,
], ids=["user", "all", "no capabilities", "closed", "no proc", "closed outside", "closed inside"])
def test_errors_count_and_a_killed_process_gets_its_summary(launcher):
    result = checked(*launcher, *IGNORING, MISTAKES, "end", "kill")
    assert result.returncode == 9
    assert result.stderr.splitlines()[-1].startswith("glvet: 1 error, 0 warnings")
    assert "saw no GL call" not in result.stderr and UNREACHED not in result.stderr


@pytest.mark.parametrize("steps", [
    "seccomp context mistake",
    "context seccomp mistake swap",
    "unshare 1 close seccomp context mistake",
    "unshare 1 context chroot close 1 mistake",
])
@pytest.mark.parametrize("options", [[], ["--trace", "t.jsonl"]], ids=["untraced", "traced"])
def test_a_program_that_shuts_itself_in_is_counted_and_lives(steps, options):
    result = checked(CONFINED, *steps.split(), options=options)
    assert (result.returncode, result.stdout) == (9, "done\n"), result.stderr
    assert rule_ids(result.stderr) == ["end-without-begin"]
    assert "no source lines" in result.stderr or "seccomp" not in steps
    assert ("no trace is written" in result.stderr) == (bool(options) and not steps.startswith("context"))


@pytest.mark.skipif(os.geteuid() != 0, reason="only root can change its user")
def test_errors_count_from_another_user_with_no_descriptors():
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        for file in GLVET, LAYER, MISTAKES:
            copy = folder / file.relative_to(BUILD)
            copy.parent.mkdir(parents=True)
            shutil.copy(file, copy)
        result = run(f"{folder}/bin/glvet", "run", "--error-exitcode", "9", "--",
                     *python("subprocess.run(sys.argv[1:], user=65534, cwd='/')"), copy, "end")
    assert result.returncode == 9 and UNREACHED not in result.stderr


def test_a_trace_has_every_call_though_its_writer_dies_with_the_namespace():
    assert checked(*ALL_NAMESPACES, MISTAKES, "end", *["swap"] * 100, options=["--trace", "t.jsonl"]).returncode == 9
    assert [call["fn"] for call in calls("t.jsonl")].count("eglSwapBuffers") == 100


def test_a_run_with_more_confined_processes_than_can_be_counted_is_not_clean():
    assert checked(CONFINED, "32", "seccomp", "swap").returncode == 0
    result = checked(CONFINED, "34", "seccomp", "swap")
    assert result.returncode == 9 and "2 more processes" in result.stderr


def test_a_process_with_no_way_in_says_so_and_its_findings_file_still_counts():
    result = checked(*SEALING, MISTAKES, "end", options=["--findings", "f.jsonl"])
    assert result.stderr.count(UNREACHED) == 1
    assert result.returncode == 9 and "saw no GL call" not in result.stderr


@pytest.mark.parametrize("game", [[MISTAKES], [CONFINED, "seccomp", "context"]], ids=["free", "confined"])
def test_a_signal_goes_to_the_game_in_its_namespace_and_not_to_another_with_its_id(game):
    def sandboxed(*command):
        return shlex.join(map(str, [*ALL_NAMESPACES, "sh", "-c", '"$@"; echo $?', "sh", *command]))
    os.mkfifo("ready")
    os.mkfifo("finish")
    launcher = (f"{sandboxed('sh', '-c', 'echo >ready; read line <finish')} & read line <ready; "
                f"{sandboxed(*game, 'wait')} & wait")
    process = subprocess.Popen([GLVET, "run", "sh", "-c", launcher], stdout=subprocess.PIPE, text=True)
    assert process.stdout.readline() == "waiting\n"
    process.send_signal(signal.SIGTERM)
    assert process.stdout.readline() == "143\n"
    assert process.wait(timeout=100) == 143
    with open(os.open("finish", os.O_WRONLY | os.O_NONBLOCK), "w") as finish:
        print(file=finish)
    assert process.stdout.read() == "0\n"


def test_a_signal_is_passed_on_though_the_process_group_is_outside_the_namespace():
    script = python("""
process = subprocess.Popen(sys.argv[1:], stdout=subprocess.PIPE)
process.stdout.readline()
process.terminate()
print(os.getpgrp(), process.wait())""")
    assert run(*ALL_NAMESPACES, *script, GLVET, "run", MISTAKES, "wait").stdout == "0 143\n"


def test_the_counts_file_is_removed_and_that_of_a_killed_run_by_the_next():
    def counts_file(script):
        return Path(glvet("run", "sh", "-c", 'echo "$GLVET_LEDGER"; ' + script).stdout.strip().split(":")[3])
    killed = counts_file("kill -KILL $PPID")
    ended = counts_file('test -f "${GLVET_LEDGER##*:}" || echo absent')
    assert ended.is_absolute() and "absent" not in ended.name
    # Another test's run may hold the folder's lock for a moment, to see whether it is abandoned.
    for _ in range(10):
        if killed.parent.exists():
            counts_file("")
    assert not killed.parent.exists() and not ended.parent.exists()
