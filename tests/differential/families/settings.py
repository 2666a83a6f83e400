"""Rasterisation, the fragment tests, blending, clears and hints."""

from calls import GL, MESA, WEBGL, Departure
from families.any_arguments import call_any, members

CALLS = 6000
WEBGL_CALLS = 3000
CONTEXTS = MESA + WEBGL
SKIP_DRAWING = True

PLAIN = """CullFace FrontFace PolygonMode ShadeModel ProvokingVertex ClipControl LineWidth LineWidthx PointSize
    PointSizex SampleMaski Viewport Scissor ViewportIndexedf ViewportIndexedfv ScissorIndexed ScissorIndexedv
    DepthRangeIndexed AlphaFunc AlphaFuncx DepthFunc StencilFunc StencilFuncSeparate StencilOp StencilOpSeparate
    StencilMaskSeparate BlendFunc BlendFunci BlendFuncSeparate BlendFuncSeparatei ColorMaski LogicOp Hint"""
POINT_NAMES = [GL.POINT_SIZE_MIN, GL.POINT_SIZE_MAX, GL.POINT_FADE_THRESHOLD_SIZE, GL.POINT_DISTANCE_ATTENUATION]
EQUATIONS = [*members("BlendEquationModeEXT"), GL.MULTIPLY, GL.HSL_HUE]
BITS = [GL.COLOR_BUFFER_BIT, GL.DEPTH_BUFFER_BIT | GL.STENCIL_BUFFER_BIT, GL.ACCUM_BUFFER_BIT, 0, 1, GL.DEPTH_TEST]


def generate(gl):
    for _ in range(12):
        call_any(gl, PLAIN)
    call_any(gl, "ViewportArrayv ScissorArrayv DepthRangeArrayv", count=lambda: gl.random.choice([0, 1, 2, 16, -1]))
    call_any(gl, "BlendEquation BlendEquationi BlendEquationSeparate BlendEquationSeparatei", mode=EQUATIONS,
             modeRGB=EQUATIONS, modeAlpha=EQUATIONS)
    call_any(gl, "ClampColor", target=[GL.CLAMP_READ_COLOR, GL.CLAMP_VERTEX_COLOR], clamp=[0, 1, GL.FIXED_ONLY])
    call_any(gl, "PointParameterf PointParameteri PointParameterfv PointParameterx PointParameterxv", pname=POINT_NAMES)
    call_any(gl, "PointParameteri", pname=lambda: GL.POINT_SPRITE_COORD_ORIGIN, param=[GL.LOWER_LEFT, GL.UPPER_LEFT])
    call_any(gl, "ClearBufferfv ClearBufferiv ClearBufferuiv ClearBufferfi",
             buffer=[GL.COLOR, GL.DEPTH, GL.STENCIL, GL.DEPTH_STENCIL])
    gl.Clear(gl.random.choice(BITS))


DEPARTURES = [
    Departure("Mesa takes a negative count of viewports", "GL 4.6 compatibility §13.8.1, §14.9.2",
              lambda d: d.args.get("count", 0) < 0 and not d.error),
    Departure("Mesa takes the removed point parameters, and three values from a function for one",
              "GL 4.6 core §14.4; ES 1.1 §3.3",
              lambda d: d.fn.startswith("glPointParameter") and d.rules == ["raster-enum"]
              and d.context in ("core", "es1") and d.args["pname"] in POINT_NAMES),
    Departure("Mesa's ES 1 takes a colour as its own factor", "ES 1.1 §4.1.7",
              lambda d: d.context == "es1" and d.rules == ["blend-enum"] and "_COLOR as" in d.messages[0]),
]
