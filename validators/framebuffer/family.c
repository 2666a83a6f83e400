#include "validators/framebuffer/completeness.h"
#include "validators/framebuffer/handlers.h"

static void create(Context *context)
{
    FramebufferState *state = &context->framebuffer;
    state->window = window_framebuffer_create();
    state->draw = object_hold(state->window);
    state->read = object_hold(state->window);
}

static void destroy(Context *context)
{
    FramebufferState *state = &context->framebuffer;
    object_drop(state->draw);
    object_drop(state->read);
    object_drop(state->window);
    object_drop(state->renderbuffer);
}

static void take_fact(Check *check, const Fact *fact)
{
    if (check->context && fact->kind == FACT_FRAMEBUFFER)
        accept_driver_verdict(check->context, &fact->framebuffer);
}

static const Handler *const tables[] = {
    framebuffer_name_handlers,
    renderbuffer_handlers,
    attachment_handlers,
    buffer_choice_handlers,
    framebuffer_setting_handlers,
    framebuffer_query_handlers,
    framebuffer_draw_handlers,
    copy_handlers,
    blit_handlers,
    framebuffer_pixel_handlers,
    NULL,
};

const Family framebuffer_family = {.tables = tables, .create = create, .destroy = destroy, .fact = take_fact};
