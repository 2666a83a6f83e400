/* Texture objects, samplers and texture units. The context owns the bindings. */
#pragma once

#include "validators/object.h"

typedef struct Format Format;

enum { MAX_LEVELS = 18, CUBE_FACES = 6 };

/* One level of one face. Sizes include the border; layers are in `height` or `depth`, as GL has them. */
typedef struct Image {
    bool defined;
    GLenum internal_format; /* as the program gave it */
    const Format *format;   /* null when glvet does not know it: then nothing is said about the format */
    GLenum type;            /* of the pixels that defined it, on which ES's effective format depends */
    int32_t width, height, depth, border;
    int32_t samples;
    bool fixed_sample_locations;
    uint64_t defined_at; /* a call's number */
    uint64_t defined_in_frame;
    uint32_t respecified; /* in how many successive frames, at the same size and format */
} Image;

typedef struct Texture {
    Object object;
    GLenum target;
    bool opaque; /* its images came from outside GL, such as an EGLImage, and are not known */
    bool immutable;
    int32_t immutable_levels;
    uint64_t immutable_at;
    int32_t base_level, max_level;
    Image *images; /* use texture_image */
} Texture;

typedef struct TextureState {
    GLuint active_unit;
} TextureState;

/* The texture that a target such as GL_TEXTURE_2D, or a cube face, has on a unit or on the active one. Null
 * for any other enum. Texture 0 is an object too. */
Texture *texture_on_unit(Context *context, GLuint unit, GLenum target);
Texture *texture_bound(Context *context, GLenum target);

/* The texture of that name, created as glBindTexture would, as EXT_direct_state_access does. Only in an
 * `apply`. */
Texture *texture_for_target(Check *check, GLuint name, GLenum target);

/* Never null: an undefined image for a face or level that is out of range. */
const Image *texture_image(const Texture *texture, int face, int level);

/* Stores an image with the call and frame that defined it, generates mipmaps if GL_GENERATE_MIPMAP asks for
 * it, and moves the share group's epoch on. Ignores a face or level that is out of range. */
void texture_define_image(Check *check, Texture *texture, int face, int level, const Image *image);
