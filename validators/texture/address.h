/* The texture that a call addresses as a whole, however the call is spelled. Results are borrowed. */
#pragma once

#include "validators/check.h"

/* A Handler.variant is the call's dimensions, 1 to 3 or 0 for any, plus one of these. Bits from 8 up are the
 * caller's. */
typedef enum Spelling {
    BY_BINDING = 0x00,  /* glTexImage2D(target, ...) */
    BY_NAME = 0x10,     /* glTextureSubImage2D(texture, ...) */
    BY_NAME_EXT = 0x20, /* glTextureImage2DEXT(texture, target, ...) */
    BY_UNIT_EXT = 0x30, /* glMultiTexImage2DEXT(texunit, target, ...) */
} Spelling;

/* The bits of a Handler.variant that hold its Spelling. */
enum { SPELLING_BITS = 0x30 };

/* Whether a call takes textures of this kind. */
typedef bool TakesTarget(const Check *check, const TextureTarget *shape);

typedef struct Address {
    const TextureTarget *shape; /* null after an error */
    Texture *texture;           /* also null for a name that EXT_direct_state_access has yet to create */
} Address;

static inline Spelling call_spelling(const Check *check)
{
    return (Spelling)(check->variant & SPELLING_BITS);
}

/* The position of the first argument after those that address the texture. */
static inline int after_address(const Check *check)
{
    return call_spelling(check) >= BY_NAME_EXT ? 2 : 1;
}

static inline bool has_texture_target(const Check *check, const TextureTarget *shape)
{
    return shape && (shape->kind == TEXTURE_2D || has(check, &shape->feature));
}

/* Reports a bad target, name or unit, and WebGL's lack of a bound texture. */
Address check_address(Check *check, TakesTarget *takes);

/* The second half of that, for a call whose target has been found to be good. */
Address check_address_as(Check *check, const TextureTarget *shape);

/* For an `apply`: the texture, or null. */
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
