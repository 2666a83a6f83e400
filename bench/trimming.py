"""Trims traces of real programs to a late frame, with glvet and with apitrace's gltrim, and prints what is left."""

import argparse
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from machine import GLVET, OUR_TRACE, THEIR_TRACE, environment, measure, workshop
from run import GAMES, NEVERBALL_SETTINGS

SAVERS = "/usr/libexec/xscreensaver"
SCENES = [word for scene in ("build", "texture", "desktop", "shadow") for word in ("-b", f"{scene}:nframes=60")]
# The window system, the most frames that are used, and the command.
PROGRAMS: dict[str, tuple[str, int, Sequence[str]]] = {
    "glxgears": ("glx", 300, ["glxgears"]),
    "es2gears": ("egl", 300, ["es2gears_x11"]),
    "glblur": ("egl", 60, [f"{SAVERS}/glblur"]),
    "neverball": ("glx", 160, GAMES["neverball"]),
    "openarena": ("glx", 160, GAMES["openarena"]),
    "glmark2": ("glx", 220, ["glmark2", "--size", "320x240", *SCENES]),
    "glmark2-es2": ("egl", 220, ["glmark2-es2", "--size", "320x240", *SCENES]),
    "mpv": ("egl", 100, "mpv --no-config --vo=gpu --gpu-api=opengl --gpu-sw --ao=null av://lavfi:testsrc".split()),
}
# Only a program on GLX can be asked to quit after its frames.
SECONDS = {"glx": 90, "egl": 8}
FRAMES_FROM_THE_END = 10


@dataclass(frozen=True)
class Size:
    calls: int
    size: int


@dataclass(frozen=True)
class Trimming:
    whole: Size
    left: Size

    def cells(self) -> list[str]:
        return [f"{self.left.calls:,} ({self.left.calls / self.whole.calls:.1%})",
                f"{self.left.size / 1000:,.0f} kB ({self.left.size / self.whole.size:.1%})"]


def record(way: str, name: str) -> None:
    api, frames, command = PROGRAMS[name]
    variables = environment(way, api)
    variables.update(LD_PRELOAD=f"{variables['LD_PRELOAD']} {Path('frames.so').resolve()}",
                     BENCH_FRAMES=str(frames), BENCH_RESULT=str(Path("frames.txt").resolve()))
    measure(["timeout", "--kill-after=10", str(SECONDS[api]), *command], variables, may_fail=True)


def dump(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, errors="replace").stdout


def recorded_frames() -> list[int]:
    return [len(re.findall(r'^(?:\d+ |\{"n":\d+,"fn":")(?:egl|glX)SwapBuffers', text, re.MULTILINE))
            for text in (dump("zstdcat", OUR_TRACE), dump("apitrace", "dump", THEIR_TRACE))]


def our_size(trace: str) -> Size:
    return Size(len(re.findall(r'^\{"n":', dump("zstdcat", trace), re.MULTILINE)), os.path.getsize(trace))


def their_size(trace: str) -> Size:
    return Size(len(re.findall(r"^\d+ \w+\(", dump("apitrace", "dump", "--verbose", "--multiline=no", trace),
                               re.MULTILINE)), os.path.getsize(trace))


def trim_ours(frame: int) -> Trimming | None:
    """None unless replay has confirmed it."""
    result = subprocess.run([GLVET, "trim", OUR_TRACE, "--range", str(frame), "-o", "left.jsonl.zst"],
                            capture_output=True, text=True)
    if "the same pixels" not in result.stderr:
        print(result.stderr, end="", file=sys.stderr)
        return None
    return Trimming(our_size(OUR_TRACE), our_size("left.jsonl.zst"))


def trim_theirs(frame: int) -> Trimming | None:
    """None when gltrim fails or leaves no frame. Its picture is not checked."""
    Path("left.trace").unlink(missing_ok=True)
    result = subprocess.run(["gltrim", f"--frames={frame}", "--output=left.trace", THEIR_TRACE], capture_output=True)
    if result.returncode or "SwapBuffers" not in dump("apitrace", "dump", "left.trace"):
        return None
    return Trimming(their_size(THEIR_TRACE), their_size("left.trace"))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", action="append", choices=PROGRAMS, help="only this program")
    names = [name for name in parser.parse_args().program or PROGRAMS if shutil.which(PROGRAMS[name][2][0])]
    print("| program | frame | glvet: calls | glvet: bytes | gltrim: calls | gltrim: bytes |")
    print("|---|---:|---:|---:|---:|---:|")
    missed = 0
    with workshop():
        Path(".neverball").mkdir()
        Path(".neverball/neverballrc").write_text(NEVERBALL_SETTINGS)
        for name in names:
            record("trace", name)
            record("apitrace", name)
            frame = max(0, min(PROGRAMS[name][1], *recorded_frames()) - FRAMES_FROM_THE_END)
            ours, theirs = trim_ours(frame), trim_theirs(frame)
            missed += not ours or bool(theirs and ours.left.size > theirs.left.size)
            cells = [cell for each in (ours, theirs) for cell in (each.cells() if each else ["failed"] * 2)]
            print(f"| {' | '.join([name, str(frame), *cells])} |", flush=True)
    print(f"\n{missed} of {len(names)} failed, or larger than gltrim's" if missed else "\nnone larger than gltrim's")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
