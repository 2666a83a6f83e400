/* glTextureView. GL 4.6 compatibility §8.18; OES_texture_view. */
#include <inttypes.h>

#include "validators/format/support.h"
#include "validators/image/calls.h"
#include "validators/image/size.h"
#include "validators/texture/address.h"
#include "validators/texture/completeness.h"

static int64_t layers_of(const Texture *texture)
{
    return texture->shape->array ? texture_layers(texture, 0) : texture->shape->faces;
}

/* `first` is ARG_minlevel or ARG_minlayer. */
static GLuint span_count(const Check *check, ArgumentRole first)
{
    return arg_uint(check, first == ARG_minlevel ? ARG_numlevels : ARG_numlayers);
}

/* The same, clamped to what the original has from there on. */
static int64_t clamped_count(const Check *check, ArgumentRole first, int64_t available)
{
    int64_t left = available - arg_uint(check, first);
    return span_count(check, first) < left ? span_count(check, first) : left;
}

static void check_view_name(Check *check)
{
    GLuint name = arg_uint(check, ARG_texture);
    const Texture *texture = name ? object_find(check->context, OBJECT_TEXTURE, name) : NULL;
    if (texture) {
        report(check, RULE_IMAGE_VIEW_NAME, "texture %u is already a %s", name,
               enum_text(texture->target).text);
        mention(check, texture);
        note(check, "it got that target at call %" PRIu64, texture->object.created_at);
    } else if (!name || !name_is_used(check->context, OBJECT_TEXTURE, name)) {
        report(check, RULE_IMAGE_VIEW_NAME, "texture %u is not a name from glGenTextures", name);
        explain_name(check, OBJECT_TEXTURE, name);
    } else {
        return;
    }
    name_codes(check, name ? INVALID_OPERATION : INVALID_VALUE);
}

/* Table 8.29 comes to this: a view keeps the dimensions of a layer, and only a texture with layers can be
 * seen as cubes. */
static bool can_view(const TextureTarget *original, const TextureTarget *view)
{
    if (original == view)
        return true;
    bool layered = original->array || original->cube;
    return original->dimensions - original->array == view->dimensions - view->array &&
           original->mipmapped == view->mipmapped && original->multisample == view->multisample &&
           (original->mipmapped || original->multisample) && (layered || !view->cube);
}

static const TextureTarget *check_view_target(Check *check, const Texture *original)
{
    const TextureTarget *shape = texture_target(arg_uint(check, ARG_target));
    const Image *image = texture_image(original, 0, arg_int(check, ARG_minlevel));
    if (!shape || !has(check, &shape->feature) || !can_view(original->shape, shape)) {
        report(check, RULE_IMAGE_VIEW_TARGET, "a %s cannot be viewed as a %s",
               enum_text(original->target).text, enum_text(arg_uint(check, ARG_target)).text);
        mention(check, original);
        return NULL;
    }
    if (shape->cube &&
        (image->width != image->height || image->width > check->context->limits[shape->size_limit])) {
        report(check, RULE_IMAGE_VIEW_TARGET, "images of %s cannot be the faces of a cube map",
               size_text(2, image).text);
        mention(check, original);
        note_texture_image(check, original, 0, arg_int(check, ARG_minlevel));
    }
    return shape;
}

static void check_view_format(Check *check, const Texture *original)
{
    const Image *image = texture_image(original, 0, 0);
    GLenum name = arg_uint(check, ARG_internalformat);
    const Format *format = format_find(name);
    if (name == image->internal_format)
        return;
    Answer answer = !image->format ? ANSWER_UNKNOWN
                    : format && format_is_texture(check->target, format)
                        ? formats_share_class(check->target, image->format, format)
                        : ANSWER_NO;
    if (answer == ANSWER_UNKNOWN)
        doubt(check);
    if (answer != ANSWER_NO)
        return;
    report(check, RULE_IMAGE_VIEW_FORMAT, "storage in %s cannot be viewed as %s",
           enum_text(image->internal_format).text, enum_text(name).text);
    mention(check, original);
    note_texture_image(check, original, 0, 0);
}

static bool check_view_span(Check *check, const Texture *original, const char *unit, ArgumentRole first,
                            int64_t available)
{
    if (arg_uint(check, first) >= available) {
        report(check, RULE_IMAGE_VIEW_RANGE, "min%s is %u, but the original's last %s is %" PRId64, unit,
               arg_uint(check, first), unit, available - 1);
    } else if (!span_count(check, first)) {
        report(check, RULE_IMAGE_VIEW_RANGE, "num%ss is 0", unit);
    } else {
        return true;
    }
    mention(check, original);
    return false;
}

static void check_view_layers(Check *check, const Texture *original, const TextureTarget *shape)
{
    int64_t layers = shape->cube ? clamped_count(check, ARG_minlayer, layers_of(original))
                                 : arg_uint(check, ARG_numlayers);
    if (shape->array ? !shape->cube || layers % CUBE_FACES == 0 : layers == shape->faces)
        return;
    report(check, RULE_IMAGE_VIEW_RANGE, "the view would have %" PRId64 " layers, but a %s needs %s", layers,
           enum_text(shape->name).text,
           shape->array  ? "a multiple of 6"
           : shape->cube ? "6"
                         : "1");
    name_codes(check, INVALID_VALUE);
    mention(check, original);
}

static void check_view(Check *check)
{
    check_view_name(check);
    GLuint name = arg_uint(check, ARG_origtexture);
    const Texture *original = check_texture_exists(check, name);
    if (!original) {
        /* A name that was generated and never bound may count as a texture that is not immutable. */
        name_codes(check, name_is_used(check->context, OBJECT_TEXTURE, name)
                              ? INVALID_VALUE | INVALID_OPERATION
                              : INVALID_VALUE);
        return;
    }
    if (!original->immutable) {
        report(check, RULE_IMAGE_VIEW_MUTABLE, "origtexture %u does not have immutable storage", name);
        mention(check, original);
        return;
    }
    const TextureTarget *shape = check_view_target(check, original);
    if (original->opaque) {
        doubt(check);
        return;
    }
    check_view_format(check, original);
    check_view_span(check, original, "level", ARG_minlevel, original->immutable_levels);
    if (check_view_span(check, original, "layer", ARG_minlayer, layers_of(original)) && shape)
        check_view_layers(check, original, shape);
}

static void apply_view(Check *check)
{
    Texture *original = object_find(check->context, OBJECT_TEXTURE, arg_uint(check, ARG_origtexture));
    Texture *view = arg_uint(check, ARG_texture)
                        ? texture_for_target(check, arg_uint(check, ARG_texture), arg_uint(check, ARG_target))
                        : NULL;
    if (!view || !original || view == original)
        return;
    /* Whatever a trace says, a parent never becomes a view: a chain of them would be freed by recursion. */
    if (original->immutable && !view->immutable)
        view->parent = object_hold(original->parent ? original->parent : original);
    Image base = *texture_image(original, 0, arg_int(check, ARG_minlevel));
    base.internal_format = arg_uint(check, ARG_internalformat);
    int32_t layers =
        view->shape->array ? (int32_t)clamped_count(check, ARG_minlayer, layers_of(original)) : 1;
    if (view->shape->kind == TEXTURE_1D || view->shape->kind == TEXTURE_1D_ARRAY)
        base.height = layers;
    else if (view->shape->kind != TEXTURE_3D)
        base.depth = layers;
    define_storage(check, view, &base, (int)clamped_count(check, ARG_minlevel, original->immutable_levels));
    view->is_view = true;
    view->parent_levels =
        (Span){original->parent_levels.offset + arg_uint(check, ARG_minlevel), view->immutable_levels};
    view->parent_layers = (Span){original->parent_layers.offset + arg_uint(check, ARG_minlayer),
                                 view->shape->kind == TEXTURE_3D ? base.depth : layers * view->shape->faces};
    view->opaque = original->opaque;
}

const Handler image_view_handlers[] = {
    {FOR(FN_glTextureView), check_view, apply_view},
    {0},
};
