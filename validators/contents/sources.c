/* The calls that take pixels from a framebuffer, and those that give them up: invalidations and swaps. */
#include "api/pixels.h"
#include "validators/contents/buffers.h"
#include "validators/contents/handlers.h"
#include "validators/contents/reading.h"
#include "validators/framebuffer/addressing.h"
#include "validators/image/destination.h"

/* So many close swaps with nothing drawn are not just a program's start. */
enum { BLANK_SWAPS = 8 };

static void check_source(Check *check, Aspect aspect, Area area, const char *verb)
{
    Side side = addressed_side(check, ROLE_READ);
    if (has_error(check) || !side.framebuffer || side.framebuffer->opaque)
        return;
    Part part = aspect == ASPECT_COLOR ? color_part(&side, side.framebuffer->read_buffer)
                                       : slot_part(&side, aspect == ASPECT_DEPTH ? SLOT_DEPTH : SLOT_STENCIL);
    part.area = area;
    if (check_defined(check, &part, verb))
        mention_side(check, &side);
}

static Area rectangle_in_arguments(const Check *check)
{
    return area_at(arg_int(check, ARG_x), arg_int(check, ARG_y), arg_int(check, ARG_width),
                   arg_or(check, ARG_height, 1));
}

/* Stencil that comes along with depth is often unused. */
static Aspect aspect_of(Channels channels)
{
    return channels & CHANNEL_DEPTH     ? ASPECT_DEPTH
           : channels & CHANNEL_STENCIL ? ASPECT_STENCIL
                                        : ASPECT_COLOR;
}

static void check_read_pixels(Check *check)
{
    check_source(check, aspect_of(base_format_channels(arg_uint(check, ARG_format))),
                 rectangle_in_arguments(check), "read");
}

static void check_copy_pixels(Check *check)
{
    GLenum type = arg_uint(check, ARG_type);
    check_source(check,
                 type == GL_COLOR     ? ASPECT_COLOR
                 : type == GL_STENCIL ? ASPECT_STENCIL
                                      : ASPECT_DEPTH,
                 rectangle_in_arguments(check), "read");
}

static void check_copy_to_texture(Check *check)
{
    Destination to = destination_of(check, USE_EDIT);
    const Format *format = has_arg(check, ARG_internalformat)
                               ? format_find(arg_uint(check, ARG_internalformat))
                           : to.texture ? texture_image(to.texture, to.face, to.level)->format
                                        : NULL;
    check_source(check, format ? aspect_of(format_channels(format)) : ASPECT_COLOR,
                 rectangle_in_arguments(check), "read");
}

/* Programs blit every buffer, in use or not. Beside the first, one counts only if it was invalidated. */
static void check_blit(Check *check)
{
    GLbitfield mask = arg_uint(check, ARG_mask);
    int64_t x = arg_int(check, ARG_srcX0);
    int64_t y = arg_int(check, ARG_srcY0);
    Area area = area_at(x, y, arg_int(check, ARG_srcX1) - x, arg_int(check, ARG_srcY1) - y);
    if (mask & GL_COLOR_BUFFER_BIT)
        check_source(check, ASPECT_COLOR, area, "read");
    Side from = addressed_side(check, ROLE_READ);
    Side to = addressed_side(check, ROLE_DRAW);
    int slot = mask & GL_DEPTH_BUFFER_BIT ? SLOT_DEPTH : SLOT_STENCIL;
    if (!(mask & ~GL_COLOR_BUFFER_BIT) || !from.framebuffer || !to.framebuffer ||
        !depth_stencil_plane(check, &from, slot).present || !depth_stencil_plane(check, &to, slot).present)
        return;
    Part part = slot_part(&from, slot);
    const Content *content = part_content(&part);
    if (!(mask & GL_COLOR_BUFFER_BIT) || (content && content->loss == LOSS_INVALIDATED))
        check_source(check, part.aspect, area, "read");
}

static void invalidate(const Check *check, Part part)
{
    if (has_arg(check, ARG_width))
        part.area = rectangle_in_arguments(check);
    part_lose(&part, LOSS_INVALIDATED, check->call->n);
}

/* GL 4.6 core §17.4.4; EXT_discard_framebuffer. */
static void apply_invalidate(Check *check)
{
    Side side =
        side_of(check->context, call_target(check->call) == GL_READ_FRAMEBUFFER ? ROLE_READ : ROLE_DRAW,
                call_subject(check->context, check->call));
    if (!side.framebuffer || side.framebuffer->opaque)
        return;
    for (size_t i = 0, count = arg_length(check, ARG_attachments); i < count; i++) {
        GLenum name = (GLenum)arg_element(check, ARG_attachments, i).u;
        if (name == GL_DEPTH || name == GL_DEPTH_ATTACHMENT || name == GL_DEPTH_STENCIL_ATTACHMENT)
            invalidate(check, slot_part(&side, SLOT_DEPTH));
        if (name == GL_STENCIL || name == GL_STENCIL_ATTACHMENT || name == GL_DEPTH_STENCIL_ATTACHMENT)
            invalidate(check, slot_part(&side, SLOT_STENCIL));
        Part color = color_part(&side, name == GL_COLOR ? GL_BACK : name);
        /* One part stands for both of a stereo surface's buffers, and for all the layers beside the views. */
        bool is_wider = color.surface ? color.surface->fact.stereo
                                      : color.texture && color.texture->shape->array && !color.layers;
        if (!is_wider)
            invalidate(check, color);
    }
}

static Part surface_part(Surface *surface, Aspect aspect)
{
    return (Part){.surface = surface, .aspect = aspect, .area = EVERYWHERE};
}

static bool has_back_buffer(const Surface *surface)
{
    return surface->fact.window && surface->fact.double_buffered;
}

static void lose_depth_and_stencil(Surface *surface, Loss loss, uint64_t call)
{
    for (Aspect aspect = ASPECT_DEPTH; aspect < ASPECT_COUNT; aspect++) {
        Part part = surface_part(surface, aspect);
        part_lose(&part, loss, call);
    }
}

/* The window system may have drawn into any other colour buffer. */
void meet_surface(Surface *surface)
{
    if (surface->content.is_met)
        return;
    surface->content.is_met = true;
    Part color = surface_part(surface, ASPECT_COLOR);
    if (has_back_buffer(surface))
        part_lose(&color, LOSS_ALLOCATED, 0);
    lose_depth_and_stencil(surface, LOSS_ALLOCATED, 0);
}

static Surface *swapped_surface(const Check *check)
{
    Surface *surfaces[] = {check->context->draw_surface, check->context->read_surface};
    for (size_t i = 0; i < COUNT_OF(surfaces); i++)
        if (surfaces[i] && surfaces[i]->fact.handle == check->call->args[1].u)
            return surfaces[i];
    return NULL;
}

static void check_swap(Check *check)
{
    Part part = surface_part(swapped_surface(check), ASPECT_COLOR);
    if (!part.surface)
        return;
    const SurfaceContent *content = &part.surface->content;
    Habit with_this = content->blank_swaps;
    if (part_definedness(&part) != PART_UNDEFINED) {
        check_defined(check, &part, "shown");
    } else if (content->buffers[ASPECT_COLOR].loss == LOSS_INVALIDATED) {
        if (check_defined(check, &part, "shown"))
            advise(check, "before a swap, invalidate only depth and stencil");
    } else if (habit_repeat(&with_this, current_frame(check)) >= BLANK_SWAPS &&
               check->context->contents.has_drawn &&
               check_defined_under(check, RULE_FRAME_UNDEFINED, &part, "shown")) {
        note(check, "this has happened in at least %d close frames", BLANK_SWAPS);
        Side side = draw_side(check->context);
        if (side.framebuffer->object.name)
            mention_side(check, &side);
    }
}

/* GLX 1.4 §3.3.10 gives up the back buffer, and EGL 1.5 §3.10.1 depth and stencil too. */
static void apply_swap(Check *check)
{
    bool is_egl = functions[check->call->function].api == API_EGL;
    Part color = surface_part(swapped_surface(check), ASPECT_COLOR);
    if (!color.surface || !has_back_buffer(color.surface) || (is_egl && !check->call->result.u))
        return;
    if (part_definedness(&color) == PART_UNDEFINED)
        habit_repeat(&color.surface->content.blank_swaps, current_frame(check));
    if (color.surface->fact.preserved)
        return;
    part_lose(&color, LOSS_SWAPPED, check->call->n);
    if (is_egl)
        lose_depth_and_stencil(color.surface, LOSS_SWAPPED, check->call->n);
}

static bool copies_to_texture(FunctionId function)
{
    return semantics[function].object == OBJECT_TEXTURE && function_has(function, FLAG_READS_FRAMEBUFFER);
}

static bool invalidates(FunctionId function)
{
    return function_is(function, EFFECT_INVALIDATE, OBJECT_FRAMEBUFFER);
}

/* eglPostSubBufferNV keeps the back buffer. */
static bool swaps_whole_buffer(FunctionId function)
{
    return function_is_swap(function) && function != FN_eglPostSubBufferNV;
}

const Handler source_content_handlers[] = {
    {FOR(FN_glReadPixels, FN_glReadnPixels), check_read_pixels},
    {FOR(FN_glCopyPixels), check_copy_pixels},
    {.serves = copies_to_texture, .check = check_copy_to_texture},
    {.serves = blits, .check = check_blit},
    {.serves = invalidates, .apply = apply_invalidate},
    {.serves = swaps_whole_buffer, .check = check_swap, .apply = apply_swap},
    {0},
};
