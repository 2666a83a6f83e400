/* The texture targets: who has each, and the shape of its images. All static. */
#pragma once

#include "validators/limits.h"
#include "validators/target.h"

/* The first six are in the order in which the fixed pipeline prefers them (GL 4.6 compatibility §16.2). */
typedef enum TextureKind {
    TEXTURE_EXTERNAL,
    TEXTURE_CUBE_MAP,
    TEXTURE_3D,
    TEXTURE_RECTANGLE,
    TEXTURE_2D,
    TEXTURE_1D,
    TEXTURE_1D_ARRAY,
    TEXTURE_2D_ARRAY,
    TEXTURE_CUBE_MAP_ARRAY,
    TEXTURE_2D_MULTISAMPLE,
    TEXTURE_2D_MULTISAMPLE_ARRAY,
    TEXTURE_BUFFER,
    TEXTURE_KIND_COUNT
} TextureKind;

enum { CUBE_FACES = 6 };

typedef struct TextureTarget {
    TextureKind kind;
    GLenum name, proxy; /* GL_TEXTURE_2D and GL_PROXY_TEXTURE_2D, or 0 */
    Feature feature;
    int dimensions;     /* as in glTexImage3D: the layers count as one, and the faces of a cube map do not */
    bool array;         /* the last dimension counts layers, and is the same at each level */
    bool cube;          /* its images are square; a cube map array has six layers for each cube */
    bool mipmapped;     /* it may have levels other than 0 */
    bool multisample;   /* it has no sampler state */
    int faces;          /* 6 for a cube map, else 1 */
    LimitId size_limit; /* of the dimensions that do not count layers */
} TextureTarget;

extern const TextureTarget texture_targets[TEXTURE_KIND_COUNT];

/* Each is null for any other enum. Whether a Target has the row is for the caller to ask. */
const TextureTarget *texture_target(GLenum name);          /* what glBindTexture takes */
const TextureTarget *texture_target_of_image(GLenum name); /* the same, or a cube face */
const TextureTarget *texture_target_of_proxy(GLenum name);

static inline bool is_cube_face(GLenum name)
{
    return name - GL_TEXTURE_CUBE_MAP_POSITIVE_X < CUBE_FACES;
}

/* 0 for what is no cube face. */
static inline int cube_face_index(GLenum name)
{
    return is_cube_face(name) ? (int)(name - GL_TEXTURE_CUBE_MAP_POSITIVE_X) : 0;
}

/* Rounded down; 0 for less than 1. */
static inline int log2_floor(int64_t size)
{
    return size > 1 ? 63 - __builtin_clzll((uint64_t)size) : 0;
}

static inline bool is_power_of_two(int64_t size)
{
    return size > 0 && (size & (size - 1)) == 0;
}
