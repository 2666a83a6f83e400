/* A uniform's location and value belong to one link of one program. GL 4.6 core §7.3 and §7.6. */
#include "validators/mismatch/locations.h"

#include <inttypes.h>

#include "validators/mismatch/handlers.h"
#include "validators/program/names.h"
#include "validators/subject.h"

static void apply_get_location(Check *check)
{
    const Program *program = call_subject(check->context, check->call);
    GLint location = (GLint)check->call->result.i;
    GLenum interface = (GLenum)arg_or(check, ARG_programInterface, check->variant);
    if (!program || location < 0)
        return;
    MismatchState *state = &check->context->mismatch;
    Handout handout = {location, program->object.name, check->call->n};
    Resource *uniform = interface == GL_UNIFORM ? program_uniform_at(program, location) : NULL;
    if (uniform) {
        uniform->asked_at = check->call->n;
        state->uniforms[location % REMEMBERED_LOCATIONS] = handout;
    } else if (interface == GL_PROGRAM_INPUT && location < MAX_GENERIC_ARRAYS) {
        state->attributes[location] = handout;
        for (size_t i = 0; i < program->attributes.count; i++)
            if (program->attributes.items[i].location == location)
                program->attributes.items[i].asked_at = check->call->n;
    }
}

static void apply_get_properties(Check *check)
{
    Program *program = call_subject(check->context, check->call);
    GLenum interface = arg_uint(check, ARG_programInterface);
    if (program && (interface == GL_UNIFORM || interface == GL_PROGRAM_INPUT))
        program->was_listed = true;
}

/* The program has never told this location, which another has; or that other has told it just now, while this
 * one's last answer has been used already. */
static bool is_foreign(const Program *program, const Resource *uniform)
{
    if (!program->outline.is_whole || program->outline.places_uniforms || program->was_listed)
        return false;
    if (uniform->asked_at)
        return uniform->set_at > uniform->asked_at;
    /* A program may count from an array's first element, of which a sampler array has a Resource for each. */
    return uniform->type->base != GLSL_SAMPLER || !strchr(uniform->name, '[');
}

void check_uniform_owner(Check *check, const Program *program, const Resource *uniform)
{
    GLint location = arg_int(check, ARG_location);
    const Handout *handout = &check->context->mismatch.uniforms[(GLuint)location % REMEMBERED_LOCATIONS];
    if (!owner_is_in_doubt(check->context, program, uniform, location, check->call->n) || check->in_list ||
        !handout->asked_at || handout->location != location || !is_foreign(program, uniform) ||
        !violate(check, RULE_LOCATION_OTHER_PROGRAM))
        return;
    const Program *other = object_find(check->context, OBJECT_PROGRAM, handout->program);
    const Resource *meant =
        other && other->linked_at < handout->asked_at ? program_uniform_at(other, location) : NULL;
    if (meant)
        word(check, "location %d was asked of another program, for `%s` in %s, but here sets `%s` in %s",
             location, meant->name, object_text(other).text, uniform->name, object_text(program).text);
    else
        word(check, "location %d was asked of an earlier link of program %u, but here sets `%s` in %s",
             location, handout->program, uniform->name, object_text(program).text);
    note(check, "it was asked for at call %" PRIu64, handout->asked_at);
    mention_link(check, program);
    mention(check, other);
}

void check_uniforms_are_set(Check *check, const Program *program)
{
    if (!program->awaits_values)
        return;
    bool awaits_values = false;
    for (size_t i = 0; i < program->uniforms.count; i++) {
        const Resource *uniform = &program->uniforms.items[i];
        if (uniform->set_at)
            continue;
        if (uniform->lost_value_at) {
            report(check, RULE_UNIFORM_LOST,
                   "uniform `%s %s` was set before %s was linked again, which has reset it",
                   uniform->type->name, uniform->name, object_text(program).text);
            note(check, "it was last set at call %" PRIu64, uniform->lost_value_at);
        } else if (uniform->needs_value && is_on(check, RULE_UNIFORM_NEVER_SET)) {
            report(check, RULE_UNIFORM_NEVER_SET, "uniform `%s %s` of %s was never set, and so is zero",
                   uniform->type->name, uniform->name, object_text(program).text);
        } else {
            continue;
        }
        mention_link(check, program);
        awaits_values = true;
    }
    ((Program *)program)->awaits_values = awaits_values;
}

/* The variant is the interface. */
const Handler location_handlers[] = {
    {FOR(FN_glGetUniformLocation, FN_glGetProgramResourceLocation), NULL, apply_get_location, GL_UNIFORM},
    {FOR(FN_glGetAttribLocation), NULL, apply_get_location, GL_PROGRAM_INPUT},
    {FOR(FN_glGetProgramResourceiv), NULL, apply_get_properties},
    {0},
};
