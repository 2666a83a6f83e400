"""Traces a program, stops it, takes its window from the X server, kills it, and finds that in the replay."""

import contextlib
import io
import os
import signal
import subprocess
import time
from pathlib import Path

from PIL import Image, ImageChops

import harness

TRACE = "t.jsonl.zst"


def wait_until(condition, what, patience=300, pause=0.05):
    deadline = time.monotonic() + patience
    while not condition():
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(pause)


def count_frames():
    """Those in the trace so far: its swaps, or for a program that has none, its flushes."""
    for functions in ("(glX|egl)SwapBuffers", "gl(Flush|Finish)"):
        count = harness.run("sh", "-c", f'zstdcat {TRACE} | grep -cE \'"fn":"{functions}"\'').stdout
        if int(count):
            return int(count)
    return 0


def is_stopped(process):
    assert process.poll() is None, Path("output").read_text(errors="replace")
    return Path(f"/proc/{process.pid}/stat").read_text().rpartition(")")[2].split()[0] == "T"


def largest_window():
    root = harness.run("xdotool", "search", "--maxdepth", "0", "--name", "").stdout.split()
    found = harness.run("xdotool", "search", "--onlyvisible", "--name", "").stdout.split()
    pictures = []
    for window in set(found) - set(root):
        dump = subprocess.run(f"xwd -silent -nobdrs -id {window} | convert xwd:- -depth 8 ppm:-", shell=True,
                              capture_output=True, check=True)
        pictures.append(Image.open(io.BytesIO(dump.stdout)).convert("RGB"))
    return max(pictures, key=lambda picture: picture.width * picture.height)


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


def screenshot_after(command, frames=None):
    """Stops the program once it has shown so many frames; with none, it is to stop itself."""
    with traced(command) as process:
        if frames:
            wait_until(lambda: is_stopped(process) or count_frames() >= frames, "frames", pause=frames / 200)
            process.send_signal(signal.SIGSTOP)
        wait_until(lambda: is_stopped(process), "the program to stop")
        return largest_window()


def differing_pixels(picture, path, tolerance):
    frame = Image.open(path)
    assert frame.mode == "RGB"
    if frame.size != picture.size:
        return f"all: {frame.size} against {picture.size}"
    return sum(max(pixel) > tolerance for pixel in ImageChops.difference(frame, picture).getdata())


def assert_replay_shows(screenshot, candidates=3, tolerance=0):
    """The last swaps of a stopped program may not have reached the server, so one of the last frames must do."""
    screenshot.save("screenshot.png")
    assert len(screenshot.getcolors(2**24)) > 1, "a blank window proves nothing"
    first = max(count_frames() - candidates, 0)
    replay = harness.glvet("replay", TRACE, "--frames", "frames", "--range", f"{first}-", env={"DISPLAY": ""},
                           timeout=3000)
    assert replay.returncode == 0, replay.stderr
    differences = [differing_pixels(screenshot, path, tolerance) for path in sorted(Path("frames").iterdir())]
    assert 0 in differences, replay.stderr
