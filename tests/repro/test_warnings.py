"""Findings that need more than GL's state: other threads and earlier draws."""

from pathlib import Path

import harness
from reproducing import CONTEXT, CURRENT, Reproducer, call, write_trace

SWAP = call("glXSwapBuffers", dpy=1, drawable=5)
CLEAR = call("glClear", mask="GL_COLOR_BUFFER_BIT")
BIND = call("glBindTexture", target="GL_TEXTURE_2D", texture=1)
IMAGE = call("glTexImage2D", target="GL_TEXTURE_2D", level=0, internalformat="GL_RGBA", width=1, height=1, border=0,
             format="GL_RGBA", type="GL_UNSIGNED_BYTE", pixels=[1, 2, 3, 4])
NEAREST = call("glTexParameteri", target="GL_TEXTURE_2D", pname="GL_TEXTURE_MIN_FILTER", param="GL_NEAREST")
TEXTURING = call("glEnable", cap="GL_TEXTURE_2D")
COVER = call("glRectf", x1=-1, y1=-1, x2=1, y2=1)


def test_change_that_another_thread_has_not_flushed():
    write_trace(BIND, NEAREST, IMAGE, call("glFinish"), {"fact": "thread", "id": 2}, {**CONTEXT, "id": 2},
                {"fact": "current", "context": 2}, BIND, IMAGE, {"fact": "thread", "id": 1}, CURRENT, BIND, TEXTURING,
                COVER)
    assert Reproducer("t.jsonl", 9).rules() == ["shared-not-flushed"]


def test_call_with_no_finding_has_what_earlier_frames_drew():
    copy = call("glCopyTexImage2D", target="GL_TEXTURE_2D", level=0, internalformat="GL_RGB", x=0, y=0, width=8,
                height=8, border=0)
    write_trace(CLEAR, call("glColor3f", red=0, green=1, blue=1), COVER, BIND, NEAREST, copy, SWAP,
                *[CLEAR, COVER, SWAP] * 20, call("glColor3f", red=1, green=1, blue=0), TEXTURING, COVER)
    reproducer = Reproducer("t.jsonl", 70)
    look = ("GLubyte p[4];\nglReadPixels(8, 8, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, p);\n"
            'printf("%d %d %d\\n", p[0], p[1], p[2]);\n    return 0;')
    Path("looks.c").write_text(reproducer.source.replace("    return 0;", look))
    harness.run("gcc", "looks.c", "-lEGL", "-lGL", check=True)
    assert harness.run("./a.out").stdout.splitlines()[-1] == "0 255 0"
    assert reproducer.calls < 15
