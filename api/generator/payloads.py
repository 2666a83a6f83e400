"""Emits the table behind api/payload.h: for each pointer, what it is and which arguments give its size.

The registry's `len` serves where it is a number or a count. It is missing from many newer functions, vague
wherever it says COMPSIZE, and now and then wrong, so the rules below come first.
"""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from . import command
from .model import Function, Parameter, Registry


@dataclass(frozen=True)
class Rule:
    """A PayloadRule (api/payload/rules.h). `operands` are names; "a|b" is whichever the function has."""

    measure: str = "FIXED"
    operands: tuple[str, ...] = ()
    factor: int = 1
    kind: str = ""  # by default an input, a string or an output, as the parameter is declared
    buffer: str = "0"  # the binding that turns the pointer into an offset


def _count(name: str, factor: int = 1, kind: str = "") -> Rule:
    return Rule("COUNT", (name,), factor, kind)


_UNKNOWN = Rule(factor=0, kind="UNKNOWN")
_OPAQUE = Rule(factor=0, kind="OPAQUE")
_PACK, _UNPACK = "GL_PIXEL_PACK_BUFFER", "GL_PIXEL_UNPACK_BUFFER"
_IMAGE = ("width|count", "height", "depth", "format", "type", "target")
_LEVEL = ("texture|texunit", "target", "level|lod", "format", "type")
_INDIRECT = ("drawcount|primcount", "stride")
_TRACKED_ARRAYS = (r"gl(Vertex|Normal|Color|SecondaryColor|FogCoord|Index|EdgeFlag|(Multi)?TexCoord|PointSize"
                   r"|VertexAttrib[IL]?)Pointer(ARB|EXT|OES)?|glInterleavedArrays")

# (functions, parameters, rule). The first row whose two patterns match decides.
_RULES: list[tuple[str, str, Rule]] = [
    # What the driver does not follow.
    (r".*", r"userParam|native_(display|window|pixmap)", _OPAQUE),
    (r"gl(Get)?ObjectPtrLabel.*", r"ptr", _OPAQUE),
    (_TRACKED_ARRAYS, r"pointer", Rule(factor=0, kind="VERTEX_ARRAY", buffer="GL_ARRAY_BUFFER")),
    (r"gl(?!Get).*Pointer.*", r"pointer|addr", replace(_UNKNOWN, buffer="GL_ARRAY_BUFFER")),
    (r"gl(Feedback|Select)Buffer.*", r"buffer", _count("size|n", kind="RETAINED_OUTPUT")),
    (r"glAsyncCopy.*|gl(Vertex|Pixel)(Array|Data)Range.*|glTextureRangeAPPLE", r".*", _UNKNOWN),

    # Images.
    (r"glCompressed.*Image.*", r"data|bits",
     Rule("COMPRESSED", ("width", "height", "depth", "imageSize", "", "target"), buffer=_UNPACK)),
    (r"glGetCompressedTextureSubImage", r"pixels",
     Rule("COMPRESSED", ("width", "height", "depth", "bufSize"), buffer=_PACK)),
    (r"glGetn?Compressed.*Image.*", r"img|pixels", Rule("TEXTURE_LEVEL", _LEVEL, buffer=_PACK)),
    (r"glGetn?(Multi)?Tex(ture)?Image.*", r"img|pixels", Rule("TEXTURE_LEVEL", _LEVEL, buffer=_PACK)),
    (r"glReadn?Pixels.*|glGetTextureSubImage", r"pixels|data", Rule("IMAGE", _IMAGE, buffer=_PACK)),
    (r"glClear.*(Data|Image).*", r"data", Rule("PIXEL", ("format", "type"))),
    (r"gl(Multi)?Tex(ture)?(Sub)?Image[123]D.*|glDrawPixels|glColor(Sub)?Table(EXT|SGI)?"
     r"|glConvolutionFilter.*", r"pixels|table|data|image", Rule("IMAGE", _IMAGE, buffer=_UNPACK)),
    (r"glSeparableFilter2D.*", r"row", Rule("IMAGE", ("width", "", "", "format", "type"), buffer=_UNPACK)),
    (r"glSeparableFilter2D.*", r"column",
     Rule("IMAGE", ("height", "", "", "format", "type"), buffer=_UNPACK)),
    (r"glBitmap.*|glPolygonStipple", r".*", Rule("BITMAP", ("width", "height"), buffer=_UNPACK)),
    (r"glGetn?PolygonStipple.*", r".*", Rule("BITMAP", buffer=_PACK)),
    (r"glPixelMap.*", r"values", Rule("COUNT", ("mapsize|size",), buffer=_UNPACK)),
    (r"glGetn?PixelMap[fu].*", r"values", Rule("PIXEL_MAP", ("map",), buffer=_PACK)),
    (r"glGetnSeparableFilter.*", r"row", Rule("BYTES", ("rowBufSize",), buffer=_PACK)),
    (r"glGetnSeparableFilter.*", r"column", Rule("BYTES", ("columnBufSize",), buffer=_PACK)),
    (r"glGetn(ColorTable|ConvolutionFilter|Histogram|Minmax).*", r".*",
     Rule("BYTES", ("bufSize",), buffer=_PACK)),

    # Draws.
    (r"gl(Multi)?DrawArraysIndirect(AMD|EXT|Count|CountARB)?", r"indirect",
     Rule("STRIDED", _INDIRECT, 16, buffer="GL_DRAW_INDIRECT_BUFFER")),
    (r"gl(Multi)?DrawElementsIndirect(AMD|EXT|Count|CountARB)?", r"indirect",
     Rule("STRIDED", _INDIRECT, 20, buffer="GL_DRAW_INDIRECT_BUFFER")),
    (r"glMulti(Mode)?DrawElements.*", r"indices",
     Rule("INDICES", ("drawcount|primcount", "type", "count"), kind="POINTERS")),
    (r"glDraw(Range)?Elements.*", r"indices",
     Rule("INDICES", ("count", "type"), buffer="GL_ELEMENT_ARRAY_BUFFER")),
    (r"glMultiModeDraw.*", r"mode", Rule("STRIDED", ("primcount", "modestride"), 4)),
    (r"glCallLists", r"lists", Rule("LIST_NAMES", ("n", "type"))),
    (r"glMap1[fd]", r"points", Rule("CONTROL_POINTS", ("target", "stride", "order"))),
    (r"glMap2[fd]", r"points", Rule("CONTROL_POINTS", ("target", "ustride", "uorder", "vstride", "vorder"))),
    (r"glGetn?Map[dfix]v.*", r"v", Rule("EVALUATOR", ("target", "query"))),

    # Strings.
    (r"gl(LabelObject|InsertEventMarker|PushGroupMarker)EXT", r".*", Rule("MARKER", ("length",))),
    (r"gl(String|Frame)MarkerGREMEDY", r"string", Rule("MARKER", ("len",), kind="STRING")),
    (r"gl(DebugMessageInsert|Object(Ptr)?Label|PushDebugGroup).*", r".*", Rule("LENGTH", ("length",))),
    (r"gl.*NamedString.*", r"name", Rule("LENGTH", ("namelen",))),
    (r"glNamedStringARB", r"string", Rule("LENGTH", ("stringlen",))),
    (r"glGetPerfQueryIdByNameINTEL", r"queryName", Rule("LENGTH", kind="STRING")),
    (r"glGet(Named)?ProgramString(ARB|EXT)", r"string", Rule("PROGRAM_STRING", ("target", "program"))),
    (r"glGetUniformIndices", r"uniformNames", Rule("LENGTH", ("uniformCount",), kind="POINTERS")),

    # Queries.
    (r"glGetn?Uniform(f|d|i|ui|i64|ui64)v.*", r"params",
     Rule("UNIFORM", ("program|programObj", "location"))),
    (r"glGetQueryObject.*", r"params", Rule(buffer="GL_QUERY_BUFFER")),
    (r"glGetUniformIndices|glGetActiveUniformsiv", r"uniformIndices|params", _count("uniformCount")),
    (r"glGetPerfMonitorCounterInfoAMD", r"data", Rule("COUNTER_INFO", ("pname",))),
    (r"glGetPerf(MonitorCounterDataAMD|QueryDataINTEL)", r"data", Rule("BYTES", ("dataSize",))),
    (r"glGetPerf\w+INTEL|gl\w+PerfQuery\w*INTEL", r"(?!.*(Name|Desc)$).*", Rule()),
    (r"glGetVertexAttrib(I|L|)(f|d|i|ui|ui64|i64)v.*|glGet(Named)?Programiv.*", r"params",
     Rule("PNAME", ("pname",))),
    (r"glGet(Boolean|Double|Float|Integer|Integer64|UnsignedByte)(i_|Indexed)v.*", r".*",
     Rule("PNAME", ("target|pname",))),
    (r"glClear(Buffer|NamedFramebuffer)(f|i|ui)v", r"value", Rule("PNAME", ("buffer",))),
    (r"glGetTransformFeedback\w+_v|glGetVertexArray(Indexed|Integer).*", r"param", Rule("PNAME", ("pname",))),

    # Counts that the registry lacks or gets wrong.
    (r"gl(Get)?NamedBuffer(Sub)?Data.*", r"data", _count("size")),
    (r"gl(Viewport|Scissor)Arrayv.*|glWindowRectanglesEXT", r".*", _count("count", 4)),
    (r"glDepthRangeArray.*|gl.*FramebufferSampleLocationsfv.*", r"v", _count("count", 2)),
    (r"glVertexAttribs2hvNV", r"v", _count("n", 2)),
    (r"glVertexAttribs3hvNV", r"v", _count("n", 3)),
    (r"glVertexAttribs4hvNV", r"v", _count("n", 4)),
    (r"glVertexAttribL1ui64vARB", r"v", Rule()),
    (r"glVertexArrayVertexBuffers|glDebugMessageControlKHR", r".*", _count("count")),
    (r"glInvalidateNamedFramebuffer.*", r"attachments", _count("numAttachments")),
    (r"glNamedFramebufferDrawBuffers|glCreateMemoryObjectsEXT", r".*", _count("n")),
    (r"glSpecializeShader.*", r"pConstant.*", _count("numSpecializationConstants")),
    (r"gl(Signal|Wait)SemaphoreEXT", r"buffers", _count("numBufferBarriers")),
    (r"gl(Signal|Wait)SemaphoreEXT", r".*", _count("numTextureBarriers")),
    (r"glDeletePerfMonitorsAMD", r"monitors", _count("n", kind="INPUT")),
    (r"glSelectPerfMonitorCountersAMD", r"counterList", _count("numCounters", kind="INPUT")),
    (r"glGet.*|glVDPAUGet.*", r"length", Rule()),

    # GLX and EGL, whose declarations give no lengths.
    (r"egl.*|glX.*|glEGLImage.*|glTexStorageAttribs.*", r"attrib_list", Rule("ATTRIBUTES", kind="ATTRIBUTES")),
    (r"glX(ChooseVisual|CreateAssociated.*)", r"attribList", Rule("ATTRIBUTES", kind="ATTRIBUTES")),
    (r"egl(SwapBuffers.*|SetDamageRegionKHR)", r"rects", _count("n_rects|numRects", 4, "INPUT")),
    (r"egl(ChooseConfig|GetConfigs)", r"configs", _count("config_size")),
    (r"eglQueryDevicesEXT", r"devices", _count("max_devices")),
    (r"eglQueryDmaBuf.*", r"formats|modifiers|external_only", _count("max_formats|max_modifiers")),
    (r"eglGetOutput.*", r"layers|ports", _count("max_layers|max_ports")),
    (r"eglQuerySupportedCompressionRatesEXT", r"rates", _count("rate_size")),
    (r"eglExportDMABUF.*", r"fds|strides|offsets|modifiers", Rule("PLANES")),
    (r"glXQuery(Current)?RendererIntegerMESA", r"value", Rule("RENDERER_VALUE", ("attribute",))),
]

# Pointers for which null means "none": (functions, parameters).
_NULLABLE = [
    (r".*", r"length|attrib_list|attribList|userParam|label"),
    (r"gl(Named)?Buffer(Data|Storage).*|glClear.*(Data|Image).*|glBitmap.*", r"data|bitmap"),
    (r"gl(Compressed)?(Multi)?Tex(ture)?(Sub)?Image[123]D.*", r"pixels|data|bits"),
    (r"glBind(Buffers.*|VertexBuffers|Textures|Samplers|ImageTextures)|glVertexArrayVertexBuffers",
     r"buffers|textures|samplers"),
    (r"glGetDebugMessageLog.*|glGetPerfMonitor.*|egl.*|glX.*", r".*"),
    (r"glGetAttached.*", r"count"),
]

# The output, or the result, that tells how many elements of another output were written.
_WRITTEN = {
    "binary": "length", "values": "length", "params": "length", "shaders": "count", "obj": "count",
    "configs": "num_config", "devices": "num_devices", "formats": "num_formats",
    "modifiers": "num_modifiers", "external_only": "num_modifiers", "sources": "result", "types": "result",
    "ids": "result", "severities": "result", "lengths": "result",
}


def _position(function: Function, names: str) -> int:
    known = [parameter.name for parameter in function.parameters]
    return next((known.index(name) for name in names.split("|") if name in known), -1)


def _from_length(function: Function, parameter: Parameter) -> Rule:
    """What the registry says, where that is a number, or an integer argument times a number."""
    if parameter.length.isdigit():
        return Rule(factor=int(parameter.length))
    product = re.fullmatch(r"(\w+)(?:\*(\d+))?", parameter.length)
    position = _position(function, product[1]) if product else -1
    if product and position >= 0 and not function.parameters[position].indirection:
        return _count(product[1], int(product[2] or 1))
    takes_pname = _position(function, "pname") >= 0 and parameter.type != "VOID"
    if takes_pname and (not parameter.length or parameter.length.endswith("pname)")):
        return Rule("PNAME", ("pname",))
    return _UNKNOWN


def _from_declaration(function: Function, parameter: Parameter) -> Rule:
    is_text = parameter.type == "CHAR"
    if parameter is function.result:
        return Rule("LENGTH", kind="STRING") if is_text else _OPAQUE
    if parameter.indirection == 2 and parameter.is_output:
        return Rule()
    if parameter.indirection == 2:
        counted = is_text and _position(function, "count") >= 0
        return Rule("LENGTH", ("count", "", "length"), kind="POINTERS") if counted else _UNKNOWN
    if is_text and not parameter.is_output:
        return Rule("LENGTH", (parameter.length,))
    if function.api != "GL":
        single = parameter.is_output and parameter.type != "VOID" and "ANDROID" not in function.name
        return Rule() if single else _UNKNOWN
    return _from_length(function, parameter)


def _rule(function: Function, parameter: Parameter) -> Rule:
    if not parameter.indirection:
        return Rule(factor=0, kind="NONE")
    listed = (rule for functions, parameters, rule in _RULES
              if parameter is not function.result and re.fullmatch(functions, function.name)
              and re.fullmatch(parameters, parameter.name))
    rule = next(listed, None) or _from_declaration(function, parameter)
    if rule.measure in ("COUNT", "BYTES", "PNAME") and _position(function, rule.operands[0]) < 0:
        rule = _UNKNOWN  # a newer function whose name alone fits a row
    declared = "OUTPUT" if parameter.is_output else "STRING" if parameter.type == "CHAR" else "INPUT"
    return replace(rule, kind=rule.kind or declared)


def _written(function: Function, parameter: Parameter) -> int:
    name = _WRITTEN.get(parameter.name, "") if parameter.is_output else ""
    if name == "result":
        return len(function.parameters) if function.name.startswith("glGetDebugMessageLog") else -1
    position = _position(function, name)
    return position if position >= 0 and function.parameters[position].is_output else -1


def _row(function: Function, parameter: Parameter) -> str:
    rule = _rule(function, parameter)
    if rule.kind == "NONE":
        return "{0}"
    operands = [_position(function, names) for names in rule.operands] + [-1] * (6 - len(rule.operands))
    nullable = any(re.fullmatch(functions, function.name) and re.fullmatch(parameters, parameter.name)
                   for functions, parameters in _NULLABLE)
    robust = rule.measure not in ("FIXED", "COUNT", "PNAME") and parameter.is_output
    return (f"{{PAYLOAD_{rule.kind}, MEASURE_{rule.measure}, {rule.factor}, {int(nullable)}, {rule.buffer}, "
            f"{_position(function, 'bufSize') if robust else -1}, {_written(function, parameter)}, "
            f"{{{', '.join(map(str, operands))}}}}}")


def _table(registry: Registry) -> Iterator[str]:
    starts: dict[tuple[str, ...], int] = {}  # functions of the same shape share their rows
    firsts = []
    total = 0
    for function in registry.functions:
        rows = tuple(_row(function, each) for each in [*function.parameters, function.result])
        if rows not in starts:
            starts[rows] = total
            total += len(rows)
        firsts.append(starts[rows])
    yield '#include "api/payload/rules.h"'
    yield "const PayloadRule payload_rules[] = {"
    yield from (f"    {', '.join(rows)}," for rows in starts)
    yield "};"
    yield f"const uint16_t first_payload_rule[FUNCTION_COUNT] = {{{', '.join(map(str, firsts))}}};"


def emit(registry: Registry) -> dict[str, Iterable[str]]:
    return {"payload_table.c": _table(registry)}


if __name__ == "__main__":
    command.run(emit)
