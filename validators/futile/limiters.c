/* Follows the viewport, the scissor box, the stencil test and the write masks. */
#include "validators/futile/handlers.h"

static Limiters *limiters_of(const Check *check)
{
    return &check->context->futile.limiters;
}

/* The indexed forms have floats, which are rounded up. One that no integer can hold counts as very large. */
static int64_t whole(const Check *check, int position, Value value)
{
    if (functions[check->call->function].parameters[position].type != TYPE_FLOAT)
        return value.i;
    if (!(value.f > -(double)INT32_MAX && value.f < (double)INT32_MAX))
        return INT32_MAX;
    return (int64_t)value.f + ((float)(int64_t)value.f < value.f);
}

/* The variant says whether it is the scissor box. Its four numbers are the last arguments, or the last one.
 */
static void apply_box(Check *check)
{
    int last = functions[check->call->function].parameter_count - 1;
    bool is_array = functions[check->call->function].parameters[last].indirection;
    if (arg_uint(check, ARG_index) || arg_uint(check, ARG_first) || arg_or(check, ARG_count, 1) != 1 ||
        (is_array && call_length(check->call, last) < 4)) {
        check->context->futile.boxes_unknown = true;
        return;
    }
    int64_t numbers[4];
    for (int i = 0; i < 4; i++)
        numbers[i] = whole(check, last,
                           is_array ? call_element(check->call, last, i) : check->call->args[last - 3 + i]);
    *(check->variant ? &limiters_of(check)->scissor : &limiters_of(check)->viewport) =
        (Box){numbers[0], numbers[1], numbers[2], numbers[3], check->call->n};
}

static void apply_switch(Check *check)
{
    bool is_on = check->does->effect == EFFECT_ENABLE;
    if (arg_uint(check, ARG_cap) == GL_SCISSOR_TEST && !arg_uint(check, ARG_index))
        limiters_of(check)->scissor_test = is_on;
    else if (arg_uint(check, ARG_cap) == GL_STENCIL_TEST)
        limiters_of(check)->stencil_test = is_on;
}

/* The variant is the Mask. */
static void apply_mask(Check *check)
{
    if (arg_uint(check, ARG_face) == GL_BACK)
        return;
    limiters_of(check)->masked_at[check->variant] = check->call->n;
    if (check->variant == MASK_STENCIL)
        limiters_of(check)->stencil_blocked =
            check->context->futile.has_active_face ? 0 : ~arg_uint(check, ARG_mask);
}

static void apply_active_face(Check *check)
{
    check->context->futile.has_active_face = true;
}

static void apply_push(Check *check)
{
    Limiters *saved = attrib_save(check, ATTRIB_LIMITERS, sizeof *saved, NULL);
    if (saved)
        *saved = *limiters_of(check);
}

/* GL 4.6 compatibility §21.6, and the attribute column of the state tables. */
static void apply_pop(Check *check)
{
    static const GLbitfield groups[MASK_COUNT] = {GL_COLOR_BUFFER_BIT, GL_DEPTH_BUFFER_BIT,
                                                  GL_STENCIL_BUFFER_BIT};
    GLbitfield mask = 0;
    const Limiters *saved = attrib_saved(check, ATTRIB_LIMITERS, &mask);
    Limiters *limiters = limiters_of(check);
    if (!saved)
        return;
    if (mask & GL_VIEWPORT_BIT)
        limiters->viewport = saved->viewport;
    if (mask & GL_SCISSOR_BIT)
        limiters->scissor = saved->scissor;
    if (mask & (GL_SCISSOR_BIT | GL_ENABLE_BIT))
        limiters->scissor_test = saved->scissor_test;
    if (mask & (GL_STENCIL_BUFFER_BIT | GL_ENABLE_BIT))
        limiters->stencil_test = saved->stencil_test;
    if (mask & GL_STENCIL_BUFFER_BIT)
        limiters->stencil_blocked = saved->stencil_blocked;
    for (Mask each = 0; each < MASK_COUNT; each++)
        if (mask & groups[each])
            limiters->masked_at[each] = saved->masked_at[each];
}

const Handler limiter_handlers[] = {
    {FOR(FN_glViewport, FN_glViewportIndexedf, FN_glViewportIndexedfv, FN_glViewportArrayv), NULL, apply_box,
     false},
    {FOR(FN_glScissor, FN_glScissorIndexed, FN_glScissorIndexedv, FN_glScissorArrayv), NULL, apply_box, true},
    {FOR(FN_glEnable, FN_glDisable, FN_glEnablei, FN_glDisablei), NULL, apply_switch},
    {FOR(FN_glColorMask, FN_glColorMaski), NULL, apply_mask, MASK_COLOR},
    {FOR(FN_glDepthMask), NULL, apply_mask, MASK_DEPTH},
    {FOR(FN_glStencilMask, FN_glStencilMaskSeparate), NULL, apply_mask, MASK_STENCIL},
    {FOR(FN_glActiveStencilFaceEXT), NULL, apply_active_face},
    {FOR(FN_glPushAttrib), NULL, apply_push},
    {FOR(FN_glPopAttrib), NULL, apply_pop},
    {0},
};
