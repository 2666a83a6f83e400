"""Tracing a persistent mapping changes nothing for the program, and misses no write, with or without userfaultfd."""

import base64
import ctypes
import fcntl
import os
import platform
import struct

import pytest

import harness

PROGRAM = harness.PROGRAMS / "capture_persistent"
SCENES = ["write_only", "read_and_write", "same_page", "own_fault_handler", "thread_and_child", "closed_descriptors",
          "same_address", "refused_end", "indices_from_gl"]


def kernel_watches_pages():
    userfaultfd = {"x86_64": 323, "aarch64": 282}.get(platform.machine(), -1)
    user_mode_only, uffdio_api, api, asynchronous = 1, 0xC018AA3F, 0xAA, 1 << 15
    descriptor = ctypes.CDLL(None).syscall(userfaultfd, user_mode_only)
    try:
        fcntl.ioctl(descriptor, uffdio_api, struct.pack("3Q", api, asynchronous, 0))
        os.close(descriptor)
    except (OSError, ValueError):
        return False
    return True


@pytest.mark.parametrize("launcher", [[], [harness.PROGRAMS / "capture_without_userfaultfd"]], ids=["with", "without"])
@pytest.mark.parametrize("scene", SCENES)
def test_gl_and_the_replay_get_what_was_written(scene, launcher):
    result = harness.run(*launcher, harness.GLVET, "run", "--trace", "t.jsonl.zst", "--", PROGRAM, scene)
    assert (result.stdout, result.returncode) == ("done\n", 0), result.stderr
    replay = harness.glvet("replay", "--verify", "t.jsonl.zst")
    assert replay.returncode == 0, replay.stderr


def test_writes_reach_gl_after_the_layer_has_stopped():
    result = harness.run(PROGRAM, "layer_stops", env={
        "LD_PRELOAD": f"{harness.PROGRAMS / 'libscarce_memory.so'} {harness.LAYER}", "GLVET_TRACE": "t.jsonl"})
    assert (result.stdout, result.returncode) == ("done\n", 0), result.stderr
    assert "out of memory; the program goes on" in result.stderr


def test_write_only_memory_is_not_read_and_unwritten_pages_are_not_recorded():
    if not kernel_watches_pages():
        pytest.skip("it takes Linux 6.7 and userfaultfd")
    result = harness.glvet("run", "--trace", "t.jsonl", "--", PROGRAM, "one_byte",
                           env={"LD_PRELOAD": str(harness.PROGRAMS / "libcapture_write_only.so")})
    assert result.stdout == "done\n", result.stderr
    lines = harness.json_lines("t.jsonl")
    payloads = {line["payload"]: line for line in lines if "payload" in line}
    writes = [payloads.get(line["data"].get("payload"), line["data"]) for line in lines
              if line.get("fact") == "buffer_write"]
    recorded = b"".join(base64.b64decode(write["base64"]) for write in writes)
    assert 1 in recorded and 0xAA not in recorded
    assert len(recorded) <= 8 * os.sysconf("SC_PAGESIZE")
