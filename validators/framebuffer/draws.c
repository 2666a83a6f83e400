/* Draws and clears, which need a complete framebuffer (GL 4.6 compatibility §9.4.4), and the swaps that undo
 * them. */
#include "validators/framebuffer/addressing.h"
#include "validators/framebuffer/handlers.h"
#include "validators/framebuffer/planes.h"

static void check_drawing(Check *check, Framebuffer *framebuffer, bool writes_color)
{
    Side side = side_of(check->context, ROLE_DRAW, framebuffer);
    if (!framebuffer->object.name && side.surface && !side.surface->content.swapped_at)
        return;
    check_complete(check, &side);
    if (writes_color)
        mark_drawn(&side);
}

static void check_draw(Check *check)
{
    check_drawing(check, check->context->framebuffer.draw, true);
}

static void check_clear(Check *check)
{
    check_drawing(check, check->context->framebuffer.draw, arg_uint(check, ARG_mask) & GL_COLOR_BUFFER_BIT);
}

static void check_clear_buffer(Check *check)
{
    check_drawing(check, check->context->framebuffer.draw, arg_uint(check, ARG_buffer) == GL_COLOR);
}

static void check_clear_named_buffer(Check *check)
{
    Framebuffer *framebuffer = check_framebuffer_name(check, arg_uint(check, ARG_framebuffer));
    if (framebuffer)
        check_drawing(check, framebuffer, arg_uint(check, ARG_buffer) == GL_COLOR);
}

/* NV_path_rendering, NV_command_list and NV_draw_vulkan_image, whose errors are left to the driver. */
static void apply_vendor_drawing(Check *check)
{
    Side side = draw_side(check->context);
    mark_drawn(&side);
}

/* eglPostSubBufferNV keeps the back buffer. */
static bool swaps_whole_buffer(FunctionId function)
{
    return function_is_swap(function) && function != FN_eglPostSubBufferNV;
}

static void apply_swap(Check *check)
{
    if (functions[check->call->function].api == API_EGL && !check->call->result.u)
        return;
    Surface *surfaces[] = {check->context->draw_surface, check->context->read_surface};
    for (size_t i = 0; i < COUNT_OF(surfaces); i++) {
        const SurfaceFact *fact = surfaces[i] ? &surfaces[i]->fact : NULL;
        if (fact && fact->handle == check->call->args[1].u && fact->window && fact->double_buffered &&
            !fact->preserved)
            surfaces[i]->content.swapped_at = check->call->n;
    }
}

const Handler framebuffer_draw_handlers[] = {
    {.serves = function_draws, .check = check_draw},
    {FOR(FN_glBegin, FN_glAccum), check_draw},
    {FOR(FN_glClear), check_clear},
    {FOR(FN_glClearBufferfi, FN_glClearBufferfv, FN_glClearBufferiv, FN_glClearBufferuiv),
     check_clear_buffer},
    {FOR(FN_glClearNamedFramebufferfi, FN_glClearNamedFramebufferfv, FN_glClearNamedFramebufferiv,
         FN_glClearNamedFramebufferuiv),
     check_clear_named_buffer},
    {FOR(FN_glCoverFillPathNV, FN_glCoverFillPathInstancedNV, FN_glCoverStrokePathNV,
         FN_glCoverStrokePathInstancedNV, FN_glStencilThenCoverFillPathNV,
         FN_glStencilThenCoverFillPathInstancedNV, FN_glStencilThenCoverStrokePathNV,
         FN_glStencilThenCoverStrokePathInstancedNV, FN_glDrawCommandsNV, FN_glDrawCommandsAddressNV,
         FN_glDrawCommandsStatesNV, FN_glDrawCommandsStatesAddressNV, FN_glCallCommandListNV,
         FN_glDrawVkImageNV),
     NULL, apply_vendor_drawing},
    {.serves = swaps_whole_buffer, .apply = apply_swap},
    {0},
};
