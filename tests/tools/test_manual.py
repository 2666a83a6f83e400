"""The command's help, the rule table's three faces, the man page and the completion."""

import json
import re

import pytest

import harness

COMMANDS = ["run", "check", "replay", "why", "state", "repro", "trim", "report", "dump", "stats", "diff", "rules",
            "explain"]


def rule_table():
    return [json.loads(line) for line in harness.glvet("rules", "--json").stdout.splitlines()]


def test_help_and_version():
    assert re.findall(r"^  (\w+) ", harness.glvet("--help").stdout, re.MULTILINE) == COMMANDS
    assert re.fullmatch(r"glvet \d+\.\d+\.\d+\n", harness.glvet("--version").stdout)
    result = harness.glvet("chekc")
    assert (result.returncode, result.stderr) == (2, 'glvet: unknown command "chekc"; the nearest is check\n')


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_help(command):
    result = harness.glvet(command, "--help")
    assert result.returncode == 0 and result.stdout.startswith(f"usage: glvet {command} ")


def test_rules_and_explain_read_one_table():
    table = rule_table()
    assert [line.split()[0] for line in harness.glvet("rules").stdout.splitlines()] == [row["rule"] for row in table]
    row = next(row for row in table if row["rule"] == "image-size-npot")
    explanation = harness.glvet("explain", "[Image-Size-NPOT]").stdout
    assert all(text in explanation for text in (row["summary"], row["citation"], row["advice"], *row["codes"]))
    assert "the nearest is image-size-npot" in harness.glvet("explain", "size-npot").stderr


def test_the_reference_page_is_current():
    page = (harness.SOURCE / "docs/rules.md").read_text()
    # The list of functions at its end follows the registry's version.
    cut = "not listed.\n\n"
    assert harness.glvet("rules", "--markdown").stdout.split(cut)[0] == page.split(cut)[0], "run ./dev docs"


def test_no_released_rule_id_is_gone():
    released = (harness.SOURCE / "tests/tools/released_rules.txt").read_text().split()
    assert set(released) <= {row["rule"] for row in rule_table()}


def test_the_man_page_has_every_option():
    page = harness.run("man", "--warnings", "-l", harness.BUILD / "packaging/glvet.1", env={"LC_ALL": "C"})
    assert page.stderr == ""
    for command in COMMANDS:
        for option in re.findall(r"^  (?:-., )?(--\S+)", harness.glvet(command, "--help").stdout, re.MULTILINE):
            assert option in page.stdout


@pytest.mark.parametrize("words, expected", [
    ("rep", ["replay", "repro", "report"]),
    ("run --tra", ["--trace"]),
    ("check --target gl1.1,webgl", ["gl1.1,webgl1", "gl1.1,webgl2"]),
    ("explain image-size-np", ["image-size-npot"]),
])
def test_bash_completes(words, expected):
    script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _glvet; echo "${COMPREPLY[@]}"'
    result = harness.run("bash", "-c", script, harness.SOURCE / "packaging/glvet.bash", harness.GLVET, *words.split())
    assert result.stdout.split() == expected
