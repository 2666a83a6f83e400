/* The textures that are bound to image units. GL 4.6 core §8.26; ES 3.2 §8.23. */
#include <inttypes.h>

#include "validators/arguments/sets.h"
#include "validators/texture/address.h"

static void check_bind(Check *check)
{
    static const Feature immutable_only = {.es = 31};
    GLuint name = arg_uint(check, ARG_texture);
    if (!name)
        return;
    const Texture *texture = check_texture_exists(check, name);
    if (!texture) {
        name_codes(check, has(check, &immutable_only) && name_is_used(check->context, OBJECT_TEXTURE, name)
                              ? INVALID_VALUE | INVALID_OPERATION
                              : INVALID_VALUE);
        return;
    }
    if (!has(check, &immutable_only))
        return;
    if (texture->shape->multisample) {
        report(check, RULE_IMAGE_UNIT_TEXTURE, "texture %u is a %s, which %s cannot bind to an image unit",
               name, enum_text(texture->target).text, check->target->name);
        name_codes(check, INVALID_ENUM | INVALID_OPERATION);
        mention(check, texture);
        advise(check, "resolve it into a GL_TEXTURE_2D first, or read it through a sampler2DMS");
    }
    /* OES_EGL_image_external_essl3 admits external textures. */
    TextureKind kind = texture->shape->kind;
    if (texture->immutable || texture->opaque || kind == TEXTURE_BUFFER || kind == TEXTURE_EXTERNAL)
        return;
    report(check, RULE_IMAGE_UNIT_TEXTURE, "texture %u does not have immutable storage, which %s requires",
           name, check->target->name);
    name_codes(check, INVALID_OPERATION);
    mention(check, texture);
    advise(check, "make its storage with glTexStorage2D or glTexStorage3D");
}

/* glBindImageTextures takes the format from level 0. */
static void check_level_zero(Check *check, const Texture *texture)
{
    const Image *image = texture_image(texture, 0, 0);
    if (texture->opaque || texture->shape->kind == TEXTURE_BUFFER)
        return;
    if (!image->defined || !image->width || !image->height || !image->depth) {
        report(check, RULE_IMAGE_UNIT_TEXTURE, "texture %u has no image at level 0", texture->object.name);
    } else if (!set_has(check, &set_ImageUnitFormat, image->internal_format)) {
        report(check, RULE_IMAGE_UNIT_FORMAT,
               "texture %u has the format %s, which is not one for image units", texture->object.name,
               enum_text(image->internal_format).text);
        note(check, "level 0 was defined at call %" PRIu64, image->defined_at);
    } else {
        return;
    }
    name_codes(check, INVALID_OPERATION);
    mention(check, texture);
}

static void check_bind_many(Check *check)
{
    for (size_t i = 0, count = arg_length(check, ARG_textures); i < count; i++) {
        GLuint name = (GLuint)arg_element(check, ARG_textures, i).u;
        const Texture *texture = name ? check_texture_exists(check, name) : NULL;
        if (texture)
            check_level_zero(check, texture);
    }
}

const Handler image_unit_handlers[] = {
    {FOR(FN_glBindImageTexture, FN_glBindImageTextureEXT), check_bind},
    {FOR(FN_glBindImageTextures), check_bind_many},
    {0},
};
