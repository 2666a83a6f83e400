"""The WebGL oracle: runs a family's calls as a page in headless Chromium, then has glvet check them as a trace."""

import base64
import html
import json
import os
import re
import shutil

import calls
import harness
from calls import FUNCTIONS, GL, MEMORY

PAGE_SCRIPT = (calls.HERE / "webgl.js").read_text(encoding="utf-8")

# What WebGL takes out of ES, or has only in another shape.
ABSENT = re.compile(r"MapBuffer|UnmapBuffer|FlushMapped|GetBufferPointer|Binary|ProgramParameter|"
                    r"(Tex|Sampler)Parameter[if]v$(?<!GetTexParameter..)(?<!GetSamplerParameter..)")


def run_page(folder, job):
    page = folder / "page.html"
    data = json.dumps(job).replace("<", "\\u003c")
    page.write_text(f"<!doctype html><body><script>const job = {data};\n{PAGE_SCRIPT}</script>", encoding="utf-8")
    result = harness.run(
        shutil.which("chromium") or "chromium-browser", "--headless", "--use-angle=swiftshader",
        "--enable-unsafe-swiftshader", "--disable-quic", "--no-first-run", "--disable-background-networking",
        "--disable-component-update", "--disable-sync", f"--user-data-dir={folder / 'profile'}",
        *(["--no-sandbox"] if os.geteuid() == 0 else []), "--dump-dom", page.as_uri())
    output = re.search(r'<pre id="result">(.*)</pre>', result.stdout, re.DOTALL)
    assert output, result.stderr[-2000:]
    answer = json.loads(html.unescape(output.group(1)))
    assert "exception" not in answer, answer["exception"]
    return answer


class Page(calls.Calls):
    """Records the calls, for the page to make later."""

    def __init__(self, context, seed, extensions):
        super().__init__(context, seed)
        self.version = 20 if context == "webgl1" else 30
        self.extensions = {"GL_" + name for name in extensions}
        self.limits = {}
        self.steps = []
        self.last_name = 0
        self.window()

    def has(self, name):
        return super().has(name) and not ABSENT.search(name) and not name.endswith(("OES", "EXT"))

    def window(self, ALPHA=8, DEPTH=24, STENCIL=8, SAMPLES=0, **_):
        self.steps.append({"window": {"alpha": ALPHA > 0, "depth": DEPTH > 0, "stencil": STENCIL > 0,
                                      "antialias": SAMPLES > 0}})

    def limit(self, name):
        return self.limits.get(str(name), 0)

    def call(self, fn, *arguments):
        verdict = self.begin_verdict(fn, arguments)
        arguments = [list(each) if isinstance(each, bytes) else each for each in arguments]
        self.steps.append({"fn": fn, "args": dict(zip(verdict.args, arguments))})

    def names(self, fn, *arguments):
        self.last_name += 1
        self.call(fn, *arguments, [self.last_name])
        return self.last_name


def signatures(steps):
    """For each function that the page calls, the kind of object that each parameter names."""
    used = {step["fn"] for step in steps if "fn" in step}
    return {fn: {each.name: each.object_class for each in FUNCTIONS[fn].parameters} for fn in used}


def trace_argument(parameter, value):
    if value == MEMORY:
        return {"address": "0x10000"}
    if isinstance(value, list) and parameter.type == "VOID":
        return {"base64": base64.b64encode(bytes(value)).decode()}
    return value


def trace_lines(gl, answer):
    yield {"format": "glvet", "version": 1}
    limits = [{"name": int(name), "value": value} for name, value in gl.limits.items()]
    n = number = 0
    for step, outcome in zip(gl.steps, answer["outcomes"], strict=True):
        if "window" in step:
            number += 1
            yield {"fact": "context", "id": number, "share_group": number, "es": True, "major": gl.version // 10,
                   "limits": limits, "extensions": " ".join(gl.extensions)}
            yield {"fact": "surface", "id": number, "window": True, "double_buffered": True,
                   "width": calls.WINDOW_SIZE, "height": calls.WINDOW_SIZE, **outcome}
            yield {"fact": "current", "context": number, "draw": number, "read": number}
            continue
        n += 1
        yield from outcome.get("facts", [])
        arguments = {each.name: trace_argument(each, step["args"][each.name])
                     for each in FUNCTIONS[step["fn"]].parameters}
        yield {"n": n, "fn": step["fn"], "args": arguments, "error": outcome["error"]}


def sweep(family, context, seed, count, folder, trace=None):
    extensions = getattr(family, "WEBGL_EXTENSIONS", {}).get(context, [])
    gl = Page(context, seed, extensions)
    names = [value for name, value in vars(GL).items() if name.startswith("MAX_")]
    job = {"context": context, "extensions": extensions, "size": calls.WINDOW_SIZE, "memory": calls.MEMORY_SIZE}
    gl.limits = run_page(folder, {**job, "steps": gl.steps, "limits": sorted(set(names))})["limits"]
    gl.sweep(family, count)
    answer = run_page(folder, {**job, "steps": gl.steps, "limits": [], "signatures": signatures(gl.steps)})

    trace = trace or folder / "trace.jsonl"
    with open(trace, "w", encoding="utf-8") as file:
        file.writelines(json.dumps(line) + "\n" for line in trace_lines(gl, answer))
    findings = folder / "findings.jsonl"
    result = harness.glvet("check", "--target", "+".join([context, *gl.extensions]), "--repeat",
                           "--driver-errors", "off", "--findings", findings, trace)
    assert result.returncode in (0, 1), result.stderr[-2000:]
    for finding in harness.json_lines(findings):
        gl.verdicts[finding["n"] - 1].add_finding(finding)
    outcomes = [outcome for outcome in answer["outcomes"] if "error" in outcome]
    for verdict, outcome in zip(gl.verdicts, outcomes, strict=True):
        verdict.error = calls.enum_name(outcome["error"]) if outcome["error"] else None
    # WebGL has objects in place of names, so a name that was never generated cannot be passed at all.
    return [verdict for verdict, outcome in zip(gl.verdicts, outcomes) if not outcome.get("skipped")]
