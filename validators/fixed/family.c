/* The fixed pipeline's family, and its two errors that concern pixels. */
#include "validators/fixed/handlers.h"
#include "validators/framebuffer/planes.h"
#include "validators/pixel/transfer.h"

/* GL 4.6 compatibility §17.4.5. */
static void check_accumulation(Check *check)
{
    Side side = draw_side(check->context);
    if (side.framebuffer != check->context->framebuffer.read)
        report(check, RULE_ACCUMULATION, "the framebuffers for reading and for drawing differ");
    else if (side.framebuffer->object.name || (side.surface && !side.surface->fact.accum_bits))
        report(check, RULE_ACCUMULATION, "%s has no accumulation buffer", side_text(&side).text);
    else
        return;
    name_codes(check, INVALID_OPERATION);
    mention_side(check, &side);
}

/* GL 4.6 compatibility §14.6.2. */
static void check_stipple(Check *check)
{
    enum { SIZE = 32 };
    check_transfer(check, &(Transfer){.pack = check->does->effect == EFFECT_QUERY,
                                      .dimensions = 2,
                                      .width = SIZE,
                                      .height = SIZE,
                                      .depth = 1,
                                      .format = GL_COLOR_INDEX,
                                      .type = GL_BITMAP});
}

static const Handler handlers[] = {
    {FOR(FN_glAccum), check_accumulation},
    {FOR(FN_glPolygonStipple), check_stipple, .compile = check_stipple},
    {FOR(FN_glGetPolygonStipple, FN_glGetnPolygonStipple, FN_glGetnPolygonStippleARB), check_stipple},
    {0},
};

static void create(Context *context)
{
    context->fixed.matrix.mode = GL_MODELVIEW;
    context->fixed.selection.mode = GL_RENDER;
}

const Family fixed_family = {(const Handler *const[]){handlers, matrix_handlers, fixed_unit_handlers,
                                                      evaluator_handlers, selection_handlers, NULL},
                             create};
