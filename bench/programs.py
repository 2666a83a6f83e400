"""The real programs, and the ways to record them."""

import functools
import os
import shutil
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from machine import OUR_TRACE, SOURCE, THEIR_TRACE, Failure, last_output, measure

# A driver that draws nothing. Its thread would hide the cost of calls, and crashes in Mesa 22.3.
NO_RASTERISER = {"GALLIUM_NOOP": "1", "GALLIUM_THREAD": "0"}

# Small windows leave the software rasteriser less to hide behind, and no program uses the network.
SETTINGS_FILES = {
    ".neverball/neverballrc": "width 320\nheight 240\nvsync 0\n",
    ".config/supertuxkart/config-0.10/config.xml": '<stkconfig version="8"><enable_internet value="2"/></stkconfig>',
    "retroarch.cfg": 'video_driver = "glcore"\n',
}
SCENES = [word for scene in ("build", "texture", "desktop", "shadow") for word in ("-b", f"{scene}:nframes=40")]


@dataclass(frozen=True)
class Program:
    command: Sequence[str]
    api: str = "glx"
    frames: int = 160  # that are drawn by the real driver
    seconds: int = 0  # in place of those, for a program that cannot be asked to quit after a frame
    is_browser: bool = False


MPV = "mpv --no-config --gpu-api=opengl --gpu-sw --ao=null av://lavfi:testsrc".split()

PROGRAMS = {
    "neverball": Program(["/usr/games/neverball"], frames=40),
    "openarena": Program("/usr/games/openarena +set net_enabled 0 +set com_maxfps 0 +set r_fullscreen 0 +set r_mode -1 "
                         "+set r_customwidth 320 +set r_customheight 240 +map oa_dm1".split(), frames=100),
    "xmoto": Program("/usr/games/xmoto --nosound --nowww -win -l tut1".split(), seconds=12),
    "nexuiz": Program("/usr/games/nexuiz -window -nosound +sv_public 0 +vid_width 640 +vid_height 480 +r_bloom 1 "
                      "+r_water 1 +map aggressor".split(), seconds=25),
    "supertuxkart": Program("/usr/games/supertuxkart --windowed --screensize=400x300 --no-sound --race-now "
                            "--disable-dynamic-lights --track=lighthouse --numkarts=4".split(), seconds=50),
    "scorched3d": Program("env --chdir=/usr/share/games/scorched3d /usr/games/scorched3dc "
                          "-startclient data/singletutorial.xml".split(), seconds=25),
    "glxgears": Program(["glxgears"]),
    "es2gears": Program(["es2gears_x11"], "egl", seconds=2),
    "glblur": Program(["/usr/libexec/xscreensaver/glblur"], "egl", seconds=2),
    "noof": Program(["/usr/libexec/xscreensaver/noof"], "egl", seconds=3),
    "glmark2": Program(["glmark2", "--size", "320x240", *SCENES], frames=150),
    "glmark2-es2": Program(["glmark2-es2", "--size", "320x240", *SCENES], "egl", seconds=2),
    "mpv": Program([*MPV, "--vo=gpu"], "egl", seconds=2),
    "mpv-next": Program([*MPV, "--vo=gpu-next"], "egl", seconds=4),
    "retroarch": Program("retroarch --config retroarch.cfg --menu".split(), seconds=5),
    "godot": Program("godot3 --audio-driver Dummy --path scenes".split(), seconds=10),
    "qml": Program(["/usr/lib/qt6/bin/qml", "scenes/spinner.qml"], seconds=4),
    "chromium": Program("chromium --no-sandbox --no-first-run --use-gl=angle --use-angle=gl --ignore-gpu-blocklist "
                        "scenes/pulse.html".split(), seconds=12, is_browser=True),
    "firefox": Program("firefox-esr --profile scenes --width 640 --height 480 scenes/pulse.html".split(), "egl",
                       seconds=25, is_browser=True),
    "weston": Program(["weston", "--backend=x11-backend.so"], "egl", seconds=4),
}


def write_settings() -> None:
    shutil.copytree(SOURCE / "tests/programs/scenes", "scenes")
    for name, text in SETTINGS_FILES.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text)


@functools.cache
def offline() -> list[str]:
    """The words that start a command with no network, or none where the system forbids that."""
    words = ["unshare", "--net", *(["--map-current-user"] if os.geteuid() else [])]
    return [] if subprocess.run([*words, "true"], capture_output=True).returncode else words


def run_for(name: str, seconds: float, way: str, variables: dict[str, str]) -> None:
    program = PROGRAMS[name]
    if program.is_browser and not offline():
        raise Failure(f"{name} would use the network, and this system allows no namespace without one")
    measure([*offline(), "timeout", "--kill-after=5", seconds, *program.command], way, variables, program.api,
            may_fail=True)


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
    """A trace by glvet or apitrace, on the real driver. Of several processes, it is the largest."""
    if PROGRAMS[name].seconds:
        run_for(name, PROGRAMS[name].seconds, way, {})
    else:
        frame_time(way, name, frames)
    trace = OUR_TRACE if way == "trace" else THEIR_TRACE
    traces = sorted(Path().glob(trace.replace(".", "*.", 1)), key=lambda path: path.stat().st_size)
    if not traces:
        raise Failure(f"{name} ({way}) left no trace:\n{last_output()}")
    for smaller in traces[:-1]:
        smaller.unlink()
    return traces[-1].rename(f"{name}-{frames}-{trace}")
