"""What must hold for any real program."""

from harness import GLVET, first_lines, glvet
from playing import TRACE, play

SCREEN_SAVERS = "/usr/libexec/xscreensaver/"


def runs_without_false_errors(*command,  **options):
    """Neither glvet nor Mesa sees an error, and the trace gives the same findings as the live run."""
    output = play(GLVET, "run", "--trace", TRACE, "--", *command, env={"MESA_DEBUG": "1"}, **options)
    findings = first_lines(output)
    assert not [line for line in findings if line.startswith("glvet: error")], output
    assert "Mesa: User error" not in output
    checked = glvet("check", TRACE)
    assert checked.returncode in (0, 1), checked.stderr
    # A finding is printed before its call is recorded, so the kill can fall in between.
    assert first_lines(checked.stdout + checked.stderr) in (findings, findings[:-1])
