"""Live verdicts that no sweep can vouch for: under a target that Mesa is not, and where Mesa is no guide."""

import json
import sys

import pytest

import calls
import harness


def play(scene, folder, target="auto"):
    """Gives the run, whose output is Mesa's errors, and the rules of the findings by severity."""
    findings = folder / "findings.jsonl"
    findings.touch()
    result = harness.glvet("run", "--target", target, "--driver-errors", "off", "--findings", findings, "--",
                           sys.executable, "-B", calls.HERE / "scenes.py", scene,
                           env={"GLVET_SWEEP_LIBRARY": str(harness.PROGRAMS / "libsweep_window.so")})
    rules = {}
    for finding in map(json.loads, findings.read_text().splitlines()):
        if finding["fn"] != "glGetString":  # the harness reads the extensions as its context has them
            rules.setdefault(finding["severity"], set()).add(finding["rule"])
    return result, rules


@pytest.mark.parametrize("target, errors", [
    ("gl1.1", {"image-size-npot"}),
    ("gl2.1", None),
    ("gl4.6-core", {"image-border", "image-internal-format"}),
    ("gles2.0", {"image-border"}),
    ("webgl1", {"image-border"}),
])
def test_a_100x64_luminance_copy_with_a_border(target, errors, tmp_path):
    result, rules = play("bordered_luminance_copy", tmp_path, target)
    assert result.returncode == 0
    assert rules.get("error") == errors


def test_downsampling_outside_the_levels_in_use_is_left_to_the_driver(tmp_path):
    result, rules = play("downsampling", tmp_path)
    assert (result.returncode, result.stdout.split()) == (0, [])
    assert rules == {}


def test_an_offset_at_int_max_is_reported_before_the_driver_can_crash_on_it(tmp_path):
    _, rules = play("offset_at_int_max", tmp_path)
    assert rules == {"error": {"image-region-bounds"}}


@pytest.mark.parametrize("scene, rule", [("mipmaps_of_nothing", "mipmap-no-effect"),
                                         ("mipmaps_of_integers", "mipmap-unfilterable")])
def test_mipmaps_that_only_drivers_refuse_are_warnings(scene, rule, tmp_path):
    result, rules = play(scene, tmp_path)
    assert result.returncode == 0
    assert rules == {"warning": {rule}}
