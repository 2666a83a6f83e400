"""Runs under the layer: makes a family's calls on Mesa, and pickles the verdicts. compare.py starts it."""

import ctypes
import functools
import json
import os
import pickle
import sys

import calls
from calls import FUNCTIONS, GL, MEMORY

C_TYPES = {
    "BOOLEAN": ctypes.c_uint8, "CHAR": ctypes.c_char, "INT8": ctypes.c_int8, "UINT8": ctypes.c_uint8,
    "INT16": ctypes.c_int16, "UINT16": ctypes.c_uint16, "INT32": ctypes.c_int32, "UINT32": ctypes.c_uint32,
    "INT64": ctypes.c_int64, "UINT64": ctypes.c_uint64, "FLOAT": ctypes.c_float, "DOUBLE": ctypes.c_double,
    "ENUM": ctypes.c_uint32, "BITFIELD": ctypes.c_uint32, "INTPTR": ctypes.c_ssize_t, "HANDLE": ctypes.c_size_t,
}
HEADLESS = ctypes.CDLL(os.environ["GLVET_SWEEP_LIBRARY"])
HEADLESS.sweep_function.restype = ctypes.c_void_p


@functools.cache
def entry_point(fn):
    function = FUNCTIONS[fn]
    types = [ctypes.c_void_p if each.indirection else C_TYPES.get(each.type)
             for each in [function.result, *function.parameters]]
    return ctypes.CFUNCTYPE(*types)(HEADLESS.sweep_function(fn.encode()))


def driver_string(name, *index):
    return ctypes.string_at(entry_point("glGetStringi" if index else "glGetString")(name, *index)).decode()


class Mesa(calls.Calls):
    def __init__(self, context, seed):
        super().__init__(context, seed)
        self.memory = ctypes.create_string_buffer(calls.MEMORY_SIZE)
        self.findings = None
        self.unread = b""
        self.begun = None
        self.result = None
        self.window()
        self.version = int(next(word for word in driver_string(GL.VERSION).split() if word[0].isdigit())[0:3:2])
        if context == "core":
            self.extensions = {driver_string(GL.EXTENSIONS, i) for i in range(self.limit(GL.NUM_EXTENSIONS))}
        else:
            self.extensions = set(driver_string(GL.EXTENSIONS).split())
        self.findings = open(os.environ["GLVET_FINDINGS"], "rb")

    def window(self, RED=8, GREEN=8, BLUE=8, ALPHA=8, DEPTH=24, STENCIL=8, SAMPLES=0, srgb=False):
        self.samples, self.read_framebuffer = SAMPLES, 0
        major = int(self.context[2]) if self.es else 0
        HEADLESS.sweep_window(self.es, self.context == "core", major, calls.WINDOW_SIZE, srgb,
                              (ctypes.c_int * 7)(RED, GREEN, BLUE, ALPHA, DEPTH, STENCIL, SAMPLES))

    def limit(self, name):
        value = ctypes.c_int(0)
        entry_point("glGetIntegerv")(name, ctypes.byref(value))
        entry_point("glGetError")()
        if self.findings:
            self.new_findings()
        return value.value

    def convert(self, parameter, value):
        if isinstance(value, list) and parameter.indirection == 2:
            return (ctypes.c_char_p * len(value))(*(text.encode() for text in value))
        if isinstance(value, list):
            return (C_TYPES.get(parameter.type, ctypes.c_uint8) * max(len(value), 1))(*value)
        if isinstance(value, bytes):
            return ctypes.create_string_buffer(value)
        if isinstance(value, str):
            return self.memory if value == MEMORY else value.encode()
        return value

    def new_findings(self):
        """The process that checks shaders may be in the middle of a line."""
        *lines, self.unread = (self.unread + self.findings.read()).split(b"\n")
        return [json.loads(line) for line in lines]

    def call(self, fn, *arguments):
        verdict = self.begin_verdict(fn, arguments)
        if fn.startswith("glBindFramebuffer") and arguments[0] in (GL.FRAMEBUFFER, GL.READ_FRAMEBUFFER):
            self.read_framebuffer = arguments[1]
        verdict.reads_multisampled_window = self.samples > 0 and not self.read_framebuffer
        converted = [self.convert(*pair) for pair in zip(FUNCTIONS[fn].parameters, arguments)]
        if "GLVET_SWEEP_ECHO" in os.environ:
            print(verdict, flush=True)
        self.result = entry_point(fn)(*converted)
        for finding in self.new_findings():
            verdict.add_finding(finding)
        self.ask_driver(verdict)
        return converted

    def ask_driver(self, verdict):
        """The driver cannot be asked between glBegin and glEnd, so such calls are compared as one, at glEnd."""
        if verdict.fn == "glBegin" and not self.begun and not verdict.rules:
            self.begun = calls.Verdict(self.context, "glEnd", {})
        if self.begun:
            for member in ("rules", "codes", "messages"):
                getattr(self.begun, member).extend(getattr(verdict, member))
                setattr(verdict, member, getattr(self.begun, member) if verdict.fn == "glEnd" else [])
            if verdict.fn != "glEnd":
                return
            self.begun = None
        error = entry_point("glGetError")()
        verdict.error = calls.enum_name(error) if error else None

    def names(self, fn, *arguments):
        name = self.call(fn, *arguments, [0])[-1][0]
        self.verdicts[-1].args[FUNCTIONS[fn].parameters[-1].name] = [name]
        return name


def main(family, context, seed, count, output):
    gl = Mesa(context, seed)
    gl.sweep(calls.load_family(family), int(count))
    with open(output, "wb") as file:
        pickle.dump(gl.verdicts, file)


if __name__ == "__main__":
    main(*sys.argv[1:])
