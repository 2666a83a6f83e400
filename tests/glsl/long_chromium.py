"""The verdicts under webgl1 and webgl2 are Chromium's."""

import shutil
import sys

import pytest

import harness
import webgl_shaders
from judging import STAGES, Judge

sys.path.append(str(harness.SOURCE / "tests/differential"))
from browser import Browser  # noqa: E402

# Whether each list of shaders compiles, and if `link` is set, links.
PAGE = """function build({ context, link, programs }) {
  const gl = document.createElement("canvas").getContext(context);
  return programs.map((shaders) => {
    const program = gl.createProgram();
    for (const [stage, source] of shaders) {
      const shader = gl.createShader(stage);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      if (!gl.getShaderParameter(shader, gl.COMPILE_STATUS)) return gl.getShaderInfoLog(shader) || "refused";
      gl.attachShader(program, shader);
    }
    if (!link) return "";
    gl.linkProgram(program);
    return gl.getProgramParameter(program, gl.LINK_STATUS) ? "" : gl.getProgramInfoLog(program) || "refused";
  });
}"""

pytestmark = pytest.mark.skipif(not (shutil.which("chromium") or shutil.which("chromium-browser")),
                                reason="Chromium is not installed")


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    with Browser(tmp_path_factory.mktemp("chromium")) as opened:
        opened.evaluate(PAGE)
        yield opened


@pytest.mark.parametrize("link", [False, True], ids=["shaders", "programs"])
@pytest.mark.parametrize("target, context", [("webgl1", "webgl"), ("webgl2", "webgl2")])
def test_verdicts_agree(browser, target, context, link):
    programs = list(webgl_shaders.programs()) if link else [(shader,) for shader in webgl_shaders.shaders()]
    logs = browser.run("build", {"context": context, "link": link, "programs": [
        [(STAGES[stage], source) for stage, source in program] for program in programs]})
    differences = []
    with Judge() as judge:
        for program, log in zip(programs, logs):
            judgement = judge.link(target, *program) if link else judge.shader(target, *program[0])
            if judgement.verdict != ("refused" if log else "valid"):
                differences.append(f"{program!r:.330}: Chromium {log[:110]!r}, glvet {judgement.verdict} "
                                   f"{judgement.reason}{[remark.message for remark in judgement.remarks]}")
    refused = sum(map(bool, logs))
    print(f"{target}: {len(programs)} compared, of which Chromium refuses {refused}; {len(differences)} differ")
    assert 0 < refused < len(programs)
    assert not differences, "\n".join(differences)
