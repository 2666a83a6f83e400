"""Writes small traces by hand, as someone who edits one would, and replays them."""

import base64
import json
import struct
from pathlib import Path

from PIL import Image

import harness

SIZE = 16
RED, GREEN, BLUE, WHITE, BLACK = (255, 0, 0), (0, 255, 0), (0, 0, 255), (255, 255, 255), (0, 0, 0)
COVERING_TRIANGLE = (-1, -1, 3, -1, -1, 3)


def data(content):
    return {"base64": base64.b64encode(bytes(content)).decode()}


def floats(*numbers):
    return data(struct.pack(f"{len(numbers)}f", *numbers))


class Trace:
    """Begins with a current context on a small window. `trace.glFlush()` adds a call and gives its number."""

    def __init__(self, surface=(), **context):
        self.lines = [{"format": "glvet", "version": 1}]
        self.calls = 0
        self.fact("context", **{"id": 1, "share_group": 1, "major": 4, "minor": 5, **context})
        self.fact("surface", **{"id": 1, "handle": 9, "window": True, "width": SIZE, "height": SIZE, "red_bits": 8,
                                "green_bits": 8, "blue_bits": 8, "double_buffered": True, **dict(surface)})
        self.fact("current", context=1, draw=1, read=1)

    def fact(self, kind, **fields):
        self.lines.append({"fact": kind, **fields})

    def __getattr__(self, function):
        def call(result=None, error=None, **args):
            self.calls += 1
            outcome = {key: value for key, value in (("result", result), ("error", error)) if value is not None}
            self.lines.append({"n": self.calls, "fn": function, "args": args, **outcome})
            return self.calls
        return call

    def clear(self, colour):
        self.glClearColor(red=colour[0] / 255, green=colour[1] / 255, blue=colour[2] / 255, alpha=0.5)
        return self.glClear(mask="GL_COLOR_BUFFER_BIT")

    def swap(self):
        return self.glXSwapBuffers(dpy=1, drawable=9)

    def image(self, pixels, width=1, height=1, level=0, format="GL_RGB", internal=None, **outcome):
        return self.glTexImage2D(target="GL_TEXTURE_2D", level=level, internalformat=internal or format,
                                 width=width, height=height, border=0, format=format, type="GL_UNSIGNED_BYTE",
                                 pixels=pixels, **outcome)

    def texture(self, name, colour):
        self.glBindTexture(target="GL_TEXTURE_2D", texture=name)
        self.image(data(colour))

    def cover(self):
        self.glRectf(x1=-1, y1=-1, x2=1, y2=1)

    def show_texture(self, name):
        self.glEnable(cap="GL_TEXTURE_2D")
        self.glBindTexture(target="GL_TEXTURE_2D", texture=name)
        self.cover()
        self.swap()

    def program(self, name, vertex, fragment, **variables):
        """The shaders get the next two names. `variables` are the lists of the fact that follows the link."""
        self.glCreateProgram(result=name)
        for shader, stage, source in ((name + 1, "VERTEX", vertex), (name + 2, "FRAGMENT", fragment)):
            self.glCreateShader(type=f"GL_{stage}_SHADER", result=shader)
            self.glShaderSource(shader=shader, count=1, string=[f"#version 450 compatibility\n{source}"],
                                length=None)
            self.glCompileShader(shader=shader)
            self.fact("shader", name=shader, compiled=True)
            self.glAttachShader(program=name, shader=shader)
        self.glLinkProgram(program=name)
        self.fact("program", name=name, linked=True, **variables)
        self.glUseProgram(program=name)

    def write(self):
        Path("t.jsonl").write_text("".join(json.dumps(line) + "\n" for line in self.lines))
        return "t.jsonl"

    def replay(self, *options, **settings):
        return harness.glvet("replay", self.write(), *options, **settings)

    def frame_colours(self):
        """The one colour of each frame of a replay that has no complaint."""
        result = self.replay("--frames", "frames")
        assert result.returncode == 0, result.stderr
        return [colour_of(path) for path in sorted(Path("frames").iterdir())]


def colour_of(path):
    (_, colour), = Image.open(path).getcolors()
    return colour
