"""The traces of a run in which several processes use GL."""

import re
import shlex
from pathlib import Path

import pytest

from harness import PROGRAMS, glvet, json_lines

MISTAKES = shlex.quote(str(PROGRAMS / "run_mistakes"))


def run_in_turn(*processes, trace="t.jsonl"):
    script = "; ".join(f"{MISTAKES} {words}" for words in processes)
    return glvet("run", "--trace", trace, "sh", "-c", script).stderr


def words_in(trace):
    return json_lines(trace)[0]["program"].partition("run_mistakes")[2].strip()


@pytest.mark.parametrize("trace", ["t.jsonl", "t.7.jsonl.zst", "t"])
@pytest.mark.parametrize("processes, chosen", [
    (["", "swap"], "swap"),
    (["", "swap", "swap swap swap", "swap swap"], "swap swap swap"),
    (["", "swap " * 9, "swap list end"], ("swap " * 9).strip()),  # findings make the other the larger file
    (["", "end " * 9, "swap"], "swap"),
    (["swap", "swap swap"], "swap"),
    (["", "end"], ""),
])
def test_the_name_goes_to_the_process_that_drew_and_all_are_listed(trace, processes, chosen):
    output = run_in_turn(*processes, trace=trace)
    assert words_in(trace) == chosen
    assert ("drew no frame" in output) == (chosen != processes[0])
    listed = re.findall(r"^    (.*): process \d+, ", output.split(f"wrote {len(processes)} traces:\n")[1], re.M)
    assert sorted(listed) == sorted(map(str, Path.cwd().glob("t*")))
    assert sorted(map(words_in, listed)) == sorted(words.strip() for words in processes)


def test_traces_of_an_earlier_run_are_left_alone_and_not_mentioned():
    run_in_turn("swap", "swap swap")
    [earlier] = Path().glob("t.*.jsonl")
    assert "wrote" not in run_in_turn("")
    assert (words_in("t.jsonl"), words_in(earlier)) == ("", "swap swap")
    assert glvet("stats", "t.jsonl").stderr == ""


def test_a_link_is_not_renamed():
    Path("t.jsonl").symlink_to("elsewhere")
    assert "wrote 2 traces" in run_in_turn("", "swap")
    assert Path("t.jsonl").is_symlink() and words_in("elsewhere") == ""


@pytest.mark.parametrize("command", [
    ["check"], ["dump"], ["stats"], ["diff", "t.jsonl"], ["replay"], ["repro", "--call", "13", "-o", "fault.c"],
    ["report", "-o", "page.html"],
], ids=lambda command: command[0])
def test_each_reader_names_the_other_traces(command):
    run_in_turn("end end end swap", "end end end")
    [other] = Path().glob("t.*.jsonl")
    assert f"t.jsonl holds one of 2 processes of its run; see also {other}\n" in glvet(*command, "t.jsonl").stderr
    assert f"{other} holds one of 2 processes of its run; see also t.jsonl\n" in glvet(*command, other).stderr
