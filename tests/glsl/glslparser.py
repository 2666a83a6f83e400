"""The tests of piglit's glslparser profile, read from the installed package."""

import ast
import gzip
import re
import sys
from dataclasses import dataclass
from xml.etree import ElementTree

import harness
from judging import context

sys.path.append(str(harness.SOURCE / "tests/piglit"))
import piglit  # noqa: E402

PROFILE = piglit.ROOT / "tests/glslparser.xml.gz"


@dataclass(frozen=True)
class Case:
    path: str
    is_valid: bool
    version: str
    links: bool
    extensions: tuple

    @property
    def is_written(self):
        return self.path.startswith("tests/")

    def target(self, source):
        """A context of the version that the test asks for, with only the extensions that it asks for."""
        number = round(float(re.match(r"[\d.]+", self.version)[0]) * 100)
        required = re.findall(r"#extension +(GL_\w+) *: *require", source.decode("latin-1")) if self.is_valid else []
        extensions = " ".join([*self.extensions, *required])
        if "es" in self.version or number in (100, 300, 310, 320):
            return context({100: 20}.get(number, number // 10), es=True, extensions=extensions)
        # Some ask for less than their own #version.
        declared = re.search(rb"^ *# *version +(1[1-5]0|330|4[0-6]0)\b", source, re.MULTILINE)
        number = max(number, int(declared[1]) if declared and self.is_valid else 0)
        version = {110: 20, 120: 21, 130: 30, 140: 31, 150: 32}.get(number, number // 10)
        return context(version, core=number >= 140 and "compatibility" not in self.version + extensions,
                       extensions=extensions)

    def judge(self, judge):
        """The judgement of its compile, or if that passes and the test goes on, of its link."""
        source = (piglit.ROOT / self.path).read_bytes()
        shader = (self.path.rsplit(".", 1)[1], source)
        judgement = judge.shader(self.target(source), *shader)
        if self.links and judgement.verdict == "valid":
            return judge.link(self.target(source), shader, separable=True)
        return judgement


def cases():
    with gzip.open(PROFILE) as profile:
        tests = [test for test in ElementTree.parse(profile).getroot() if test.get("type") == "glsl_parser"]
    for test in tests:
        _, path, result, version, *rest = ast.literal_eval(test.find("option[@name='command']").get("value"))
        extensions = tuple(word if word.startswith(("GL_", "!")) else "GL_" + word for word in rest if word[0] != "-")
        yield Case(path, result == "pass", version, "--check-link" in rest,
                   tuple(word for word in extensions if word[0] != "!"))
