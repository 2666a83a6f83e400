"""Emits the constants and the tables behind api/functions.h, api/enums.h and api/extensions.h."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from . import command
from .model import Availability, Enum, Function, Parameter, Registry
from .objects import object_kind

# Extensions that drivers expose and that the registry's file lacks, as they add no enum or function.
_UNLISTED_EXTENSIONS = [
    "GL_ANGLE_pack_reverse_row_order", "GL_ATI_texture_compression_3dc", "GL_EXT_texture_edge_clamp",
    "GL_EXT_texture_rectangle", "GL_OES_texture_npot", "GL_S3_s3tc", "GL_EXT_texture_cube_map",
    "GL_WEBGL_color_buffer_float", "GL_WEBGL_compressed_texture_astc", "GL_WEBGL_compressed_texture_etc",
    "GL_WEBGL_compressed_texture_etc1", "GL_WEBGL_compressed_texture_s3tc",
    "GL_WEBGL_compressed_texture_s3tc_srgb", "GL_WEBGL_depth_texture", "GL_WEBGL_draw_buffers",
    "GL_OES_depth_texture_cube_map", "GL_EXT_compressed_ETC1_RGB8_sub_texture", "GL_NV_packed_float",
    "GL_NV_texture_compression_s3tc", "GL_IMG_texture_npot", "GL_NV_pack_subimage",
    "GL_EXT_frag_depth", "GL_EXT_shader_samples_identical", "GL_EXT_demote_to_helper_invocation",
]

# The groups that C code names. They exist, if empty, when the registry renames them.
_NAMED_GROUPS = ["ErrorCode", "InternalFormat", "PrimitiveType", "TextureUnit"]


def _extensions(registry: Registry) -> list[str]:
    """In the order of name_compare, for a binary search."""
    return sorted({*registry.extensions, *_UNLISTED_EXTENSIONS}, key=str.lower)


def _groups(registry: Registry) -> dict[str, list[Enum]]:
    groups: dict[str, list[Enum]] = defaultdict(list, {name: [] for name in _NAMED_GROUPS})
    for enum in registry.enums:
        for group in enum.groups:
            groups[group].append(enum)
    return dict(sorted(groups.items()))


def _preference(enum: Enum) -> tuple[str, int, bool, bool, int]:
    """Orders by value, and among the names of one value puts first the one that people write."""
    where = enum.availability
    standard = enum.api != "GL" or bool(where.gl or where.gles2 or where.gles1)
    return (enum.api, enum.value, not standard, "_BIT" in enum.name, where.gl or where.gles2 or 99)


def _availability(where: Availability) -> str:
    names = "".join(f"EXTENSION_{name[3:]}, " for name in where.extensions)
    extensions = f"(const uint16_t[]){{{names}EXTENSION_NONE}}" if names else "no_extensions"
    return f"{{{where.gl}, {where.core}, {where.gles1}, {where.gles2}, {extensions}}}"


def _c_enum(name: str, members: Iterable[str]) -> Iterator[str]:
    yield f"typedef enum {name} {{"
    yield from (f"    {member}," for member in members)
    yield f"}} {name};"


def _constants(registry: Registry) -> Iterator[str]:
    yield "#pragma once"
    for enum in registry.enums:
        if enum.api != "EGL":
            value = f"0x{enum.value:04X}" if enum.value >= 0 else f"({enum.value})"
            yield f"#ifndef {enum.name}\n#define {enum.name} {value}\n#endif"


def _ids(registry: Registry) -> Iterator[str]:
    yield "#pragma once"
    yield from _c_enum("FunctionId", [*(f"FN_{each.name}" for each in registry.functions), "FUNCTION_COUNT"])
    yield from _c_enum("ExtensionId", ["EXTENSION_NONE",
                                       *(f"EXTENSION_{name[3:]}" for name in _extensions(registry)),
                                       "EXTENSION_COUNT"])
    yield from _c_enum("EnumGroup", ["GROUP_NONE", *(f"GROUP_{name}" for name in _groups(registry)),
                                     "GROUP_COUNT"])


def _functions(registry: Registry) -> Iterator[str]:
    groups = _groups(registry)

    def row(function: Function, parameter: Parameter) -> str:
        group = parameter.group if parameter.group in groups else "NONE"
        return (f'{{"{parameter.name}", "{parameter.declared}", TYPE_{parameter.type}, '
                f"{parameter.indirection}, {int(parameter.is_output)}, "
                f"OBJECT_{object_kind(function, parameter)}, GROUP_{group}}}")

    yield '#include "api/functions.h"'
    yield "static const uint16_t no_extensions[] = {EXTENSION_NONE};"
    yield "const Function functions[FUNCTION_COUNT] = {"
    for function in registry.functions:
        rows = ", ".join(row(function, each) for each in [*function.parameters, function.result])
        yield (f'    {{"{function.name}", API_{function.api}, {len(function.parameters)}, '
               f"FN_{registry.canonical(function).name}, (const Parameter[]){{{rows}}}, "
               f"{_availability(function.availability)}}},")
    yield "};"


def _enums(registry: Registry) -> Iterator[str]:
    enums = sorted((enum for enum in registry.enums if 0 <= enum.value < 2**32), key=_preference)
    index = {enum.name: position for position, enum in enumerate(enums)}
    yield '#include "api/enums.h"'
    yield "static const uint16_t no_extensions[] = {EXTENSION_NONE};"
    yield "const Enum enums[] = {"
    for enum in enums:
        yield f'    {{"{enum.name}", 0x{enum.value:X}, API_{enum.api}, {_availability(enum.availability)}}},'
    yield "};"
    yield f"const size_t enum_count = {len(enums)};"
    by_name = sorted(index, key=str.lower)
    yield f"const uint16_t enums_by_name[] = {{{', '.join(str(index[name]) for name in by_name)}}};"
    yield "const EnumList enum_groups[GROUP_COUNT] = {"
    for name, members in _groups(registry).items():
        positions = sorted(index[member.name] for member in members if member.name in index)
        if positions:
            yield (f"    [GROUP_{name}] = {{{len(positions)}, "
                   f"(const uint16_t[]){{{', '.join(map(str, positions))}}}}},")
    yield "};"


def _extension_names(registry: Registry) -> Iterator[str]:
    yield '#include "api/extensions.h"'
    yield 'const char *const extension_names[EXTENSION_COUNT] = {"",'
    yield from (f'    "{name}",' for name in _extensions(registry))
    yield "};"


def emit(registry: Registry) -> dict[str, Iterable[str]]:
    return {
        "constants.h": _constants(registry),
        "ids.h": _ids(registry),
        "function_table.c": _functions(registry),
        "enum_table.c": _enums(registry),
        "extension_table.c": _extension_names(registry),
    }


if __name__ == "__main__":
    command.run(emit)
