"""The folders show the design: none is a heap, and the includes between them point one way."""

import graphlib
import re
from collections import Counter
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]
MOST_FILES = 35
SMALL_FOLDERS = ["api", "findings", "shim", "tests", "tools", "trace", "validators"]
LAYERED = ["validators", "shim"]


def sources(top):
    return [path for path in (SOURCE / top).rglob("*") if path.is_file() and "__pycache__" not in path.parts]


@pytest.mark.parametrize("top", SMALL_FOLDERS)
def test_no_folder_is_a_heap(top):
    sizes = Counter(str(path.parent.relative_to(SOURCE)) for path in sources(top))
    assert sizes
    assert {folder: size for folder, size in sizes.items() if size > MOST_FILES} == {}


@pytest.mark.parametrize("top", LAYERED)
def test_includes_between_folders_point_one_way(top):
    """The files directly in `top` are what its folders share, and belong to none of them."""
    uses = {}
    for path in sources(top):
        folder, *below = path.relative_to(SOURCE / top).parts
        if below:
            included = re.findall(rf'^#include "{top}/(\w+)/', path.read_text(encoding="utf-8"), re.MULTILINE)
            uses.setdefault(folder, set()).update(set(included) - {folder})
    assert any(uses.values())
    graphlib.TopologicalSorter(uses).prepare()  # its CycleError names the folders
