"""Each function of GL 4.6 compatibility, ES 1.1 and ES 3.2 that can raise an error has a rule."""

import re

import harness
from registry import REGISTRY
from generator.semantics import name_pattern

# By the specifications, these raise nothing but what any call can: being misplaced, missing or out of memory.
NO_ERRORS = """
    {Vertex,Color,SecondaryColor,Normal,TexCoord,MultiTexCoord,FogCoord,Index,EdgeFlag,EvalCoord,EvalPoint}#
    ArrayElement {Raster,Window}Pos# Clear{Accum,Color,Depth,Index,Stencil}# {Color,Depth,Index,Stencil}Mask
    DepthRange# BlendColor
    PolygonOffset{,x,Clamp} SampleCoverage# MinSampleShading LineStipple PixelZoom PrimitiveBoundingBox
    PrimitiveRestartIndex ListBase InitNames PassThrough Flush {Blend,Texture}Barrier GetError
    GetGraphicsResetStatus DebugMessageCallback CreateProgram ReleaseShaderCompiler
    Is{Buffer,Framebuffer,List,Program,ProgramPipeline,Query,Renderbuffer,Sampler,Shader,Sync,Texture}
    Is{TransformFeedback,VertexArray}"""

LEFT_TO_THE_DRIVER = {
    "Getn{ColorTable,ConvolutionFilter,SeparableFilter,Histogram,Minmax}":
        "they read the imaging subset, which is optional (GL 4.6 compatibility §8.4.2) and has no rules",
}


def matching(patterns, names):
    return {name for name in names if re.fullmatch("gl" + name_pattern("|".join(patterns.split())), name)}


def functions_without_rules():
    page = harness.glvet("rules", "--markdown").stdout
    checked = set(re.findall(r"gl\w+", page.split("not listed.\n\n")[1]))
    return {function.name for function in REGISTRY.functions if REGISTRY.canonical(function).name not in checked
            and (function.availability.gl or function.availability.gles1 or function.availability.gles2)}


def test_each_function_that_can_fail_has_a_rule():
    unchecked = functions_without_rules()
    assert sorted(unchecked - matching(" ".join([NO_ERRORS, *LEFT_TO_THE_DRIVER]), unchecked)) == []


def test_each_exception_is_needed():
    unchecked = functions_without_rules()
    assert [each for each in [*NO_ERRORS.split(), *LEFT_TO_THE_DRIVER] if not matching(each, unchecked)] == []
