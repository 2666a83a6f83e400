"""Reads EGL from the system's headers, since Debian's khronos-api has no egl.xml."""

import re
from pathlib import Path

from .model import Enum, Function, Parameter, Registry, parse_parameter

_PROTOTYPE = re.compile(r"^EGLAPI\s+(.+?)\s*EGLAPIENTRY\s+(egl\w+)\s*\((.*)\);", re.MULTILINE)
_DEFINE = re.compile(r"^#define\s+(EGL_\w+)\s+(0x[0-9A-Fa-f]+)\s*$", re.MULTILINE)
_VENDOR = re.compile(r"^#define\s+EGL_([A-Z]+)_\w*[a-z]", re.MULTILINE)


def _parameter(declaration: str) -> Parameter:
    name = re.findall(r"\w+", declaration)[-1]
    return parse_parameter(name, declaration.rpartition(name)[0], {})


def read_headers(folder: Path) -> Registry:
    text = "".join((folder / name).read_text(encoding="utf-8") for name in ("egl.h", "eglext.h"))
    functions = {
        name: Function(name, "EGL", parse_parameter("result", result, {}),
                       [_parameter(each) for each in parameters.split(",") if each.strip() != "void"])
        for result, name, parameters in _PROTOTYPE.findall(text)
    }
    enums = {name: Enum(name, "EGL", int(value, 16)) for name, value in _DEFINE.findall(text)}
    return Registry(list(functions.values()), list(enums.values()), [], set(_VENDOR.findall(text)))
