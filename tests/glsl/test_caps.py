"""Shader text is untrusted, and the worker may be missing or die."""

import os
import random
import shutil
import signal
from pathlib import Path

import pytest

import harness
import webgl_shaders
from judging import Judge

GOOD = "void main() {}\n"
BAD = "void main() { float x = 1; }\n"


@pytest.mark.parametrize("form", ['#include "{}"', '#inc\\\nlude "{}"', '#/**/include <{}>',
                                  '#define HASH #\nHASH include "{}"'])
def test_include_opens_no_file(tmp_path, form):
    """Opening the pipe would block until the judge gave up, and the verdict would be "not checked"."""
    os.mkfifo(tmp_path / "pipe")
    source = "#version 450\n#extension GL_GOOGLE_include_directive : enable\n" + form.format(tmp_path / "pipe") + "\n"
    with Judge() as judge:
        assert judge.shader("gl4.6-core", "vert", source + GOOD).verdict == "refused"


def test_a_source_past_a_cap_is_not_checked_and_the_next_one_is():
    endless = "#define A0 x\n" + "".join(f"#define A{i + 1} A{i} A{i}\n" for i in range(60)) + "A60\n"
    with Judge() as judge:
        for source, cap in (GOOD + " " * (4 << 20), "4 MiB"), (endless, "more than"):
            for target in "gles2.0", "gl2.1":
                judgement = judge.shader(target, "vert", source)
                assert judgement.verdict == "not checked" and cap in judgement.reason
            assert judge.link("gl2.1", ("vert", source), ("frag", GOOD)).verdict == "not checked"
            assert judge.shader("gles2.0", "vert", BAD).verdict == "refused"


def test_a_killed_worker_is_started_again():
    with Judge() as judge:
        judge.shader("gles2.0", "vert", GOOD)
        pid = judge.process.pid
        children = [stat for stat in Path("/proc").glob("[0-9]*/stat") if parent_in(stat) == pid]
        assert len(children) == 1
        os.kill(int(children[0].parent.name), signal.SIGKILL)
        assert judge.shader("gles2.0", "vert", BAD).verdict == "refused"


def parent_in(stat):
    try:
        return int(stat.read_text().rpartition(")")[2].split()[1])
    except OSError:
        return None


def test_without_the_worker_nothing_is_valid(tmp_path):
    (tmp_path / "bin").mkdir()
    with Judge(shutil.copy(harness.PROGRAMS / "ask_judge", tmp_path / "bin")) as judge:
        judgement = judge.shader("gles2.0", "vert", GOOD)
    assert judgement.verdict == "not checked" and "missing" in judgement.reason


def test_garbled_shaders_get_a_verdict():
    chance = random.Random(1)
    shaders = webgl_shaders.shaders()
    with Judge() as judge:
        for _ in range(300):
            stage, source = chance.choice(shaders)
            for _ in range(3):
                at = chance.randrange(len(source) + 1)
                garble = chance.choice([*"(){}[];,.=#", " struct ", ""])
                source = source[:at] + garble + source[at + chance.randrange(4):]
            judgement = judge.link("webgl2", (stage, source), ("frag" if stage == "vert" else "vert", source))
            assert "crashed" not in judgement.reason and "seconds" not in judgement.reason, source
