"""The program cannot tell that the layer is there."""

import pytest

from harness import calls, first_lines, glvet, require_es1, rule_ids, run
from scenes import MODES, TRACE, TRACED, as_bare, facts, traced_functions

in_every_mode = pytest.mark.parametrize("settings", MODES.values(), ids=MODES)


@in_every_mode
def test_the_first_unread_error_of_each_context_reaches_the_program(settings):
    result = as_bare("first_error_stays", env=settings)
    unpredicted = [line.split(": ")[2] for line in first_lines(result.stderr) if "[driver-error]" in line]
    asks = "GLVET_DRIVER_ERRORS" not in settings
    assert unpredicted == (["glActiveStencilFaceEXT"] if asks else [])


@in_every_mode
def test_nothing_is_asked_between_begin_and_end(settings):
    result = as_bare("begin_end", env=settings)
    assert set(rule_ids(result.stderr)) - {"driver-error"} == {"inside-begin-end"}


@in_every_mode
def test_the_debug_callback_hears_only_of_the_programs_calls(settings):
    result = as_bare("debug_callback", env=settings)
    assert "incomplete" in result.stdout
    assert "level -1" in first_lines(result.stderr)[-1], "the layer goes on after the longjmp"
    if settings == TRACED:
        assert not {"glIsTexture", "glGetError", "glGetIntegerv"} & set(traced_functions())


@pytest.mark.parametrize("kind, override", [
    ("compatibility", {}),
    ("compatibility", {"MESA_GL_VERSION_OVERRIDE": "2.1"}),
    ("compatibility", {"MESA_GL_VERSION_OVERRIDE": "3.1"}),
    ("compatibility", {"MESA_EXTENSION_OVERRIDE": "-GL_ARB_texture_non_power_of_two"}),
    ("core", {}),
    ("es1", {}),
    ("es2", {"MESA_GLES_VERSION_OVERRIDE": "2.0"}),
    ("es3", {"MESA_GLES_VERSION_OVERRIDE": "3.0"}),
    ("es3", {}),
])
def test_the_layers_queries_are_valid_on_each_context(kind, override):
    if kind == "es1":
        require_es1()
    result = as_bare("valid_queries", kind, env={**TRACED, "MESA_DEBUG": "1", **override})
    assert "User error" not in result.stderr
    [surface] = facts("surface")
    assert [surface[name] for name in ("width", "red_bits", "depth_bits", "stencil_bits")] == [256, 8, 24, 8]
    if kind != "es1":
        [program] = facts("program")
        assert {(each["name"], each["size"]) for each in program["uniforms"]} == {
            ("bones[0]", 3), ("maps[0]", 1), ("maps[1]", 1)}
        assert [each["name"] for each in program["attributes"]] == ["corner"]


@in_every_mode
def test_the_read_binding_of_an_extension_outlasts_the_layers_queries(settings):
    override = {"MESA_GLES_VERSION_OVERRIDE": "2.0", "MESA_EXTENSION_OVERRIDE": "+GL_NV_framebuffer_blit"}
    result = as_bare("read_binding", env={**settings, **override})
    assert (result.stdout, rule_ids(result.stderr)) == ("255 0 0\n", [])


def test_so_does_one_that_the_driver_takes_without_the_extension():
    as_bare("read_binding", env={"MESA_GLES_VERSION_OVERRIDE": "2.0",
                                 "MESA_EXTENSION_OVERRIDE": "-GL_NV_framebuffer_blit"})


@in_every_mode
def test_what_the_program_failed_to_destroy_lives_on(settings):
    assert rule_ids(as_bare("failed_destroy", env=settings).stderr) == []
    if settings == TRACED:
        assert [len(facts(kind)) for kind in ("context", "surface", "context_end")] == [1, 1, 1]


@pytest.mark.parametrize("mode", ["default", "traced"])
def test_a_driver_error_has_the_drivers_message_whatever_the_program_does_with_debug_output(mode):
    result = as_bare("debug_state", env={**MODES[mode], "GLVET_REPEAT": "on"})
    assert "logged 1" in result.stdout and result.stdout.endswith("matrices 2\n")
    [message] = [line.removeprefix("callback: ") for line in result.stdout.splitlines() if "callback: " in line]
    *own, foreign = first_lines(result.stderr)
    assert own == [f"glvet: error: glActiveStencilFaceEXT: the driver refused the call: {message} "
                   "(GL_INVALID_ENUM) [driver-error]"] * 4
    assert "glPushMatrix: the driver refused the call (" in foreign
    if mode == "traced":
        assert first_lines(glvet("check", "--repeat", TRACE).stderr) == [*own, foreign]
        assert traced_functions().count("glActiveStencilFaceEXT") == 4


def test_a_context_without_errors_is_still_checked():
    result = as_bare("no_error_context")
    assert facts("context")[-1]["no_error"]
    assert rule_ids(result.stderr) == ["image-border"]


@in_every_mode
def test_errno_dlerror_children_signals_and_descriptors_are_left_alone(settings):
    result = as_bare("process_state", env={**settings, "GLVET_FINDINGS": "findings", "GLVET_BACKTRACE": "1"})
    assert "no-context" in rule_ids(result.stderr)


@in_every_mode
def test_measuring_a_lost_window_raises_no_x_error(display, settings):
    assert as_bare("x_errors", env=settings).stdout == "0 X errors\n"


def test_numbers_are_the_same_under_every_locale(tmp_path):
    run("localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "comma")
    result = as_bare("locale", env={**TRACED, "LOCPATH": str(tmp_path)})
    assert result.stdout == "1,5\n"
    assert "glLineWidth(-1.5)" in result.stderr
    assert calls(TRACE)[-1]["args"] == {"width": -1.5}
