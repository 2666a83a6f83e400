"""A scene for each cause. Each gives its draw and the calls at fault, and is named for the cause."""

from stage import IDENTITY, TILE, TRIANGLE

NAN = "NaN"
# The tests that a cause may blame.
TESTS = {"culled": "CULL_FACE", "scissor": "SCISSOR_TEST", "stencil": "STENCIL_TEST", "depth": "DEPTH_TEST",
         "blend": "BLEND", "fragment-discard": "ALPHA_TEST"}
SCENES = []


def scene(cause, also=(), but=()):
    def add(function):
        SCENES.append((function, cause, list(also), but))
        return function
    return add


def after(stage, *culprits):
    return stage.draw(), culprits


@scene("visible")
def plain(stage):
    return after(stage)


@scene("visible")
def under_a_veil(stage):
    draw = stage.draw()
    stage.color(0, 0, 1, 0.5)
    stage.draw()
    return draw, []


@scene("visible")
def around_a_smaller_one(stage):
    draw = stage.draw()
    stage.color(0, 0, 1)
    stage.draw([(x * 0.7, y * 0.7, z) for x, y, z in TRIANGLE])
    return draw, []


@scene("refused", but=["list"])
def bad_mode(stage):
    return stage.draw(mode=0x1234, error="GL_INVALID_ENUM"), []


@scene("empty")
def two_vertices(stage):
    return stage.draw(TRIANGLE[:2]), []


@scene("discarded", but=["es1"])
def rasterizer_discard(stage):
    found = after(stage, stage.glEnable(cap="GL_RASTERIZER_DISCARD"))
    stage.glDisable(cap="GL_RASTERIZER_DISCARD")
    return found


@scene("degenerate")
def in_a_line(stage):
    return stage.draw([(-0.5, -0.5, 0), (0, 0, 0), (0.5, 0.5, 0)]), []


@scene("degenerate")
def zero_matrix(stage):
    return after(stage, stage.matrix([0] * 15 + [1]))


@scene("degenerate")
def not_numbers(stage):
    return after(stage, stage.matrix([NAN, *IDENTITY[1:]]))


@scene("clipped")
def beside(stage):
    return after(stage, stage.move(x=5))


@scene("clipped")
def too_far(stage):
    return after(stage, stage.move(z=2))


@scene("clipped", but=["es1", "es2", "core"])
def clip_plane(stage):
    found = after(stage, stage.glClipPlane(plane="GL_CLIP_PLANE1", equation=[0, 0, 0, -1]),
                  stage.glEnable(cap="GL_CLIP_PLANE1"))
    stage.glDisable(cap="GL_CLIP_PLANE1")
    return found


@scene("viewport")
def empty_viewport(stage):
    stage.glDisable(cap="GL_SCISSOR_TEST")
    stage.glDisable(cap="GL_DEPTH_TEST")
    return after(stage, stage.glViewport(x=0, y=0, width=0, height=0))


@scene("viewport")
def viewport_outside(stage):
    stage.glDisable(cap="GL_SCISSOR_TEST")
    return after(stage, stage.glViewport(x=500, y=0, width=TILE, height=TILE))


@scene("culled")
def wrong_winding(stage):
    return after(stage, stage.glFrontFace(mode="GL_CW"), stage.enables["CULL_FACE"])


@scene("scissor")
def empty_scissor(stage):
    return after(stage, stage.glScissor(x=0, y=0, width=0, height=0), stage.enables["SCISSOR_TEST"])


@scene("fragment-discard")
def discard(stage):
    return after(stage, stage.color(1, 1, 1, -1) if stage.shaded else stage.glAlphaFunc(func="GL_LESS", ref=0.5))


@scene("stencil")
def stencil_that_its_own_failure_would_open(stage):
    stage.glStencilOp(fail="GL_INCR", zfail="GL_KEEP", zpass="GL_KEEP")
    return after(stage, stage.glStencilFunc(func="GL_EQUAL", ref=1, mask=255))


@scene("depth")
def wrong_depth_function(stage):
    return after(stage, stage.glDepthFunc(func="GL_GREATER"))


@scene("depth")
def hidden(stage):
    stage.draw()
    stage.color(0, 1, 0)
    stage.move(z=0.5)
    return after(stage, stage.enables["DEPTH_TEST"])


@scene("masked")
def closed_mask(stage):
    return after(stage, stage.mask(False))


@scene("masked")
def red_masked(stage):
    stage.color(1, 0, 0)
    return after(stage, stage.mask(False, True))


@scene("blend")
def transparent(stage):
    return after(stage, stage.color(1, 1, 1, 0), stage.enables["BLEND"])


@scene("same-color")
def black_on_black(stage):
    return after(stage, stage.color(0, 0, 0))


@scene("overwritten")
def covered(stage):
    draw = stage.draw()
    stage.color(0, 0, 1)
    return draw, [stage.draw()]


@scene("overwritten")
def cleared(stage):
    return stage.draw(), [stage.wipe()]


@scene("not-shown")
def into_a_texture(stage):
    found = after(stage, stage.render_target(5))
    stage.bind(0)
    return found


@scene("culled", also=["depth"])
def culled_and_behind(stage):
    return after(stage, stage.glFrontFace(mode="GL_CW"), stage.glDepthFunc(func="GL_NEVER"))


@scene("fragment-discard", also=["stencil", "masked"])
def three_faults(stage):
    faults = stage.glStencilFunc(func="GL_NEVER", ref=0, mask=255), stage.mask(False)
    draw, more = discard(stage)
    return draw, [*faults, *more]


def play_all(stage):
    """For each draw: its scene's name, its causes, the calls that must be blamed and those that must not."""
    expected = {}
    for function, cause, also, but in SCENES:
        if stage.style not in but:
            stage.next_tile()
            draw, culprits = function(stage)
            guilty = {TESTS.get(each) for each in (cause, *also)}
            innocent = {call for test, call in stage.enables.items() if test not in guilty}
            expected[draw] = function.__name__, [cause, *also], set(culprits), innocent
    stage.swap()
    return expected


def misjudged(expected, verdicts):
    return {name: verdicts[draw] for draw, (name, causes, culprits, innocent) in expected.items()
            if [verdicts[draw]["cause"], *verdicts[draw]["also"]] != causes
            or not culprits <= set(verdicts[draw]["calls"]) or innocent & set(verdicts[draw]["calls"])}
