"""Which parameters name GL objects."""

import re

from .model import Function, Parameter

# Where the registry's `class` attribute is missing or wrong: patterns for a function's name (without "gl")
# and for a parameter's, and the kind. The first row that matches holds.
_CORRECTIONS = [
    (r".*ObjectBuffer.*ATI|.*ArrayObjectATI|ExtGet.*QCOM", r".*", "NONE"),
    (r"(Bind|Is)Program(ARB|NV)|(Gen|Delete)Programs(ARB|NV)|(Get)?NamedProgram.*EXT", r"programs?|id",
     "ASSEMBLY_PROGRAM"),
    (r"(Load|Execute)ProgramNV|GetProgram(iv|String)NV|.*ProgramNamedParameter.*NV", r"id",
     "ASSEMBLY_PROGRAM"),
    (r"AreProgramsResidentNV|RequestResidentProgramsNV", r"programs", "ASSEMBLY_PROGRAM"),
    (r"CreateShaderObjectARB", r"result", "SHADER"),
    (r"CreateProgramObjectARB", r"result", "PROGRAM"),
    (r"AttachObjectARB|GetShaderSourceARB|GetAttachedObjectsARB", r"obj", "SHADER"),
    (r".*ARB", r"shaderObj|attachedObj", "SHADER"),
    (r".*ARB", r"programObj|containerObj|obj", "PROGRAM"),
    (r"CallList|NewList|ListBase|(Get)?ListParameter.*SGIX", r"list|base", "DISPLAY_LIST"),
    (r"BeginConditionalRender.*|.*OcclusionQuer.*NV|MulticastGetQueryObject.*", r"ids?", "QUERY"),
    (r"(Gen|Bind|Delete)FragmentShaders?ATI", r"id", "FRAGMENT_SHADER_ATI"),
    (r"GenFragmentShadersATI", r"result", "FRAGMENT_SHADER_ATI"),
    (r".*Fence.*(NV|APPLE)", r"fences?", "FENCE"),
    (r".*(EXT|NV)", r"memory|memoryObjects?", "MEMORY"),
    (r".*Semaphore.*(EXT|NV)", r"semaphores?", "SEMAPHORE"),
    (r".*PerfMonitor.*AMD", r"monitors?", "PERFORMANCE_MONITOR"),
    (r"Get(Image|Texture|TextureSampler)Handle.*", r"result", "TEXTURE_HANDLE"),
    (r".*Handle.*Resident.*|.*UniformHandle.*", r"handle|values?", "TEXTURE_HANDLE"),
    (r"(Get)?ObjectPtrLabel.*", r"ptr", "SYNC"),
    (r"CopyTextureLevelsAPPLE", r"(source|destination)Texture", "TEXTURE"),
]
_RULES = [(re.compile(f"gl(?:{function})"), re.compile(parameter), kind)
          for function, parameter, kind in _CORRECTIONS]

# The registry's classes that `ObjectKind` has. A name of any other class is a plain number.
_CLASSES = {
    "buffer", "display list", "framebuffer", "program", "program pipeline", "query", "renderbuffer", "sampler",
    "shader", "sync", "texture", "transform feedback", "vertex array",
}


def object_kind(function: Function, parameter: Parameter) -> str:
    """The member of `ObjectKind` (api/objects.h) for a parameter or result, without its prefix."""
    if function.api != "GL" or parameter.type not in ("UINT32", "UINT64", "HANDLE", "VOID"):
        return "NONE"
    for functions, parameters, kind in _RULES:
        if parameters.fullmatch(parameter.name) and functions.fullmatch(function.name):
            return kind
    return parameter.object_class.upper().replace(" ", "_") if parameter.object_class in _CLASSES else "NONE"
