"""The layer sees every call, however the program finds its functions, and changes none of them."""

import re
from itertools import permutations
from pathlib import Path
from xml.etree import ElementTree

import pytest

from harness import BUILD, LAYER, first_lines, require_es1, run
from scenes import MODES, TRACED, as_bare, library, traced_functions

LIBC_WRAPPERS = {"dlsym", "dlvsym", "dlclose", "_exit", "_Exit", "__gmon_start__"}


def configured(name):
    return Path(re.search(rf"^{name}:\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)[1])


def test_exports_are_the_registry_and_a_few_libc_wrappers():
    expected = set(LIBC_WRAPPERS)
    for name in ("gl.xml", "glx.xml"):
        registry = ElementTree.parse(configured("GLVET_REGISTRY_DIR") / name)
        expected.update(each.text for each in registry.findall("commands/command/proto/name"))
    for name in ("egl.h", "eglext.h"):
        header = (configured("GLVET_EGL_DIR") / name).read_text()
        expected.update(re.findall(r"EGLAPIENTRY (egl\w+) ", header))
    assert set(run("nm", "-D", "--defined-only", "-j", LAYER).stdout.split()) == expected


def test_dependencies_are_libc_and_libdl():
    needed = set(re.findall(r"\(NEEDED\).*\[(.*)\]", run("readelf", "-d", LAYER).stdout))
    assert {"libc.so.6"} <= needed <= {"libc.so.6", "libdl.so.2"}


@pytest.mark.parametrize("program", ["linked_gl", "linked_opengl_glx", "linked_opengl_egl", "linked_gles1",
                                     "linked_gles2", "dlopen_local", "get_proc_address", "epoxy"])
def test_each_way_of_loading_is_checked_and_traced(display, program):
    if program == "linked_gles1":
        require_es1()
    result = as_bare(program)
    assert any("glCopyTexImage2D: level -1" in line for line in first_lines(result.stderr))
    functions = traced_functions()
    assert functions.count("glCopyTexImage2D") == 1
    assert {"glXMakeCurrent", "eglMakeCurrent"} & set(functions)


@pytest.mark.parametrize("program, clears", [("reload_renderer", 6), ("two_drivers", 3), ("probe_default", 2),
                                             ("variable_names", 2), ("variable_names_linked", 2),
                                             ("through_translator", 3)])
def test_a_call_reaches_the_driver_that_the_program_meant(program, clears):
    assert as_bare(program).stdout.count(" clears ") == clears
    assert traced_functions().count("glClear") == clears


@pytest.mark.parametrize("program, said", [("shared_variable", "shared"), ("private_variable", "private")])
def test_a_variable_that_two_libraries_define_is_bound_as_the_loader_would(program, said):
    assert as_bare(program).stdout.split()[-1] == said


def test_an_executables_copy_of_a_variable_has_its_value():
    result = as_bare("copied_variable")
    assert (result.stdout, result.stderr) == ("1\n", "")


@pytest.mark.parametrize("preload", permutations([LAYER, library("chain_a"), library("chain_b")]))
def test_rtld_next_keeps_its_caller(preload):
    assert sorted(as_bare("rtld_next", preload=preload).stdout.split()) == ["a", "b"]


@pytest.mark.parametrize("finds", [{}, {"OVERLAY_FINDS_EARLY": "1"}], ids=["next", "early"])
@pytest.mark.parametrize("preload", permutations([LAYER, library("overlay")]), ids=["after", "before"])
@pytest.mark.parametrize("mode", MODES)
def test_an_overlay_works_and_its_calls_are_not_the_programs(display, preload, finds, mode):
    result = as_bare("linked_gl", env={**MODES[mode], **finds}, preload=preload)
    assert result.stdout == "overlay finds error 0x501\n"
    assert len(first_lines(result.stderr)) == 1
    if MODES[mode] == TRACED:
        assert traced_functions()[-3:] == ["glCopyTexImage2D", "glXSwapBuffers", "glFlush"]
