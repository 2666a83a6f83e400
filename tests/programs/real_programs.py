"""What must hold for any real program."""

from harness import GLVET, first_lines, glvet
from playing import TRACE, play

SCREEN_SAVERS = "/usr/libexec/xscreensaver/"


def runs_without_false_errors(*command, errors=(), **options):
    """`errors` are the functions in which the program does raise a GL error. Mesa confirms each."""
    output = play(GLVET, "run", "--trace", TRACE, "--", *command, env={"MESA_DEBUG": "1"}, **options)
    findings = first_lines(output)
    assert {line.split(": ")[2] for line in findings if line.startswith("glvet: error")} <= set(errors), output
    assert ("Mesa: User error" in output) == any(line.startswith("glvet: error") for line in findings), output
    checked = glvet("check", TRACE)
    assert checked.returncode in (0, 1), checked.stderr
    # A finding is printed before its call is recorded, so the kill can fall in between.
    assert first_lines(checked.stdout + checked.stderr) in (findings, findings[:-1])
