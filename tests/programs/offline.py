"""Runs real programs under glvet run as an ordinary user, with no network."""

import contextlib
import os
import shutil
import signal
import subprocess
import tempfile
from pathlib import Path

import pytest

from harness import BUILD, GLVET, LAYER, run

NOBODY = 65534


def isolation():
    """The words that start a command in a network namespace with only its loopback, and not as root."""
    with_loopback = ["sh", "-c", 'PATH=$PATH:/usr/sbin ip link set lo up && exec "$@"', "sh"]
    if os.geteuid() == 0:
        return ["unshare", "-n", *with_loopback,
                "setpriv", f"--reuid={NOBODY}", f"--regid={NOBODY}", "--clear-groups"]
    return ["unshare", "-Urn", *with_loopback, "unshare", f"--map-user={os.geteuid()}", f"--map-group={os.getegid()}"]


@contextlib.contextmanager
def own_home(program):
    """Enters a folder that the ordinary user owns, with a copy of glvet, since the build may be closed to them."""
    if not shutil.which(program):
        pytest.skip(f"{program} is not installed")
    if run(*isolation(), "unshare", "-U", "true").returncode:
        pytest.skip("this system allows no user namespaces")
    before = Path.cwd()
    with tempfile.TemporaryDirectory() as home:
        for file in GLVET, LAYER:
            copy = home / file.relative_to(BUILD)
            copy.parent.mkdir(parents=True)
            shutil.copy(file, copy)
        os.chdir(home)
        try:
            yield Path(home)
        finally:
            os.chdir(before)


@contextlib.contextmanager
def started(*arguments, env=None):
    """Starts glvet run in the home folder, with its output going to the file `output`."""
    if os.geteuid() == 0:
        run("chown", "-R", f"{NOBODY}:{NOBODY}", ".", check=True)
    with open("output", "w") as output:
        process = subprocess.Popen([*isolation(), "bin/glvet", "run", *map(str, arguments)],
                                   env={**os.environ, "HOME": os.getcwd(), "TMPDIR": os.getcwd(), **(env or {})},
                                   stdin=subprocess.DEVNULL, stdout=output, stderr=output, start_new_session=True)
    try:
        yield process
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def output():
    return Path("output").read_text(errors="replace")
