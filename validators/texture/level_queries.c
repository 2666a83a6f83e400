/* glGetTexLevelParameter* (GL 4.6 compatibility §8.11.3). */
#include "api/formats.h"
#include "validators/texture/address.h"
#include "validators/texture/completeness.h"
#include "validators/texture/handlers.h"
#include "validators/texture/parameters.h"

/* ARB_texture_buffer_object, issue 7, leaves buffer textures out. */
static const Feature buffer_queries = {
    .gl = 31, .es = 32, .extensions = {EXTENSION_OES_texture_buffer, EXTENSION_EXT_texture_buffer}};
static const Feature proxies = {.gl = 11};

typedef struct Subject {
    Address address;
    bool proxy;
    int face;
} Subject;

static bool has_levels(const Check *check, const TextureTarget *shape)
{
    return shape->kind == TEXTURE_BUFFER ? has(check, &buffer_queries) : shape->kind != TEXTURE_EXTERNAL;
}

static Subject check_subject(Check *check)
{
    if (check->does->addressing == ADDRESSED_BY_NAME)
        return (Subject){check_address(check, has_levels)};
    GLenum target = arg_uint(check, ARG_target);
    const TextureTarget *proxy = has(check, &proxies) ? texture_target_of_proxy(target) : NULL;
    /* EXT_direct_state_access gives a proxy the name 0. */
    if (has_texture_target(check, proxy) &&
        (check->does->addressing != ADDRESSED_BY_NAME_AND_TARGET || !subject_name(check)))
        return (Subject){{proxy}, .proxy = true};
    const TextureTarget *shape = texture_target_of_image(target);
    bool whole_cube = target == GL_TEXTURE_CUBE_MAP;
    if (has_texture_target(check, shape) && has_levels(check, shape) &&
        (!whole_cube || check->does->addressing != ADDRESSED_BY_BINDING))
        return (Subject){check_address_as(check, shape), .face = cube_face_index(target)};
    report_texture_target(check, target);
    if (whole_cube)
        advise(check, "ask about one face, such as GL_TEXTURE_CUBE_MAP_POSITIVE_X");
    return (Subject){0};
}

static bool check_level(Check *check, const TextureTarget *shape, GLint level)
{
    int highest = shape->mipmapped ? log2_floor(check->context->limits[shape->size_limit]) : 0;
    if (level >= 0 && level <= highest)
        return true;
    report(check, RULE_TEXTURE_QUERY_LEVEL, "level %d is not from 0 to %d, as those of a %s are", level,
           highest, enum_text(shape->name).text);
    return false;
}

static void check_compressed(Check *check, const Subject *subject, GLint level)
{
    const Texture *texture = subject->address.texture;
    if (subject->proxy) {
        report(check, RULE_TEXTURE_QUERY_UNCOMPRESSED, "a proxy has no compressed image, and so no size");
        return;
    }
    const Image *image = texture ? texture_image(texture, subject->face, level) : NULL;
    if (!image || texture->opaque ||
        (image->defined && (!image->format || image->format->kind == FORMAT_GENERIC))) {
        doubt(check);
    } else if (!image->defined || !format_is_compressed(image->format)) {
        report(check, RULE_TEXTURE_QUERY_UNCOMPRESSED, "level %d is not %s, so it has no compressed size",
               level, image->defined ? "compressed" : "defined");
        mention(check, texture);
        note_texture_image(check, texture, subject->face, level);
    }
}

static void check_level_query(Check *check)
{
    GLint level = arg_int(check, ARG_level);
    GLenum name = arg_uint(check, ARG_pname);
    Subject subject = check_subject(check);
    bool has_level = subject.address.shape && check_level(check, subject.address.shape, level);
    const Choice *parameter = choice_find(level_parameters, name);
    if (check_parameter_name(check, name, parameter ? &parameter->feature : NULL) && has_level &&
        name == GL_TEXTURE_COMPRESSED_IMAGE_SIZE)
        check_compressed(check, &subject, level);
}

const Handler texture_level_query_handlers[] = {
    {FOR(FN_glGetTexLevelParameteriv, FN_glGetTexLevelParameterfv, FN_glGetTextureLevelParameteriv,
         FN_glGetTextureLevelParameterfv, FN_glGetTextureLevelParameterivEXT,
         FN_glGetTextureLevelParameterfvEXT, FN_glGetMultiTexLevelParameterivEXT,
         FN_glGetMultiTexLevelParameterfvEXT),
     check_level_query},
    {0},
};
