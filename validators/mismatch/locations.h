/* For uniform/: whether a location is meant for the program whose uniform it sets. */
#pragma once

#include "validators/program/program.h"

/* Whether check_uniform_owner has anything to look at, so that the call cannot take a shortcut. */
static inline bool owner_is_in_doubt(const Context *context, const Program *program, const Resource *uniform,
                                     GLint location, uint64_t call)
{
    const Handout *handout = &context->mismatch.uniforms[(GLuint)location % REMEMBERED_LOCATIONS];
    return !uniform->set_at || (handout->asked_at + 1 == call && handout->program != program->object.name);
}

void check_uniform_owner(Check *check, const Program *program, const Resource *uniform);
