/* Functions and enum values that a target lacks, by the registry. */
#include "api/describe.h"
#include "validators/core/core.h"
#include "validators/image/calls.h"
#include "validators/porting/advice.h"

/* "GL 3.0 or GL_ARB_framebuffer_object". Extensions count only when the live context has them, since the
 * registry lists many that no driver has any more. */
static void note_providers(Check *check, const Availability *where)
{
    const Target *target = check->target;
    ExtensionId chosen = EXTENSION_NONE;
    for (const uint16_t *extension = where->extensions; *extension && !chosen; extension++)
        if (target_has_extension(&check->context->live, *extension))
            chosen = *extension;
    uint8_t version = target->es ? where->gles2 : target->core ? where->core : where->gl;
    if (version > target->version)
        note(check, "it came with %s %d.%d", target->es ? "ES" : "GL", version / 10, version % 10);
    else if (target->core && where->gl && !where->core)
        note(check, "the core profile removed it");
    else if (target->es && where->gl && !where->gles2)
        note(check, where->gles1 ? "ES 2.0 removed it" : "only desktop GL has it");
    if (chosen)
        note(check, "%s has it through %s", check->context->live.name, extension_names[chosen]);
}

bool check_function_exists(Check *check)
{
    FunctionId function = check->call->function;
    const Availability *where = &functions[function].availability;
    /* Drivers accept many a function that they do not advertise, so of the live context only this is certain.
     */
    bool was_removed = check->target->core && check->target->version >= 32 && where->gl && !where->core;
    if (check->target->live && !was_removed) {
        doubt(check);
        return true;
    }
    if (!violate(check, RULE_FUNCTION_MISSING))
        return false;
    word(check, "%s does not have this function", check->target->name);
    note_providers(check, where);
    advise_function(check);
    return false;
}

bool function_takes_enums(FunctionId function)
{
    for (int i = 0; functions[function].api == API_GL && i < functions[function].parameter_count; i++)
        if (functions[function].parameters[i].type == TYPE_ENUM)
            return true;
    return false;
}

/* GL_TEXTURE0 + i and its like run on past the names that a version lists, as far as the driver's limit. */
static GLenum start_of_series(const Parameter *parameter, GLenum value)
{
    static const struct {
        GLenum first, count;
    } series[] = {{GL_LIGHT0, 0x1000}, {GL_CLIP_PLANE0, 0x1000}};
    if (parameter->group == GROUP_TextureUnit && value >= GL_TEXTURE0)
        return GL_TEXTURE0;
    for (size_t i = 0; i < COUNT_OF(series); i++)
        if (value - series[i].first < series[i].count)
            return series[i].first;
    return value;
}

/* GL 4.6 compatibility §7.2 and §7.5 leave the formats of binaries to the driver, and §22.3 lets a program
 * ask about any internal format. The rules for glReadPixels know the pair that the driver has named. */
static bool takes_drivers_values(const Check *check, const Parameter *parameter)
{
    static const Feature any_format_query = {.gl = 43, .extensions = {EXTENSION_ARB_internalformat_query2}};
    switch (functions[check->call->function].canonical) {
    case FN_glProgramBinary:
    case FN_glShaderBinary:
    case FN_glReadPixels:
    case FN_glReadnPixels:
        return true;
    case FN_glGetInternalformativ:
    case FN_glGetInternalformati64v:
        return parameter->group == GROUP_InternalFormat && has(check, &any_format_query);
    default:
        return false;
    }
}

bool check_enum_exists(Check *check, int index)
{
    enum { FIRST_DISTINCT_VALUE = 0x100 };
    const Parameter *parameter = &functions[check->call->function].parameters[index];
    GLenum value = (GLenum)check->call->args[index].u;
    if (!argument_is_enum(check->call, index) || value < FIRST_DISTINCT_VALUE ||
        target_has_enum(check->target, start_of_series(parameter, value)))
        return true;
    if (takes_drivers_values(check, parameter) || format_was_drivers_choice(check, value))
        return true;
    if (!violate(check, RULE_ENUM_MISSING))
        return false;
    const char *name = argument_enum_name(check->call, index);
    word(check, "%s %s is not defined by %s", parameter->name, name ? name : enum_text(value).text,
         check->target->name);

    /* Of the value's names, the one through which the live context has it tells most. */
    size_t count = 0;
    const Enum *names = enum_entries(API_GL, value, &count);
    for (size_t i = 0; i < count; i++) {
        if (target_provides(&check->context->live, &names[i].availability)) {
            note_providers(check, &names[i].availability);
            break;
        }
    }
    advise_missing_enum(check, value);
    return false;
}

void check_enums_exist(Check *check)
{
    const Function *function = &functions[check->call->function];
    for (int i = 0; function->api == API_GL && i < function->parameter_count; i++)
        check_enum_exists(check, i);
}
