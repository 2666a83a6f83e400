"""Traces a program, stops it, takes its window from the X server, kills it, and finds that in the replay."""

import contextlib
import functools
import io
import os
import re
import signal
import subprocess
import time
from pathlib import Path

from PIL import Image, ImageChops

import harness

TRACE = "t.jsonl.zst"
SWAP = '"fn":"(glX|egl)SwapBuffers"'
FLUSH = '"fn":"gl(Flush|Finish)"'


def wait_until(condition, what):
    deadline = time.monotonic() + harness.PATIENCE
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.05)


def count_frames(frame_end):
    return int(harness.run("sh", "-c", f"zstdcat {TRACE} | grep -cE '{frame_end}'").stdout)


def wait_for_frames(process, frames, frame_end):
    """Follows the trace as it grows."""
    wait_until(lambda: is_stopped(process) or Path(TRACE).exists(), "the trace")
    follow = f"tail -c +1 -F -s 0.1 --pid {process.pid} {TRACE} | zstdcat | grep -cE -m {frames} '{frame_end}'"
    with subprocess.Popen(follow, shell=True, stdout=subprocess.PIPE, start_new_session=True) as follower:
        seen = int(follower.stdout.readline())
        os.killpg(follower.pid, signal.SIGTERM)
    assert seen == frames, Path("output").read_text(errors="replace")


def is_stopped(process):
    assert process.poll() is None, Path("output").read_text(errors="replace")
    return Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()[0] == "T"


def largest_window():
    listing = harness.run("xwininfo", "-root", "-children").stdout
    windows = re.findall(r"^ +(0x\w+) .* (\d+)x(\d+)[+-]\S+ +\S+$", listing, re.MULTILINE)
    window, _, _ = max(windows, key=lambda each: int(each[1]) * int(each[2]))
    dump = subprocess.run(f"xwd -silent -nobdrs -id {window} | convert xwd:- -depth 8 ppm:-", shell=True,
                          capture_output=True, check=True)
    return Image.open(io.BytesIO(dump.stdout)).convert("RGB")


@contextlib.contextmanager
def traced(command):
    """Runs a program under the layer, and ends it with SIGKILL."""
    env = {**os.environ, "LD_PRELOAD": str(harness.LAYER), "GLVET_TRACE": TRACE}
    with open("output", "w") as output:
        process = subprocess.Popen([str(word) for word in command], env=env, stdin=subprocess.DEVNULL,
                                   stdout=output, stderr=output)
    try:
        yield process
    finally:
        process.kill()
        process.wait()
        harness.run("flock", TRACE, "true")


def screenshot_after(command, frames=None, frame_end=SWAP):
    """Stops the program once it has shown so many frames; with none, it is to stop itself."""
    with traced(command) as process:
        if frames:
            wait_for_frames(process, frames, frame_end)
            process.send_signal(signal.SIGSTOP)
        wait_until(lambda: is_stopped(process), "the program to stop")
        return largest_window()


def differing_pixels(picture, path, tolerance):
    frame = Image.open(path)
    assert frame.mode == "RGB"
    if frame.size != picture.size:
        return f"all: {frame.size} against {picture.size}"
    largest = functools.reduce(ImageChops.lighter, ImageChops.difference(frame, picture).split())
    return sum(largest.histogram()[tolerance + 1:])


def assert_replay_shows(screenshot, candidates=3, tolerance=0, frame_end=SWAP):
    """The last swaps of a stopped program may not have reached the server, so one of the last frames must do."""
    screenshot.save("screenshot.png")
    assert any(low < high for low, high in screenshot.getextrema()), "a blank window proves nothing"
    first = max(count_frames(frame_end) - candidates, 0)
    replay = harness.glvet("replay", TRACE, "--frames", "frames", "--range", f"{first}-", env={"DISPLAY": ""})
    assert replay.returncode == 0, replay.stderr
    differences = [differing_pixels(screenshot, path, tolerance) for path in sorted(Path("frames").iterdir())]
    assert 0 in differences[-candidates:], replay.stderr
