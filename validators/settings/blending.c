/* What blending demands of the draw buffers. GL 4.6 compatibility §17.3.6; ES 3.2 §15.1.5. */
#include <inttypes.h>

#include "validators/arguments/sets.h"
#include "validators/framebuffer/planes.h"
#include "validators/settings/handlers.h"

static void set(const Check *check, BlendSetting *setting, bool is_on)
{
    bool is_indexed = has_arg(check, ARG_buf) || has_arg(check, ARG_index);
    GLuint index = arg_uint(check, ARG_buf) | arg_uint(check, ARG_index);
    uint32_t buffers = !is_indexed ? UINT32_MAX : index < 32 ? UINT32_C(1) << index : 0;
    setting->buffers = is_on ? setting->buffers | buffers : setting->buffers & ~buffers;
    if (is_on)
        setting->set_at = check->call->n;
}

static void apply_switch(Check *check)
{
    if ((arg_uint(check, ARG_cap) | arg_uint(check, ARG_target)) == GL_BLEND)
        set(check, &check->context->blending.enabled, check->does->effect == EFFECT_ENABLE);
}

static bool takes_one_of(Check *check, const EnumSet *values)
{
    for (int i = 0; i < functions[check->call->function].parameter_count; i++)
        if (set_has(check, values, (GLenum)check->call->args[i].u))
            return true;
    return false;
}

static void apply_factors(Check *check)
{
    set(check, &check->context->blending.second_source, takes_one_of(check, &set_SecondSource));
}

static void apply_equation(Check *check)
{
    set(check, &check->context->blending.advanced, takes_one_of(check, &set_AdvancedEquation));
}

static void apply_push(Check *check)
{
    *(BlendState *)attrib_save(check, ATTRIB_BLENDING, sizeof(BlendState), NULL) = check->context->blending;
}

static void apply_pop(Check *check)
{
    GLbitfield mask = 0;
    const BlendState *saved = attrib_saved(check, ATTRIB_BLENDING, &mask);
    if (saved && mask & GL_COLOR_BUFFER_BIT)
        check->context->blending = *saved;
    else if (saved && mask & GL_ENABLE_BIT)
        check->context->blending.enabled = saved->enabled;
}

static void check_buffer_count(Check *check, const Side *side, const BlendSetting *setting, int32_t most,
                               const char *what)
{
    if (!(setting->buffers & check->context->blending.enabled.buffers))
        return;
    for (int32_t i = most; i < MAX_COLOR_ATTACHMENTS; i++) {
        if (side->framebuffer->draw_buffers[i] != GL_NONE) {
            report(check, RULE_BLEND_DRAW_BUFFERS,
                   "blending with %s allows %d draw buffer%s, but draw buffer %d is %s", what, most,
                   most == 1 ? "" : "s", i, enum_text(side->framebuffer->draw_buffers[i]).text);
            mention_side(check, side);
            note(check, "that way of blending was chosen at call %" PRIu64, setting->set_at);
            return;
        }
    }
}

/* WebGL enables EXT_float_blend along with the buffers. */
static void check_float_buffers(Check *check, const Side *side)
{
    static const Feature float_blending = {.gl = 10, .webgl = 1, .extensions = {EXTENSION_EXT_float_blend}};
    const BlendSetting *enabled = &check->context->blending.enabled;
    if (!side->framebuffer->object.name || has(check, &float_blending))
        return;
    for (int i = 0; i < MAX_COLOR_ATTACHMENTS; i++) {
        if (!(enabled->buffers >> i & 1) || side->framebuffer->draw_buffers[i] == GL_NONE)
            continue;
        Plane plane = color_plane(check, side, side->framebuffer->draw_buffers[i]);
        if (plane.present && plane.known && plane.format.number == NUMBER_FLOAT && plane.format.red == 32) {
            report(check, RULE_BLEND_FLOAT, "%s cannot blend into draw buffer %d, which is %s",
                   check->target->name, i, plane_text(&plane).text);
            mention_plane(check, &plane);
            note(check, "GL_BLEND was enabled at call %" PRIu64, enabled->set_at);
        }
    }
}

static void check_draw(Check *check)
{
    const BlendState *state = &check->context->blending;
    if (!state->enabled.buffers)
        return;
    Side side = draw_side(check->context);
    check_buffer_count(check, &side, &state->second_source,
                       check->context->limits[LIMIT_DUAL_SOURCE_DRAW_BUFFERS], "a second source");
    check_buffer_count(check, &side, &state->advanced, 1, "an advanced equation");
    check_float_buffers(check, &side);
    /* The fragment shader must have declared the equation, which only the driver knows. */
    if (state->advanced.buffers & state->enabled.buffers)
        doubt(check);
}

const Handler blending_handlers[] = {
    {FOR(FN_glEnable, FN_glDisable, FN_glEnablei, FN_glDisablei), NULL, apply_switch},
    {FOR(FN_glBlendFunc, FN_glBlendFunci, FN_glBlendFuncSeparate, FN_glBlendFuncSeparatei), NULL,
     apply_factors},
    {FOR(FN_glBlendEquation, FN_glBlendEquationi, FN_glBlendEquationSeparate, FN_glBlendEquationSeparatei),
     NULL, apply_equation},
    {FOR(FN_glPushAttrib), NULL, apply_push},
    {FOR(FN_glPopAttrib), NULL, apply_pop},
    {FOR(FN_glBegin), check_draw},
    {.serves = function_draws, .check = check_draw},
    {0},
};
