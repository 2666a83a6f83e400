"""The real programs, and the ways to record them."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from machine import OUR_TRACE, THEIR_TRACE, Failure, last_output, measure

# A driver that draws nothing. Its thread would hide the cost of calls, and crashes in Mesa 22.3.
NO_RASTERISER = {"GALLIUM_NOOP": "1", "GALLIUM_THREAD": "0"}

# Small windows leave the software rasteriser less to hide behind, and no program uses the network.
SETTINGS_FILES = {
    ".neverball/neverballrc": "width 320\nheight 240\nvsync 0\n",
    ".config/supertuxkart/config-0.10/config.xml": '<stkconfig version="8"><enable_internet value="2"/></stkconfig>',
}
SCENES = [word for scene in ("build", "texture", "desktop", "shadow") for word in ("-b", f"{scene}:nframes=40")]


@dataclass(frozen=True)
class Program:
    command: Sequence[str]
    api: str = "glx"  # only such a program can be asked to quit after its frames
    frames: int = 160  # that are drawn by the real driver


PROGRAMS = {
    "neverball": Program(["/usr/games/neverball"], frames=40),
    "openarena": Program("/usr/games/openarena +set net_enabled 0 +set com_maxfps 0 +set r_fullscreen 0 +set r_mode -1 "
                         "+set r_customwidth 320 +set r_customheight 240 +map oa_dm1".split(), frames=100),
    "xmoto": Program("/usr/games/xmoto --nosound --nowww -win -l tut1".split()),
    "nexuiz": Program("/usr/games/nexuiz -window -nosound +sv_public 0 +vid_width 640 +vid_height 480 +r_bloom 1 "
                      "+r_water 1 +map aggressor".split()),
    "supertuxkart": Program("/usr/games/supertuxkart --windowed --screensize=400x300 --no-sound --race-now "
                            "--disable-dynamic-lights --track=lighthouse --numkarts=4".split()),
    "glxgears": Program(["glxgears"]),
    "es2gears": Program(["es2gears_x11"], "egl"),
    "glblur": Program(["/usr/libexec/xscreensaver/glblur"], "egl"),
    "glmark2": Program(["glmark2", "--size", "320x240", *SCENES], frames=150),
    "glmark2-es2": Program(["glmark2-es2", "--size", "320x240", *SCENES], "egl"),
    "mpv": Program("mpv --no-config --vo=gpu --gpu-api=opengl --gpu-sw --ao=null av://lavfi:testsrc".split(), "egl"),
}
EGL_SECONDS = 2


def write_settings() -> None:
    for name, text in SETTINGS_FILES.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


def run_for(name: str, seconds: float, way: str, variables: dict[str, str]) -> None:
    program = PROGRAMS[name]
    measure(["timeout", "--kill-after=5", seconds, *program.command], way, variables, program.api, may_fail=True)


def frame_time(way: str, name: str, frames: int) -> float:
    """In milliseconds, over the second half of the frames, when the game has loaded."""
    result = Path("frames.txt").resolve()
    result.unlink(missing_ok=True)
    variables = {"LD_PRELOAD": str(Path("frames.so").resolve()), "BENCH_FRAMES": str(frames),
                 "BENCH_RESULT": str(result)}
    measure(PROGRAMS[name].command, way, variables, "glx", may_fail=True)
    if not result.exists():
        raise Failure(f"{name} ({way}) did not reach frame {frames}:\n{last_output()}")
    return int(result.read_text()) / 1000 / (frames - frames // 2)


@functools.cache
def recording(way: str, name: str, frames: int) -> Path:
    """A trace by glvet or apitrace, on the real driver."""
    if PROGRAMS[name].api == "glx":
        frame_time(way, name, frames)
    else:
        run_for(name, EGL_SECONDS, way, {})
    trace = OUR_TRACE if way == "trace" else THEIR_TRACE
    if not Path(trace).exists():
        raise Failure(f"{name} ({way}) left no trace:\n{last_output()}")
    return Path(trace).rename(f"{name}-{frames}-{trace}")
