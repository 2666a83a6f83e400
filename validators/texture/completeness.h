/* Whether a texture's images fit together (GL 4.6 compatibility §8.17), and if not, which one does not and
 * why. */
#pragma once

#include "validators/check.h"

typedef enum FlawKind {
    FLAW_NONE,
    FLAW_MISSING,
    FLAW_EMPTY, /* a dimension is 0 */
    FLAW_SIZE,
    FLAW_FORMAT,
    FLAW_BORDER,
    FLAW_LEVEL_RANGE, /* the base level is above the maximum level */
} FlawKind;

typedef struct Flaw {
    FlawKind kind;
    int face, level; /* the image at fault */
    int model_level; /* the level of the first face with which it disagrees */
} Flaw;

/* The base level: present, not empty, and for a cube map "cube complete". An opaque texture has no flaw. */
Flaw texture_base_flaw(const Target *target, const Texture *texture);

/* The same for the six faces at any level. */
Flaw texture_level_flaw(const Target *target, const Texture *texture, int level);

/* "Mipmap complete", which includes the base level. */
Flaw texture_mipmap_flaw(const Target *target, const Texture *texture);

/* Whether an image's size is no power of two, under a target that then allows neither mipmaps nor repeating.
 */
bool is_restricted_npot(const Target *target, const Image *image);

/* For messages: "level 1 is 64x64, but must be 32x32". Use it in place: flaw_text(texture, flaw).text. */
typedef struct FlawText {
    char text[280];
} FlawText;

FlawText flaw_text(const Texture *texture, Flaw flaw);

/* Adds to the last finding the calls that defined the images concerned. */
void note_flaw(Check *check, const Texture *texture, Flaw flaw);

/* Adds "level 1 was defined as 64x64 at call 88", if the image is defined. */
void note_texture_image(Check *check, const Texture *texture, int face, int level);

/* Adds the call that set a parameter, or that it has its default. */
void note_setting(Check *check, const TextureSettings *settings, SettingId setting);

/* The name of a setting's parameter, such as GL_TEXTURE_MIN_FILTER. */
extern const GLenum setting_names[SETTING_COUNT];

static inline bool filter_uses_mipmaps(GLint filter)
{
    return filter != GL_NEAREST && filter != GL_LINEAR;
}
