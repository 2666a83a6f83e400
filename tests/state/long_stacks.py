"""After attribute stacks and display lists, `glvet state` still lists what the real driver has."""

import random

from comparison import LOOK, POOL, compare
from on_driver import NEW_CONTEXT

GROUPS = [f"GL_{group}_BIT" for group in (
    "CURRENT POINT LINE POLYGON PIXEL_MODE LIGHTING FOG DEPTH_BUFFER ACCUM_BUFFER STENCIL_BUFFER VIEWPORT TRANSFORM "
    "ENABLE COLOR_BUFFER HINT EVAL LIST TEXTURE SCISSOR MULTISAMPLE").split()]
# Mesa's glPopAttrib misses current values and materials that nothing has read yet.
SETTLE = "glGetMaterialfv(GL_FRONT, GL_AMBIENT, [0, 0, 0, 0])"


def test_each_attribute_group_restores_what_the_driver_does():
    server = [(f"glPushAttrib({group})", "glPopAttrib()") for group in GROUPS]
    client = [(f"glPushClientAttrib(GL_CLIENT_{group}_BIT)", "glPopClientAttrib()")
              for group in ("PIXEL_STORE", "VERTEX_ARRAY")]
    lines = [line for push, pop in server + client for line in [NEW_CONTEXT, push, *POOL, SETTLE, pop, LOOK]]
    assert len(compare(lines)) == len(GROUPS) + 2


def test_random_calls_through_lists_and_attribute_stacks():
    """Mesa loses track of nested pushes with different masks, and of glColorMaski as it compiles a list."""
    choose = random.Random(1)
    listed = [line for line in POOL if "glColorMaski" not in line]
    lines = []
    for _ in range(12):
        lines += [f"glNewList({choose.randint(1, 3)}, {choose.choice(['GL_COMPILE', 'GL_COMPILE_AND_EXECUTE'])})",
                  *choose.sample(listed, 10), "glEndList()", f"glPushAttrib({'|'.join(choose.sample(GROUPS, 8))})",
                  *choose.sample(POOL, 15), f"glCallList({choose.randint(1, 3)})", SETTLE, "glPopAttrib()", LOOK]
    assert len(compare(lines)) == 12
