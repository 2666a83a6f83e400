"""Refuses C that tells what a function does from its name or its parameters' names. Takes the files to check."""

import re
import sys
from pathlib import Path

# These look up a name that the user or a trace gives.
_EXEMPT = ("tests/", "api/functions.", "findings/suppressions.c", "tools/browse/dump.c", "trace/read/decoder.c")
_NAME = r"(?:\b(?:function|parameter)s?(?:\[[^;,=]*?\])?(?:\.|->)(?:name|declared)\b)"
_COMPARISONS = ["strn?(?:case)?cmp", "str(?:case)?str", "memcmp", "fnmatch", "regexec", "name_equals", "name_compare"]


def faults(source: str) -> list[int]:
    """The lines where such a name is compared, taken apart, or given to a predicate of the same file."""
    tests = "|".join(_COMPARISONS + re.findall(r"\bbool (\w+)\([^)]*const char \*", source))
    places = []
    for body in re.finditer(r"^\{$.*?^\}$", source, re.MULTILINE | re.DOTALL):
        copies = re.findall(rf"\*(\w+) = [^;(]*{_NAME}", body[0])
        name = "|".join([_NAME, *(rf"(?<![.>\w]){copy}\b" for copy in copies)])
        misuse = rf"\b(?:{tests})\((?:[^;()]|\([^;()]*\))*?(?:{name})|(?:{name})(?:\[| \+ )|\bparameter_find\("
        places += [body.start() + match.start() for match in re.finditer(misuse, body[0])]
    return [source.count("\n", 0, place) + 1 for place in places]


if __name__ == "__main__":
    found = [f"{path}:{line}: ask api/semantics.h, not the name" for path in sys.argv[1:]
             if not path.startswith(_EXEMPT) for line in faults(Path(path).read_text(encoding="utf-8"))]
    sys.exit("\n".join(found) or None)
