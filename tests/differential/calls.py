"""What a family of generators is written with. See README.md."""

import dataclasses
import functools
import importlib
import random
import re
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parent / "support"))

from registry import REGISTRY  # noqa: E402

MESA = ["compat", "core", "legacy", "es1", "es2", "es3"]
WEBGL = ["webgl1", "webgl2"]
INT_MAX = 2**31 - 1
INT_MIN = -2**31
MEMORY = "MEMORY"
MEMORY_SIZE = 16 << 20
WINDOW_SIZE = 64
SUFFIXES = ["", "OES", "EXT", "ARB", "ANGLE"]

FUNCTIONS = {function.name: function for function in REGISTRY.functions}

# GL.TEXTURE_2D, and GL._2_BYTES for a name that begins with a digit.
GL = type("GL", (), {enum.name[2 if enum.name[3].isdigit() else 3:]: enum.value for enum in REGISTRY.enums})


@functools.cache
def enum_name(value):
    names = [enum.name for enum in REGISTRY.enums if enum.value == value]
    return min(names, key=len) if names and value >= 0x100 else str(value)


@dataclasses.dataclass
class Departure:
    what: str
    citation: str
    applies: object


@dataclasses.dataclass
class Verdict:
    """One call, with what the oracle and glvet made of it."""

    context: str
    fn: str
    args: dict
    tag: object = None
    reads_multisampled_window: bool = False
    error: object = None
    rules: list = dataclasses.field(default_factory=list)
    codes: list = dataclasses.field(default_factory=list)
    messages: list = dataclasses.field(default_factory=list)

    def add_finding(self, finding):
        # A compile or a link that fails raises no GL error. tests/glsl compares those verdicts.
        is_verdict = finding["fn"] in ("glCompileShader", "glLinkProgram") and not finding.get("codes")
        if finding["severity"] == "error" and not is_verdict:
            self.rules.append(finding["rule"])
            self.codes.extend(finding["codes"])
            self.messages.append(finding["message"])

    @property
    def agrees(self):
        return self.error in self.codes if self.error else not self.rules

    def __str__(self):
        def show(parameter):
            value = self.args[parameter.name]
            if isinstance(value, int) and not parameter.indirection and (
                    parameter.type == "ENUM" or parameter.group == "InternalFormat"):
                return enum_name(value)
            return f"<{len(value)} bytes>" if isinstance(value, bytes) else str(value)
        return f"{self.fn}({', '.join(map(show, FUNCTIONS[self.fn].parameters))})"


class Calls:
    """The `gl` of a generator. A backend adds `call`, `names`, `window`, `limit` and `result`."""

    def __init__(self, context, seed):
        self.context = context
        self.random = random.Random(f"{seed} {context}")
        self.es = context.startswith(("es", "webgl"))
        self.webgl = context in WEBGL
        self.version = 0
        self.extensions = set()
        self.tag = None
        self.verdicts = []

    def __getattr__(self, name):
        if "gl" + name not in FUNCTIONS:
            raise AttributeError(name)
        return functools.partial(self.call, "gl" + name)

    def begin_verdict(self, fn, arguments):
        parameters = FUNCTIONS[fn].parameters
        assert len(arguments) == len(parameters), f"{fn} takes {len(parameters)} arguments"
        verdict = Verdict(self.context, fn, {each.name: value for each, value in zip(parameters, arguments)}, self.tag)
        self.verdicts.append(verdict)
        return verdict

    def has(self, name):
        if "gl" + name not in FUNCTIONS:
            return False
        where = FUNCTIONS["gl" + name].availability
        first = (where.gles1 if self.version < 20 else where.gles2) if self.es else (
            where.core if self.context == "core" else where.gl)
        return 0 < first <= self.version or not self.extensions.isdisjoint(where.extensions)

    def spell(self, name):
        suffix = next((suffix for suffix in SUFFIXES if self.has(name + suffix)), None)
        return None if suffix is None else getattr(self, name + suffix)

    def gen(self, kind):
        return self.names(self.spell("Gen" + kind).args[0], 1)

    def create(self, kind, *arguments):
        return self.names("glCreate" + kind, *arguments, 1)

    def delete(self, kind, name):
        self.spell("Delete" + kind)(1, [name])

    def returned(self, name, *arguments):
        getattr(self, name)(*arguments)
        return self.result

    def shader(self, stage, source):
        shader = self.returned("CreateShader", stage)
        self.ShaderSource(shader, 1, [self.in_dialect(stage, source)], None)
        self.CompileShader(shader)
        return shader

    def in_dialect(self, stage, source):
        """Makes a source with `in`, `out` and COLOR one that the context compiles."""
        if source.startswith("#version"):
            return source
        precision = "precision highp float;\n" if self.es else ""
        if self.version >= 30:
            output = "out vec4 COLOR;\n" if "COLOR" in source else ""
            return f"#version {'300 es' if self.es else '150'}\n{precision}{output}{source}"
        words = {"in": "attribute" if stage == GL.VERTEX_SHADER else "varying", "out": "varying",
                 "COLOR": "gl_FragColor", "texture": "texture2D"}
        return precision + re.sub(r"\w+", lambda word: words.get(word[0], word[0]), source)

    def program(self, vertex, fragment, before_link=None):
        program = self.returned("CreateProgram")
        self.AttachShader(program, self.shader(GL.VERTEX_SHADER, vertex))
        self.AttachShader(program, self.shader(GL.FRAGMENT_SHADER, fragment))
        if before_link:
            before_link(program)
        self.LinkProgram(program)
        return program

    def location(self, program, name):
        return self.returned("GetUniformLocation", program, name)

    def mostly(self, usual, others, chance=0.85):
        return usual if self.random.random() < chance else self.random.choice(others)

    def sweep(self, family, calls):
        while len(self.verdicts) < calls:
            before = len(self.verdicts)
            family.generate(self)
            assert len(self.verdicts) > before, "a round made no call"


def family_names():
    return sorted(path.stem for path in (HERE / "families").glob("*.py")
                  if hasattr(load_family(path.stem), "generate"))


def load_family(name):
    return importlib.import_module(f"families.{name}")
