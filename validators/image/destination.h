/* The texture image that a call addresses, however the call is spelled, and the rules that all such calls
 * share.
 *
 *     Destination to;
 *     if (check_destination(check, USE_COPY, &to))
 *         check_definition(check, &to, &(Image){.internal_format = arg_uint(check, to.next), ...});
 */
#pragma once

#include "api/formats.h"
#include "validators/check.h"

/* A Handler.variant is the call's dimensions, 1 to 3, plus one of these. Bits from 8 up are the caller's. */
typedef enum Spelling {
    BY_BINDING = 0x00,  /* glTexImage2D(target, ...) */
    BY_NAME = 0x10,     /* glTextureSubImage2D(texture, ...) */
    BY_NAME_EXT = 0x20, /* glTextureImage2DEXT(texture, target, ...) */
    BY_UNIT_EXT = 0x30, /* glMultiTexImage2DEXT(texunit, target, ...) */
} Spelling;

/* What the call does, on which its legal targets and formats depend. */
typedef enum ImageUse {
    USE_IMAGE,
    USE_SUB_IMAGE,
    USE_COPY,
    USE_COPY_SUB_IMAGE,
    USE_COMPRESSED,
    USE_COMPRESSED_SUB_IMAGE,
    USE_READ,
    /* These have no `level` argument. */
    USE_STORAGE,
    USE_MULTISAMPLE,
    USE_BUFFER,
} ImageUse;

typedef struct TargetShape TargetShape;

typedef struct Destination {
    ImageUse use;
    Spelling spelling;
    int dimensions;
    int next;      /* the position of the argument after the texture, the target and the level */
    GLenum target; /* as given; for BY_NAME, the texture's */
    const TargetShape *shape;
    bool proxy;
    Texture *texture; /* null for a proxy, and for a name that EXT_direct_state_access has yet to create */
    int face;
    GLint level;
} Destination;

/* Unused dimensions have offset 0 and size 1. */
typedef struct Region {
    int32_t x, y, z, width, height, depth;
} Region;

/* Reports a bad target, texture name, unit or level, and WebGL's lack of a bound texture. Returns false when
 * there is nothing more to say of the destination. `next` is set either way. */
bool check_destination(Check *check, ImageUse use, Destination *destination);

/* The same for an `apply`, without reports. False unless there is a texture. */
bool find_destination(Check *check, ImageUse use, Destination *destination);

/* All the rules on the image that a call defines, of which it reads `internal_format`, the sizes (1 where
 * unused) and `border`: the format, also against the target, size, power of two, border, square faces and
 * immutable storage. Returns the format, or null when it is refused or unknown. */
const Format *check_definition(Check *check, const Destination *destination, const Image *image);

/* Call it last, as it is about legal calls: an image that lands in texture 0, or is defined anew each frame.
 */
void check_definition_habits(Check *check, const Destination *destination, const Image *image);

/* For an `apply`. Fills in `defined`, `format` and `respecified`. */
void define_image(Check *check, const Destination *destination, Image image);

/* All the rules on the part of an image that a call changes or reads: negative sizes, an undefined level,
 * bounds, compressed blocks, formats that cannot be changed in part. Returns the image, or null when it is
 * undefined or unknown. For a cube map BY_NAME, `z` is the face. */
const Image *check_region(Check *check, const Destination *destination, const Region *region);
