/* Which image a call addresses: its target, texture, unit and level. */
#include "validators/image/destination.h"

#include <inttypes.h>

#include "validators/subject.h"

static bool takes_proxy(ImageUse use)
{
    return use == USE_IMAGE || use == USE_COMPRESSED || use == USE_STORAGE || use == USE_MULTISAMPLE;
}

Destination destination_of(const Check *check, ImageUse use)
{
    Destination found = {.use = use,
                         .dimensions = check->does->dimensions,
                         .texture = call_subject(check->context, check->call),
                         .level = arg_int(check, ARG_level)};
    found.target = (GLenum)arg_or(check, ARG_target, found.texture ? found.texture->target : 0);
    found.face = cube_face_index(found.target);
    found.shape = texture_target_of_image(found.target);
    if (!found.shape) {
        found.shape = texture_target_of_proxy(found.target);
        found.proxy = found.shape != NULL;
    }
    return found;
}

/* GL 4.6 compatibility table 8.23 and §8.11.4: which calls take a cube map whole, and which a face. */
static bool takes_cube_target(const Check *check, const Destination *destination)
{
    bool face = is_cube_face(destination->target);
    if (destination->use == USE_STORAGE || destination->proxy)
        return !face && destination->dimensions == 2;
    if (check->does->addressing == ADDRESSED_BY_NAME)
        return destination->dimensions == 3 || !destination->dimensions;
    return face && (destination->dimensions == 2 || !destination->dimensions);
}

static bool takes_target(const Check *check, const Destination *destination)
{
    const TextureTarget *shape = destination->shape;
    ImageUse use = destination->use;
    if (!shape || (destination->proxy && (!takes_proxy(use) || check->target->es)))
        return false;
    if (use == USE_EDIT)
        return true;
    if (!has(check, &shape->feature) || shape->kind == TEXTURE_EXTERNAL ||
        shape->multisample != (use == USE_MULTISAMPLE) ||
        (shape->kind == TEXTURE_BUFFER) != (use == USE_BUFFER))
        return false;
    if (shape->kind == TEXTURE_RECTANGLE && (use == USE_COMPRESSED || use == USE_COMPRESSED_SUB_IMAGE))
        return false;
    if (shape->kind == TEXTURE_CUBE_MAP)
        return takes_cube_target(check, destination);
    return !destination->dimensions || destination->dimensions == shape->dimensions;
}

static bool check_target(Check *check, const Destination *destination)
{
    if (takes_target(check, destination))
        return true;
    if (check->does->addressing == ADDRESSED_BY_NAME) {
        report(check, RULE_IMAGE_TARGET, "texture %u is a %s, which this call does not take",
               subject_name(check), enum_text(destination->target).text);
        mention(check, destination->texture);
        note(check, "it got that target at call %" PRIu64, destination->texture->object.created_at);
        return false;
    }
    report(check, RULE_IMAGE_TARGET, "target %s is not one that this call takes on %s",
           enum_text(destination->target).text, check->target->name);
    /* GL 4.6 compatibility §8.7 has GL_INVALID_OPERATION for a target that does not suit a compressed format.
     */
    if (check->does->addressing == ADDRESSED_BY_BINDING && destination->use != USE_COMPRESSED &&
        destination->use != USE_COMPRESSED_SUB_IMAGE)
        name_codes(check, INVALID_ENUM);
    if (destination->target == GL_TEXTURE_CUBE_MAP && destination->dimensions != 3 &&
        has_arg(check, ARG_level) && has(check, &destination->shape->feature))
        advise(check, "make the call once for each face, from GL_TEXTURE_CUBE_MAP_POSITIVE_X on");
    return false;
}

/* GL 4.6 compatibility §8.6; EXT_direct_state_access, "Additions to Chapter 3". */
static bool check_name(Check *check, const Destination *destination)
{
    GLuint name = subject_name(check);
    if (check->does->addressing == ADDRESSED_BY_NAME) {
        if (check_texture_exists(check, name))
            return true;
        /* ARB_get_texture_sub_image and ARB_invalidate_subdata have another code than GL 4.6. */
        bool either = destination->use == USE_EDIT || destination->use == USE_READ;
        name_codes(check, either ? INVALID_OPERATION | INVALID_VALUE : INVALID_OPERATION);
        return false;
    }
    if (!name || !destination->shape)
        return true;
    if (!destination->proxy)
        return check_texture_bindable(check, name, destination->texture, destination->shape);
    report(check, RULE_IMAGE_TARGET, "the proxy target %s needs texture 0, not %u",
           enum_text(destination->target).text, name);
    return false;
}

void note_default_texture(Check *check, const Destination *destination)
{
    if (has_arg(check, ARG_texture))
        return;
    GLuint unit = addressed_unit(check);
    const LostBinding *lost = &texture_unit(&check->context->texture, unit)->lost;
    if (lost->deleted_at && lost->kind == destination->shape->kind)
        note(check, "texture %u was bound on unit %u until it was deleted at call %" PRIu64, lost->name, unit,
             lost->deleted_at);
    else
        note(check, "unit %u has no named texture bound to %s", unit,
             enum_text(destination->shape->name).text);
}

/* WebGL 1.0 §5.14.8 has no texture 0. */
static bool check_bound(Check *check, const Destination *destination)
{
    if (!check->target->webgl || !destination->texture || destination->texture->object.name)
        return true;
    report(check, RULE_TEXTURE_NOT_BOUND, "no texture is bound to %s, and %s has no texture 0",
           enum_text(destination->shape->name).text, check->target->name);
    note_default_texture(check, destination);
    return false;
}

int highest_level(const Check *check, const TextureTarget *shape)
{
    return shape->mipmapped ? log2_floor(check->context->limits[shape->size_limit]) : 0;
}

bool level_is_legal(const Check *check, const Destination *destination)
{
    return destination->level >= 0 && destination->level <= highest_level(check, destination->shape);
}

/* GL 4.6 compatibility §8.5.3 and §8.6. */
static void check_level(Check *check, const Destination *destination)
{
    if (level_is_legal(check, destination))
        return;
    const TextureTarget *shape = destination->shape;
    if (destination->level < 0)
        report(check, RULE_IMAGE_LEVEL, "level %d is negative", destination->level);
    else if (!shape->mipmapped)
        report(check, RULE_IMAGE_LEVEL, "level is %d, but a %s has only level 0", destination->level,
               enum_text(shape->name).text);
    else
        report(check, RULE_IMAGE_LEVEL,
               "level %d is above %d, the last that a %s of the largest size, %d, has", destination->level,
               highest_level(check, shape), enum_text(shape->name).text,
               check->context->limits[shape->size_limit]);
    mention(check, destination->texture);
}

/* OES_compressed_paletted_texture: level -n stands for the levels from 0 to n. */
static bool counts_levels(const Check *check, const Destination *destination)
{
    const Format *format =
        destination->use == USE_COMPRESSED ? format_find(arg_uint(check, ARG_internalformat)) : NULL;
    return format && format->kind == FORMAT_PALETTED;
}

bool check_destination(Check *check, ImageUse use, Destination *destination)
{
    *destination = destination_of(check, use);
    if (has_arg(check, ARG_texture) && !check_name(check, destination))
        return false;
    bool has_unit = check->does->addressing != ADDRESSED_BY_UNIT || destination->proxy ||
                    check_unit_enum(check, arg_uint(check, ARG_texunit), INVALID_ENUM | INVALID_OPERATION);
    if (!check_target(check, destination) || !has_unit)
        return false;
    if (!counts_levels(check, destination))
        check_level(check, destination);
    /* What a call defines can be judged without the texture. */
    return check_bound(check, destination) || use == USE_IMAGE || use == USE_COPY || use == USE_COMPRESSED ||
           use == USE_STORAGE;
}

bool find_destination(Check *check, ImageUse use, Destination *destination)
{
    *destination = destination_of(check, use);
    destination->texture = addressed_texture(check);
    return destination->texture && destination->shape == destination->texture->shape && !destination->proxy;
}
