"""Each mistake in mistakes/ and reported/ gets its finding, live and offline, and its repaired twin gets none."""

import re

import pytest

from harness import PROGRAMS, first_lines, glvet, rule_ids

pytestmark = pytest.mark.usefixtures("display")

# Mesa's ES 2 contexts are ES 3 contexts, so the limits of ES 2 need its target.
TARGETS = {"fixed": "auto", "core": "auto", "es2": "gles2.0", "es3": "auto"}

# For each scene: its rules, and a pattern that the findings must hold.
COMMON = {
    "default filter": ("incomplete-mipmaps", r"the default min filter.*level 0 was defined as 64x64 at call \d"),
    "filter set before binding": ("incomplete-mipmaps", "glRectf in display list 1"),
    "default filter of texture 0": ("incomplete-mipmaps", "texture 0 on unit 0"),
    "last level missing": ("incomplete-mipmaps", "level 3 is not defined"),
    "resized after mipmaps": ("incomplete-mipmaps", r"must be 64x64.*level 1 was defined as 32x32 at call \d"),
    "sampler object wants mipmaps": ("incomplete-mipmaps", '"wall".*sampler 1'),
    "second unit": ("incomplete-mipmaps", r"uniform detail was set to unit 3 at call \d"),
    "second texture never loaded": ("incomplete-base-level", "on unit 1 .* no level is defined"),
    "sampler left at unit 0": ("incomplete-base-level", "set uniform image to 1"),
    "cube face missing": ("incomplete-cube", "face -Z is not defined"),
    "cube face smaller": ("incomplete-cube", "face -Z is 16x16, but must be 32x32"),
    "integer filter": ("incomplete-filter", 'GL_TEXTURE_MAG_FILTER is GL_LINEAR.*GL_R32UI.*"wall"'),
    "depth filter": ("incomplete-filter", "without a GL_TEXTURE_COMPARE_MODE"),
    "repeating npot": ("incomplete-npot", "100x100.*GL_TEXTURE_WRAP_T"),
    "deleted while bound": ("draw-deleted-texture", r"deleted at call \d"),
    "deleted before an immediate draw": ("draw-deleted-texture", r'"wall".*deleted at call \d'),
    "deleted and bound again": ("bind-deleted-texture draw-deleted-texture", r"deleted at call \d"),
    "deleted and filled again": ("bind-deleted-texture", r"deleted at call \d"),
    "deleted name in a core context": ("texture-name draw-deleted-texture", r'"wall".*deleted at call \d'),
    "deleted and attached": ("attachment-object", r"deleted at call \d"),
    "upload before binding": ("image-default-texture", "unit 0"),
    "upload on another unit": ("image-default-texture", "unit 1"),
    "copy after unbinding": ("image-default-texture", "32x32"),
    "target still bound": ("draw-feedback", r"attached at call \d"),
    "copy into its source": ("copy-feedback", r"attached at call \d"),
    "read one past the edge": ("read-outside", "the window.*160x160"),
    "small framebuffer left bound": ("read-outside", r"framebuffer 1.*16x16.*bound for reading at call \d"),
    "blit with the window's size": ("read-outside", 'framebuffer 1 "scene", which is 16x16'),
    "loader thread": ("no-context", "current on another thread"),
    "cleanup after the context": ("no-context", r"released its context at call \d"),
    "misspelled shader": ("shader-compile program-link", "`tnit' undeclared"),
    "undefined function": ("program-link", "`shade'"),
    "video frames": ("image-respecified", "glTexSubImage2D"),
    "copied frames": ("image-respecified", "glCopyTexSubImage2D"),
    "double-buffered video": ("image-respecified", "glTexSubImage2D"),
    "screenshot after swap": ("read-after-swap", r"swapped at call \d"),
    "only depth cleared after swap": ("read-after-swap", r"swapped at call \d"),
    "tight rows on the heap": ("transfer-overrun", r"17158 bytes.*GL_UNPACK_ALIGNMENT, 1"),
    "unpadded rgb rows": ("transfer-overrun", "GL_UNPACK_ALIGNMENT, 1"),
    "leftover row length": ("transfer-overrun", r"GL_UNPACK_ROW_LENGTH was set to 64 at call \d"),
    "rgb passed as rgba": ("transfer-overrun", "1024 bytes"),
    "count of floats": ("vertex-buffer-overrun", r"element 5.*given 24 bytes at call \d"),
    "indices count from one": ("vertex-buffer-overrun", "element 3"),
    "wrong index type": ("index-buffer-overrun", "need 12 bytes"),
    "too many instances": ("vertex-buffer-overrun", 'element 3 of attribute 0.*"mesh"'),
    "normals too short": ("vertex-buffer-overrun", "GL_NORMAL_ARRAY"),
    "fixed arrays under a shader": ("vertex-buffer-overrun", "GL_VERTEX_ARRAY"),
    "screenshot on the heap": ("transfer-overrun", "heap block.*GL_PACK_ALIGNMENT, 1"),
    "screenshot to a guard page": ("transfer-overrun", "ends after 50700.*GL_PACK_ALIGNMENT, 1"),
    "upload to a guard page": ("transfer-overrun", "ends after 16900.*GL_UNPACK_ALIGNMENT, 1"),
}

REPORTED = {
    "commands from compute": ("barrier-missing", r"glDispatchCompute at call \d.*GL_COMMAND_BARRIER_BIT"),
    "indices from compute": ("barrier-missing", "for the indices.*GL_ELEMENT_ARRAY_BARRIER_BIT"),
    "stored image sampled": ("barrier-missing", '"wall".*GL_TEXTURE_FETCH_BARRIER_BIT'),
    "stored image read back": ("barrier-missing", "glReadPixels.*GL_FRAMEBUFFER_BARRIER_BIT"),
    "storage copied": ("barrier-missing", "glCopyBufferSubData.*GL_BUFFER_UPDATE_BARRIER_BIT"),
    "fence for another thread": ("fence-not-flushed", r"made the fence at call \d"),
    "flush from buffer start": ("mapping-not-flushed", "24 bytes at offset 64"),
    "canvas shown before drawn": ("image-never-written", "level 0 of texture 1 is sampled"),
    "depth discarded between passes": ("image-invalidated", "depth test"),
    "fence leak": ("object-leak", "glFenceSync.*fence_frame"),
    "vertex array leak": ("object-leak", "glGenVertexArrays.*draw_overlay"),
    "linked again": ("shader-rebuilt", "glLinkProgram"),
    "size never set": ("viewport-empty", "0x0"),
    "divisor left over": ("divisor-on-all", r"call \d+.*\n.*call \d"),
    "attribute bound late": ("link-needed attribute-not-enabled", "`position` location 1 after"),
    "outputs bound late": ("link-needed", "glBindFragDataLocation"),
    "bone indices": ("attribute-type", "uvec4 bones.*glVertexAttribIPointer"),
    "shadow of colors": ("sampler-compare-mode", "GL_R32F, which has no depth"),
    "depth read while compared": ("sampler-compare-mode", "no shadow sampler.*sampler 1"),
    "integers from normalized": ("sampler-type", "usampler2D ids.*GL_R8"),
    "image bound as colors": ("image-unit-type", "uimage2D words.*GL_RGBA8"),
    "ids cleared with colors": ("clear-type", "draw buffer 1 is GL_R32UI"),
    "floats into integers": ("output-type", "vec4 color.*GL_RGB10_A2UI"),
    "second output missing": ("output-missing", "draw buffer 1"),
    "block without padding": ("block-unpadded", "`Light`.*32.*28"),
    "block binding not set": ("block-no-buffer", "`Light` uses binding 0"),
    "location of another program": ("location-other-program", "`albedo`.*`noise`"),
    "stencil mask left over": ("clear-masked", "glStencilMask"),
    "color mask left over": ("clear-masked", "glColorMask"),
    "aspect of nothing": ("not-a-number", "`projection`"),
    "vertex array deleted as buffer": ("buffer-name", r"buffer 2 was deleted at call \d"),
    "array of freed memory": ("attribute-pointer", "cannot be read"),
    "array left enabled": ("attribute-pointer", r"GL_NORMAL_ARRAY.*deleted at call \d"),
}

TABLES = {"common_mistakes": COMMON, "reported_mistakes": REPORTED}
# The last scene of each context, which may crash the driver.
LAST = re.compile("guard page|screenshot on the heap|array left enabled|array of freed|deleted as buffer|stencil mask")


def run_scenes(program, context, state, enabled):
    # A verdict on the source of a shader or a program may come in a later scene.
    options = ["--repeat", "--target", TARGETS[context], "--enable", enabled, "--disable",
               "shader-language,link-invalid"]
    live = glvet("run", *options, "--trace", "trace.jsonl", "--", PROGRAMS / program, context, state,
                 env={"LP_NUM_THREADS": "0"})
    offline = glvet("check", *options, "trace.jsonl")
    assert first_lines(offline.stdout + offline.stderr) == first_lines(live.stderr)
    return live


@pytest.mark.parametrize("context", TARGETS)
@pytest.mark.parametrize("program", TABLES)
def test_each_mistake_is_explained(program, context):
    said = run_scenes(program, context, "broken", "block-unpadded").stderr
    scenes = dict(part.split("\n", 1) for part in said.split("scene: ")[1:])
    assert {name: set(rule_ids(output)) for name, output in scenes.items()} == {
        name: set(TABLES[program][name][0].split()) for name in scenes}
    for name, output in scenes.items():
        assert re.search(TABLES[program][name][1], output, re.DOTALL), output
    assert LAST.search(list(scenes)[-1])


@pytest.mark.parametrize("context", TARGETS)
@pytest.mark.parametrize("program, enabled", [("common_mistakes", "block-unpadded"), ("reported_mistakes", "*")])
def test_the_repaired_twins_are_silent(program, enabled, context):
    result = run_scenes(program, context, "repaired", enabled)
    assert (result.returncode, first_lines(result.stderr)) == (0, [])
