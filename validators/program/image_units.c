/* Follows what is bound to the image units (GL 4.6 compatibility §8.26). compute/ has the errors. */
#include "api/memory.h"
#include "validators/program/handlers.h"

static void bind_image(Check *check, size_t index, ImageUnit image)
{
    ImageUnits *units = &check->context->programs.image_units;
    if (index >= MAX_UNITS)
        return;
    units->items = grow_array(units->items, &units->count, index + 1, sizeof image);
    object_assign(&units->items[index].texture, image.texture);
    image.bound_at = check->call->n;
    units->items[index] = image;
}

static void apply_bind(Check *check)
{
    bind_image(
        check, (GLuint)check->call->args[0].u,
        (ImageUnit){.texture = object_find(check->context, OBJECT_TEXTURE, arg_uint(check, ARG_texture)),
                    .level = arg_int(check, ARG_level),
                    .layered = arg_uint(check, ARG_layered),
                    .layer = arg_int(check, ARG_layer),
                    .access = arg_uint(check, ARG_access),
                    .format = arg_uint(check, ARG_format)});
}

/* An entry that is in error leaves its unit alone. */
static void apply_bind_many(Check *check)
{
    size_t first = arg_uint(check, ARG_first), given = arg_length(check, ARG_textures);
    if ((int64_t)first + arg_int(check, ARG_count) > check->context->limits[LIMIT_IMAGE_UNITS])
        return;
    for (size_t i = 0; (int64_t)i < arg_int(check, ARG_count) && first + i < MAX_UNITS; i++) {
        GLuint name = i < given ? (GLuint)arg_element(check, ARG_textures, i).u : 0;
        Texture *texture = name ? object_find(check->context, OBJECT_TEXTURE, name) : NULL;
        if (texture || !name)
            bind_image(
                check, first + i,
                (ImageUnit){.texture = texture,
                            .layered = true,
                            .access = GL_READ_WRITE,
                            .format = texture ? texture_image(texture, 0, 0)->internal_format : GL_NONE});
    }
}

/* The family of textures has had the call already. */
static void apply_delete(Check *check)
{
    const ImageUnits *units = &check->context->programs.image_units;
    for (size_t i = 0; i < units->count; i++)
        if (units->items[i].texture && units->items[i].texture->object.deleted_at == check->call->n)
            bind_image(check, i, (ImageUnit){0});
}

const Handler program_image_unit_handlers[] = {
    {FOR(FN_glBindImageTexture, FN_glBindImageTextureEXT), NULL, apply_bind},
    {FOR(FN_glBindImageTextures), NULL, apply_bind_many, .partial = true},
    {FOR(FN_glDeleteTextures, FN_glDeleteTexturesEXT), NULL, apply_delete},
    {0},
};
