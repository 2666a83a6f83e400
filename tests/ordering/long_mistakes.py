"""Mistakes of synchronisation on the real driver: each gets its cause, and its repair gets nothing."""

import pytest

import harness

BITS = {"VERTEX_ATTRIB_ARRAY": 0x1, "ELEMENT_ARRAY": 0x2, "UNIFORM": 0x4, "TEXTURE_FETCH": 0x8,
        "SHADER_IMAGE_ACCESS": 0x20, "COMMAND": 0x40, "PIXEL_BUFFER": 0x80, "TEXTURE_UPDATE": 0x100,
        "BUFFER_UPDATE": 0x200, "FRAMEBUFFER": 0x400, "TRANSFORM_FEEDBACK": 0x800, "ATOMIC_COUNTER": 0x1000,
        "SHADER_STORAGE": 0x2000, "CLIENT_MAPPED_BUFFER": 0x4000, "QUERY_BUFFER": 0x8000}


def findings(scene, bits, *options):
    live = harness.glvet("run", *options, "--", harness.PROGRAMS / "ordering_mistakes", scene, str(bits))
    assert live.returncode == 0, live.stderr
    return harness.first_lines(live.stderr)


def mistake(scene, bits):
    """The one finding, which is the same from the trace."""
    [line] = findings(scene, bits, "--trace", "t.jsonl")
    assert harness.first_lines(harness.glvet("check", "t.jsonl").stderr) == [line]
    return line


@pytest.mark.parametrize("scene, bit", [
    ("vertices", "VERTEX_ATTRIB_ARRAY"), ("indices", "ELEMENT_ARRAY"), ("uniform_block", "UNIFORM"),
    ("storage_block", "SHADER_STORAGE"), ("counter", "ATOMIC_COUNTER"), ("counter_read_back", "BUFFER_UPDATE"),
    ("indirect_draw", "COMMAND"), ("indirect_dispatch", "COMMAND"), ("unpacked_pixels", "PIXEL_BUFFER"),
    ("buffer_copy", "BUFFER_UPDATE"), ("buffer_texture", "TEXTURE_FETCH"),
    ("persistent_mapping", "CLIENT_MAPPED_BUFFER"), ("query_result", "QUERY_BUFFER"),
    ("transform_feedback", "TRANSFORM_FEEDBACK"), ("sampler", "TEXTURE_FETCH"),
    ("image_load", "SHADER_IMAGE_ACCESS"), ("texture_read_back", "TEXTURE_UPDATE"), ("mipmaps", "TEXTURE_FETCH"),
    ("image_copy", "TEXTURE_UPDATE"), ("blit", "FRAMEBUFFER"), ("attachment", "FRAMEBUFFER"),
])
def test_each_use_needs_its_own_bit(scene, bit):
    wrong = BITS["UNIFORM" if bit == "SHADER_STORAGE" else "SHADER_STORAGE"]
    assert mistake(scene, wrong).endswith(f"no glMemoryBarrier(GL_{bit}_BARRIER_BIT) in between [barrier-missing]")
    assert findings(scene, BITS[bit]) == []


@pytest.mark.parametrize("scene, rule, cause", [
    ("wait_after_poll", "fence-not-flushed", "lacks GL_SYNC_FLUSH_COMMANDS_BIT"),
    ("egl_wait", "fence-not-flushed", "lacks EGL_SYNC_FLUSH_COMMANDS_BIT"),
    ("shared_upload", "shared-not-flushed", "context 2 changed with glGenerateMipmap"),
    ("shared_rendering", "shared-not-flushed", "context 2 changed with glClear"),
])
def test_what_was_never_flushed_is_reported(scene, rule, cause):
    line = mistake(scene, 0)
    assert cause in line and line.endswith(f"[{rule}]")
    assert findings(scene, 1) == []


@pytest.mark.parametrize("scene", ["slices", "other_level"])
def test_another_part_needs_no_barrier(scene):
    assert mistake(scene, 0).endswith("[barrier-missing]")
    assert findings(scene, 1, "--enable", "barrier-*") == []
