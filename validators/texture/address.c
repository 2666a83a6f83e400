#include "validators/texture/address.h"

#include <inttypes.h>

#include "validators/subject.h"

/* Elsewhere, to bind any unused name makes a texture. */
static const Feature generated_names_only = {.gl = 31, .core_only = true, .webgl = 1};

/* Before shaders, the fixed pipeline's units were all there were. */
static const Feature image_units = {
    .gl = 20, .es = 20, .extensions = {EXTENSION_ARB_vertex_shader, EXTENSION_ARB_fragment_program}};

void report_texture_target(Check *check, GLenum target)
{
    const TextureTarget *shape = texture_target(target);
    /* A named target has its extensions by the user's word, and no driver to ask. */
    if (!check->target->live && !shape && is_extension_enum(check->target, target))
        return;
    if (shape && !has_texture_target(check, shape))
        report(check, RULE_TEXTURE_TARGET, "%s has no %s", check->target->name, enum_text(target).text);
    else
        report(check, RULE_TEXTURE_TARGET, "%s is not a target that this call takes", enum_text(target).text);
    bool is_plain = check->does->subject < 0 && !has_arg(check, ARG_texunit);
    name_codes(check, is_plain ? INVALID_ENUM : INVALID_ENUM | INVALID_OPERATION);
    if (is_cube_face(target))
        advise(check, "pass GL_TEXTURE_CUBE_MAP: this call is about all six faces");
}

static void report_name(Check *check, GLuint name, bool binds)
{
    if (binds)
        report(check, RULE_TEXTURE_NAME, "%u is not a name from glGenTextures, which %s requires", name,
               check->target->name);
    else
        report(check, RULE_TEXTURE_NAME, "%u is not the name of a texture", name);
    name_codes(check, INVALID_OPERATION);
    if (!name)
        advise(check, "pass a name from glCreateTextures: this call cannot reach texture 0");
    explain_name(check, OBJECT_TEXTURE, name);
}

Texture *check_texture_exists(Check *check, GLuint name)
{
    Texture *texture = object_find(check->context, OBJECT_TEXTURE, name);
    if (!texture)
        report_name(check, name, false);
    return texture;
}

/* GL 4.6 core §8.1. */
bool check_texture_bindable(Check *check, GLuint name, const Texture *texture, const TextureTarget *shape)
{
    if (texture && texture->shape != shape) {
        report(check, RULE_TEXTURE_TARGET_MISMATCH, "texture %u is a %s, and cannot be used as a %s", name,
               enum_text(texture->target).text, enum_text(shape->name).text);
        mention(check, texture);
        note(check, "it got its target at call %" PRIu64, texture->object.created_at);
        return false;
    }
    if (!texture && name && has(check, &generated_names_only) &&
        !name_is_used(check->context, OBJECT_TEXTURE, name)) {
        report_name(check, name, true);
        return false;
    }
    return true;
}

/* GL 4.6 compatibility §8: a unit may serve for coordinates alone. */
static bool unit_exists(Check *check, int64_t unit, LimitId *limit)
{
    *limit = has(check, &image_units) ? LIMIT_COMBINED_TEXTURE_IMAGE_UNITS : LIMIT_TEXTURE_UNITS;
    if (unit < 0 || unit >= INT16_MAX)
        return false;
    int32_t coordinate_sets = check->context->limits[LIMIT_TEXTURE_COORDS];
    return within_limit(check, *limit, unit + 1) ||
           (*limit != LIMIT_TEXTURE_UNITS && coordinate_sets != LIMIT_UNKNOWN && unit < coordinate_sets);
}

static void report_unit(Check *check, int64_t unit, LimitId limit, Codes codes)
{
    int32_t count = check->context->limits[limit];
    if (unit < 0 || count == LIMIT_UNKNOWN)
        report(check, RULE_TEXTURE_UNIT, "%" PRId64 " is not a texture unit", unit);
    else
        report(check, RULE_TEXTURE_UNIT, "unit %" PRId64 " is not below %s, which is %d", unit,
               enum_text(limit_names[limit]).text, count);
    name_codes(check, codes);
}

bool check_unit_number(Check *check, int64_t unit, Codes codes)
{
    LimitId limit;
    if (unit_exists(check, unit, &limit))
        return true;
    report_unit(check, unit, limit, codes);
    if (unit >= GL_TEXTURE0 && unit <= GL_TEXTURE31)
        advise(check, "pass the unit's number, %d, rather than GL_TEXTURE%d", (int)(unit - GL_TEXTURE0),
               (int)(unit - GL_TEXTURE0));
    return false;
}

bool check_unit_enum(Check *check, GLenum unit, Codes codes)
{
    LimitId limit;
    if (unit_exists(check, (int64_t)unit - GL_TEXTURE0, &limit))
        return true;
    if (unit >= GL_TEXTURE0) {
        report_unit(check, unit - GL_TEXTURE0, limit, codes);
        return false;
    }
    report(check, RULE_TEXTURE_UNIT, "%u is not GL_TEXTURE0 plus the number of a unit", unit);
    name_codes(check, codes);
    if (unit < MAX_UNITS)
        advise(check, "pass GL_TEXTURE0 + %u", unit);
    return false;
}

static Address check_named_address(Check *check, TakesTarget *takes)
{
    Texture *texture = check_texture_exists(check, subject_name(check));
    if (!texture)
        return (Address){0};
    if (takes(check, texture->shape))
        return (Address){texture->shape, texture};
    report(check, RULE_TEXTURE_TARGET, "texture %u is a %s, which this call does not take",
           texture->object.name, enum_text(texture->target).text);
    mention(check, texture);
    return (Address){0};
}

Address check_address_as(Check *check, const TextureTarget *shape)
{
    TextureState *state = &check->context->texture;
    GLuint name = subject_name(check);
    if (check->does->addressing == ADDRESSED_BY_NAME_AND_TARGET) {
        Texture *texture =
            name ? object_find(check->context, OBJECT_TEXTURE, name) : state->defaults[shape->kind];
        return check_texture_bindable(check, name, texture, shape) ? (Address){shape, texture} : (Address){0};
    }
    if (has_arg(check, ARG_texunit) &&
        !check_unit_enum(check, arg_uint(check, ARG_texunit), INVALID_ENUM | INVALID_OPERATION))
        return (Address){0};
    Texture *texture = texture_of_kind(state, addressed_unit(check), shape->kind);
    if (check->target->webgl && !texture->object.name) {
        report(check, RULE_TEXTURE_NOT_BOUND, "no texture is bound to %s on unit %u, which %s requires",
               enum_text(shape->name).text, state->active_unit, check->target->name);
        return (Address){0};
    }
    return (Address){shape, texture};
}

/* EXT_direct_state_access lets a cube face stand for the cube map that a call names. */
static const TextureTarget *addressed_shape(const Check *check)
{
    GLenum target = arg_uint(check, ARG_target);
    return check->does->addressing == ADDRESSED_BY_NAME_AND_TARGET ? texture_target_of_image(target)
                                                                   : texture_target(target);
}

Address check_address(Check *check, TakesTarget *takes)
{
    if (check->does->addressing == ADDRESSED_BY_NAME)
        return check_named_address(check, takes);
    const TextureTarget *shape = addressed_shape(check);
    if (has_texture_target(check, shape) && takes(check, shape))
        return check_address_as(check, shape);
    report_texture_target(check, arg_uint(check, ARG_target));
    return (Address){0};
}

Texture *addressed_texture(Check *check)
{
    return check->does->addressing == ADDRESSED_BY_NAME_AND_TARGET
               ? texture_for_target(check, subject_name(check), arg_uint(check, ARG_target))
               : call_subject(check->context, check->call);
}
