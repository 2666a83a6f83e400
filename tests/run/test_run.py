"""glvet run: its mistakes, and how it stands in for the program."""

import os
import pty
import shlex
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from harness import BUILD, GLVET, LAYER, PATIENCE, PROGRAMS, calls, glvet, rule_ids, run

MISTAKES = PROGRAMS / "run_mistakes"
IN_SHELL = shlex.quote(str(MISTAKES))


def start(*arguments):
    """Starts glvet run, and waits for the program's first line."""
    process = subprocess.Popen([GLVET, "run", *arguments], stdout=subprocess.PIPE, stderr=subprocess.PIPE,
                               text=True)
    assert process.stdout.readline() == "waiting\n"
    return process


@pytest.mark.parametrize("options, variables, expected", [
    (["--target", "gl4.6"], {}, "the nearest is gl4.6-core"),
    (["--traget", "gl1.1"], {}, "the nearest is --target"),
    (["--disable", "list-nam"], {}, "the nearest is list-name"),
    (["--driver-errors", "maybe"], {}, "neither on nor off"),
    (["--error-exitcode", "-1"], {}, "not an exit status"),
    (["--trace", "no/t.jsonl"], {}, "no/t.jsonl: No such file or directory"),
    (["--trace", "."], {}, "Is a directory"),
    (["--findings", "no/f.jsonl"], {}, "no/f.jsonl: No such file or directory"),
    (["--findings", "./old.jsonl"], {}, "would overwrite"),
    (["--suppress", "absent"], {}, "absent: No such file or directory"),
    ([], {"GLVET_TARGET": "webgl"}, "the nearest is webgl1"),
    ([], {"GLVET_TARGETS": "gl1.1"}, "the nearest is GLVET_TARGET"),
])
def test_a_mistake_gets_one_line_and_nothing_is_started_or_lost(options, variables, expected):
    Path("old.jsonl").write_text("precious")
    result = glvet("run", "--trace", "old.jsonl", *options, "--", "touch", "started", env=variables)
    assert result.returncode == 2
    assert result.stderr.count("\n") == 1 and expected in result.stderr
    assert os.listdir() == ["old.jsonl"] and Path("old.jsonl").read_text() == "precious"


@pytest.mark.parametrize("program, status, expected", [
    ("absent", 127, "not found in PATH"),
    ("start-game", 127, "the nearest is ./start-game"),
    ("./start-game", 127, "interpreter"),
    ("./old.jsonl", 126, "Permission denied"),
])
def test_a_program_that_cannot_run_gets_one_line(program, status, expected):
    Path("old.jsonl").write_text("precious")
    Path("start-game").write_text("#!/no/such/shell\n")
    Path("start-game").chmod(0o755)
    result = glvet("run", "--trace", "old.jsonl", "--", program)
    assert result.returncode == status
    assert result.stderr.count("\n") == 1 and expected in result.stderr
    assert Path("old.jsonl").read_text() == "precious"


def test_an_option_takes_the_place_of_its_variable():
    result = glvet("run", "--disable", "list-name", MISTAKES, "list", "end", env={"glvet_disable": "junk"})
    assert rule_ids(result.stderr) == ["end-without-begin"]


def test_streams_arguments_and_status_pass_through():
    result = glvet("run", "sh", "-c", 'cat; echo "$1"; exit 7', "sh", "--help", input="typed\n")
    assert (result.returncode, result.stdout) == (7, "typed\n--help\n")


def test_the_program_inherits_the_same_signals_and_descriptors():
    def ignore_some():
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGUSR1])
    # That of the shared counts is the only other descriptor, and is far from those that a program counts on.
    for command in (["grep", "-E", "^Sig(Blk|Ign)", "/proc/self/status"], ["ls", "-I", "690", "/proc/self/fd"]):
        bare = run(*command, preexec_fn=ignore_some)
        assert glvet("run", "--", *command, preexec_fn=ignore_some).stdout == bare.stdout != ""


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT, signal.SIGUSR1])
def test_a_signal_is_passed_on_and_the_summary_still_comes(number):
    process = start(MISTAKES, "list", "list", "swap", "wait")
    process.send_signal(number)
    errors = process.communicate(timeout=PATIENCE)[1]
    assert process.returncode == 128 + number
    assert errors.splitlines()[-1].startswith("glvet: 1 error (2 times), 0 warnings in at least ")


@pytest.mark.parametrize("number, status", [(signal.SIGTERM, 143), (signal.SIGKILL, -9)])
def test_no_game_is_left_behind(number, status):
    launcher = ["sh", "-c", f"{IN_SHELL} wait; true"] if number == signal.SIGTERM else []
    process = start(*(launcher or [MISTAKES, "wait"]))
    process.send_signal(number)
    assert process.communicate(timeout=PATIENCE)[0] == ""
    assert process.returncode == status


COUNTS_SIGNALS = """
import os, signal, sys
signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGRTMIN, signal.SIGRTMAX])
if sys.argv[1] == "leaves":
    os.setsid()
print(flush=True)
for _ in range(3):
    print(signal.sigwait([signal.SIGRTMIN, signal.SIGRTMAX]) == signal.SIGRTMIN, flush=True)
"""


@pytest.mark.parametrize("place", ["stays", "leaves"])
def test_a_signal_to_the_process_group_arrives_once(place):
    """Real-time signals queue, so a second copy cannot hide behind the first."""
    process = subprocess.Popen([GLVET, "run", "--", "python3", "-c", COUNTS_SIGNALS, place], text=True,
                               stdout=subprocess.PIPE, start_new_session=True)
    process.stdout.readline()
    answers = []
    for send, number in (os.kill, signal.SIGRTMAX), (os.killpg, signal.SIGRTMIN), (os.kill, signal.SIGRTMAX):
        send(process.pid, number)
        answers.append(process.stdout.readline().strip())
    assert answers == ["False", "True", "False"]
    assert process.wait(timeout=PATIENCE) == 0


def test_a_program_that_handles_control_c_goes_on():
    child, screen = pty.fork()
    if child == 0:
        os.execv(GLVET, [GLVET, "run", "sh", "-c", 'n=0; trap n=1 INT; echo; read x; read x; exit $n'])
    os.read(screen, 100)
    os.write(screen, b"\x03")
    os.read(screen, 100)
    os.write(screen, b"\n\n")
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 1
    os.close(screen)


def test_it_returns_once_the_trace_of_a_killed_game_is_complete():
    assert glvet("run", "--trace", "t.jsonl.zst", MISTAKES, "end", "kill").returncode == 128 + 9
    assert run("flock", "--nonblock", "t.jsonl.zst", "true").returncode == 0
    assert calls("t.jsonl.zst")[-1]["fn"] == "glEnd"


def test_it_waits_for_a_game_that_its_launcher_left_running():
    launcher = f"mkfifo f; {IN_SHELL} end wait >f & read line <f; echo $! >pid; echo $line"
    process = start("--error-exitcode", "5", "sh", "-c", launcher)
    with pytest.raises(subprocess.TimeoutExpired):
        process.wait(0.3)
    os.kill(int(Path("pid").read_text()), signal.SIGKILL)
    process.communicate(timeout=PATIENCE)
    assert process.returncode == 5


def test_error_exitcode_sees_errors_in_children_and_leaves_their_status_alone():
    result = glvet("run", "--error-exitcode", "9", "sh", "-c", f"{IN_SHELL} list; echo $?; {IN_SHELL}")
    assert (result.returncode, result.stdout) == (9, "done\n0\ndone\n")
    assert glvet("run", "--error-exitcode", "9", "sh", "-c", f"{IN_SHELL}; exit 3").returncode == 3


def test_an_existing_preload_is_kept():
    result = glvet("run", "sh", "-c", "cat /proc/$$/maps", env={"LD_PRELOAD": "libzstd.so.1"})
    assert "libzstd" in result.stdout and "libglvet.so" in result.stdout


def test_it_works_from_a_moved_tree_with_a_space_even_when_the_launcher_sets_the_library_path():
    tree = Path("my games: $LIB").absolute()
    shutil.copytree(LAYER.parent, tree / LAYER.parent.relative_to(BUILD))
    (tree / "bin").mkdir()
    shutil.copy(GLVET, tree / "bin")
    Path("link").symlink_to(tree / "bin/glvet")
    result = run("./link", "run", "--trace", "t.jsonl", "sh", "-c",
                 f'echo "$LD_PRELOAD"; LD_LIBRARY_PATH=. {IN_SHELL} end')
    shutil.rmtree(result.stdout.split("/native/")[0])
    assert "at draw_sky (mistakes.c:" in result.stderr and "ld.so" not in result.stderr
    assert calls("t.jsonl")[-1]["fn"] == "glEnd"


def test_it_says_when_it_saw_no_gl_call():
    result = glvet("run", "--trace", "t.jsonl", "true")
    assert result.returncode == 0 and "saw no GL call" in result.stderr
    assert os.listdir() == []
    assert "saw no GL call" not in glvet("run", MISTAKES).stderr


def test_it_names_static_linking_as_the_cause():
    run("cc", "-static", "-xc", "-", "-o", "static", input="int main(void) { return 0; }", check=True)
    assert "it is statically linked" in glvet("run", "./static").stderr
