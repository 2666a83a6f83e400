"""The WebGL oracle: makes a family's calls in headless Chromium, then has glvet check them as a trace."""

import base64
import json
import math
import re

import calls
import harness
from browser import Browser
from calls import FUNCTIONS, GL, MEMORY

ADDRESS = 0x10000
LIMITS = sorted({value for name, value in vars(GL).items() if re.search("^MAX_|_OFFSET_ALIGNMENT$", name)})

# What WebGL takes out of ES, or has only in another shape.
ABSENT = re.compile(r"MapBuffer|UnmapBuffer|FlushMapped|GetBufferPointer|Binary|ProgramParameter|ReleaseShader|"
                    r"GetStringi|^(Tex|Sampler)Parameter[if]v$")

# WebGL gives these as the lengths of its strings and lists, or in other ways of its own, and a binding for C works
# them out from that. A query for one is not compared.
DERIVED = {GL.EXTENSIONS, GL.NUM_EXTENSIONS, GL.MAJOR_VERSION, GL.MINOR_VERSION, GL.NUM_COMPRESSED_TEXTURE_FORMATS,
           GL.NUM_SAMPLE_COUNTS, GL.INFO_LOG_LENGTH, GL.SHADER_SOURCE_LENGTH, GL.ACTIVE_UNIFORM_MAX_LENGTH,
           GL.ACTIVE_ATTRIBUTE_MAX_LENGTH, GL.ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH, GL.UNIFORM_NAME_LENGTH,
           GL.TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH, GL.UNIFORM_BLOCK_NAME_LENGTH}

# The registry does not say what these return.
MADE = {"glCreateProgram": "program", "glCreateShader": "shader", "glFenceSync": "sync"}


def page_argument(parameter, value):
    if isinstance(value, bytes):
        return value.decode("latin-1") if parameter.type == "CHAR" else list(value)
    return value


def trace_number(value):
    if isinstance(value, float) and not math.isfinite(value):
        return json.dumps(value)
    return str(value) if isinstance(value, int) and abs(value) >= 2**53 else value


def trace_argument(parameter, value):
    if parameter.indirection and (value == MEMORY or isinstance(value, int) and not 0 <= value < 2**32):
        return {"address": hex(ADDRESS if value == MEMORY else value % 2**64)}
    if isinstance(value, list) and parameter.type == "VOID" and parameter.indirection == 1:
        return {"base64": base64.b64encode(bytes(value)).decode()}
    return [trace_number(each) for each in value] if isinstance(value, list) else trace_number(value)


class Page(calls.Calls):
    """Sends the calls to the page in batches: one ends when something is asked about it."""

    def __init__(self, context, seed, extensions, browser):
        super().__init__(context, seed)
        self.version = 20 if context == "webgl1" else 30
        self.extensions = {"GL_" + name for name in extensions}
        self.browser = browser
        self.steps = []
        self.outcomes = []
        browser.run("start", {"context": context, "extensions": extensions, "size": calls.WINDOW_SIZE,
                              "memory": calls.MEMORY_SIZE, "address": ADDRESS})
        self.window()
        self.catch_up()
        self.limits = browser.run("limits", LIMITS)

    def catch_up(self):
        """Gives the last step's outcome."""
        if len(self.outcomes) < len(self.steps):
            self.outcomes += self.browser.run("runSteps", self.steps[len(self.outcomes):])
        return self.outcomes[-1]

    @property
    def result(self):
        return self.catch_up().get("result")

    def has(self, name):
        return super().has(name) and not ABSENT.search(name)

    def window(self, ALPHA=8, DEPTH=24, STENCIL=8, SAMPLES=0, **_):
        self.steps.append({"window": {"alpha": ALPHA > 0, "depth": DEPTH > 0, "stencil": STENCIL > 0,
                                      "antialias": SAMPLES > 0}})

    def limit(self, name):
        return next((each["value"] for each in self.limits if each["name"] == name), 0)

    def call(self, fn, *arguments):
        self.begin_verdict(fn, arguments)
        parameters = FUNCTIONS[fn].parameters
        kinds = {each.name: each.object_class for each in parameters if each.object_class}
        derived = fn.startswith("glGet") and any(
            each.type == "ENUM" and not each.indirection and value in DERIVED
            for each, value in zip(parameters, arguments))
        self.steps.append({"fn": fn, "kinds": {**kinds, "result": MADE.get(fn)}, "derived": derived,
                           "args": {each.name: page_argument(each, value)
                                    for each, value in zip(parameters, arguments)}})

    def names(self, fn, *arguments):
        self.call(fn, *arguments, [0])
        names = self.verdicts[-1].args[FUNCTIONS[fn].parameters[-1].name] = self.catch_up()["names"]
        return names[0]


def call_line(step, outcome):
    function = FUNCTIONS[step["fn"]]
    arguments = {each.name: trace_argument(each, step["args"][each.name]) for each in function.parameters}
    if "names" in outcome:
        arguments[function.parameters[-1].name] = outcome["names"]
    returns = function.result.type != "VOID" and not function.result.indirection
    return {"fn": step["fn"], "args": arguments, "error": outcome["error"],
            **({"result": outcome["result"]} if returns else {})}


def trace_lines(gl):
    yield {"format": "glvet", "version": 1}
    number = 0
    for step, outcome in zip(gl.steps, gl.outcomes, strict=True):
        if "window" in step:
            number += 1
            yield {"fact": "context", "id": number, "share_group": number, "es": True, "major": gl.version // 10,
                   "limits": gl.limits, "extensions": " ".join(gl.extensions)}
            yield {"fact": "surface", "id": number, "window": True, "double_buffered": True,
                   "width": calls.WINDOW_SIZE, "height": calls.WINDOW_SIZE, **outcome}
            yield {"fact": "current", "context": number, "draw": number, "read": number}
        else:
            yield from [*outcome.get("facts", []), call_line(step, outcome), *outcome.get("later", [])]


def sweep(family, context, seed, count, folder, trace=None):
    with Browser(folder) as browser:
        gl = Page(context, seed, getattr(family, "WEBGL_EXTENSIONS", {}).get(context, []), browser)
        gl.sweep(family, count)
        gl.catch_up()

    trace = trace or folder / "trace.jsonl"
    with open(trace, "w", encoding="utf-8") as file:
        file.writelines(json.dumps(line) + "\n" for line in trace_lines(gl))
    findings = folder / "findings.jsonl"
    result = harness.glvet("check", "--target", "+".join([context, *gl.extensions]), "--repeat",
                           "--driver-errors", "off", "--findings", findings, trace)
    assert result.returncode in (0, 1), result.stderr[-2000:]
    for finding in harness.json_lines(findings):
        gl.verdicts[finding["n"] - 1].add_finding(finding)
    outcomes = [outcome for outcome in gl.outcomes if "error" in outcome]
    for verdict, outcome in zip(gl.verdicts, outcomes, strict=True):
        verdict.error = calls.enum_name(outcome["error"]) if outcome["error"] else None
    return [verdict for verdict, outcome in zip(gl.verdicts, outcomes) if not outcome.get("skipped")]
