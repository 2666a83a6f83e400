#include <stdlib.h>

#include "api/memory.h"
#include "validators/check.h"

/* GL 4.6 compatibility §8.22; OES_EGL_image_external. */
TextureSettings default_settings(const TextureTarget *shape)
{
    bool plain = shape && (shape->kind == TEXTURE_RECTANGLE || shape->kind == TEXTURE_EXTERNAL);
    return (TextureSettings){.values = {
                                 [SETTING_MIN_FILTER] = plain ? GL_LINEAR : GL_NEAREST_MIPMAP_LINEAR,
                                 [SETTING_MAG_FILTER] = GL_LINEAR,
                                 [SETTING_WRAP_S] = plain ? GL_CLAMP_TO_EDGE : GL_REPEAT,
                                 [SETTING_WRAP_T] = plain ? GL_CLAMP_TO_EDGE : GL_REPEAT,
                                 [SETTING_MAX_LOD] = 1000,
                                 [SETTING_MAX_LEVEL] = 1000,
                                 [SETTING_DEPTH_STENCIL_MODE] = GL_DEPTH_COMPONENT,
                             }};
}

static void release_texture(void *object)
{
    Texture *texture = object;
    free(texture->images);
    free(texture->contents);
    object_drop(texture->buffer.buffer);
    object_drop(texture->parent);
}

static Texture *initialize(Texture *texture, const TextureTarget *shape)
{
    texture->target = shape->name;
    texture->shape = shape;
    texture->opaque = shape->kind == TEXTURE_EXTERNAL;
    texture->settings = default_settings(shape);
    return texture;
}

void texture_state_create(Context *context)
{
    for (TextureKind kind = 0; kind < TEXTURE_KIND_COUNT; kind++)
        context->texture.defaults[kind] = initialize(
            object_create_default(OBJECT_TEXTURE, sizeof(Texture), release_texture), &texture_targets[kind]);
}

void texture_state_destroy(Context *context)
{
    TextureState *state = &context->texture;
    for (GLuint unit = 0; unit < state->units_used; unit++) {
        for (TextureKind kind = 0; kind < TEXTURE_KIND_COUNT; kind++)
            object_drop(state->units[unit].bound[kind]);
        object_drop(state->units[unit].sampler);
    }
    for (TextureKind kind = 0; kind < TEXTURE_KIND_COUNT; kind++)
        object_drop(state->defaults[kind]);
    for (size_t i = 0; i < REMEMBERED_LABELS; i++)
        object_drop(state->deleted[i]);
}

Texture *texture_on_unit(const Context *context, GLuint unit, GLenum target)
{
    const TextureTarget *shape = texture_target_of_image(target);
    return shape ? texture_of_kind((TextureState *)&context->texture, unit, shape->kind) : NULL;
}

Texture *texture_for_target(Check *check, GLuint name, GLenum target)
{
    const TextureTarget *shape = texture_target_of_image(target);
    if (!shape) {
        check->context->shared->has_foreign_textures |= name && is_overruled(check);
        return NULL;
    }
    if (!name)
        return check->context->texture.defaults[shape->kind];
    if (!check->context->texture.named_at)
        check->context->texture.named_at = check->call->n;
    Texture *texture = object_find(check->context, OBJECT_TEXTURE, name);
    if (texture)
        return texture->shape == shape ? texture : NULL;
    uint64_t deleted_at = name_deleted_at(check->context, OBJECT_TEXTURE, name);
    texture = object_create(check, OBJECT_TEXTURE, name, sizeof(Texture), release_texture);
    texture->name_deleted_at = deleted_at;
    /* The extension that gave it its target may give it images through functions of its own. */
    initialize(texture, shape)->opaque |= is_overruled(check);
    return texture;
}

static bool has_room_for(const Texture *texture, int face, int level)
{
    return face >= 0 && face < texture->shape->faces && level >= 0 && level < MAX_LEVELS;
}

const Image *texture_image(const Texture *texture, int face, int level)
{
    static const Image undefined;
    return texture->images && has_room_for(texture, face, level) ? &texture->images[face * MAX_LEVELS + level]
                                                                 : &undefined;
}

int64_t texture_layers(const Texture *texture, int level)
{
    const Image *image = texture_image(texture, 0, level);
    return texture->shape->kind == TEXTURE_CUBE_MAP   ? CUBE_FACES
           : texture->shape->kind == TEXTURE_1D_ARRAY ? image->height
                                                      : image->depth;
}

void texture_changed(Check *check, Texture *texture)
{
    texture->complete_under = NULL;
    check->context->shared->epoch++;
}

static void store_image(Check *check, Texture *texture, int face, int level, const Image *image)
{
    if (!texture->images)
        texture->images = allocate((size_t)texture->shape->faces * MAX_LEVELS, sizeof(Image));
    Image *stored = &texture->images[face * MAX_LEVELS + level];
    *stored = *image;
    stored->defined = true;
    if (is_overruled(check))
        stored->format = NULL;
    stored->defined_at = check->call->n;
    stored->defined_in_frame = current_frame(check);
    texture_changed(check, texture);
}

void texture_define_image(Check *check, Texture *texture, int face, int level, const Image *image)
{
    if (!has_room_for(texture, face, level))
        return;
    store_image(check, texture, face, level, image);
    texture_touch_image(check, texture, face, level);
}

/* GL 4.6 compatibility §8.14.5. */
void texture_touch_image(Check *check, Texture *texture, int face, int level)
{
    if (texture->settings.values[SETTING_GENERATE_MIPMAP] && level == texture_base_level(texture))
        texture_generate_levels(check, texture, face);
}

void texture_clear_images(Check *check, Texture *texture)
{
    free(texture->images);
    texture->images = NULL;
    texture->opaque = false;
    texture_changed(check, texture);
}

static int reduced_dimensions(const TextureTarget *shape)
{
    return shape->dimensions - shape->array;
}

/* Of those that mipmaps reduce, without the border. */
static int64_t largest_dimension(const TextureTarget *shape, const Image *image)
{
    const int32_t sizes[] = {image->width, image->height, image->depth};
    int64_t largest = 1;
    for (int i = 0; i < reduced_dimensions(shape) && i < (int)COUNT_OF(sizes); i++) {
        int64_t size = sizes[i] - 2 * (int64_t)image->border;
        largest = size > largest ? size : largest;
    }
    return largest;
}

void texture_generate_levels(Check *check, Texture *texture, int face)
{
    int base = texture_base_level(texture);
    const Image *source = texture_image(texture, face, base);
    if (texture->immutable || source->width <= 0 || source->height <= 0 || source->depth <= 0)
        return;
    /* A face may be smaller than its fellows, and then has fewer levels. */
    int steps = log2_floor(largest_dimension(texture->shape, source));
    for (int level = base + 1, last = texture_last_level(texture); level <= last && level - base <= steps;
         level++) {
        Image image = image_reduced(texture->shape, source, level - base);
        image.respecified = 0;
        store_image(check, texture, face, level, &image);
    }
}

static int clamp(int value, int lowest, int highest)
{
    return value > highest ? highest : value < lowest ? lowest : value;
}

/* GL 4.6 compatibility §8.14.3: immutable storage clamps both levels to those that it has. */
int texture_base_level(const Texture *texture)
{
    int level = texture->shape->mipmapped ? texture->settings.values[SETTING_BASE_LEVEL] : 0;
    return texture->immutable && texture->immutable_levels > 0
               ? clamp(level, 0, texture->immutable_levels - 1)
               : level;
}

int texture_last_level(const Texture *texture)
{
    int base = texture_base_level(texture);
    if (!texture->shape->mipmapped || base < 0 || base >= MAX_LEVELS)
        return base;
    int max_level = texture->settings.values[SETTING_MAX_LEVEL];
    if (texture->immutable && texture->immutable_levels > 0)
        max_level = clamp(max_level, base, texture->immutable_levels - 1);

    int64_t largest = 1;
    for (int face = 0; face < texture->shape->faces; face++) {
        int64_t size = largest_dimension(texture->shape, texture_image(texture, face, base));
        largest = size > largest ? size : largest;
    }
    int last = clamp(base + log2_floor(largest), base, MAX_LEVELS - 1);
    return last < max_level ? last : max_level;
}

Image image_reduced(const TextureTarget *shape, const Image *image, int steps)
{
    Image reduced = *image;
    int32_t *const sizes[] = {&reduced.width, &reduced.height, &reduced.depth};
    int64_t borders = 2 * (int64_t)image->border;
    for (int i = 0; i < reduced_dimensions(shape) && i < (int)COUNT_OF(sizes); i++) {
        int64_t size = (*sizes[i] - borders) >> clamp(steps, 0, 31);
        *sizes[i] = (int32_t)((size > 1 ? size : 1) + borders);
    }
    return reduced;
}
