"""Asks the judge of tools/glsl/ directly, with no driver and no trace."""

import json
import re
import subprocess
from types import SimpleNamespace

import harness

STAGES = {"vert": 0x8B31, "tesc": 0x8E88, "tese": 0x8E87, "geom": 0x8DD9, "frag": 0x8B30, "comp": 0x91B9}
VERDICTS = ["valid", "refused", "not checked"]
KINDS = [name.lower() for name in
         re.findall(r"^    REMARK_(\w+),", (harness.SOURCE / "tools/glsl/judge.h").read_text(), re.MULTILINE)]


def context(version, es=False, core=False, extensions=""):
    """What `auto` is for such a context."""
    return {"major": version // 10, "minor": version % 10, "es": es, "core": core, "extensions": extensions}


class Judge:
    def __init__(self, program=harness.PROGRAMS / "ask_judge"):
        self.process = subprocess.Popen([program], stdin=subprocess.PIPE, stdout=subprocess.PIPE)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.communicate(timeout=harness.PATIENCE)

    def ask(self, request, shaders):
        request["shaders"], texts = [], b""
        for stage, source in shaders:
            strings = [string.encode() if isinstance(string, str) else string
                       for string in (source if isinstance(source, list) else [source])]
            request["shaders"].append({"stage": STAGES.get(stage, stage), "lengths": list(map(len, strings))})
            texts += b"".join(strings)
        self.process.stdin.write(json.dumps(request).encode() + b"\n" + texts)
        self.process.stdin.flush()
        answer = json.loads(self.process.stdout.readline(), object_hook=lambda fields: SimpleNamespace(**fields))
        answer.verdict = VERDICTS[answer.verdict]
        for remark in answer.remarks:
            remark.kind = KINDS[remark.kind]
        answer.kinds = [remark.kind for remark in answer.remarks]
        return answer

    def shader(self, target, stage, source):
        """The source is text, bytes, or a list of them."""
        return self.ask({"target": target}, [(stage, source)])

    def link(self, target, *shaders, separable=False):
        """Each shader is a stage and a source."""
        return self.ask({"target": target, "separable": separable}, shaders)
