"""Khronos's gl.xml, as the generator reads it."""

import os
import sys
from pathlib import Path

from harness import SOURCE

sys.path.insert(0, str(SOURCE / "api"))
from generator import khronos  # noqa: E402

REGISTRY = khronos.read_xml(Path(os.environ.get("GLVET_REGISTRY_DIR", "/usr/share/khronos-api")) / "gl.xml", "GL")
