"""The shader against the state on the real driver, whose facts the rules depend on; live and from the trace."""

import pytest

from harness import PROGRAMS, first_lines, glvet, rule_ids

RULES = {
    "integer_attribute": "attribute-type",
    "leftover_divisor": "divisor-on-all",
    "unreadable_vertices": "attribute-pointer",
    "unreadable_indices": "indices-pointer",
    "second_output": "output-missing",
    "unassigned_output": "output-missing",
    "fragment_data": "output-missing",
    "integer_target": "output-type",
    "late_binding": "link-needed",
    "other_programs_location": "location-other-program",
    "relinked": "uniform-lost",
    "later_matrix": "not-a-number",
    "trapped_matrix": "not-a-number",
    "fixed_matrix": "not-a-number",
    "uniform_block_elsewhere": "block-no-buffer",
    "packed_matrix": "block-too-short",
    "storage_block_elsewhere": "block-no-buffer",
    "storage_block_short": "block-too-short",
    "storage_block_mapped": "draw-mapped-buffer",
    "counter_short": "block-too-short",
    "sampler_in_pipeline": "sampler-type",
    "image_format": "image-unit-type",
    "image_elsewhere": "image-unit-unusable",
    "image_read_only": "image-unit-access-mode",
    "image_not_layered": "image-unit-shape",
}


def run(scene, way, *options):
    return glvet("run", *options, "--", PROGRAMS / "mismatch_scenes", scene, way, env={"LP_NUM_THREADS": "0"})


@pytest.mark.parametrize("scene", RULES)
def test_a_mistake_is_named_even_if_the_driver_crashes(scene):
    live = run(scene, "wrong", "--trace", "trace.jsonl")
    assert set(rule_ids(live.stderr)) == {RULES[scene]}
    offline = glvet("check", "trace.jsonl")
    assert first_lines(offline.stdout + offline.stderr) == first_lines(live.stderr)


@pytest.mark.parametrize("scene", ["unreadable_vertices", "later_matrix"])
def test_memory_is_looked_at_without_a_trace_too(scene):
    assert rule_ids(run(scene, "wrong", "--driver-errors", "off").stderr) == [RULES[scene]]


@pytest.mark.parametrize("scene", RULES)
def test_its_repair_is_silent_under_every_rule(scene):
    live = run(scene, "right", "--enable", "*")
    assert live.returncode == 0, live.stderr
    assert rule_ids(live.stderr) == []
