#include "tools/repro/literals.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "api/describe.h"
#include "api/enums.h"

enum { LINE_WIDTH = 100 };

const char *c_type(Type type)
{
    static const char *const names[] = {
        [TYPE_VOID] = "GLubyte",    [TYPE_BOOLEAN] = "GLboolean", [TYPE_CHAR] = "GLchar",
        [TYPE_INT8] = "GLbyte",     [TYPE_UINT8] = "GLubyte",     [TYPE_INT16] = "GLshort",
        [TYPE_UINT16] = "GLushort", [TYPE_INT32] = "GLint",       [TYPE_UINT32] = "GLuint",
        [TYPE_INT64] = "GLint64",   [TYPE_UINT64] = "GLuint64",   [TYPE_FLOAT] = "GLfloat",
        [TYPE_DOUBLE] = "GLdouble", [TYPE_ENUM] = "GLenum",       [TYPE_BITFIELD] = "GLbitfield",
        [TYPE_INTPTR] = "GLintptr", [TYPE_HANDLE] = "void *",
    };
    return names[type];
}

static void define_name(Text *defines, const char *name, size_t length)
{
    const Enum *entry = enum_find(name, length);
    if (!entry || entry->availability.gl)
        return;
    Text lines = {0};
    text_printf(&lines, "#ifndef %s\n#define %s 0x%04" PRIX32 "\n#endif\n", entry->name, entry->name,
                entry->value);
    if (!strstr(text_string(defines), lines.bytes))
        text_add(defines, lines.bytes);
    text_free(&lines);
}

void add_enum_name(Text *text, Text *defines, const char *name)
{
    define_name(defines, name, strlen(name));
    text_add(text, name);
}

static void add_bitfield(Text *text, Text *defines, EnumGroup group, uint32_t bits)
{
    Text names = {0};
    describe_bitfield(&names, group, bits);
    for (const char *name = text_string(&names); *name;) {
        size_t length = strcspn(name, "|");
        define_name(defines, name, length);
        text_add_bytes(text, name, length);
        text_add(text, name[length] ? " | " : "");
        name += length + (name[length] != '\0');
    }
    text_free(&names);
}

static void add_real(Text *text, double value, bool single_precision)
{
    if (!isfinite(value)) {
        text_add(text, isnan(value) ? "NAN" : value < 0 ? "-INFINITY" : "INFINITY");
        return;
    }
    size_t start = text->length;
    text_add_real(text, value, single_precision);
    bool is_whole = !strpbrk(text->bytes + start, ".e");
    /* As an integer, minus zero would lose its sign, and a large number might overflow. */
    bool needs_point = is_whole && (value == 0 ? signbit(value) : fabs(value) > 1e6);
    text_add(text, needs_point ? ".0" : "");
    text_add(text, single_precision && (needs_point || !is_whole) ? "f" : "");
}

void add_value(Text *text, Text *defines, const Parameter *parameter, Value value)
{
    Type type = parameter->type;
    const char *name = type == TYPE_ENUM ? enum_name(API_GL, parameter->group, (uint32_t)value.u) : NULL;
    if (name)
        add_enum_name(text, defines, name);
    else if (type == TYPE_BITFIELD)
        add_bitfield(text, defines, parameter->group, (uint32_t)value.u);
    else if (type == TYPE_BOOLEAN && value.u <= 1)
        text_add(text, value.u ? "GL_TRUE" : "GL_FALSE");
    else if (type == TYPE_FLOAT || type == TYPE_DOUBLE)
        add_real(text, type == TYPE_FLOAT ? value.f : value.d, type == TYPE_FLOAT);
    else if (type == TYPE_HANDLE)
        text_add(text, "NULL");
    else if (type_is_signed(type) && value.i != INT64_MIN)
        text_printf(text, "%" PRId64, value.i);
    else if (value.u > INT32_MAX || (type == TYPE_ENUM && value.u > 9))
        text_printf(text, "0x%04" PRIX64, value.u);
    else
        text_printf(text, "%" PRIu64, value.u);
}

void add_elements(Text *text, Text *defines, const Parameter *parameter, const Data *data)
{
    enum { SHORT_ARRAY = 16, INDENT = 8 };
    size_t count = data->size / type_size(parameter->type);
    size_t line_start = text->length;
    text_add(text, count ? "{" : "{0");
    for (size_t i = 0; i < count; i++) {
        text_add(text, i ? "," : "");
        if (count > SHORT_ARRAY && (!i || text->length - line_start > LINE_WIDTH - INDENT)) {
            text_printf(text, "\n%*s", INDENT, "");
            line_start = text->length;
        } else {
            text_add(text, i ? " " : "");
        }
        add_value(text, defines, parameter, data_element(data, parameter->type, i));
    }
    text_add(text, "}");
}

void add_string(Text *text, const char *bytes, size_t length)
{
    const char *newline = memchr(bytes, '\n', length);
    text_add(text, newline && newline != bytes + length - 1 ? "\n        \"" : "\"");
    for (size_t i = 0; i < length; i++) {
        unsigned char byte = (unsigned char)bytes[i];
        if (byte == '\n')
            text_add(text, i + 1 < length ? "\\n\"\n        \"" : "\\n");
        else if (byte == '\t')
            text_add(text, "\\t");
        else if (byte == '"' || byte == '\\' || (byte == '?' && i && bytes[i - 1] == '?'))
            text_printf(text, "\\%c", byte); /* two question marks could begin a trigraph */
        else if (byte < ' ' || byte > '~')
            text_printf(text, "\\%03o", byte);
        else
            text_add_bytes(text, &bytes[i], 1);
    }
    text_add(text, "\"");
}

void add_comment_text(Text *text, const char *string)
{
    Text printable = {0};
    text_add_printable(&printable, string, strlen(string));
    for (const char *next = text_string(&printable); *next; next++) {
        text_add_bytes(text, next, 1);
        if (strncmp(next, "*/", 2) == 0 || strncmp(next, "/*", 2) == 0 || strncmp(next, "??", 2) == 0)
            text_add(text, " ");
    }
    text_free(&printable);
}
