/* Draws and clears, which need a complete framebuffer (GL 4.6 §9.4.4), and the swaps that undo them. */
#include "api/draws.h"
#include "validators/framebuffer/addressing.h"
#include "validators/framebuffer/handlers.h"
#include "validators/framebuffer/planes.h"

static bool draws_primitives(FunctionId function)
{
    switch (functions[function].canonical) {
    case FN_glArrayElement:
        return false;
    case FN_glBegin:
    case FN_glAccum:
    case FN_glEvalMesh1:
    case FN_glEvalMesh2:
    case FN_glRectd:
    case FN_glRectdv:
    case FN_glRectf:
    case FN_glRectfv:
    case FN_glRecti:
    case FN_glRectiv:
    case FN_glRects:
    case FN_glRectsv:
    case FN_glDrawTexfOES:
    case FN_glDrawTexfvOES:
    case FN_glDrawTexiOES:
    case FN_glDrawTexivOES:
    case FN_glDrawTexsOES:
    case FN_glDrawTexsvOES:
    case FN_glDrawTexxOES:
    case FN_glDrawTexxvOES:
    case FN_glDrawTextureNV:
    case FN_glDrawMeshTasksNV:
    case FN_glDrawMeshTasksIndirectNV:
    case FN_glMultiDrawMeshTasksIndirectNV:
    case FN_glMultiDrawMeshTasksIndirectCountNV:
        return true;
    default:
        return draw_signature(function)->is_draw;
    }
}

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
    check_drawing(check, check->context->framebuffer.draw, arg_uint(check, 0) & GL_COLOR_BUFFER_BIT);
}

static void check_clear_buffer(Check *check)
{
    check_drawing(check, check->context->framebuffer.draw, arg_uint(check, 0) == GL_COLOR);
}

static void check_clear_named_buffer(Check *check)
{
    Framebuffer *framebuffer = check_framebuffer_name(check, arg_uint(check, 0));
    if (framebuffer)
        check_drawing(check, framebuffer, arg_uint(check, 1) == GL_COLOR);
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
        if (fact && fact->handle == check->args[1].u && fact->window && fact->double_buffered &&
            !fact->preserved)
            surfaces[i]->content.swapped_at = check->call->n;
    }
}

const Handler framebuffer_draw_handlers[] = {
    {.serves = draws_primitives, .check = check_draw},
    {FN_glClear, check_clear},
    {FN_glClearBufferfi, check_clear_buffer},
    {FN_glClearBufferfv, check_clear_buffer},
    {FN_glClearBufferiv, check_clear_buffer},
    {FN_glClearBufferuiv, check_clear_buffer},
    {FN_glClearNamedFramebufferfi, check_clear_named_buffer},
    {FN_glClearNamedFramebufferfv, check_clear_named_buffer},
    {FN_glClearNamedFramebufferiv, check_clear_named_buffer},
    {FN_glClearNamedFramebufferuiv, check_clear_named_buffer},
    {FN_glCoverFillPathNV, NULL, apply_vendor_drawing},
    {FN_glCoverFillPathInstancedNV, NULL, apply_vendor_drawing},
    {FN_glCoverStrokePathNV, NULL, apply_vendor_drawing},
    {FN_glCoverStrokePathInstancedNV, NULL, apply_vendor_drawing},
    {FN_glStencilThenCoverFillPathNV, NULL, apply_vendor_drawing},
    {FN_glStencilThenCoverFillPathInstancedNV, NULL, apply_vendor_drawing},
    {FN_glStencilThenCoverStrokePathNV, NULL, apply_vendor_drawing},
    {FN_glStencilThenCoverStrokePathInstancedNV, NULL, apply_vendor_drawing},
    {FN_glDrawCommandsNV, NULL, apply_vendor_drawing},
    {FN_glDrawCommandsAddressNV, NULL, apply_vendor_drawing},
    {FN_glDrawCommandsStatesNV, NULL, apply_vendor_drawing},
    {FN_glDrawCommandsStatesAddressNV, NULL, apply_vendor_drawing},
    {FN_glCallCommandListNV, NULL, apply_vendor_drawing},
    {FN_glDrawVkImageNV, NULL, apply_vendor_drawing},
    {.serves = swaps_whole_buffer, .apply = apply_swap},
    END_OF_HANDLERS,
};
