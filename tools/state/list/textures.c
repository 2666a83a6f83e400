/* Lists what each texture unit holds. */
#include "tools/state/list/lister.h"
#include "validators/texture/completeness.h"

/* Adds the uniforms that sample a target of a unit, or the fixed pipeline. */
static void describe_samplers(Text *text, const Context *context, GLuint unit, TextureKind kind)
{
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        const Program *program = distinct_program(context, stage);
        for (size_t i = 0; program && i < program->sampler_count; i++)
            if (program->samplers[i].unit == (GLint)unit && program->samplers[i].kind == kind)
                text_printf(text, "%s%s", text->length ? ", " : "", program->samplers[i].name);
    }
    unsigned enabled = context->texture.units[unit].enabled;
    bool is_fixed = !program_of_stage(&context->programs, STAGE_FRAGMENT) &&
                    !(context->draw.switches.enabled & SWITCHES_FRAGMENT);
    if (is_fixed && enabled && __builtin_ctz(enabled) == (int)kind)
        text_printf(text, "%sthe fixed pipeline", text->length ? ", " : "");
}

static void list_parameters(Lister *lister, const Object *object)
{
    for (const Setting *setting = gl_settings; setting < gl_settings + gl_setting_count; setting++)
        if (setting->scope == PER_TEXTURE)
            list_setting(lister, setting, object, 0);
    list_calls(lister, entry_table_find(object), MARK_OTHER);
}

static void list_image(Lister *lister, const Texture *texture, bool is_sampled)
{
    StateItem *item = list_item(lister, "image");
    int base = texture_base_level(texture), levels = 0;
    while (texture_image(texture, 0, base + levels)->defined)
        levels++;
    if (texture->opaque || texture->shape->kind == TEXTURE_BUFFER)
        text_add(&item->text, texture->opaque ? "from outside GL" : "a buffer's content");
    else
        item_add_image(item, texture_image(texture, 0, base));
    if (levels > 1)
        text_printf(&item->text, ", %d levels", levels);
    Author written = entry_author(entry_table_find(texture), MARK_CONTENT, 0);
    item_add_author(item, entry_author(entry_table_find(texture), MARK_STORAGE, 0));
    item_add_author(item, written);
    item->version = written.run_at ? written.run_at : written.n;
    item->sampled = is_sampled && (levels || texture->opaque) ? texture->object.name : 0;
    item->level = base;
}

static void list_flaw(Lister *lister, const Texture *texture, const Sampler *sampler)
{
    const TextureSettings *settings = sampler ? &sampler->settings : &texture->settings;
    if (texture->shape->kind == TEXTURE_BUFFER)
        return;
    bool needs_mipmaps =
        texture->shape->mipmapped && filter_uses_mipmaps(settings->values[SETTING_MIN_FILTER]);
    Flaw flaw = (needs_mipmaps ? texture_mipmap_flaw : texture_base_flaw)(&lister->context->live, texture);
    if (flaw.kind != FLAW_NONE)
        text_add(&list_item(lister, "incomplete")->text, flaw_text(texture, flaw).text);
}

/* Even texture 0 is worth a line where it is sampled. */
static void list_texture(Lister *lister, const Setting *binding, GLuint unit)
{
    const Context *context = lister->context;
    const Texture *texture = setting_bound(context, binding, unit);
    Text samplers = {0};
    describe_samplers(&samplers, context, unit, texture->shape->kind);
    if (!texture->object.name && !samplers.length)
        return;
    list_under(lister, "unit %u, %s", unit, enum_text(binding->target).text);
    StateItem *item = list_item(lister, "%s", binding->label);
    text_printf(&item->text, "%s%s", object_text(texture).text,
                texture->object.deleted_at ? ", deleted" : "");
    text_printf(&item->json, "%u", texture->object.name);
    item_add_author(item, setting_value(context, binding, NULL, unit).by);
    if (samplers.length)
        list_item(lister, "sampled by")->text = samplers;
    list_image(lister, texture, samplers.length);
    if (samplers.length)
        list_flaw(lister, texture, context->texture.units[unit].sampler);
    list_parameters(lister, &texture->object);
}

/* A sampler may read a unit that nothing has ever been bound to. */
static GLuint units_to_list(const Context *context)
{
    GLuint count = context->texture.units_used;
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        const Program *program = distinct_program(context, stage);
        for (size_t i = 0; program && i < program->sampler_count; i++)
            if (program->samplers[i].unit >= (GLint)count)
                count = (GLuint)program->samplers[i].unit + 1;
    }
    return least(count, MAX_UNITS);
}

void list_textures(Lister *lister)
{
    for (GLuint unit = 0, count = units_to_list(lister->context); unit < count; unit++) {
        const Sampler *sampler = lister->context->texture.units[unit].sampler;
        for (const Setting *binding = gl_settings; binding < gl_settings + gl_setting_count; binding++) {
            if (binding->kind == OBJECT_TEXTURE) {
                list_texture(lister, binding, unit);
            } else if (binding->kind == OBJECT_SAMPLER && sampler) {
                list_under(lister, "unit %u, sampler", unit);
                list_setting(lister, binding, NULL, unit);
                list_parameters(lister, &sampler->object);
            }
        }
    }
}
