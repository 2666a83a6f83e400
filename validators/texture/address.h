/* The texture that a call addresses as a whole, however the call is spelled. Results are borrowed. */
#pragma once

#include "validators/check.h"

/* Whether a call takes textures of this kind. */
typedef bool TakesTarget(const Check *check, const TextureTarget *shape);

typedef struct Address {
    const TextureTarget *shape; /* null after an error */
    Texture *texture;           /* also null for a name that EXT_direct_state_access has yet to create */
} Address;

/* The unit that a call addresses, if it goes by a binding. */
static inline GLuint addressed_unit(const Check *check)
{
    return has_arg(check, ARG_texunit) ? arg_uint(check, ARG_texunit) - GL_TEXTURE0
                                       : check->context->texture.active_unit;
}

static inline bool has_texture_target(const Check *check, const TextureTarget *shape)
{
    return shape && (shape->kind == TEXTURE_2D || has(check, &shape->feature));
}

/* Reports a bad target, name or unit, and WebGL's lack of a bound texture. */
Address check_address(Check *check, TakesTarget *takes);

/* The second half of that, for a call whose target has been found to be good. */
Address check_address_as(Check *check, const TextureTarget *shape);

/* For an `apply`: call_subject, which it first makes if the call does. */
Texture *addressed_texture(Check *check);

void report_texture_target(Check *check, GLenum target);

/* The texture that has the name. Reports it when there is none. */
Texture *check_texture_exists(Check *check, GLuint name);

/* Whether glBindTexture could bind the name, whose texture is `texture` or null. Reports why not. */
bool check_texture_bindable(Check *check, GLuint name, const Texture *texture, const TextureTarget *shape);

/* Whether GL_TEXTURE0 + i names a unit. Reports why not, with `codes`. */
bool check_unit_enum(Check *check, GLenum unit, Codes codes);

/* The same for a unit's number. */
bool check_unit_number(Check *check, int64_t unit, Codes codes);
