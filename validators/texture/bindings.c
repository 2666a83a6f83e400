/* Making, binding and deleting textures, and choosing the active unit (GL 4.6 compatibility §8.1). */
#include <inttypes.h>

#include "validators/texture/address.h"
#include "validators/texture/handlers.h"

void bind_texture(TextureState *state, GLuint unit, TextureKind kind, Texture *texture)
{
    TextureUnit *slot = use_unit(state, unit);
    if (slot->lost.kind == kind)
        slot->lost.deleted_at = 0;
    if (slot->bound[kind] != texture)
        object_assign(&slot->bound[kind], texture);
}

static void check_count(Check *check, GLsizei count)
{
    if (count < 0)
        report(check, RULE_TEXTURE_COUNT, "the count, %d, is negative", count);
}

void check_name_count(Check *check)
{
    check_count(check, arg_int(check, ARG_n));
}

static void apply_generate(Check *check)
{
    GLuint *highest = &check->context->texture.highest_generated;
    apply_generate_names(check);
    for (size_t i = 0, count = name_count(check); i < count; i++)
        if (name_at(check, i) > *highest)
            *highest = name_at(check, i);
}

static void check_create(Check *check)
{
    if (!has_texture_target(check, texture_target(arg_uint(check, ARG_target))))
        report_texture_target(check, arg_uint(check, ARG_target));
    check_count(check, arg_int(check, ARG_n));
}

static void apply_create(Check *check)
{
    for (size_t i = 0, count = name_count(check); i < count; i++) {
        Texture *texture = texture_for_target(check, name_at(check, i), arg_uint(check, ARG_target));
        if (texture)
            texture->name_deleted_at = 0;
    }
}

/* Only the current context lets go of a deleted texture (GL 4.6 compatibility §5.1.2). */
static void unbind_deleted(Check *check, const Texture *texture)
{
    TextureState *state = &check->context->texture;
    TextureKind kind = texture->shape->kind;
    for (GLuint unit = 0; unit < state->units_used; unit++) {
        if (state->units[unit].bound[kind] == texture) {
            bind_texture(state, unit, kind, NULL);
            state->units[unit].lost =
                (LostBinding){check->call->n, texture->object.name, kind, texture->sampled};
        }
    }
}

static void apply_delete(Check *check)
{
    for (size_t i = 0, count = name_count(check); i < count; i++) {
        GLuint name = name_at(check, i);
        Texture *texture = object_find(check->context, OBJECT_TEXTURE, name);
        if (texture && texture->object.label)
            object_assign(&check->context->texture.deleted[name % REMEMBERED_LABELS], texture);
        if (texture)
            unbind_deleted(check, texture);
        if (name)
            object_delete(check, OBJECT_TEXTURE, name);
    }
}

/* A name that was generated and never bound counts as used. */
static void check_residence_query(Check *check)
{
    check_name_count(check);
    for (size_t i = 0, count = arg_length(check, ARG_textures); i < count; i++) {
        GLuint name = (GLuint)arg_element(check, ARG_textures, i).u;
        if (name_is_used(check->context, OBJECT_TEXTURE, name))
            continue;
        report(check, RULE_TEXTURE_NAME, "%u is not the name of a texture", name);
        name_codes(check, INVALID_VALUE);
        explain_name(check, OBJECT_TEXTURE, name);
    }
}

static void check_active_texture(Check *check)
{
    check_unit_enum(check, arg_uint(check, ARG_texture), INVALID_ENUM);
}

static bool activate(Context *context, const Routine *routine, const Call *call)
{
    (void)routine;
    context->texture.active_unit = (GLenum)call->args[0].u - GL_TEXTURE0;
    return true;
}

static void apply_active_texture(Check *check)
{
    activate(check->context, NULL, check->call);
}

/* A program that chooses its own names may use them again, but a generated one went back to the driver. */
static void check_not_deleted(Check *check, GLuint name)
{
    uint64_t deleted_at = name_deleted_at(check->context, OBJECT_TEXTURE, name);
    if (!deleted_at || name > check->context->texture.highest_generated)
        return;
    report(check, RULE_BIND_DELETED_TEXTURE,
           "texture %u has been deleted, so this binds a new and empty texture of that name", name);
    mention(check, deleted_texture(&check->context->texture, name, deleted_at));
    note(check, "it was deleted at call %" PRIu64 ", and glGenTextures has not returned the name since",
         deleted_at);
}

static void check_bind(Check *check)
{
    if (has_arg(check, ARG_texunit))
        check_unit_enum(check, arg_uint(check, ARG_texunit), INVALID_ENUM);
    GLenum target = arg_uint(check, ARG_target);
    GLuint name = arg_uint(check, ARG_texture);
    const TextureTarget *shape = texture_target(target);
    if (!has_texture_target(check, shape)) {
        report_texture_target(check, target);
        /* Browsers look at the texture first. */
        if (name && check->target->webgl)
            name_codes(check, INVALID_ENUM | INVALID_OPERATION);
    } else if (name) {
        const Texture *texture = object_find(check->context, OBJECT_TEXTURE, name);
        if (check_texture_bindable(check, name, texture, shape) && !texture && !has_error(check))
            check_not_deleted(check, name);
    }
}

static void apply_bind(Check *check)
{
    Texture *texture = texture_for_target(check, arg_uint(check, ARG_texture), arg_uint(check, ARG_target));
    if (texture)
        bind_texture(&check->context->texture, addressed_unit(check), texture->shape->kind,
                     texture->object.name ? texture : NULL);
}

static void learn_bind(Context *context, Routine *routine)
{
    (void)context;
    routine->kind = texture_target(routine->arguments[0])->kind;
}

/* Only a texture that exists, and has the target, is sure to pass. */
static bool bind_again(Context *context, const Routine *routine, const Call *call)
{
    GLuint name = (GLuint)call->args[1].u;
    Texture *texture = name ? object_find(context, OBJECT_TEXTURE, name) : NULL;
    if (name && (!texture || texture->target != routine->arguments[0] || !context->texture.named_at))
        return false;
    bind_texture(&context->texture, context->texture.active_unit, routine->kind, texture);
    return true;
}

/* Name 0 empties every target of the unit. */
static void bind_by_name(Check *check, GLuint unit, GLuint name)
{
    TextureState *state = &check->context->texture;
    Texture *texture = name ? object_find(check->context, OBJECT_TEXTURE, name) : NULL;
    if (texture)
        bind_texture(state, unit, texture->shape->kind, texture);
    for (TextureKind kind = 0; !name && unit < state->units_used && kind < TEXTURE_KIND_COUNT; kind++)
        bind_texture(state, unit, kind, NULL);
}

/* GL 4.6 names no code for a unit that is out of range here, and drivers differ. */
static void check_bind_unit(Check *check)
{
    check_unit_number(check, arg_uint(check, ARG_unit), INVALID_VALUE | INVALID_OPERATION);
    if (arg_uint(check, ARG_texture))
        check_texture_exists(check, arg_uint(check, ARG_texture));
}

static void apply_bind_unit(Check *check)
{
    bind_by_name(check, arg_uint(check, ARG_unit), arg_uint(check, ARG_texture));
}

bool check_unit_range(Check *check)
{
    int64_t first = arg_uint(check, ARG_first);
    GLsizei count = arg_int(check, ARG_count);
    check_count(check, count);
    if (count < 0)
        return false;
    if (within_limit(check, LIMIT_COMBINED_TEXTURE_IMAGE_UNITS, first + count))
        return true;
    report(check, RULE_TEXTURE_UNIT,
           "%d units from %" PRId64 " on go past GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, which is %d", count,
           first, check->context->limits[LIMIT_COMBINED_TEXTURE_IMAGE_UNITS]);
    name_codes(check, INVALID_OPERATION);
    return false;
}

size_t units_to_bind(const Check *check)
{
    int64_t count = arg_int(check, ARG_count);
    if (count < 0 ||
        arg_uint(check, ARG_first) + count > check->context->limits[LIMIT_COMBINED_TEXTURE_IMAGE_UNITS])
        return 0;
    return count < MAX_UNITS ? (size_t)count : MAX_UNITS;
}

GLuint name_to_bind(const Check *check, size_t index)
{
    ArgumentRole names = has_arg(check, ARG_samplers) ? ARG_samplers : ARG_textures;
    return index < arg_length(check, names) ? (GLuint)arg_element(check, names, index).u : 0;
}

static void check_bind_many(Check *check)
{
    for (size_t i = 0, count = check_unit_range(check) ? units_to_bind(check) : 0; i < count; i++)
        if (name_to_bind(check, i))
            check_texture_exists(check, name_to_bind(check, i));
}

static void apply_bind_many(Check *check)
{
    for (size_t i = 0, count = units_to_bind(check); i < count; i++)
        bind_by_name(check, arg_uint(check, ARG_first) + (GLuint)i, name_to_bind(check, i));
}

static bool names_texture_and_target(FunctionId function)
{
    return creates_subject(function) && semantics[function].object == OBJECT_TEXTURE &&
           semantics[function].addressing == ADDRESSED_BY_NAME_AND_TARGET;
}

/* In EXT_direct_state_access a name becomes a texture at its first use, even in a query or a call that fails.
 */
static void apply_first_use(Check *check)
{
    if (has_texture_target(check, texture_target_of_image(arg_uint(check, ARG_target))))
        addressed_texture(check);
}

const Handler texture_binding_handlers[] = {
    {.serves = names_texture_and_target, .apply = apply_first_use, .partial = true},
    {FOR(FN_glGenTextures, FN_glGenTexturesEXT), check_name_count, apply_generate},
    {FOR(FN_glCreateTextures), check_create, apply_create},
    {FOR(FN_glDeleteTextures, FN_glDeleteTexturesEXT), check_name_count, apply_delete},
    {FOR(FN_glPrioritizeTextures), check_name_count},
    {FOR(FN_glAreTexturesResident, FN_glAreTexturesResidentEXT), check_residence_query},
    {FOR(FN_glActiveTexture), check_active_texture, apply_active_texture,
     .shortcut = &(const Shortcut){1, NULL, activate}},
    {FOR(FN_glBindTexture), check_bind, apply_bind, .shortcut = &(const Shortcut){1, learn_bind, bind_again}},
    {FOR(FN_glBindMultiTextureEXT), check_bind, apply_bind},
    {FOR(FN_glBindTextureUnit), check_bind_unit, apply_bind_unit},
    {FOR(FN_glBindTextures), check_bind_many, apply_bind_many, .partial = true},
    {0},
};
