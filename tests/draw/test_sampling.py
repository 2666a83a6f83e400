"""The warnings about draws and shaders, against what the real driver does."""

import pytest

import harness

DRAWS = 1000


def sample_textures(api, draws):
    result = harness.glvet("run", "--repeat", "--findings", "findings.jsonl", "--trace", "trace.jsonl", "--",
                           harness.PROGRAMS / "sample_textures", api, draws, env={"LP_NUM_THREADS": "0"})
    assert result.returncode == 0, result.stderr[-2000:]
    return result, harness.json_lines("findings.jsonl")


def draws_with_base_above_max(calls):
    """GL 4.6 core §8.17 makes these incomplete only under a mipmap filter, but Mesa 25 draws some others black too."""
    for call in calls:
        if call["fn"] == "glGenTextures":
            levels = {"GL_TEXTURE_BASE_LEVEL": 0, "GL_TEXTURE_MAX_LEVEL": 1000}
        elif call["fn"] == "glTexParameteri":
            levels[call["args"]["pname"]] = call["args"]["param"]
        elif call["fn"] == "glDrawArrays" and levels["GL_TEXTURE_BASE_LEVEL"] > levels["GL_TEXTURE_MAX_LEVEL"]:
            yield call["n"]


@pytest.mark.parametrize("api", ["gl", "es"])
def test_a_draw_is_warned_of_just_when_it_comes_out_black(api):
    result, findings = sample_textures(api, DRAWS)
    calls = harness.calls("trace.jsonl")
    draws = [call["n"] for call in calls if call["fn"] == "glDrawArrays"]
    black = {number for number, color in zip(draws, result.stdout.split(), strict=True) if color == "black"}
    assert DRAWS / 5 < len(black) < DRAWS * 4 / 5
    assert black - set(draws_with_base_above_max(calls)) <= {finding["n"] for finding in findings} <= black
    assert {finding["rule"] for finding in findings} == {"incomplete-base-level", "incomplete-cube",
                                                         "incomplete-mipmaps"}


def test_failed_shaders_show_the_drivers_log_live_and_offline():
    result, findings = sample_textures("gl", 0)
    assert [finding["rule"] for finding in findings] == ["shader-compile", "program-link"]
    assert "`misspelled' undeclared" in findings[0]["message"]
    assert "main" in findings[1]["message"]
    offline = harness.glvet("check", "trace.jsonl")
    assert harness.first_lines(offline.stdout + offline.stderr) == harness.first_lines(result.stderr)
