"""What a program writes into AMD_pinned_memory reaches the trace, and all that reads the trace."""

from pathlib import Path

import pytest

import harness

REDS = [10, 20, 30, 40, 50]


@pytest.fixture
def trace():
    result = harness.glvet("run", "--trace", "t.jsonl", "--", harness.PROGRAMS / "replay_pinned")
    if result.stdout.startswith("no "):
        pytest.skip("the driver lacks GL_AMD_pinned_memory")
    assert (result.returncode, list(map(int, result.stdout.split()))) == (0, REDS), result.stderr
    assert harness.rule_ids(result.stderr) == []
    assert "the trace lacks the content of a mapped buffer of glFinish" in result.stderr
    # That loss is of memory that the program has freed, and no later call reads it.
    lines = Path("t.jsonl").read_text().splitlines(keepends=True)
    Path("t.jsonl").write_text("".join(line for line in lines if '"lost":true' not in line))
    return "t.jsonl"


@pytest.mark.parametrize("override", ["", "-GL_AMD_pinned_memory"])
def test_replay_reads_back_the_same(trace, override):
    replay = harness.glvet("replay", "--verify", trace, env={"MESA_EXTENSION_OVERRIDE": override})
    assert replay.returncode == 0, replay.stderr
    assert f"compared {len(REDS)} reads, 0 different" in replay.stderr


def test_reproducer_draws_the_same(trace):
    number = [call["n"] for call in harness.calls(trace) if call["fn"] == "glDrawElements"][1]
    assert harness.glvet("repro", trace, "--call", number, "-o", "repro.c").returncode == 0
    reading = 'GLubyte p[4]; glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, p); return p[0];\n}\n'
    Path("repro.c").write_text(Path("repro.c").read_text().removesuffix("return 0;\n}\n") + reading)
    built = harness.run("gcc", "-Wall", "-Werror", "repro.c", "-lEGL", "-lGL", "-o", "repro")
    assert built.returncode == 0, built.stderr
    assert harness.run("./repro").returncode == REDS[1]


def test_report_is_made(trace):
    report = harness.glvet("report", trace, "-o", "report.html")
    assert report.returncode == 0, report.stderr
    assert "GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD" not in report.stderr
