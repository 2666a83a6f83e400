/* The tables that make up the texture family, and what their files share. */
#pragma once

#include "validators/check.h"

extern const Handler texture_binding_handlers[];
extern const Handler texture_enable_handlers[];
extern const Handler texture_attrib_handlers[];
extern const Handler texture_parameter_handlers[];
extern const Handler texture_level_query_handlers[];
extern const Handler texture_mipmap_handlers[];
extern const Handler sampler_handlers[];

/* The unit, for writing to. */
static inline TextureUnit *use_unit(TextureState *state, GLuint unit)
{
    if (unit >= state->units_used)
        state->units_used = (unit < MAX_UNITS ? unit : MAX_UNITS) + 1;
    return texture_unit(state, unit);
}

/* Null is texture 0. */
void bind_texture(TextureState *state, GLuint unit, TextureKind kind, Texture *texture);

/* `kinds` has a bit for each TextureKind. */
void set_enabled_kinds(TextureState *state, GLuint unit, unsigned kinds);

/* Reports a negative `n`. */
void check_name_count(Check *check);

/* The units of glBindTextures and glBindSamplers. Returns whether they are in range. */
bool check_unit_range(Check *check);

/* How many units such a call binds, and the name for each. One that the record lacks counts as 0. */
size_t units_to_bind(const Check *check);
GLuint name_to_bind(const Check *check, size_t index);
