"""glEnable and the queries of state, with every enum of GL and ES."""

import re

from calls import GL, MEMORY, MESA, WEBGL, Departure, enum_name
from families.any_arguments import ANY_ENUM, call_any, members

CALLS = 4 * len(ANY_ENUM)
CONTEXTS = MESA + WEBGL
SKIP_DRAWING = True

INDEXED = [GL.BLEND, GL.SCISSOR_TEST, GL.VIEWPORT, GL.COLOR_WRITEMASK, GL.BLEND_SRC_RGB, GL.UNIFORM_BUFFER_START,
           GL.TRANSFORM_FEEDBACK_BUFFER_BINDING, GL.SHADER_STORAGE_BUFFER_SIZE, GL.ATOMIC_COUNTER_BUFFER_BINDING,
           GL.VERTEX_BINDING_STRIDE, GL.IMAGE_BINDING_NAME, GL.SAMPLE_MASK_VALUE, GL.MAX_COMPUTE_WORK_GROUP_SIZE,
           GL.TEXTURE_BINDING_2D]


def generate(gl):
    for value in gl.random.sample(ANY_ENUM, len(ANY_ENUM)):
        gl.GetIntegerv(value, MEMORY)
        gl.IsEnabled(value)
        gl.Disable(value)
        call_any(gl, "GetIntegeri_v GetBooleani_v GetInteger64i_v Disablei IsEnabledi", target=INDEXED)
        if gl.random.random() < 0.05:
            call_any(gl, "GetString GetStringi", name=members("StringName"), index=lambda: 0)
            call_any(gl, "GetStringi", name=lambda: GL.EXTENSIONS, index=lambda: gl.random.choice([5, 1000]))


def asks_for(verdict, contexts, names):
    return verdict.context in contexts and re.fullmatch(f"GL_({names})", enum_name(next(iter(verdict.args.values()))))


DEPARTURES = [
    Departure("Mesa switches more than is a capability", "GL 4.6 core §23; ES 1.1 §2.8, §3.7.13",
              lambda d: not d.error and d.fn in ("glDisable", "glIsEnabled")
              and (asks_for(d, ["es1"], r"\w+_ARRAY|TEXTURE_3D") or asks_for(d, MESA, "SAMPLE_COVERAGE_INVERT"))),
    Departure("Mesa withholds state that its version or its extensions have",
              "ARB_uniform_buffer_object; EXT_clip_cull_distance; EXT_depth_clamp; EXT_disjoint_timer_query",
              lambda d: not d.rules and d.fn == "glGetIntegerv" and (
                  asks_for(d, ["legacy"], r"\w+_GEOMETRY_\w+")
                  or asks_for(d, ["es2", "es3"], r"\w*(CLIP|CULL)_\w+|DEPTH_CLAMP|TIMESTAMP|PROGRAM_PIPELINE_\w+"))),
    Departure("WebGL has one function for numbers and strings, and gives counts as the lengths of arrays",
              "WebGL 1.0 §5.14.3, §5.14.14; WebGL 2.0 §3.7.2",
              lambda d: asks_for(d, WEBGL, r"VENDOR|RENDERER|\w*VERSION|NUM_\w+|EXTENSIONS")),
]
