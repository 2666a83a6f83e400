/* The units that sampler and image uniforms name (GL 4.6 compatibility §7.6.1, §7.11 and §7.12). */
#include "validators/subject.h"
#include "validators/texture/address.h"
#include "validators/uniform/handlers.h"
#include "validators/uniform/setters.h"

static SamplerRun samplers_to_set(const Check *check)
{
    return program_samplers_at(call_subject(check->context, check->call), arg_int(check, ARG_location),
                               arg_or(check, ARG_count, 1));
}

/* False when the call does not tell. */
static bool read_unit(const Check *check, size_t index, GLint *unit)
{
    bool takes_array = has_arg(check, ARG_count);
    if (setter_of(check->call->function).base != GLSL_INT ||
        index >= (takes_array ? arg_length(check, ARG_value) : 1))
        return false;
    *unit = takes_array ? (GLint)arg_element(check, ARG_value, index).i : arg_int(check, ARG_value);
    return true;
}

static bool is_texture_unit(const Check *check, GLint unit)
{
    return unit >= 0 && unit < check->context->limits[LIMIT_COMBINED_TEXTURE_IMAGE_UNITS];
}

/* Earlier versions name no error, though drivers raise it. */
static void check_texture_units(Check *check)
{
    static const Feature range_is_checked = {.gl = 43, .es = 31, .webgl = 1};
    SamplerRun run = samplers_to_set(check);
    for (size_t i = 0; i < run.count; i++) {
        GLint unit = 0;
        if (!read_unit(check, i, &unit) || is_texture_unit(check, unit))
            continue;
        if (!has(check, &range_is_checked)) {
            if (!check->target->live)
                return;
            await_driver(check, FOR_AUTO);
        }
        if (!check_unit_number(check, unit, INVALID_VALUE))
            note(check, "uniform %s is a sampler, and takes the number of a texture unit", run.first[i].name);
    }
}

static void check_image_units(Check *check, const Resource *uniform)
{
    static const Feature movable_images = {.gl = 10};
    if (!has(check, &movable_images)) {
        report(check, RULE_UNIFORM_IMAGE_UNIT, "%s cannot change the unit of %s %s", check->target->name,
               uniform->type->name, uniform->name);
        name_codes(check, INVALID_OPERATION);
        advise(check, "give it a unit in the shader, with layout(binding = N)");
        return;
    }
    size_t elements = (size_t)((int64_t)uniform->location + uniform->size - arg_int(check, ARG_location));
    GLint unit = 0;
    for (size_t i = 0; i < elements && read_unit(check, i, &unit); i++) {
        if (unit >= 0 && within_limit(check, LIMIT_IMAGE_UNITS, (int64_t)unit + 1))
            continue;
        report(check, RULE_UNIFORM_IMAGE_UNIT, "%s %s is given unit %d, but GL_MAX_IMAGE_UNITS is %d",
               uniform->type->name, uniform->name, unit, check->context->limits[LIMIT_IMAGE_UNITS]);
        name_codes(check, INVALID_VALUE);
        return;
    }
}

void check_units(Check *check, const Resource *uniform)
{
    if (uniform->type->base == GLSL_IMAGE)
        check_image_units(check, uniform);
    else
        check_texture_units(check);
}

void apply_units(Check *check)
{
    Program *program = call_subject(check->context, check->call);
    SamplerRun run = samplers_to_set(check);
    for (size_t i = 0; i < run.count; i++) {
        Resource *element = program_uniform_at(program, run.first[i].location);
        if (element)
            element->set_at = check->call->n;
        GLint unit = 0;
        if (!read_unit(check, i, &unit) || !is_texture_unit(check, unit))
            unit = UNIT_UNKNOWN;
        if (run.first[i].unit != unit || !run.first[i].set_at) {
            run.first[i].set_at = check->call->n;
            program->changes++;
        }
        run.first[i].unit = unit;
    }
}
