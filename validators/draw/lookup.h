/* One texture that a draw samples, and the rules about it. */
#pragma once

#include "validators/program/program.h"

typedef struct Lookup {
    GLuint unit;
    Texture *texture;
    const Sampler *sampler;        /* the unit's sampler object, or null */
    const Program *program;        /* null for the fixed pipeline, */
    const SamplerUniform *uniform; /* like this */
} Lookup;

/* A sampler object's settings take the place of the texture's (GL 4.6 compatibility §8.2). */
static inline const TextureSettings *lookup_settings(const Lookup *lookup)
{
    return lookup->sampler ? &lookup->sampler->settings : &lookup->texture->settings;
}

/* Reports why the texture is incomplete, unless that looks deliberate. Returns whether it is complete. */
bool check_completeness(Check *check, const Lookup *lookup);

/* For glTexCoord*, which may be meant for a texture that has been deleted. */
bool gives_coordinates(FunctionId function);
void check_coordinates(Check *check);

/* For a complete texture. */
void check_feedback(Check *check, const Lookup *lookup);

/* Adds to the last finding the objects, and what makes the draw sample the unit. */
void note_lookup(Check *check, const Lookup *lookup);

extern const Handler draw_switch_handlers[], assembly_handlers[];
