#include "api/describe.h"

#include <inttypes.h>

#include "api/enums.h"
#include "api/semantics.h"

enum { SHOWN_ELEMENTS = 16, SHOWN_CHARACTERS = 60 };

static bool pname_takes_enum(uint64_t pname)
{
    switch (pname) {
    case GL_TEXTURE_MIN_FILTER:
    case GL_TEXTURE_MAG_FILTER:
    case GL_TEXTURE_WRAP_S:
    case GL_TEXTURE_WRAP_T:
    case GL_TEXTURE_WRAP_R:
    case GL_TEXTURE_COMPARE_MODE:
    case GL_TEXTURE_COMPARE_FUNC:
    case GL_TEXTURE_SWIZZLE_R:
    case GL_TEXTURE_SWIZZLE_G:
    case GL_TEXTURE_SWIZZLE_B:
    case GL_TEXTURE_SWIZZLE_A:
    case GL_DEPTH_TEXTURE_MODE:
    case GL_DEPTH_STENCIL_TEXTURE_MODE:
    case GL_TEXTURE_ENV_MODE:
    case GL_TEXTURE_GEN_MODE:
    case GL_COMBINE_RGB:
    case GL_COMBINE_ALPHA:
    case GL_FOG_MODE:
        return true;
    default:
        return false;
    }
}

static Value argument(const Call *call, int index)
{
    return index < functions[call->function].parameter_count ? call->args[index] : call->result;
}

bool argument_is_enum(const Call *call, int index)
{
    const Function *function = &functions[call->function];
    const Parameter *parameter = &function->parameters[index];
    if (parameter->indirection || parameter->type != TYPE_INT32)
        return !parameter->indirection && parameter->type == TYPE_ENUM;
    if (parameter->group == GROUP_InternalFormat)
        return true;
    return index > 0 && index < function->parameter_count && parameter[-1].type == TYPE_ENUM &&
           pname_takes_enum(call->args[index - 1].u) && role_position(call->function, ARG_pname) == index - 1;
}

const char *argument_enum_name(const Call *call, int index)
{
    const Function *function = &functions[call->function];
    if (!argument_is_enum(call, index) || argument(call, index).i < 0)
        return NULL;
    return enum_name(function->api, function->parameters[index].group, (uint32_t)argument(call, index).u);
}

void describe_bitfield(Text *text, EnumGroup group, uint32_t bits)
{
    const char *whole = enum_name_in_group(group, bits);
    if (whole || !bits) {
        text_add(text, whole ? whole : "0");
        return;
    }
    const char *separator = "";
    for (uint32_t bit = UINT32_C(1) << 31; bit; bit >>= 1) {
        const char *name = bits & bit ? enum_name_in_group(group, bit) : NULL;
        if (name) {
            text_printf(text, "%s%s", separator, name);
            separator = "|";
            bits &= ~bit;
        }
    }
    if (bits)
        text_printf(text, "%s0x%" PRIX32, separator, bits);
}

static void describe_address(Text *text, uint64_t address)
{
    text_printf(text, address ? "0x%" PRIx64 : "NULL", address);
}

/* A NaN is made quiet first: to touch a signalling one would kill a program that traps invalid operations. */
static double real_of(Type type, Value value)
{
    if (type == TYPE_FLOAT && (value.u & INT32_MAX) > UINT32_C(0xFF) << 23)
        value.u |= UINT32_C(1) << 22;
    else if (type == TYPE_DOUBLE && (value.u & INT64_MAX) > UINT64_C(0x7FF) << 52)
        value.u |= UINT64_C(1) << 51;
    return type == TYPE_FLOAT ? value.f : value.d;
}

static void describe_value(Text *text, Api api, const Parameter *parameter, Value value)
{
    Type type = parameter->type;
    const char *name = type == TYPE_ENUM ? enum_name(api, parameter->group, (uint32_t)value.u) : NULL;
    if (name)
        text_add(text, name);
    else if (type == TYPE_ENUM && value.u > 9)
        text_printf(text, "0x%04" PRIX64, value.u);
    else if (type == TYPE_BITFIELD)
        describe_bitfield(text, parameter->group, (uint32_t)value.u);
    else if (type == TYPE_BOOLEAN && value.u <= 1)
        text_add(text, value.u ? "GL_TRUE" : "GL_FALSE");
    else if (type == TYPE_FLOAT || type == TYPE_DOUBLE)
        text_add_real(text, real_of(type, value), type == TYPE_FLOAT);
    else if (type == TYPE_HANDLE)
        describe_address(text, value.u);
    else if (type_is_signed(type))
        text_printf(text, "%" PRId64, value.i);
    else
        text_printf(text, "%" PRIu64, value.u);
}

static void describe_data(Text *text, Api api, const Parameter *parameter, const Data *data, int indirection)
{
    if (indirection == 1 && parameter->type == TYPE_CHAR) {
        text_add_quoted(text, data->bytes, data->size < SHOWN_CHARACTERS ? data->size : SHOWN_CHARACTERS);
        text_add(text, data->size > SHOWN_CHARACTERS ? "..." : "");
        return;
    }
    if (indirection == 1 && parameter->type == TYPE_VOID) {
        text_printf(text, "<%zu bytes>", data->size);
        return;
    }
    const Data *items = indirection == 2 ? data->bytes : NULL;
    size_t count = data->size / (items ? sizeof(Data) : type_size(parameter->type));
    text_add(text, "{");
    for (size_t i = 0; i < count && i < SHOWN_ELEMENTS; i++) {
        text_add(text, i ? ", " : "");
        if (!items)
            describe_value(text, api, parameter, data_element(data, parameter->type, i));
        else if (items[i].state == DATA_PRESENT)
            describe_data(text, api, parameter, &items[i], 1);
        else
            describe_address(text, items[i].address);
    }
    text_add(text, count > SHOWN_ELEMENTS ? ", ...}" : "}");
}

void describe_argument(Text *text, const Call *call, int index)
{
    const Function *function = &functions[call->function];
    const Parameter *parameter = &function->parameters[index];
    const char *name = argument_enum_name(call, index);
    const Data *data = call_data(call, index);
    if (name)
        text_add(text, name);
    else if (!parameter->indirection)
        describe_value(text, function->api, parameter, argument(call, index));
    else if (data)
        describe_data(text, function->api, parameter, data, parameter->indirection);
    else if (call->data && call->data[index].state == DATA_LOST)
        text_add(text, "<not captured>");
    else
        describe_address(text, argument(call, index).u);
}

void describe_call(Text *text, const Call *call)
{
    const Function *function = &functions[call->function];
    text_printf(text, "%s(", function->name);
    for (int i = 0; i < function->parameter_count; i++) {
        text_add(text, i ? ", " : "");
        describe_argument(text, call, i);
    }
    text_add(text, ")");
}
