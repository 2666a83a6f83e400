"""Findings from a real process: where they point, where they go, and how they are hidden."""

import os
import pty
import re
import shlex
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from harness import BUILD, GLVET, LAYER, PROGRAMS, glvet, json_lines, rule_ids, run

MISTAKES = PROGRAMS / "run_mistakes"
BARE = {"LD_PRELOAD": str(LAYER)}


def line_of(comment):
    lines = Path(__file__).with_name("mistakes.c").read_text().splitlines()
    return f"mistakes.c:{1 + next(i for i, line in enumerate(lines) if comment in line)}"


def places(output):
    return re.findall(r"^ +(?:at|from) (.*)$", output, re.MULTILINE)


def build_library(name, *compiler, source="void glEnd(void);\nvoid mistake(void)\n{\n    glEnd();\n}\n"):
    Path(f"{name}.c").write_text(source)
    run(*compiler, "-shared", "-fPIC", f"{name}.c", "-o", f"{name}.so", check=True)
    return f"./{name}.so"


def test_repeats_fold_unless_asked_for():
    actions = [MISTAKES, "list", "end", "list", "list"]
    folded = glvet("run", *actions).stderr
    assert rule_ids(folded) == ["list-name", "end-without-begin"]
    assert re.search(r"\nglvet: 2 errors \(4 times\), 0 warnings in \d+ calls\n$", folded)
    assert len(rule_ids(glvet("run", "--repeat", *actions).stderr)) == 4


def test_different_mistakes_from_one_instruction_do_not_fold():
    live = glvet("run", "--trace", "t.jsonl", sys.executable, Path(__file__).with_name("through_ctypes.py")).stderr
    assert len(rule_ids(live)) == 4 and "glvet: 4 errors (40 times), 0 warnings" in live
    assert rule_ids(glvet("check", "t.jsonl").stderr) == rule_ids(live)


@pytest.mark.parametrize("options", [[], ["--driver-errors", "off"], ["--trace", "t.jsonl"]])
@pytest.mark.parametrize("launcher", [[], ["sh", "-c", '"$@"; exit $?', "sh"]])
def test_the_summary_names_the_call_in_which_the_program_died(options, launcher):
    result = glvet("run", *options, "--", *launcher, MISTAKES, "draw")
    place = f"glDrawElements at draw_model ({line_of('the fatal draw')})\n"
    assert result.returncode == 128 + signal.SIGSEGV
    assert result.stderr.endswith(f"; SIGSEGV ended the program inside {place}")
    if "--trace" in options:
        offline = glvet("check", "t.jsonl").stderr
        assert re.search(rf"glvet: the program ended inside call \d+, {re.escape(place)}glvet: 0 errors", offline)


@pytest.mark.parametrize("options", [[], ["--driver-errors", "off"]])
def test_a_fatal_call_that_no_rule_watches_is_placed_in_a_library_that_came_later(options):
    source = "void glVertex3fv(long);\nvoid mistake(void)\n{\n    glVertex3fv(8);\n}\n"
    result = glvet("run", *options, MISTAKES, build_library("plugin", "cc", "-g", source=source))
    assert result.stderr.endswith("; SIGSEGV ended the program inside glVertex3fv at mistake (plugin.c:4)\n")


def test_a_crash_that_a_launcher_hides_is_named_without_its_signal():
    *_, ending, summary = glvet("run", "sh", "-c", '"$@"; true', "sh", MISTAKES, "draw").stderr.splitlines()
    assert ending.startswith("glvet: the program ended inside glDrawElements at draw_model")
    assert summary.startswith("glvet: 0 errors")


def test_a_death_between_calls_blames_none():
    assert glvet("run", MISTAKES, "list", "kill").stderr.endswith(" calls\n")


def test_source_lines_and_backtraces_are_the_same_live_and_from_the_trace():
    live = glvet("run", "--backtrace", "--trace", "t.jsonl", MISTAKES, "list").stderr
    assert places(live)[:3] == [f"open_list ({line_of('the inlined call')})",
                                f"load_level ({line_of('where it is inlined')})",
                                f"act ({line_of('in act')})"]
    assert places(live)[-1].startswith("main (")
    assert places(glvet("check", "t.jsonl").stderr) == places(live)


def test_a_stripped_game_shows_an_offset_and_a_separate_debug_file_gives_the_line():
    run("objcopy", "--only-keep-debug", MISTAKES, "symbols.debug", check=True)
    run("objcopy", "--strip-all", MISTAKES, "game", check=True)
    [place] = places(glvet("run", "./game", "end").stderr)
    module, offset = place.split("+")
    assert module == "game"
    assert line_of("the plain call") in run("addr2line", "-e", MISTAKES, hex(int(offset, 16) - 1)).stdout
    run("objcopy", "--add-gnu-debuglink=symbols.debug", "game", check=True)
    assert places(glvet("run", "./game", "end").stderr) == [f"draw_sky ({line_of('the plain call')})"]


@pytest.mark.parametrize("flags, place", [(["-g"], r"mistake \(a\.c:4\)"),
                                          (["-gdwarf-4"], r"mistake \(a\.c:4\)"),
                                          (["-g", "-gz"], r"mistake \(a\.c:4\)"),
                                          (["-g", "-gsplit-dwarf"], r"mistake \(a\.c:4\)"),
                                          (["-s"], r"mistake \(a\.so\+0x[0-9a-f]+\)")])
def test_kinds_of_debug_information(flags, place):
    assert re.fullmatch(place, places(glvet("run", MISTAKES, build_library("a", "cc", *flags)).stderr)[0])


def test_debug_information_with_no_index_of_addresses_as_clang_writes_it():
    library = build_library("a", "cc", "-g")
    run("objcopy", "--remove-section=.debug_aranges", library, check=True)
    assert places(glvet("run", MISTAKES, library).stderr) == ["mistake (a.c:4)"]


def test_a_cpp_name_is_shown_as_the_source_spells_it():
    library = build_library("a", "cc", source='void glEnd(void); void blur(void) __asm__("_ZN4Pass4blurEi");'
                                              "void blur(void) { glEnd(); } void mistake(void) { blur(); }")
    assert places(glvet("run", MISTAKES, library).stderr)[0].startswith("Pass::blur (a.so+0x")


def test_a_library_at_the_address_of_an_unloaded_one_is_another_site_and_a_reloaded_one_is_not():
    first, second = build_library("a", "cc", "-g"), build_library("b", "cc", "-g")
    result = glvet("run", MISTAKES, first, second, first)
    assert places(result.stderr) == ["mistake (a.c:4)", "mistake (b.c:4)"]


@pytest.mark.parametrize("helper", [None, "#!/bin/sh\nexit 1\n", "#!/bin/sh\nexec cat >/dev/null 2>&1\n"],
                         ids=["missing", "failing", "silent"])
def test_a_broken_helper_costs_only_the_source_lines(helper):
    layer = Path(LAYER.relative_to(BUILD)).absolute()
    layer.parent.mkdir(parents=True)
    shutil.copy(LAYER, layer)
    if helper:
        Path("bin").mkdir()
        Path("bin/glvet").write_text(helper)
        Path("bin/glvet").chmod(0o755)
    result = run(MISTAKES, "list", "end", env={"LD_PRELOAD": str(layer)})
    assert (result.returncode, result.stdout) == (0, "done\n")
    assert [place.split("+")[0] for place in places(result.stderr)] == ["run_mistakes"] * 2


def test_findings_outlast_the_closing_of_descriptors_and_stay_out_of_the_games_files():
    result = glvet("run", "--findings", "f.jsonl", MISTAKES, "list", "close", "end")
    assert places(result.stderr)[1] == f"draw_sky ({line_of('the plain call')})"
    assert [line["rule"] for line in json_lines("f.jsonl")] == ["list-name", "end-without-begin"]
    assert Path("saved_game").read_text() == ""


def test_a_broken_stderr_does_not_kill_the_game():
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run([GLVET, "run", "--findings", "f.jsonl", MISTAKES, "list"], stderr=writer,
                            stdout=subprocess.PIPE, text=True)
    os.close(writer)
    assert (result.returncode, result.stdout, len(json_lines("f.jsonl"))) == (0, "done\n", 1)


def test_a_full_disk_is_said_once_and_the_game_goes_on():
    result = glvet("run", "--findings", "/dev/full", MISTAKES, "list", "end")
    assert result.stdout == "done\n" and result.stderr.count("No space left on device") == 1


@pytest.mark.parametrize("prefix, variables", [([GLVET, "run"], {}), ([], BARE)], ids=["run", "bare"])
def test_processes_share_a_findings_file_which_the_next_run_starts_afresh(prefix, variables):
    game = shlex.quote(str(MISTAKES))
    for _ in range(2):
        run(*prefix, "sh", "-c", f"{game} list; {game} end; true", env={**variables, "GLVET_FINDINGS": "f"})
        assert [line["rule"] for line in json_lines("f")] == ["list-name", "end-without-begin"]


@pytest.mark.parametrize("variables, has_colour", [({}, True), ({"NO_COLOR": "1"}, False),
                                                   ({"TERM": "dumb"}, False)])
def test_colour_on_a_terminal(variables, has_colour):
    screen, terminal = pty.openpty()
    subprocess.run([GLVET, "run", MISTAKES, "list"], stderr=terminal, check=True,
                   env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **variables})
    shown = os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    assert b"[list-name]" in shown and (b"\033[" in shown) == has_colour


def test_under_a_bare_preload_a_bad_setting_gets_its_line_and_the_rest_apply():
    result = run(MISTAKES, "list", env={**BARE, "GLVET_TARGET": "gl4.6", "GLVET_FINDINGS": "no/f.jsonl",
                                        "GLVET_ERROR_EXITCODE": "9"})
    assert (result.returncode, result.stdout, rule_ids(result.stderr)) == (9, "done\n", ["list-name"])
    assert "the nearest is gl4.6-core" in result.stderr and "cannot write findings" in result.stderr


def test_written_suppressions_let_ci_fail_only_on_new_findings():
    Path("known").write_text("# mine")
    for _ in range(2):
        glvet("run", "--write-suppressions", "known", "--trace", "t.jsonl", MISTAKES, "end", "end", "kill")
    assert Path("known").read_text() == ("# mine\nend-without-begin function=glEnd module=run_mistakes "
                                         "caller=draw_sky\n")
    in_ci = ["run", "--suppress", "known", "--error-exitcode", "9", MISTAKES, "end"]
    old = glvet(*in_ci)
    assert (old.returncode, rule_ids(old.stderr)) == (0, []) and "; 1 suppressed" in old.stderr
    new = glvet(*in_ci, build_library("a", "cc", "-g"))
    assert (new.returncode, places(new.stderr)) == (9, ["mistake (a.c:4)"])
    assert [glvet("check", *more, "t.jsonl").returncode for more in ([], ["--suppress", "known"])] == [1, 0]


def test_break_raises_sigtrap_after_the_finding():
    result = glvet("run", "--break", MISTAKES, "list")
    assert result.returncode == 128 + signal.SIGTRAP and rule_ids(result.stderr) == ["list-name"]
    assert "no debugger is attached" in result.stderr
    assert glvet("run", "--break", "--disable", "list-*", MISTAKES, "list").returncode == 0


@pytest.mark.parametrize("debugger_first", [False, True])
def test_break_stops_in_gdb_at_the_faulty_call(debugger_first):
    gdb = ["gdb", "-nx", "-batch", "-ex", "run", "-ex", "backtrace", "-ex", "continue", "--args"]
    layer = [GLVET, "run", "--break", "--"]
    result = run(*(gdb + layer if debugger_first else layer + gdb), MISTAKES, "end",
                 env={"DEBUGINFOD_URLS": ""})
    # The program may print in the middle of one of gdb's lines.
    assert re.search(rf"SIGTRAP.* draw_sky .*{line_of('the plain call')}.*done\n", result.stdout,
                     re.DOTALL), result.stdout
    assert "no debugger" not in result.stderr
