/* Draws and clears, which need a complete framebuffer (GL 4.6 compatibility §9.4.4). */
#include "validators/framebuffer/addressing.h"
#include "validators/framebuffer/handlers.h"
#include "validators/framebuffer/planes.h"

static void check_drawing(Check *check, Framebuffer *framebuffer)
{
    Side side = side_of(check->context, ROLE_DRAW, framebuffer);
    if (framebuffer->object.name || !side.surface)
        check_complete(check, &side);
}

static void check_draw(Check *check)
{
    check_drawing(check, check->context->framebuffer.draw);
}

static void check_clear_named_buffer(Check *check)
{
    Framebuffer *framebuffer = check_framebuffer_name(check, arg_uint(check, ARG_framebuffer));
    if (framebuffer)
        check_drawing(check, framebuffer);
}

const Handler framebuffer_draw_handlers[] = {
    {.serves = function_draws, .check = check_draw},
    {FOR(FN_glBegin, FN_glAccum, FN_glClear, FN_glClearBufferfi, FN_glClearBufferfv, FN_glClearBufferiv,
         FN_glClearBufferuiv),
     check_draw},
    {FOR(FN_glClearNamedFramebufferfi, FN_glClearNamedFramebufferfv, FN_glClearNamedFramebufferiv,
         FN_glClearNamedFramebufferuiv),
     check_clear_named_buffer},
    {0},
};
