/* A draw samples a texture that is incomplete or deleted (GL 4.6 compatibility §8.17). */
#include <inttypes.h>

#include "api/draws.h"
#include "validators/draw/lookup.h"
#include "validators/format/support.h"
#include "validators/texture/completeness.h"

void note_lookup(Check *check, const Lookup *lookup)
{
    const SamplerUniform *uniform = lookup->uniform;
    mention(check, lookup->texture);
    mention(check, lookup->sampler);
    mention(check, lookup->program);
    if (!uniform)
        note(check, "%s is enabled on unit %u", enum_text(lookup->texture->target).text, lookup->unit);
    else if (uniform->set_at)
        note(check, "uniform %s was set to unit %u at call %" PRIu64, uniform->name, lookup->unit,
             uniform->set_at);
    else
        note(check, "uniform %s has named unit %u since the link", uniform->name, lookup->unit);
}

/* GL 4.6 compatibility §8.17.2 and §11.1.3.5. */
static const char *consequence(const Lookup *lookup)
{
    return lookup->uniform ? "samples as black" : "is not applied";
}

/* Begins the finding; what follows in `format` is the reason. */
__attribute__((format(printf, 3, 4))) static void word_incomplete(Check *check, const Lookup *lookup,
                                                                  const char *format, ...)
{
    Text reason = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&reason, format, arguments);
    va_end(arguments);
    word(check, "texture %u on unit %u is incomplete and %s: %s", lookup->texture->object.name, lookup->unit,
         consequence(lookup), text_string(&reason));
    text_free(&reason);
    note_lookup(check, lookup);
}

/* A shader with several samplers often has branches that leave some of them unused. */
static bool is_surely_read(const Lookup *lookup)
{
    return !lookup->program || lookup->program->sampler_count == 1;
}

/* Programs delete a texture that has served, and draw on without disabling its unit or changing the shader.
 */
static bool misses_lost_texture(const Check *check, const Lookup *lookup, const LostBinding *lost)
{
    if (!lost->sampled || lookup->program)
        return !lost->sampled || is_surely_read(lookup);
    const VertexArray *arrays = check->context->arrays.bound;
    return function_draws_arrays(check->call->function) && arrays &&
           lookup->unit < MAX_TEXTURE_COORD_ARRAYS &&
           arrays->enabled >> (ARRAY_TEXTURE_COORD + lookup->unit) & 1;
}

static bool is_unused(const Texture *texture)
{
    return texture && texture->images && !texture->sampled;
}

/* To leave texture 0 on a unit is the usual way to draw without a texture. It is a mistake when a texture was
 * made ready for the draw, and lies on the wrong unit or target. */
static void check_misplaced(Check *check, const Lookup *lookup)
{
    TextureState *state = &check->context->texture;
    if (!lookup->program || !is_surely_read(lookup) || check->context->framebuffer.draw->attached)
        return;
    GLuint unit = state->active_unit;
    const Texture *meant = texture_unit(state, unit)->bound[lookup->texture->shape->kind];
    for (TextureKind kind = 0; unit == lookup->unit && !is_unused(meant) && kind < TEXTURE_KIND_COUNT; kind++)
        meant = texture_unit(state, unit)->bound[kind];
    if (!is_unused(meant) || !violate(check, RULE_INCOMPLETE_BASE_LEVEL))
        return;
    word_incomplete(check, lookup, "no texture is bound to %s there",
                    enum_text(lookup->texture->target).text);
    note(check, "%s is bound to %s on unit %u, and no draw has sampled it", object_text(meant).text,
         enum_text(meant->target).text, unit);
    if (unit == lookup->unit)
        advise(check, "declare uniform %s with the type of sampler that fits the texture",
               lookup->uniform->name);
    else
        advise(check, "set uniform %s to %u with glUniform1i, or bind the texture on unit %u",
               lookup->uniform->name, unit, lookup->unit);
}

static void report_lost_texture(Check *check, const Lookup *lookup, const LostBinding *lost)
{
    if (!violate(check, RULE_DRAW_DELETED_TEXTURE))
        return;
    word(check, "texture %u was deleted while bound to unit %u, which leaves nothing to sample there",
         lost->name, lookup->unit);
    mention(check, deleted_texture(&check->context->texture, lost->name, lost->deleted_at));
    note(check, "it was deleted at call %" PRIu64, lost->deleted_at);
    note_lookup(check, lookup);
}

static void check_texture_zero(Check *check, const Lookup *lookup)
{
    const LostBinding *lost = &texture_unit(&check->context->texture, lookup->unit)->lost;
    if (!lost->deleted_at || lost->kind != lookup->texture->shape->kind) {
        check_misplaced(check, lookup);
    } else if (misses_lost_texture(check, lookup, lost)) {
        report_lost_texture(check, lookup, lost);
    } else if (!lookup->program && check->call->function == FN_glBegin &&
               !check->context->draw.watches_coordinates) {
        check->context->draw.watches_coordinates = true;
        wake(check, gives_coordinates);
    }
}

bool gives_coordinates(FunctionId function)
{
    return function_has(function, FLAG_SETS_TEX_COORD);
}

/* Between glBegin and glEnd, only a coordinate shows that the draw was meant to have a texture. */
void check_coordinates(Check *check)
{
    Context *context = check->context;
    TextureUnit *unit = texture_unit(&context->texture, 0);
    LostBinding *lost = &unit->lost;
    if (!lost->deleted_at || !lost->sampled || !context->core.begun_at || !unit->enabled ||
        (TextureKind)__builtin_ctz(unit->enabled) != lost->kind ||
        program_of_stage(&context->programs, STAGE_FRAGMENT) ||
        context->draw.switches.enabled & SWITCHES_FRAGMENT)
        return;
    if (lost->missed_at > context->core.begun_at && lost->missed_at != check->call->n)
        return;
    lost->missed_at = check->call->n;
    report_lost_texture(check, &(Lookup){.texture = context->texture.defaults[lost->kind]}, lost);
}

static void check_imageless(Check *check, const Lookup *lookup)
{
    const Texture *texture = lookup->texture;
    if (!texture->object.name) {
        check_texture_zero(check, lookup);
    } else if (texture->name_deleted_at) {
        if (!violate(check, RULE_DRAW_DELETED_TEXTURE))
            return;
        word(check, "texture %u on unit %u has been deleted, and the empty texture that now has its name %s",
             texture->object.name, lookup->unit, consequence(lookup));
        mention(check,
                deleted_texture(&check->context->texture, texture->object.name, texture->name_deleted_at));
        note(check, "it was deleted at call %" PRIu64 ", and its name was bound again at call %" PRIu64,
             texture->name_deleted_at, texture->object.created_at);
        note_lookup(check, lookup);
    } else if (violate(check, RULE_INCOMPLETE_BASE_LEVEL)) {
        word_incomplete(check, lookup, "no level is defined");
        note(check, "it was made at call %" PRIu64, texture->object.created_at);
    }
}

static bool check_base_level(Check *check, const Lookup *lookup)
{
    const Texture *texture = lookup->texture;
    Flaw flaw = texture_base_flaw(check->target, texture);
    /* An empty image is how a program frees a texture's memory, texture 0's too. */
    bool deliberate = flaw.kind == FLAW_EMPTY && (!texture->object.name || !is_surely_read(lookup));
    RuleId rule = texture->shape->faces > 1 ? RULE_INCOMPLETE_CUBE : RULE_INCOMPLETE_BASE_LEVEL;
    if (flaw.kind && !deliberate && violate(check, rule)) {
        word_incomplete(check, lookup, "%s", flaw_text(texture, flaw).text);
        note_flaw(check, texture, flaw);
    }
    return !flaw.kind;
}

static void advise_on_missing_level(Check *check, const Lookup *lookup, Flaw flaw)
{
    const char *generate = target_has_function(check->target, FN_glGenerateMipmap)
                               ? "call glGenerateMipmap"
                               : "define every level down to 1x1";
    if (flaw.level == flaw.model_level + 1 && !flaw.face)
        advise(check, "set GL_TEXTURE_MIN_FILTER to GL_LINEAR, or %s", generate);
    else if (!flaw.face && target_has_enum(check->target, GL_TEXTURE_MAX_LEVEL))
        advise(check, "set GL_TEXTURE_MAX_LEVEL to %d, or define the levels up to %d", flaw.level - 1,
               texture_last_level(lookup->texture));
}

static bool check_mipmaps(Check *check, const Lookup *lookup)
{
    const TextureSettings *settings = lookup_settings(lookup);
    GLint filter = settings->values[SETTING_MIN_FILTER];
    Flaw flaw =
        filter_uses_mipmaps(filter) ? texture_mipmap_flaw(check->target, lookup->texture) : (Flaw){FLAW_NONE};
    if (flaw.kind && violate(check, RULE_INCOMPLETE_MIPMAPS)) {
        word_incomplete(check, lookup, "%s min filter, %s, needs mipmaps, and %s",
                        settings->set_at[SETTING_MIN_FILTER] ? "its" : "the default", enum_text(filter).text,
                        flaw_text(lookup->texture, flaw).text);
        note_setting(check, settings, SETTING_MIN_FILTER);
        note_flaw(check, lookup->texture, flaw);
        if (flaw.kind == FLAW_MISSING)
            advise_on_missing_level(check, lookup, flaw);
    }
    return !flaw.kind;
}

static bool repeats(GLint wrap_mode)
{
    return wrap_mode != GL_CLAMP_TO_EDGE && wrap_mode != GL_CLAMP_TO_BORDER && wrap_mode != GL_CLAMP;
}

/* The setting that asks for mipmaps or for repeating, or SETTING_COUNT. */
static SettingId setting_beyond_clamping(const TextureSettings *settings)
{
    return filter_uses_mipmaps(settings->values[SETTING_MIN_FILTER]) ? SETTING_MIN_FILTER
           : repeats(settings->values[SETTING_WRAP_S])               ? SETTING_WRAP_S
           : repeats(settings->values[SETTING_WRAP_T])               ? SETTING_WRAP_T
                                                                     : SETTING_COUNT;
}

/* ES 2.0 §3.8.2 for sizes that are no power of two, and GL 4.6 compatibility §8.2 for a rectangle with a
 * sampler object. */
static bool check_clamping(Check *check, const Lookup *lookup, const Image *base)
{
    const TextureSettings *settings = lookup_settings(lookup);
    SettingId setting = setting_beyond_clamping(settings);
    bool rectangle = lookup->texture->shape->kind == TEXTURE_RECTANGLE;
    if (setting == SETTING_COUNT || !(rectangle || is_restricted_npot(check->target, base)))
        return true;
    if (!violate(check, rectangle ? RULE_INCOMPLETE_FILTER : RULE_INCOMPLETE_NPOT))
        return false;
    EnumText name = enum_text(setting_names[setting]);
    EnumText value = enum_text(settings->values[setting]);
    if (rectangle) {
        word_incomplete(check, lookup, "%s is %s, which a rectangle cannot take", name.text, value.text);
        advise(check, "give the sampler object GL_LINEAR and GL_CLAMP_TO_EDGE");
    } else {
        word_incomplete(check, lookup, "%dx%d is not a power of two, with which %s does not allow a %s of %s",
                        base->width, base->height, check->target->name, name.text, value.text);
    }
    note_setting(check, settings, setting);
    note_texture_image(check, lookup->texture, 0, texture_base_level(lookup->texture));
    return false;
}

/* What keeps an image from being filtered, or null. GL 4.6 compatibility §8.17; ES 3.2 §8.17. */
static const char *filter_obstacle(const Check *check, const Lookup *lookup, const Image *base)
{
    const Format *format = base->format;
    if (format_has_stencil(format) &&
        (!format_has_depth(format) ||
         lookup->texture->settings.values[SETTING_DEPTH_STENCIL_MODE] == GL_STENCIL_INDEX))
        return "as stencil";
    if (format_has_depth(format))
        return lookup_settings(lookup)->values[SETTING_COMPARE_MODE] ||
                       format_is_filterable(check->target, format)
                   ? NULL
                   : "without a GL_TEXTURE_COMPARE_MODE";
    if (format_is_integer(format))
        return "as integers";
    return format_is_filterable(check->target, effective_format(check->target, base))
               ? NULL
               : "without an extension";
}

static bool check_filter(Check *check, const Lookup *lookup, const Image *base)
{
    const TextureSettings *settings = lookup_settings(lookup);
    GLint min_filter = settings->values[SETTING_MIN_FILTER];
    SettingId setting = min_filter != GL_NEAREST && min_filter != GL_NEAREST_MIPMAP_NEAREST
                            ? SETTING_MIN_FILTER
                            : SETTING_MAG_FILTER;
    const char *obstacle =
        base->format && settings->values[setting] != GL_NEAREST ? filter_obstacle(check, lookup, base) : NULL;
    if (obstacle && violate(check, RULE_INCOMPLETE_FILTER)) {
        word_incomplete(check, lookup, "%s is %s, and %s cannot filter %s %s",
                        enum_text(setting_names[setting]).text, enum_text(settings->values[setting]).text,
                        check->target->name,
                        enum_text(effective_format(check->target, base)->internal_format).text, obstacle);
        note_setting(check, settings, setting);
        note_texture_image(check, lookup->texture, 0, texture_base_level(lookup->texture));
    }
    return !obstacle;
}

bool check_completeness(Check *check, const Lookup *lookup)
{
    const Texture *texture = lookup->texture;
    if (texture->opaque || texture->shape->kind == TEXTURE_BUFFER)
        return true;
    if (!texture->images) {
        check_imageless(check, lookup);
        return false;
    }
    if (!check_base_level(check, lookup))
        return false;
    const Image *base = texture_image(texture, 0, texture_base_level(texture));
    return texture->shape->multisample || (check_clamping(check, lookup, base) &&
                                           check_mipmaps(check, lookup) && check_filter(check, lookup, base));
}
