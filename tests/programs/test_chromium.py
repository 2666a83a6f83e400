"""Chromium runs WebGL under glvet run with its sandbox on, and its findings reach the exit status."""

import re
import time
from pathlib import Path

import pytest

from harness import calls, rule_ids
from offline import output, own_home, started

pytestmark = pytest.mark.usefixtures("display")

PAGE = """<canvas id="canvas"></canvas><script>
try {
    const gl = canvas.getContext("webgl2");
    const green = new Uint8Array([0, 255, 0, 255]), pixel = new Uint8Array(4);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 1, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, green);
    gl.bindFramebuffer(gl.FRAMEBUFFER, gl.createFramebuffer());
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D,
                            gl.getParameter(gl.TEXTURE_BINDING_2D), 0);
    gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    console.log("result: " + pixel);
} catch (error) {
    console.log("result: " + error);
}
</script>"""

# Chromium gives its GPU process a seccomp filter only if the driver has started no thread by then.
NO_DRIVER_THREADS = {"LP_NUM_THREADS": "0", "MESA_SHADER_CACHE_DISABLE": "true"}


@pytest.mark.parametrize("variables, options", [
    ({}, []),
    (NO_DRIVER_THREADS, []),
    (NO_DRIVER_THREADS, ["--trace", "t.jsonl.zst"]),
], ids=["plain", "filtered", "filtered and traced"])
def test_a_webgl_page(variables, options):
    with own_home("chromium") as home:
        Path("page.html").write_text(PAGE)
        # Chromium uses what the driver has beyond this target.
        with started("--target", "gl3.3-core", "--error-exitcode", 9, *options, "--", "chromium", "--use-gl=angle",
                     "--use-angle=gl", "--ignore-gpu-blocklist", "--no-first-run", "--enable-logging=stderr",
                     f"--app={(home / 'page.html').as_uri()}", env=variables) as browser:
            deadline = time.monotonic() + 100
            while "result: " not in output() and browser.poll() is None and time.monotonic() < deadline:
                time.sleep(0.2)
            browser.terminate()
            assert browser.wait(timeout=60) == 9, output()
        assert "result: 0,255,0,255" in output()
        assert not re.findall("seccomp-bpf failure.*|saw no GL call", output())
        assert "function-missing" in rule_ids(output())
        assert re.search(r"^glvet: [1-9]\d* errors", output(), re.MULTILINE)
        if options:
            # If the page ends before any frame, a probe's trace keeps the name that was asked for.
            traced = {call["fn"] for trace in Path().glob("t.*zst") for call in calls(trace)}
            assert "glReadPixels" in traced, output()
