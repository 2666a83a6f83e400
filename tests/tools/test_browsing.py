"""glvet dump, stats and diff."""

import json
import os
import pty
import subprocess

import harness


def dump(*arguments):
    result = harness.glvet("dump", *arguments)
    assert result.returncode == 0, result.stderr
    return [line for line in result.stdout.splitlines() if not line.startswith("//")]


def replaced(trace, old, new):
    text = trace.read_text()
    assert old in text
    with open("other.jsonl", "w") as file:
        file.write(text.replace(old, new, 1))
    return "other.jsonl"


def test_dump_shows_every_call_as_c(demo):
    lines = dump(demo.trace)
    assert len(lines) == len(harness.calls(demo.trace))
    assert "15 glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR)" in lines
    assert "30 glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 320, 240) // GL_INVALID_VALUE" in lines
    assert "\033" not in "".join(lines)


def test_dump_filters_by_frame_range_and_function(demo):
    assert [line.split()[0] for line in dump("--range", "8-10", demo.trace)] == ["8", "9", "10"]
    assert dump("--frame", "2-3", "--function", "glrotate*,glClear", demo.trace)[1::2] == [
        "62 glRotatef(6, 0, 0, 1)", "83 glRotatef(9, 0, 0, 1)"]
    assert dump("--frame", "999", demo.trace) == []
    assert "the nearest is glClear" in harness.glvet("dump", "--function", "glCler", demo.trace).stderr


def test_dump_keeps_a_label_from_the_terminal(demo):
    other = replaced(demo.trace, '"label":"font"', '"label":"\\u001b[2J\\n"')
    assert dump("--range", "10", other) == ['10 glObjectLabel(GL_TEXTURE, 1, -1, "\\x1b[2J\\n")']


def test_dump_uses_colour_and_the_pager_on_a_terminal(demo, tmp_path):
    ours, theirs = pty.openpty()
    subprocess.run([harness.GLVET, "dump", "--range", "9", demo.trace], stdout=theirs, check=True,
                   env={"PATH": os.environ["PATH"], "TERM": "xterm", "PAGER": "cat > paged"})
    os.close(ours)
    os.close(theirs)
    assert "\033[36mGL_TEXTURE_2D\033[0m" in (tmp_path / "paged").read_text()


def test_stats_count_by_frame(demo):
    *frames, total = map(json.loads, harness.glvet("stats", "--json", demo.trace).stdout.splitlines())
    assert [frame["frame"] for frame in frames] == list(range(60))
    assert sum(frame["calls"] for frame in frames) == total["calls"] == len(harness.calls(demo.trace))
    assert [frame["texture_uploads"] for frame in frames[:2]] == [129 * 132 + 130, 0]
    assert frames[-1]["texture_memory"] >= 130 * 130 + 256 * 256 * 3
    assert total["functions"]["glCopyTexSubImage2D"] == 120
    assert total["never_deleted"] == {"texture": 2}


def test_stats_follow_a_deletion(demo):
    with open("longer.jsonl", "w") as file:
        file.write(demo.trace.read_text() + '{"fn":"glDeleteTextures","args":{"n":1,"textures":[2]}}\n')
    *_, last, total = map(json.loads, harness.glvet("stats", "--json", "longer.jsonl").stdout.splitlines())
    assert last["texture_memory"] == 130 * 130 < total["texture_memory"]
    assert "texture: 1 of 2: 1 (call 8)" in harness.glvet("stats", "longer.jsonl").stdout


def test_diff_is_blind_to_addresses():
    for name in ("a.jsonl", "b.jsonl.zst"):
        assert harness.glvet("run", "--trace", name, "--", harness.PROGRAMS / "steady").returncode == 0
    assert harness.calls("a.jsonl") != harness.calls("b.jsonl.zst")
    result = harness.glvet("diff", "a.jsonl", "b.jsonl.zst")
    assert result.returncode == 0, result.stdout


def test_diff_shows_the_first_difference(demo):
    result = harness.glvet("diff", demo.trace, replaced(demo.trace, '"param":"GL_LINEAR"', '"param":"GL_NEAREST"'))
    assert result.returncode == 1
    assert "After 14 equal calls, the traces differ in param." in result.stdout
    assert "+ 15 glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST)" in result.stdout


def test_diff_sees_payloads_and_lengths(demo):
    assert "differ in pixels" in harness.glvet("diff", demo.trace, replaced(demo.trace, '"AAAA', '"BAAA')).stdout
    with open("shorter.jsonl", "w") as file:
        file.writelines(demo.trace.read_text().splitlines(keepends=True)[:-9])
    assert "+ (the end)" in harness.glvet("diff", demo.trace, "shorter.jsonl").stdout
