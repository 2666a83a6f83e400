/* The settings that WebGL restricts and that no row of arguments.txt can judge: stencil, and the line width.
 */
#include <inttypes.h>
#include <math.h>

#include "validators/framebuffer/planes.h"
#include "validators/webgl/handlers.h"

/* Each of WebGL's stencil formats has 8 bits. */
enum { HIGHEST_STENCIL = 0xFF };

void stencil_create(Context *context)
{
    StencilState *stencil = &context->webgl.stencil;
    for (StencilSetting mask = STENCIL_VALUE_MASK; mask <= STENCIL_WRITE_MASK; mask++)
        stencil->front[mask].value = stencil->back[mask].value = HIGHEST_STENCIL;
}

static void note_face(Check *check, const char *face, const StencilValue *setting)
{
    if (setting->set_at)
        note(check, "that of %s faces was set at call %" PRIu64, face, setting->set_at);
    else
        note(check, "that of %s faces has never been set", face);
}

/* WebGL 1.0 "Stencil Separate Mask and Reference Value". */
void check_stencil_faces(Check *check)
{
    static const char *const names[STENCIL_SETTING_COUNT] = {"reference", "value mask", "write mask"};
    const StencilState *stencil = &check->context->webgl.stencil;
    Side side = draw_side(check->context);
    for (StencilSetting i = 0; stencil->enabled && !stencil->unknown && i < STENCIL_SETTING_COUNT; i++) {
        if (stencil->front[i].value == stencil->back[i].value ||
            !depth_stencil_plane(check, &side, SLOT_STENCIL).present)
            continue;
        report(check, RULE_WEBGL_STENCIL_FACES,
               "the stencil %s is 0x%X for front faces and 0x%X for back faces, but %s needs them equal",
               names[i], stencil->front[i].value, stencil->back[i].value, check->target->name);
        note_face(check, "front", &stencil->front[i]);
        note_face(check, "back", &stencil->back[i]);
    }
}

static void set_faces(Check *check, StencilSetting setting, GLuint value)
{
    StencilState *stencil = &check->context->webgl.stencil;
    GLenum face = arg_uint(check, ARG_face);
    if (face != GL_BACK)
        stencil->front[setting] = (StencilValue){value & HIGHEST_STENCIL, check->call->n};
    if (face != GL_FRONT)
        stencil->back[setting] = (StencilValue){value & HIGHEST_STENCIL, check->call->n};
}

static void apply_function(Check *check)
{
    GLint reference = arg_int(check, ARG_ref);
    set_faces(check, STENCIL_REFERENCE,
              reference < 0                 ? 0
              : reference > HIGHEST_STENCIL ? HIGHEST_STENCIL
                                            : reference);
    set_faces(check, STENCIL_VALUE_MASK, arg_uint(check, ARG_mask));
}

static void apply_mask(Check *check)
{
    set_faces(check, STENCIL_WRITE_MASK, arg_uint(check, ARG_mask));
}

static void apply_enable(Check *check)
{
    if (arg_uint(check, ARG_cap) == GL_STENCIL_TEST)
        check->context->webgl.stencil.enabled = check->does->effect == EFFECT_ENABLE;
}

/* WebGL has no stack of attributes, so a program that uses one has been told already. */
static void apply_pop(Check *check)
{
    check->context->webgl.stencil.unknown = true;
}

/* WebGL 1.0 "NaN Line Width". */
static void check_line_width(Check *check)
{
    if (check->target->webgl && isnan(arg(check, ARG_width).f))
        report(check, RULE_WEBGL_LINE_WIDTH, "width is NaN, which %s refuses", check->target->name);
}

const Handler webgl_setting_handlers[] = {
    {FOR(FN_glStencilFunc, FN_glStencilFuncSeparate), NULL, apply_function},
    {FOR(FN_glStencilMask, FN_glStencilMaskSeparate), NULL, apply_mask},
    {FOR(FN_glEnable, FN_glDisable), NULL, apply_enable},
    {FOR(FN_glPopAttrib), NULL, apply_pop},
    {FOR(FN_glLineWidth), check_line_width},
    {0},
};
