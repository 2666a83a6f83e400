"""Emits the table behind handles.h, from the declarations of EGL's and GLX's functions."""

import re
from collections.abc import Iterable

from generator import command
from generator.model import Function, Registry

_CONTEXT = r"EGLContext|(const )?GLXContext"
_SURFACE = r"EGLSurface|GLX(Drawable|Window|Pixmap|Pbuffer(SGIX)?)"


def _places(function: Function, declared: str) -> list[int]:
    return [index + 1 for index, each in enumerate(function.parameters) if re.fullmatch(declared, each.declared)]


def _row(function: Function) -> dict[str, object]:
    display, config, context, surface, read = (
        [*_places(function, declared), 0, 0][index] for declared, index in [
            ("EGLDisplay", 0), ("EGLConfig|GLXFBConfig(SGIX)?", 0), (_CONTEXT, 0), (_SURFACE, 0), (_SURFACE, 1)])
    result = function.result.declared
    made = "CONTEXT" if re.fullmatch(_CONTEXT, result) else "SURFACE" if re.fullmatch(_SURFACE, result) else ""
    is_made = "Create" in function.name or "Import" in function.name
    return {"display": display, "config": config, "context": context, "surface": surface, "read": read,
            "window": next(iter(_places(function, "EGLNativeWindowType|Window")), 0),
            "makes": "HANDLE_DISPLAY" if result == "EGLDisplay" and function.parameters
            else f"HANDLE_{made}" if made and is_made else 0,
            "destroys": int(bool(re.search("Destroy|Free|Delete", function.name) and (context or surface))),
            "zero_fails": int(result in ("EGLBoolean", "Bool") or bool(made and is_made))}


def emit(registry: Registry) -> dict[str, Iterable[str]]:
    rows = (f"    [FN_{each.name}] = {{{', '.join(f'.{key} = {value}' for key, value in _row(each).items())}}},"
            for each in registry.functions if each.api != "GL")
    return {"handle_uses.c": ['#include "validators/winsys/handles.h"',
                              "const HandleUse handle_uses[FUNCTION_COUNT] = {", *rows, "};"]}


if __name__ == "__main__":
    command.run(emit)
