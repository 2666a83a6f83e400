"""Faults are planted in traces of real programs with jq. Given no call, why leads with the cause and the edit."""

import pytest

from harness import GLVET, calls, run
from playing import TRACE, play
from stage import answer

PROGRAMS = {
    "glxgears": ["glxgears", "-geometry", "160x160"],
    "es2gears": ["es2gears_x11"],
    "glmark2": ["glmark2", "--size", "160x120", "-b", "shading:duration=600"],
}
LAST_FRAME = 3
# Each filter marks the calls that it adds or edits. The numbers are then made anew.
PROLOGUE = """
    def call(fn; args): {fn: fn, args: args, planted: true};
    def after_clear(calls): ., (select(.fn == "glClear") | calls);
    def edit(condition; change): if condition then change | .planted = true else . end;
    def numbered(lines): foreach lines as $line (0; if $line.fn then . + 1 else . end;
                                                 if $line.fn then $line + {n: .} else $line end);
"""
FAULTS = {
    "culled": 'after_clear(call("glFrontFace"; {mode: "GL_CW"}))',
    "scissor": """after_clear(call("glEnable"; {cap: "GL_SCISSOR_TEST"}),
                              call("glScissor"; {x: 0, y: 0, width: 0, height: 0}))""",
    "masked": 'after_clear(call("glColorMask"; {red: false, green: false, blue: false, alpha: false}))',
    "depth": 'edit(.fn == "glClear"; .args.mask = "GL_COLOR_BUFFER_BIT")',
    "clipped": """edit(.fn == "glFrustum"; .args.zFar = .args.zNear + 0.01)
                  | edit(.fn == "glUniformMatrix4fv"; .args.value[12] += 1000)""",
}


@pytest.mark.parametrize("program", PROGRAMS)
def test_planted_faults(program, display):
    play(GLVET, "run", "--trace", TRACE, "--", *PROGRAMS[program], frames=LAST_FRAME + 1)
    cut = f"""zstdcat {TRACE} | awk '{{print}} /"fn":"(glX|egl)SwapBuffers/ && n++ == {LAST_FRAME} {{exit}}'
              echo '{{"end":true}}'"""
    run("sh", "-c", f"({cut}) > sound.jsonl")
    sound = answer("sound.jsonl")
    assert (sound["cause"], sound["frame"]) == ("visible", LAST_FRAME)
    leads = {}
    for cause, fault in FAULTS.items():
        run("sh", "-c", 'jq -cn "$1" sound.jsonl > planted.jsonl', "sh", f"{PROLOGUE} numbered(inputs | {fault})",
            check=True)
        planted = {call["n"] for call in calls("planted.jsonl") if "planted" in call}
        lead = answer("planted.jsonl")
        leads[cause] = lead["cause"], not planted.isdisjoint(lead["calls"])
    assert leads == {cause: (cause, True) for cause in FAULTS}
