"""Writes traces call by call, trims them, and compares what the two show."""

import hashlib
import importlib
import re
import shutil
import sys
from pathlib import Path

import harness

sys.path += [str(harness.SOURCE / "tests" / folder) for folder in ("replay", "differential")]
traces = importlib.import_module("traces")
FUNCTIONS = importlib.import_module("calls").FUNCTIONS
data, floats = traces.data, traces.floats

T2D = "GL_TEXTURE_2D"
COLOR, DEPTH = "GL_COLOR_BUFFER_BIT", "GL_DEPTH_BUFFER_BIT"


class Trace(traces.Trace):
    """Takes arguments by position too. Its window keeps its picture over a swap."""

    def __init__(self, **surface):
        super().__init__({"depth_bits": 24, "stencil_bits": 8, "preserved": True, **surface})

    def __getattr__(self, function):
        call = super().__getattr__(function)
        names = [each.name for each in FUNCTIONS[function].parameters] if function in FUNCTIONS else []
        return lambda *values, **named: call(**dict(zip(names, values)), **named)

    def blank_texture(self, name):
        self.glBindTexture(T2D, name)
        self.glTexParameteri(T2D, "GL_TEXTURE_MIN_FILTER", "GL_NEAREST")
        self.image(data([40, 80, 120, 255] * 256), 16, 16, format="GL_RGBA")

    def target(self, name):
        """A texture, and a framebuffer of the same name that draws into it."""
        self.blank_texture(name)
        self.glGenFramebuffers(1, [name])
        self.draw_to(name)
        self.glFramebufferTexture2D("GL_FRAMEBUFFER", "GL_COLOR_ATTACHMENT0", T2D, name, 0)

    def draw_to(self, name):
        self.glBindFramebuffer("GL_FRAMEBUFFER", name)

    def quad(self, left=-1, bottom=-1, size=2):
        self.glBegin("GL_QUADS")
        for x, y in (0, 0), (1, 0), (1, 1), (0, 1):
            self.glTexCoord2f(x, y)
            self.glVertex2f(left + x * size, bottom + y * size)
        self.glEnd()

    def spot(self, number):
        """A square whose place and colour go with the number."""
        self.glColor3ub(255 - number * 7 % 200, 55 + number * 31 % 200, 55 + number * 13 % 200)
        self.quad(number % 8 / 4 - 1, number // 8 % 8 / 4 - 1, 0.25)

    def paste(self, texture):
        self.glEnable(T2D)
        self.glBindTexture(T2D, texture)
        self.glColor3ub(255, 255, 255)
        self.quad()
        self.glDisable(T2D)

    def show(self, texture):
        self.draw_to(0)
        self.glClear(COLOR)
        self.paste(texture)
        self.swap()


def pictures(trace):
    """A hash for each frame."""
    shutil.rmtree("frames", ignore_errors=True)
    result = harness.glvet("replay", trace, "--frames", "frames", env={"LP_NUM_THREADS": "0"})
    assert result.returncode == 0, result.stderr
    return [hashlib.sha1(path.read_bytes()).hexdigest() for path in sorted(Path("frames").iterdir())]


def trim(trace, frames, *options, output="small.jsonl", **settings):
    settings["env"] = {"LP_NUM_THREADS": "0", **settings.get("env", {})}
    return harness.glvet("trim", trace, "--range", frames, "-o", output, *options, **settings)


def kept_calls(result):
    assert result.returncode == 0, result.stderr
    return int(re.search(r": ([\d,]+) of", result.stderr)[1].replace(",", ""))
