"""The command line that every emitter shares: read the registry, write some files."""

import argparse
from collections.abc import Callable, Iterable
from pathlib import Path

from .egl import read_headers
from .khronos import read_xml
from .model import Registry

# An emitter returns the lines of each file that it makes, by file name.
Emitter = Callable[[Registry], dict[str, Iterable[str]]]


def load(registry_folder: Path, egl_folder: Path) -> Registry:
    gl = read_xml(registry_folder / "gl.xml", "GL")
    glx = read_xml(registry_folder / "glx.xml", "GLX")
    egl = read_headers(egl_folder)
    functions = sorted(gl.functions + glx.functions + egl.functions, key=lambda function: function.name)
    return Registry(functions, gl.enums + glx.enums + egl.enums, sorted(gl.extensions),
                    gl.vendors | glx.vendors | egl.vendors, gl.extension_apis)


def run(emit: Emitter) -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("--registry", type=Path, required=True, help="the folder of gl.xml and glx.xml")
    parser.add_argument("--egl", type=Path, required=True, help="the folder of egl.h and eglext.h")
    parser.add_argument("--output", type=Path, required=True)
    arguments = parser.parse_args()
    arguments.output.mkdir(parents=True, exist_ok=True)
    for name, lines in emit(load(arguments.registry, arguments.egl)).items():
        text = "/* Generated from Khronos's registry. Do not edit. */\n" + "\n".join(lines) + "\n"
        path = arguments.output / name
        # An unchanged file keeps its date, so that what includes it is not compiled again.
        if not path.exists() or path.read_text(encoding="utf-8") != text:
            path.write_text(text, encoding="utf-8")
