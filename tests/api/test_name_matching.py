"""The lint check that keeps C from guessing what a function does from its name."""

import sys
from pathlib import Path

import pytest

from harness import SOURCE, run


@pytest.mark.parametrize("statement, refused", [
    ('return strncmp(functions[call->function].name, "glGet", 5) == 0;', True),
    ('return strcmp("target",\n function->parameters[1].name) == 0;', True),
    ('const char *name = functions[id].name;\n return strstr(name, "Draw");', True),
    ("return functions[id].name[2] == 'G';", True),
    ("return is_draw(function->name);", True),
    ('return parameter_find(id, "level");', True),
    ('return printf("%s", functions[id].name);', False),
    ("const char *name = functions[id].name;\n return dlsym(library, name);", False),
    ("return strcmp(uniform->name, name);", False),
])
def test_only_matching_is_refused(statement, refused):
    Path("unit.c").write_text(f"static bool is_draw(const char *name);\nint f(void)\n{{\n    {statement}\n}}\n")
    result = run(sys.executable, SOURCE / ".ci/name_matching.py", "unit.c")
    assert (result.returncode, result.stderr.startswith("unit.c:")) == (refused, refused)
