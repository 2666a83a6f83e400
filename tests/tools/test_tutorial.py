"""The tutorial's commands print what it shows, and make the pictures that it describes."""

import os
import re
from pathlib import Path

from PIL import Image

from harness import GLVET, SOURCE, run


def test_the_tutorial_can_be_followed():
    Path("demo").symlink_to(SOURCE / "demo")
    sessions = "".join(re.findall(r"```console\n(.*?)```", (SOURCE / "docs/tutorial.md").read_text(), re.DOTALL))
    for step in re.split(r"^\$ ", sessions, flags=re.MULTILINE)[1:]:
        command, shown = step.split("\n", 1)
        result = run("sh", "-c", f"exec 2>&1; {command}", env={"PATH": f"{GLVET.parent}:{os.environ['PATH']}"})
        assert result.returncode == 0, result.stdout
        assert re.fullmatch(re.escape(shown).replace(re.escape("...\n"), ".*"), result.stdout, re.DOTALL), result.stdout
    before, (light, dark) = ([Image.open(f"{name}/frame-000000.png").convert("L").getpixel((x, 22)) for x in (22, 34)]
                             for name in ("before", "after"))
    assert before == [0, 0] and light > 2 * dark > 0
