"""What the generator knows of GL, GLX and EGL, whichever file it came from."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

# For each member of `Type` (api/functions.h): its C type, and the registry's types that are passed as it.
TYPES: dict[str, tuple[str, str]] = {
    "VOID": ("void", "void GLvoid"),
    "BOOLEAN": ("uint8_t", "GLboolean"),
    "CHAR": ("char", "GLchar GLcharARB char"),
    "INT8": ("int8_t", "GLbyte int8_t signed_char"),
    "UINT8": ("uint8_t", "GLubyte uint8_t unsigned_char"),
    "INT16": ("int16_t", "GLshort int16_t short"),
    "UINT16": ("uint16_t", "GLushort GLhalfNV GLhalf uint16_t unsigned_short"),
    "INT32": ("int32_t", "GLint GLsizei GLfixed GLclampx int int32_t Bool Status EGLint"
              " EGLNativeFileDescriptorKHR"),
    "UINT32": ("uint32_t", "GLuint GLhandleARB unsigned_int uint32_t EGLBoolean"),
    "INT64": ("int64_t", "GLint64 GLint64EXT int64_t EGLnsecsANDROID"),
    "UINT64": ("uint64_t", "GLuint64 GLuint64EXT EGLTime EGLTimeKHR EGLTimeNV EGLuint64KHR EGLuint64NV"
               " uint64_t"),
    "FLOAT": ("float", "GLfloat GLclampf float float_t"),
    "DOUBLE": ("double", "GLdouble GLclampd double"),
    "ENUM": ("uint32_t", "GLenum EGLenum"),
    "BITFIELD": ("uint32_t", "GLbitfield"),
    "INTPTR": ("intptr_t", "GLintptr GLsizeiptr GLintptrARB GLsizeiptrARB GLvdpauSurfaceNV EGLAttrib"
               " EGLAttribKHR intptr_t ssize_t"),
    "HANDLE": ("uintptr_t", ""),
}
_TYPE_OF = {name: member for member, (_, names) in TYPES.items() for name in names.split()}

# Structures that a call points to, and that glvet treats as one opaque handle.
_OPAQUE = re.compile(r"Display|XVisualInfo|DMparams|GLXHyperpipe\w+|struct_\w+")


@dataclass
class Availability:
    """The first version of each API that has a function or an enum (46 is 4.6, 0 is never)."""

    gl: int = 0
    core: int = 0
    gles1: int = 0
    gles2: int = 0
    extensions: list[str] = field(default_factory=list)


@dataclass
class Parameter:
    """A parameter, or a function's result (named "result")."""

    name: str
    declared: str  # as the registry spells it: "const GLfloat *"
    type: str  # a key of TYPES; for a pointer, the type that it points to
    indirection: int
    group: str = ""
    length: str = ""  # the registry's `len` attribute
    object_class: str = ""  # the registry's `class` attribute

    @property
    def is_output(self) -> bool:
        return self.indirection > 0 and not self.declared.startswith("const")

    @property
    def c_type(self) -> str:
        """A type with the same calling convention that needs no GL or X header."""
        return "const void *" if self.indirection else TYPES[self.type][0]


@dataclass
class Function:
    name: str
    api: str  # "GL", "GLX" or "EGL"
    result: Parameter
    parameters: list[Parameter]
    alias: str = ""
    availability: Availability = field(default_factory=Availability)


@dataclass
class Enum:
    name: str
    api: str
    value: int
    groups: list[str] = field(default_factory=list)
    availability: Availability = field(default_factory=Availability)


@dataclass
class Registry:
    functions: list[Function]  # sorted by name; the index is the FunctionId
    enums: list[Enum]
    extensions: list[str]  # GL's, sorted
    vendors: set[str]  # as the names of extensions have them
    extension_apis: dict[str, list[str]] = field(default_factory=dict)  # for each, such as "glcore" and "gles2"

    @cached_property
    def by_name(self) -> dict[str, Function]:
        return {function.name: function for function in self.functions}

    @cached_property
    def aliases(self) -> dict[str, list[str]]:
        """The spellings of each canonical function, its own included."""
        spellings: dict[str, list[str]] = {}
        for function in self.functions:
            spellings.setdefault(self.canonical(function).name, []).append(function.name)
        return spellings

    @cached_property
    def vendor(self) -> str:
        """A regular expression for any vendor's suffix, such as ARB."""
        return f"(?:{'|'.join(sorted(self.vendors))})"

    def canonical(self, function: Function) -> Function:
        """The function of which this is another spelling, or itself."""
        other = self.by_name.get(function.alias)
        return self.canonical(other) if other and len(other.parameters) == len(function.parameters) else function


def _base(declared: str) -> str:
    words = (word for word in declared.replace("*", " ").split() if word != "const")
    return "_".join(words).removeprefix("khronos_")


def parse_parameter(name: str, declared: str, typedefs: Mapping[str, str]) -> Parameter:
    """Classifies a C declaration. A name that TYPES lacks is passed as the number that `typedefs` makes it,
    and is otherwise a handle, an id or a callback."""
    declared = " ".join(declared.split())
    base = _base(declared)
    while base not in _TYPE_OF and base in typedefs:
        base = _base(typedefs[base])
    indirection = declared.count("*")
    if indirection and _OPAQUE.fullmatch(base):
        indirection -= 1
    return Parameter(name, declared, _TYPE_OF.get(base, "HANDLE"), indirection)
