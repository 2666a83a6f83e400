"""Makes GL calls, written as C-like text, on the real driver. As a program, it makes those of its stdin."""

import ctypes
import re
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "support"))
from registry import REGISTRY  # noqa: E402

ENUMS = {enum.name: enum.value for enum in REGISTRY.enums}
FUNCTIONS = {function.name: function for function in REGISTRY.functions}
TYPES = {"BOOLEAN": ctypes.c_uint8, "INT8": ctypes.c_int8, "UINT8": ctypes.c_uint8, "INT16": ctypes.c_int16,
         "UINT16": ctypes.c_uint16, "INT32": ctypes.c_int32, "FLOAT": ctypes.c_float, "DOUBLE": ctypes.c_double,
         "INTPTR": ctypes.c_ssize_t}
NEW_CONTEXT = "// in a new context"
EGL = ctypes.CDLL("libEGL.so.1")
for name in ("eglGetProcAddress", "eglGetPlatformDisplay", "eglCreateContext", "eglCreatePbufferSurface"):
    getattr(EGL, name).restype = ctypes.c_void_p


def start():
    """Makes a new compatibility context current, on a 64x48 surface."""
    def attributes(*pairs):
        return (ctypes.c_int * (len(pairs) + 1))(*pairs, 0x3038)

    surfaceless, opengl, surface_type, renderable, width, height = 0x31DD, 0x30A2, 0x3033, 0x3040, 0x3057, 0x3056
    stencil_size = 0x3026
    display, config = ctypes.c_void_p(EGL.eglGetPlatformDisplay(surfaceless, None, None)), ctypes.c_void_p()
    assert EGL.eglInitialize(display, None, None) and EGL.eglBindAPI(opengl)
    assert EGL.eglChooseConfig(display, attributes(surface_type, 1, renderable, 8, stencil_size, 8),
                               ctypes.byref(config), 1, ctypes.byref(ctypes.c_int()))
    surface = ctypes.c_void_p(EGL.eglCreatePbufferSurface(display, config, attributes(width, 64, height, 48)))
    context = ctypes.c_void_p(EGL.eglCreateContext(display, config, None, None))
    assert EGL.eglMakeCurrent(display, surface, surface, context)


def call(name, *arguments):
    """A list stands for an array. Gives the result, and the numbers that the last array has afterwards."""
    passed, array = [], []
    for parameter, value in zip(FUNCTIONS[name].parameters, arguments, strict=True):
        kind = TYPES.get(parameter.type, ctypes.c_uint32)
        if isinstance(value, list):
            array = (kind * len(value))(*value)
        passed.append(array if isinstance(value, list) else kind(value))
    function = ctypes.CFUNCTYPE(ctypes.c_uint8)(EGL.eglGetProcAddress(name.encode()))
    function.argtypes = None
    return function(*passed), list(array)


def make(line):
    if line == NEW_CONTEXT:
        return start()
    name, arguments = re.fullmatch(r"(\w+)\((.*)\)", line).groups()
    call(name, *eval(f"[{arguments}]", {}, ENUMS))


if __name__ == "__main__":
    start()
    for line in sys.stdin.read().splitlines():
        make(line)
