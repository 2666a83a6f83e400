"""glvet check, and its table of where a program's calls are legal."""

import json
import re

import pytest

import harness

NAMED_TARGETS = ["gl1.1", "gl2.1", "gl3.3-core", "gl4.6-core", "gl4.6-compat", "gles1.1", "gles2.0", "gles3.0",
                 "gles3.2", "webgl1", "webgl2"]


def edited(trace, edit):
    """Writes the lines that `edit` returns for each line of the trace, and gives the new file's name."""
    with open("edited.jsonl", "w") as file:
        for line in harness.json_lines(trace):
            file.writelines(json.dumps(each) + "\n" for each in edit(line))
    return "edited.jsonl"


def cure_the_copy(line):
    if line.get("fn") == "glCopyTexSubImage2D":
        line["args"].update(width=16, height=16)
    return [line]


def test_the_demonstration_shows_its_four_mistakes(demo):
    assert harness.rule_ids(demo.stderr) == ["transfer-overrun", "image-region-bounds", "read-outside",
                                             "incomplete-mipmaps"]


def test_it_prints_all_that_the_live_run_did(demo):
    result = harness.glvet("check", demo.trace)
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr == demo.stderr


def test_it_needs_no_gl_library(demo):
    loaded = harness.glvet("check", demo.trace, env={"LD_DEBUG": "files"}).stderr
    assert "libzstd" in loaded
    assert not re.search(r"file=lib(E?GL|X11|OpenGL)", loaded)


def test_an_edit_that_cures_a_call_cures_its_recorded_error(demo):
    result = harness.glvet("check", edited(demo.trace, cure_the_copy))
    assert result.returncode == 0
    assert harness.rule_ids(result.stderr) == ["transfer-overrun", "incomplete-mipmaps"]


def test_a_trace_without_facts_cannot_be_checked(demo):
    result = harness.glvet("check", edited(demo.trace, lambda line: [] if "fact" in line else [line]))
    assert result.returncode == 2
    assert 'has no "fact" lines' in result.stderr


@pytest.mark.parametrize("arguments, cause", [
    (["absent.jsonl"], "absent.jsonl"),
    (["--target", "gles2", "t.jsonl"], "the nearest is gles2.0"),
    (["--repaet", "t.jsonl"], "the nearest is --repeat"),
    ([], "usage: glvet check"),
])
def test_a_mistake_gets_one_line_and_status_2(arguments, cause):
    result = harness.glvet("check", *arguments)
    assert result.returncode == 2
    assert len(result.stderr.splitlines()) == 1 and cause in result.stderr


def test_the_table_has_a_verdict_for_each_target(demo):
    result = harness.glvet("check", "--target", "all", edited(demo.trace, cure_the_copy))
    verdicts = dict(re.findall(r"^(\S+) +(legal|blocked)", result.stdout, re.MULTILINE))
    assert verdicts == {target: "legal" if target == "gl4.6-compat" else "blocked" for target in NAMED_TARGETS}
    assert re.search(r"gl2\.1 +blocked +function-missing +2 +glObjectLabel\n +needs GL_KHR_debug", result.stdout)
    assert re.search(r"GL_MAX_TEXTURE_SIZE +256", result.stdout)
    assert "the calls and shaders in this trace" in result.stdout


def test_the_extension_that_the_table_names_unblocks_the_target(demo):
    result = harness.glvet("check", "--target", "gl2.1+GL_KHR_debug", edited(demo.trace, cure_the_copy))
    assert result.returncode == 0


def test_one_mistake_under_several_targets_is_one_finding(demo):
    result = harness.glvet("check", "--target", "gl1.1,gl2.1,gles1.1", demo.trace)
    lines = [line for line in harness.first_lines(result.stderr) if "[image-size-npot]" in line]
    assert len(lines) == 1
    assert "gl1.1" in lines[0] and "gles1.1" in lines[0] and "gl2.1" not in lines[0]


@pytest.mark.parametrize("last_line, cause", [
    ('{"fn": "glFinish", "args": {}, "unfinished": true}\n', r"the program ended inside call \d+, glFinish"),
    ('{"fact": "stop", "reason": "out of memory"}\n', "the rest was not checked: out of memory"),
    ('{"fn": "glFin', "the trace is cut short"),
])
def test_a_trace_that_ends_early_is_only_legal_so_far(demo, last_line, cause):
    trace = edited(demo.trace, cure_the_copy)
    assert re.search(r"^gl4\.6-compat +legal$", harness.glvet("check", "--target", "all", trace).stdout, re.MULTILINE)
    with open(trace, "a") as file:
        file.write(last_line)
    table = harness.glvet("check", "--target", "all", trace).stdout
    assert re.search(r"^gl4\.6-compat +legal so far$", table, re.MULTILINE)
    assert re.search(cause, table.splitlines()[-1])
