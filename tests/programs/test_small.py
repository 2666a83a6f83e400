"""Small real programs run under the layer as they do bare."""

import re

import pytest

from harness import LAYER, first_lines, run
from playing import TRACE, play
from real_programs import SCREEN_SAVERS, runs_without_false_errors

pytestmark = pytest.mark.usefixtures("display")


def test_glblurs_luminance_copy_is_reported_once_under_a_core_target():
    settings = [f"LD_PRELOAD={LAYER}", "GLVET_TARGET=gl4.6-core", f"GLVET_TRACE={TRACE}"]
    output = play("env", *settings, SCREEN_SAVERS + "glblur", "-geometry", "320x240")
    [copy] = [line for line in first_lines(output) if "glCopyTexImage2D" in line]
    assert copy.startswith("glvet: error") and "GL_LUMINANCE" in copy

    query = 'select(.fn == "glCopyTexImage2D") | .args.internalformat'
    formats = run("sh", "-c", 'zstdcat "$1" | jq -r "$2"', "sh", TRACE, query).stdout.split()
    assert len(formats) > 1 and set(formats) == {"GL_LUMINANCE"}


@pytest.mark.parametrize("program", ["glxgears", "es2gears_x11", SCREEN_SAVERS + "glblur"])
def test_no_false_errors(program):
    runs_without_false_errors(program)


def test_noof_which_never_swaps():
    runs_without_false_errors(SCREEN_SAVERS + "noof", "-geometry", "320x240",
                              until='"fn":"glCopyTexSubImage2D"')


def steady(information):
    """Without the amounts of memory, which differ from run to run."""
    return re.sub(r"\d+ MB", "MB", information)


@pytest.mark.parametrize("program", ["glxinfo", "es2_info"])
def test_what_a_program_learns_of_the_driver_is_unchanged(program):
    layered = run(program, env={"LD_PRELOAD": str(LAYER)})
    assert (layered.returncode, steady(layered.stdout)) == (0, steady(run(program).stdout))
    assert "glvet: 0 errors, 0 warnings" in layered.stderr
