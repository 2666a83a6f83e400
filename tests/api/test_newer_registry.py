"""The generator takes a registry with things in it that it has never seen, and what it writes compiles."""

import re
import shutil
import sys
from pathlib import Path

import pytest

from harness import BUILD, SOURCE, run

ADDITIONS = {
    "</types>": """
        <type>typedef khronos_float_t <name>GLratioNEW</name>;</type>
        <type>typedef GLratioNEW <name>GLweightNEW</name>;</type>
        <type>typedef struct __GLwidget *<name>GLwidgetNEW</name>;</type>""",
    "</enums>": '<enum value="0x7FF1" name="GL_WIDGET_NEW" group="Widget Kind, widget-use"/>',
    "</commands>": """
        <command>
            <proto><ptype>GLwidgetNEW</ptype> <name>glMakeWidgetNEW</name></proto>
            <param class="widget handle"><ptype>GLuint</ptype> <name>parent</name></param>
            <param group="Widget Kind"><ptype>GLenum</ptype> <name>kind</name></param>
            <param group="GroupWithNoMember"><ptype>GLenum</ptype> <name>use</name></param>
            <param><ptype>GLweightNEW</ptype> <name>weight</name></param>
            <param><ptype>GLundeclaredNEW</ptype> <name>other</name></param>
        </command>
        <command>
            <proto>void <name>glNamedBufferDataNEW</name></proto>
            <param len="COMPSIZE(whatever)">const void *<name>data</name></param>
        </command>""",
    "</extensions>": """
        <extension name="GL_NEW_widget" supported="gl|glnext">
            <require><command name="glMakeWidgetNEW"/><enum name="GL_WIDGET_NEW"/><type name="GLwidgetNEW"/></require>
        </extension>""",
}


def configured(variable):
    return Path(re.search(rf"^{variable}:\w+=(.*)$", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE)[1])


@pytest.fixture(scope="module")
def generated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("newer")
    installed = configured("GLVET_REGISTRY_DIR")
    shutil.copy(installed / "glx.xml", folder)
    text = re.sub(r"\bTextureUnit\b", "RenamedUnit", (installed / "gl.xml").read_text(encoding="utf-8"))
    for end, addition in ADDITIONS.items():
        assert end in text
        text = text.replace(end, addition + end, 1)
    (folder / "gl.xml").write_text(text, encoding="utf-8")
    scripts = [(path.parent, script) for path in SOURCE.glob("[ast]*/**/CMakeLists.txt")
               for script in re.findall(r"^glvet_generate\((\S+)\.py", path.read_text(), re.MULTILINE)]
    for home, script in scripts:
        result = run(sys.executable, "-B", "-m", script.replace("/", "."), "--registry", folder,
                     "--egl", configured("GLVET_EGL_DIR"), "--output", folder / "generated",
                     cwd=home, env={"PYTHONPATH": str(SOURCE / "api")})
        assert result.returncode == 0, result.stderr
    return folder / "generated"


def test_what_is_generated_compiles(generated):
    user_of_a_renamed_group = Path("unit.c")
    user_of_a_renamed_group.write_text('#include "api/enums.h"\nint group = GROUP_TextureUnit;\n')
    result = run(configured("CMAKE_C_COMPILER"), "-fsyntax-only", "-Werror", "-D_GNU_SOURCE", "-I", generated.parent,
                 "-I", SOURCE, user_of_a_renamed_group, *generated.glob("*.c"))
    assert result.returncode == 0, result.stderr


def test_a_new_type_is_passed_as_its_definition_says(generated):
    assert ("typedef uintptr_t (*Signature_glMakeWidgetNEW)(uint32_t, uint32_t, uint32_t, float, uintptr_t);"
            in (generated / "signatures.h").read_text())


def test_a_new_extension_function_is_unknown(generated):
    assert "[FN_glMakeWidgetNEW] = {.effect = EFFECT_UNKNOWN," in (generated / "semantics_table.c").read_text()


def test_a_new_core_function_must_be_classified(generated):
    shutil.copy(generated.parent / "glx.xml", ".")
    feature = '<feature api="gl" number="4.7"><require><command name="glMakeWidgetNEW"/></require></feature>'
    text = (generated.parent / "gl.xml").read_text(encoding="utf-8")
    Path("gl.xml").write_text(text.replace("</registry>", feature + "</registry>"), encoding="utf-8")
    result = run(sys.executable, "-B", "-m", "generator.semantics", "--registry", Path.cwd(),
                 "--egl", configured("GLVET_EGL_DIR"), "--output", Path.cwd(), cwd=SOURCE / "api")
    assert result.returncode == 1
    assert "glMakeWidgetNEW is in core GL or ES, and needs a row" in result.stderr
