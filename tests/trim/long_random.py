"""Random programs, trimmed with no replay to fall back on, show the same last frame."""

import random

import pytest

from trimming import COLOR, DEPTH, T2D, Trace, data, kept_calls, pictures, trim

SWITCHES = ["GL_BLEND", "GL_DEPTH_TEST", "GL_SCISSOR_TEST", "GL_CLIP_PLANE0", T2D, T2D]
MASKS = ["GL_ENABLE_BIT", "GL_CURRENT_BIT", "GL_TRANSFORM_BIT", "GL_SCISSOR_BIT", "GL_COLOR_BUFFER_BIT"]


class Program:
    """Textures 1 and 2 are drawn into, and 3 and 4 are not. No draw samples its own target."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.gl = Trace()
        self.gl.glClear(f"{COLOR}|{DEPTH}")
        for name in 1, 2:
            self.gl.target(name)
            self.gl.blank_texture(name + 2)
        self.gl.glBlendFunc("GL_ONE_MINUS_DST_COLOR", "GL_SRC_ALPHA")
        self.gl.draw_to(0)

    def box(self):
        return [self.random.choice(values) for values in ([0, 4], [0, 4], [4, 8, 12], [4, 12])]

    def setting(self, depth=0):
        gl, pick, number = self.gl, self.random.choice, self.random.random
        pick([
            lambda: gl.glEnable(pick(SWITCHES)),
            lambda: gl.glDisable(pick(SWITCHES)),
            lambda: gl.glDisable(pick(SWITCHES)),
            lambda: gl.glScissor(*self.box()),
            lambda: gl.glColor4f(number(), number(), number(), number()),
            lambda: gl.glClearColor(number(), number(), number(), 1),
            lambda: gl.glColorMask(number() < 0.8, True, number() < 0.8, True),
            lambda: gl.glDepthMask(number() < 0.7),
            lambda: gl.glClipPlane("GL_CLIP_PLANE0", [number(), number(), 0, 0.5]),
            lambda: gl.glMatrixMode(pick(["GL_MODELVIEW", "GL_PROJECTION", "GL_TEXTURE"])),
            lambda: gl.glRotatef(30 * number(), 0, 0, 1),
            lambda: gl.glLoadIdentity(),
            lambda: gl.glBindTexture(T2D, pick([3, 4])),
            lambda: gl.glTexParameteri(T2D, "GL_TEXTURE_WRAP_S", pick(["GL_REPEAT", "GL_CLAMP_TO_EDGE"])),
            lambda: gl.glRasterPos2f(number() - 0.5, number() - 0.5),
            lambda: gl.glBitmap(4, 2, 0, 0, 1, 0, data([255] * 8)),
            lambda: gl.spot(self.random.randrange(64)),
            lambda: gl.quad(-number(), -number(), 1),
            lambda: self.pushed(depth),
        ])()

    def pushed(self, depth):
        self.gl.glPushAttrib("|".join(self.random.sample(MASKS, 2)))
        for _ in range(4 if depth < 2 else 0):
            self.setting(depth + 1)
        self.gl.glPopAttrib()

    def define_list(self):
        self.gl.glNewList(self.random.randint(1, 3), self.random.choice(["GL_COMPILE", "GL_COMPILE_AND_EXECUTE"]))
        for _ in range(4):
            self.setting()
        self.gl.glEndList()

    def upload(self):
        x, y, width, height = self.box()
        self.gl.glTexSubImage2D(T2D, 0, x, y, width, height, "GL_RGBA", "GL_UNSIGNED_BYTE",
                                data(self.random.randbytes(4) * width * height))

    def draw_between(self):
        source, target = self.random.sample([1, 2], 2)
        self.gl.draw_to(self.random.choice([0, target]))
        self.gl.paste(source)
        self.gl.glBindTexture(T2D, 3)

    def replace_texture(self):
        self.gl.glDeleteTextures(1, [4])
        self.gl.blank_texture(4)

    def frame(self):
        gl, pick = self.gl, self.random.choice
        for _ in range(12):
            pick([
                *[self.setting] * 8, self.define_list, self.upload, self.draw_between, self.replace_texture,
                lambda: gl.glCallList(pick([1, 2, 3])),
                lambda: gl.draw_to(pick([0, 0, 1, 2])),
                lambda: gl.glClear(pick([COLOR, DEPTH, f"{COLOR}|{DEPTH}"])),
                lambda: gl.glClear(f"{COLOR}|{DEPTH}"),
                lambda: gl.glCopyTexSubImage2D(T2D, 0, 0, 0, *self.box()),
            ])()
        gl.draw_to(0)
        gl.quad(0, 0, 1)
        gl.swap()


@pytest.mark.parametrize("seed", range(60))
def test_last_frame_is_the_same(seed):
    program = Program(seed)
    for _ in range(12):
        program.frame()
    if "the driver crashed" in program.gl.replay(env={"LP_NUM_THREADS": "0"}).stderr:
        pytest.skip("the driver crashes on the whole program")
    assert kept_calls(trim(program.gl.write(), 11, "--no-check")) < program.gl.calls
    assert pictures("small.jsonl")[-1] == pictures("t.jsonl")[-1]
