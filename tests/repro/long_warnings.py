"""Each warning and perf rule, from a run on the real driver: check gives it, report shows it, and so does the
program that repro writes. The run itself enables no rule."""

import functools
import json
import re

import pytest

import harness
from reproducing import Reproducer

pytestmark = pytest.mark.usefixtures("display")

# Mesa's workarounds for games make it as lenient as other drivers are.
DRIVER = {"LP_NUM_THREADS": "0", "allow_glsl_extension_directive_midshader": "true", "allow_glsl_relaxed_es": "true"}

PLAIN = "vertex=attribute vec4 p; void main() { gl_Position = p; }"
WHITE = "fragment=void main() { gl_FragColor = vec4(1.); }"
MANY_SAMPLERS = ("fragment=uniform sampler2D s[9]; void main() { gl_FragColor = "
                 + " + ".join(f"texture2D(s[{i}], vec2(0.))" for i in range(9)) + "; }")
ES3 = "fragment=#version 300 es\nout mediump vec4 c; void main() { c = vec4(1); }"
UNWRITTEN = ("vertex=#version 330\nout vec4 v; void main() { gl_Position = vec4(1); }",
             "fragment=#version 330\nin vec4 v; out vec4 c; void main() { c = v; }")

# The target, the program with its arguments, and the rules that it breaks. Any other is a scene of warnings.c.
RUNS = [
    ("auto", ("common_mistakes", "fixed", "broken"),
     "no-context image-default-texture bind-deleted-texture read-outside read-after-swap "
     "transfer-overrun vertex-buffer-overrun index-buffer-overrun incomplete-base-level incomplete-mipmaps "
     "draw-deleted-texture"),
    ("auto", ("common_mistakes", "core", "broken"),
     "copy-feedback incomplete-cube incomplete-filter draw-feedback shader-compile program-link"),
    ("gles2.0", ("common_mistakes", "es2", "broken"), "incomplete-npot"),
    ("auto", ("reported_mistakes", "core", "broken"),
     "barrier-missing fence-not-flushed mapping-not-flushed divisor-on-all link-needed attribute-type "
     "sampler-compare-mode image-unit-type clear-type output-type block-no-buffer"),
    ("auto", ("reported_mistakes", "fixed", "broken"), "viewport-empty clear-masked"),
    ("auto", ("reported_mistakes", "es2", "broken"), "attribute-not-enabled not-a-number image-never-written"),
    ("auto", ("reported_mistakes", "es3", "broken"), "sampler-type output-missing block-unpadded image-invalidated"),
    ("auto", ("content_scenes", "leak"), "object-leak"),
    ("auto", ("content_scenes", "rebuild"), "shader-rebuilt"),
    *(("auto", ("mismatch_scenes", scene, "wrong"), rule) for scene, rule in [
        ("unreadable_vertices", "attribute-pointer"), ("unreadable_indices", "indices-pointer"),
        ("relinked", "uniform-lost"), ("storage_block_short", "block-too-short"),
        ("storage_block_mapped", "draw-mapped-buffer"), ("image_elsewhere", "image-unit-unusable"),
        ("other_programs_location", "location-other-program"),
        ("image_read_only", "image-unit-access-mode"), ("image_not_layered", "image-unit-shape")]),
    ("auto", ("ordering_mistakes", "shared_upload", "0"), "shared-not-flushed"),
    ("auto", ("winsys_egl", "context_on_two_threads"), "current-on-other-thread"),
    ("auto", ("winsys_egl", "other_config"), "surface-mismatch"),
    ("auto", ("winsys_egl", "swap_on_worker"), "surface-not-current"),
    ("auto", ("winsys_egl", "destroyed_context"), "handle-destroyed"),
    ("auto", ("winsys_egl", "terminated_display"), "display-not-initialized"),
    ("auto", ("repro_window_system", "other_display"), "handle-other-display"),
    ("auto", ("repro_window_system", "second_surface"), "window-has-surface"),
    ("auto", ("repro_window_system", "swapped_twice"), "frame-undefined"),
    ("auto", ("repro_warnings", "stalls"),
     "stall-finish stall-query stall-read-back stall-pixel-buffer stall-buffer-rewrite"),
    ("gl1.1", ("repro_warnings", "copy_in_list"), "copy-in-list"),
    ("webgl2", ("repro_warnings", "await_query"), "webgl-query-same-frame"),
    ("webgl2", ("repro_warnings", "webgl_polled_same_frame"), "webgl-polled-same-frame"),
    ("auto", ("shader_steps", "es", PLAIN, WHITE, "link", "use", "points"), "point-size-unwritten"),
    ("gles2.0", ("shader_steps", "es", PLAIN, MANY_SAMPLERS, "link"), "link-limit"),
    ("auto", ("shader_steps", "es", "vertex=void main() {}", WHITE, "link"), "link-no-position"),
    ("auto", ("shader_steps", "es", "vertex=void main() { vec4 p; gl_Position = p; }"), "shader-never-written"),
    ("auto", ("shader_steps", "core", WHITE.replace("=", "=#version 330 core\n", 1)), "shader-unportable"),
    ("auto", ("shader_steps", "compatibility", WHITE + "\n#extension GL_ARB_texture_rectangle : enable\n"),
     "shader-lenient"),
    ("auto", ("shader_steps", "es", PLAIN, ES3, "link"), "link-lenient"),
    ("auto", ("shader_steps", "core", *UNWRITTEN, "link"), "link-unwritten-input"),
]
RUN_OF_RULE = {rule: (target, command) for target, command, rules in RUNS for rule in rules.split()}
RULES = re.findall(r"^(\S+) +(?:warning|perf) ", harness.glvet("rules").stdout, re.MULTILINE)


@pytest.fixture(scope="module")
def traced(tmp_path_factory):
    """Gives a run's trace, the findings of check, and the rules on the report's page."""
    @functools.cache
    def trace_once(target, command):
        folder = tmp_path_factory.mktemp(command[0])
        trace, findings = folder / "t.jsonl", folder / "f.jsonl"
        harness.glvet("run", "--target", target, "--trace", trace, "--", harness.PROGRAMS / command[0], *command[1:],
                      env=DRIVER)
        harness.glvet("check", "--target", target, "--enable", "*", "--findings", findings, trace)
        page = harness.glvet("report", "--enable", "*", "--replay-seconds", 0, "-o", "-", trace, check=True).stdout
        data = json.loads(re.search(r'type="application/json">(.*?)</script>', page, re.DOTALL)[1])
        return trace, harness.json_lines(findings), {finding["rule"] for finding in data["findings"]}
    return trace_once


def test_the_table_has_only_rules_that_there_are():
    assert RUN_OF_RULE.keys() <= set(RULES)


@pytest.mark.parametrize("rule", RULES)
def test_rule_is_checked_reported_and_reproduced(traced, rule):
    target, command = RUN_OF_RULE.get(rule, ("auto", ("repro_warnings", rule.replace("-", "_"))))
    trace, findings, reported = traced(target, command)
    numbers = [finding["n"] for finding in findings if finding["rule"] == rule]
    assert numbers, f"{command} does not break the rule; give it a scene in warnings.c"
    assert rule in reported
    reproducer = Reproducer(trace, numbers[0], "--enable", rule)
    assert "do not give the finding" not in reproducer.made.stderr
    assert rule in reproducer.rules("--target", target, "--enable", rule, env=DRIVER)
