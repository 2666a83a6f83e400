/* Texture objects, samplers and texture units. The context owns the bindings, and all results are borrowed.
 */
#pragma once

#include "validators/format/content.h"
#include "validators/format/image.h"
#include "validators/object.h"
#include "validators/spans.h"
#include "validators/texture/targets.h"

enum { MAX_LEVELS = 18, MAX_UNITS = 256, REMEMBERED_LABELS = 64 };

/* The parameters that rules depend on. A sampler object has the first six. */
typedef enum SettingId {
    SETTING_MIN_FILTER,
    SETTING_MAG_FILTER,
    SETTING_WRAP_S,
    SETTING_WRAP_T,
    SETTING_COMPARE_MODE,
    SETTING_MAX_LOD,
    SETTING_BASE_LEVEL,
    SETTING_MAX_LEVEL,
    SETTING_DEPTH_STENCIL_MODE,
    SETTING_GENERATE_MIPMAP,
    SETTING_COUNT
} SettingId;

typedef struct TextureSettings {
    GLint values[SETTING_COUNT];
    uint64_t set_at[SETTING_COUNT]; /* the call that last changed each, or 0 for the default */
} TextureSettings;

typedef struct Texture {
    Object object;
    GLenum target;
    const TextureTarget *shape; /* the row of `target`; never null */
    bool opaque;                /* its images came from outside GL, such as an EGLImage, and are not known */
    bool immutable, is_view;
    int32_t immutable_levels;
    uint64_t immutable_at;
    TextureSettings settings;
    Image *images;            /* use texture_image */
    uint64_t name_deleted_at; /* the deletion of an earlier texture, whose name was then bound again; or 0 */

    ImageContent *contents; /* for each of MAX_LEVELS; null until one has had undefined pixels */
    uint32_t blank_levels;  /* a bit for each level of which no colour or depth is defined */
    bool is_exposed;        /* it can be written unseen: through a view, a handle or another API */

    BufferRange buffer;          /* what a buffer texture shows, */
    const Format *buffer_format; /* and as what; or null */
    struct Texture *parent; /* held: the texture whose storage a view shares, which is no view; or null */
    Span parent_levels, parent_layers; /* the view's part of that */

    /* Caches of the rules for draws. */
    const Target *complete_under; /* a target under which it is complete, or null, */
    uint64_t complete_with;       /* with a sampler that has this `changed_at`, or 0 for its own settings */
    bool sampled;
} Texture;

typedef struct Sampler {
    Object object;
    TextureSettings settings;
    uint64_t changed_at; /* samplers that are equal in this have equal settings */
} Sampler;

/* A texture that left a unit because it was deleted. */
typedef struct LostBinding {
    uint64_t deleted_at; /* 0 when there is none, or something has been bound since */
    GLuint name;
    TextureKind kind;
    bool sampled;
    uint64_t missed_at; /* the latest call that gave coordinates for it */
} LostBinding;

typedef struct TextureUnit {
    Texture *bound[TEXTURE_KIND_COUNT]; /* null for texture 0 */
    Sampler *sampler;
    uint16_t enabled; /* for the fixed pipeline: a bit for each TextureKind */
    LostBinding lost;
} TextureUnit;

typedef struct TextureState {
    GLuint active_unit;
    GLuint units_used;                   /* the units from here on are as they began */
    uint32_t enabled_units;              /* a bit for each of the first 32 that has a target enabled */
    uint64_t named_at;                   /* the first call that bound or made a texture other than 0, or 0 */
    GLuint highest_generated;            /* of the names from glGenTextures */
    Texture *deleted[REMEMBERED_LABELS]; /* those that had a label, by name modulo the length */
    Texture *defaults[TEXTURE_KIND_COUNT];
    TextureUnit units[MAX_UNITS + 1]; /* use texture_unit: the last stands for all that are higher */
} TextureState;

static inline TextureUnit *texture_unit(TextureState *state, GLuint unit)
{
    return &state->units[unit < MAX_UNITS ? unit : MAX_UNITS];
}

static inline Texture *texture_of_kind(TextureState *state, GLuint unit, TextureKind kind)
{
    Texture *texture = texture_unit(state, unit)->bound[kind];
    return texture ? texture : state->defaults[kind];
}

/* For `mention`: the texture that a call deleted, if it had a label that is still known; else null. */
static inline const Texture *deleted_texture(const TextureState *state, GLuint name, uint64_t deleted_at)
{
    const Texture *texture = state->deleted[name % REMEMBERED_LABELS];
    return texture && texture->object.name == name && texture->object.deleted_at == deleted_at ? texture
                                                                                               : NULL;
}

/* The texture that a target such as GL_TEXTURE_2D, or a cube face, has on a unit. Null
 * for any other enum. Texture 0 is an object too. */
Texture *texture_on_unit(const Context *context, GLuint unit, GLenum target);

/* The texture of that name, created as glBindTexture would, as EXT_direct_state_access does. Only in an
 * `apply`. Null when `target` is no target or cube face, or the texture has another. */
Texture *texture_for_target(Check *check, GLuint name, GLenum target);

/* Never null: an undefined image for a face or level that is out of range. */
const Image *texture_image(const Texture *texture, int face, int level);

/* How many layers, slices or faces a level has. */
int64_t texture_layers(const Texture *texture, int level);

/* Stores an image with the call and frame that defined it, generates mipmaps if GL_GENERATE_MIPMAP asks for
 * it, and moves the share group's epoch on. Ignores a face or level that is out of range. */
void texture_define_image(Check *check, Texture *texture, int face, int level, const Image *image);

/* For a call that changes texels alone: generates mipmaps if GL_GENERATE_MIPMAP asks for it. */
void texture_touch_image(Check *check, Texture *texture, int face, int level);

/* Undefines every image, and clears `opaque`. */
void texture_clear_images(Check *check, Texture *texture);

/* Defines the levels of one face that follow from its base level. */
void texture_generate_levels(Check *check, Texture *texture, int face);

/* Call it after writing to a member of a texture, so that cached verdicts are dropped. */
void texture_changed(Check *check, Texture *texture);

/* The base level, and the last level of a full set of mipmaps (GL 4.6 compatibility §8.14.3's q), as they
 * take effect. */
int texture_base_level(const Texture *texture);
int texture_last_level(const Texture *texture);

/* The image that lies `steps` levels below `image` in a set of mipmaps. */
Image image_reduced(const TextureTarget *shape, const Image *image, int steps);

void texture_state_create(Context *context);
void texture_state_destroy(Context *context);

/* The initial settings of a texture, or with null those of a sampler object. */
TextureSettings default_settings(const TextureTarget *shape);
