/* The texture image that a call addresses, however the call is spelled, and the rules that all such calls
 * share.
 *
 *     Destination to;
 *     if (check_destination(check, USE_COPY, &to))
 *         check_definition(check, &to, &(Image){.internal_format = ...});
 */
#pragma once

#include "api/formats.h"
#include "validators/texture/address.h"

/* The Handler.variant of a call that makes immutable storage, where its fellows do not. */
enum { IMMUTABLE = 1 };

/* What the call does, on which its legal targets and formats depend. */
typedef enum ImageUse {
    USE_IMAGE,
    USE_SUB_IMAGE,
    USE_COPY,
    USE_COPY_SUB_IMAGE,
    USE_COMPRESSED,
    USE_COMPRESSED_SUB_IMAGE,
    USE_READ,
    USE_EDIT, /* glClearTexImage and glInvalidateTexImage, which take any target */
    USE_STORAGE,
    USE_MULTISAMPLE,
    USE_BUFFER,
} ImageUse;

typedef struct Destination {
    ImageUse use;
    int dimensions;
    GLenum target; /* as given; or else the texture's */
    const TextureTarget *shape;
    bool proxy;
    Texture *texture; /* null for a proxy, and for a name that EXT_direct_state_access has yet to create */
    int face;
    GLint level;
} Destination;

/* Unused dimensions have offset 0 and size 1. */
typedef struct Region {
    int32_t x, y, z, width, height, depth;
} Region;

/* Reads the arguments, and finds the texture if there is one. It judges nothing, and `shape` may be null. */
Destination destination_of(const Check *check, ImageUse use);

/* Reports a bad target, texture name, unit or level, and WebGL's lack of a bound texture. Returns false when
 * there is nothing more to say of the destination. */
bool check_destination(Check *check, ImageUse use, Destination *destination);

/* The same for an `apply`, without reports. False unless there is a texture. */
bool find_destination(Check *check, ImageUse use, Destination *destination);

bool level_is_legal(const Check *check, const Destination *destination);
int highest_level(const Check *check, const TextureTarget *shape);

/* Adds to the last finding how the destination came to be texture 0. */
void note_default_texture(Check *check, const Destination *destination);

/* All the rules on the image that a call defines, of which it reads `internal_format`, the sizes (1 where
 * unused) and `border`: the format, also against the target, size, power of two, border, square faces and
 * immutable storage. Returns the format, or null when it is refused or unknown. */
const Format *check_definition(Check *check, const Destination *destination, const Image *image);

/* The one of those that does not depend on the texture target. */
const Format *check_internal_format(Check *check, const Destination *destination, GLenum internal_format);

/* The one of those that also holds for what is written into an image later. */
void check_compressed_target(Check *check, const Destination *destination, const Format *format);

/* For a compressed format: reports that the driver does not compress pixels into it, or returns true. */
bool check_compressible(Check *check, const Destination *destination, const Format *format);

/* Call it last, as it is about legal calls: an image that lands in texture 0, or is defined anew each frame.
 */
void check_definition_habits(Check *check, const Destination *destination, const Image *image);

/* For an `apply`. Fills in `defined`, `format` and `respecified`. */
void define_image(Check *check, const Destination *destination, Image image);

/* All the rules on the part of an image that a call changes or reads: negative sizes, an undefined level,
 * bounds, compressed blocks, formats that cannot be changed in part. Returns the image, or null when it is
 * undefined or unknown. For a cube map that goes by its name, `z` is the face. */
const Image *check_region(Check *check, const Destination *destination, const Region *region);

/* The parts of check_region, for calls that address an image in other ways. `offsets` and `sizes` name the
 * three parameters of each. Each returns whether the region passes. */
typedef struct RegionNames {
    const char *offsets[3], *sizes[3];
} RegionNames;

extern const RegionNames sub_image_names;

bool check_region_sizes(Check *check, const RegionNames *names, const Region *region);
bool check_region_bounds(Check *check, const RegionNames *names, const Region *region, const Region *bounds);
bool check_region_blocks(Check *check, const RegionNames *names, const Region *region, const Image *image);

/* The texels of an image, of which those of its border have negative offsets. `faces` makes a cube map six
 * deep. */
Region image_bounds(const TextureTarget *shape, const Image *image, bool faces);

/* For a cube map that is addressed whole: whether its six faces match at the level. */
bool check_cube_complete(Check *check, const Texture *texture, int level);

/* Reports that the destination has no image at its level. */
void report_undefined(Check *check, const Destination *destination);
