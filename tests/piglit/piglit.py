"""Lists the tests of Debian's piglit package, and runs one."""

import ast
import collections
import gzip
import json
import os
import re
import signal
import subprocess
from dataclasses import dataclass
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(os.environ.get("PIGLIT_DIR") or next(Path("/usr/lib").glob("*/piglit"), "/usr/lib/piglit"))

# These allocate all that the driver will give, which takes gigabytes and minutes.
TOO_LARGE = re.compile(r"streaming-texture-leak|max-texture-size|tex3d-maxsize|largest possible")


@dataclass(frozen=True)
class Test:
    __test__ = False

    name: str
    command: tuple
    platform: str


def is_installed():
    return (ROOT / "tests/quick_gl.xml.gz").exists()


def _read_test(element):
    options = {option.get("name"): option.get("value") for option in element}
    program, *arguments = ast.literal_eval(options["command"])
    platform = "x11_egl" if "'glx'" in options.get("exclude_platforms", "") else "mixed_glx_egl"
    return Test(element.get("name"), (str(ROOT / "bin" / program), *arguments, "-auto"), platform)


def all_tests():
    """The tests of the quick_gl profile whose programs are installed."""
    with gzip.open(ROOT / "tests/quick_gl.xml.gz") as profile:
        tests = [_read_test(element) for element in ElementTree.parse(profile).getroot()]
    return [test for test in tests if os.path.exists(test.command[0])]


def modest_tests():
    return [test for test in all_tests() if not TOO_LARGE.search(test.name)]


def thin_out(tests, variants):
    """At most `variants` tests of each program, evenly spread: some run with a thousand sets of arguments.

    The first of each program comes first, then the second of each, so that a run cut short is a broad one."""
    by_program = collections.defaultdict(list)
    for test in tests:
        by_program[test.command[0]].append(test)
    ranked = []
    for group in by_program.values():
        count = min(len(group), variants)
        ranked += [(rank, group[rank * len(group) // count]) for rank in range(count)]
    return [test for _, test in sorted(ranked, key=lambda pair: pair[0])]


def _read_results(output, status):
    results = {}
    for line in re.findall(r"^PIGLIT: (\{.*\})\s*$", output, re.MULTILINE):
        try:
            report = json.loads(line)
        except ValueError:
            continue
        results.update(report.get("subtest", {}))
        if "result" in report:
            results[""] = report["result"]
    if status < 0 or status > 128:
        results[""] = "crash"
    return {"": "fail" if status else "none", **results}


def run(test, prefix=(), env=None, timeout=60):
    """Runs a test after the words of `prefix`, on the display that DISPLAY names.

    Gives the result of each subtest, and under "" that of the whole: piglit's word, "crash" or "timeout"."""
    env = {**os.environ, "PIGLIT_PLATFORM": test.platform, "PIGLIT_SOURCE_DIR": str(ROOT), **(env or {})}
    with subprocess.Popen([*map(str, prefix), *test.command], env=env, cwd=ROOT, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, errors="replace",
                          start_new_session=True) as process:
        try:
            output, _ = process.communicate(timeout=timeout)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return {"": "timeout"}
    return _read_results(output, process.returncode)
