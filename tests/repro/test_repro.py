"""glvet repro, from a traced program to a reproducer that is built and run."""

import re
from pathlib import Path

import pytest

import harness
from reproducing import CONTEXT, CURRENT, WINDOW, Reproducer, call, write_trace


def trace_scene(scene, *options):
    """Returns the number of the call with the last finding, and that finding's first line."""
    result = harness.glvet("run", *options, "--trace", "t.jsonl", "--findings", "f.jsonl", "--",
                           harness.PROGRAMS / "repro_faults", scene, env={"LP_NUM_THREADS": "0"})
    assert result.stdout == "done\n", result.stderr
    findings = harness.first_lines(result.stderr)
    return (harness.json_lines("f.jsonl")[-1]["n"], findings[-1]) if findings else None


@pytest.mark.parametrize("scene, most_calls", [
    ("incomplete_in_fixed_pipeline", 5), ("incomplete_in_program", 17), ("feedback_loop", 9),
    ("index_past_the_vertices", 22), ("deleted_texture", 6), ("respecified_each_frame", 7), ("heap_overrun", 3),
    ("shader_full_of_c", 3), ("no_context", 1),
])
def test_warning_shows_again_in_few_calls(scene, most_calls):
    number, finding = trace_scene(scene)
    reproducer = Reproducer("t.jsonl", number)
    # Drawing with a deleted texture takes a bind of it, which has a finding of its own.
    *earlier, last = reproducer.findings()
    assert last == finding
    assert harness.rule_ids("\n".join(earlier)) == (["bind-deleted-texture"] if scene == "deleted_texture" else [])
    assert reproducer.calls <= most_calls


@pytest.mark.parametrize("scene, error, most_calls", [
    ("sub_image_outside", "GL_INVALID_VALUE", 4), ("fault_in_nested_list", "GL_INVALID_VALUE", 11),
    ("texture_from_another_thread", "GL_INVALID_VALUE", 5), ("uniform_of_another_type", "GL_INVALID_OPERATION", 12),
    ("matrix_stack_overflow", "GL_STACK_OVERFLOW", 33), ("query_begun_twice", "GL_INVALID_OPERATION", 4),
])
def test_driver_raises_the_error_again(scene, error, most_calls):
    number, finding = trace_scene(scene)
    reproducer = Reproducer("t.jsonl", number)
    assert reproducer.error() == error
    assert reproducer.findings() == [finding]
    assert reproducer.calls <= most_calls


def test_call_with_no_finding_draws_what_it_drew():
    assert trace_scene("sound_draw") is None
    draw = next(each for each in harness.calls("t.jsonl") if each["fn"] == "glDrawArrays")
    source = Reproducer("t.jsonl", draw["n"]).source
    look = ("GLubyte p[4];\nglReadPixels(8, 8, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, p);\n"
            'printf("%d %d %d\\n", p[0], p[1], p[2]);\n    return 0;')
    Path("looks.c").write_text(source.replace("    return 0;", look))
    harness.run("gcc", "looks.c", "-lEGL", "-lGL", check=True)
    assert harness.run("./a.out").stdout.splitlines()[-1] == "0 255 0"


def copy(width):
    return call("glCopyTexImage2D", target="GL_TEXTURE_2D", level=0, internalformat="GL_RGB", x=0, y=0, width=width,
                height=64, border=0)


def test_finding_of_a_named_target_is_kept():
    write_trace(call("glBindTexture", target="GL_TEXTURE_2D", texture=4), copy(50))
    reproducer = Reproducer("t.jsonl", 2, "--target", "gl1.1")
    assert "[image-size-npot]" in reproducer.source
    assert reproducer.error() == "GL_NO_ERROR"
    assert reproducer.rules("--target", "gl1.1") == ["image-size-npot"]


def test_surface_has_the_recorded_format():
    write_trace(copy(64), surface={**WINDOW, "window": False, "red_bits": 5, "green_bits": 6, "blue_bits": 5,
                                   "depth_bits": 16})
    Reproducer("t.jsonl", 1)
    harness.glvet("run", "--trace", "again.jsonl", "--", "./repro")
    surface = next(line for line in harness.json_lines("again.jsonl") if line.get("fact") == "surface")
    assert [surface.get(key, 0) for key in ("width", "green_bits", "alpha_bits", "depth_bits")] == [64, 6, 0, 16]


def test_config_that_cannot_be_srgb_still_gives_a_surface():
    write_trace(copy(-1), surface={**WINDOW, "red_bits": 5, "green_bits": 6, "blue_bits": 5, "srgb": True})
    assert Reproducer("t.jsonl", 1).error() == "GL_INVALID_VALUE"


def test_fault_of_an_srgb_surface_in_es(display):
    write_trace({**CONTEXT, "id": 2, "share_group": 2, "es": True, "major": 3, "minor": 0}, {**CURRENT, "context": 2},
                copy(64), surface={**WINDOW, "srgb": True})
    assert Reproducer("t.jsonl", 1).error() == "GL_INVALID_OPERATION"


def test_fault_of_a_window_gets_a_window(display):
    write_trace(call("glXSwapBuffers", dpy=1, drawable=5), copy(64))
    reproducer = Reproducer("t.jsonl", 2)
    assert "needs an X display" in reproducer.made.stderr
    assert reproducer.rules() == ["read-after-swap"]


def test_text_of_a_trace_stays_text():
    hostile = '*/ int injected = ; /* "\\\n??/\n\x1b[2J'
    write_trace(call("glObjectLabel", identifier="GL_TEXTURE", name=1, length=-1, label=hostile), program=hostile)
    assert "\x1b" not in Reproducer("t.jsonl", 1).source


def test_reads_a_pipe_and_writes_one():
    write_trace(copy(-1))
    result = harness.glvet("repro", "-", "--call", 1, input=Path("t.jsonl").read_text())
    assert "glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, -1, 64, 0);" in result.stdout


@pytest.mark.parametrize("arguments, complaint", [
    ([], "say which call"),
    (["--call", "0"], "calls count from 1"),
    (["--call", "9"], "has no call 9; its last is call 2"),
    (["--call", "1"], "glXWaitGL, which belongs to the window system and has no finding"),
    (["--call", "2", "--target", "gl1.2"], "gl1.1"),
    (["--call", "2", "-o", "t.jsonl"], "is the trace itself"),
    (["--call", "2", "-o", "nowhere/a.c"], "cannot write nowhere/a.c"),
])
def test_mistake_gets_one_line(arguments, complaint):
    write_trace(call("glXWaitGL"), copy(64))
    before = Path("t.jsonl").read_text()
    result = harness.glvet("repro", "t.jsonl", *arguments)
    assert result.returncode == 2
    assert re.fullmatch(f"glvet: .*{complaint}.*\n", result.stderr)
    assert Path("t.jsonl").read_text() == before
