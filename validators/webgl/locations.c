/* The names that WebGL takes for attributes and uniforms. */
#include <string.h>

#include "validators/program/names.h"
#include "validators/webgl/handlers.h"

/* GLSL ES 1.00 §3.1: white space, and printable ASCII but for a few. */
static bool is_glsl_character(char c)
{
    return (c >= '\t' && c <= '\r') || (c >= ' ' && c <= '~' && !strchr("\"$'@\\`", c));
}

/* WebGL 1.0 and 2.0 "Maximum Uniform and Attribute Location Lengths". */
static void check_length(Check *check, size_t length)
{
    size_t longest = check->target->webgl == 1 ? 256 : 1024;
    if (length > longest) {
        report(check, RULE_WEBGL_VARIABLE_NAME, "the name has %zu characters, and %s takes at most %zu",
               length, check->target->name, longest);
        name_codes(check, INVALID_VALUE);
    }
}

/* WebGL 1.0 "Characters Outside the GLSL Source Character Set". */
static void check_characters(Check *check, const char *name, size_t length)
{
    size_t at = 0;
    while (at < length && is_glsl_character(name[at]))
        at++;
    if (at < length) {
        report(check, RULE_WEBGL_VARIABLE_NAME,
               "name[%zu] is 0x%02X, which is no character of GLSL, and %s refuses that", at,
               (unsigned char)name[at], check->target->name);
        name_codes(check, INVALID_VALUE);
    }
}

/* WebGL 1.0 §5.14.9 and §5.14.10: to look such a name up is no error. */
static void check_prefix(Check *check, const Data *name)
{
    static const char *const reserved[] = {"webgl_", "_webgl_"};
    for (size_t i = 0; i < COUNT_OF(reserved); i++) {
        if (name_starts_with(name, reserved[i])) {
            report(check, RULE_WEBGL_VARIABLE_NAME, "the name starts with %s, which %s reserves", reserved[i],
                   check->target->name);
            name_codes(check, INVALID_OPERATION);
        }
    }
}

static void check_name(Check *check)
{
    const Data *data = check->target->webgl ? arg_data(check, ARG_name) : NULL;
    if (!data || !data->size)
        return;
    const char *name = data->bytes;
    size_t length = strnlen(name, data->size);
    check_length(check, length);
    check_characters(check, name, length);
    if (check->does->effect != EFFECT_QUERY)
        check_prefix(check, data);
}

const Handler webgl_location_handlers[] = {
    {FOR(FN_glBindAttribLocation, FN_glGetAttribLocation, FN_glGetUniformLocation), check_name},
    {0},
};
