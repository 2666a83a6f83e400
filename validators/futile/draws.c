/* Draws that have no room to draw in, or no depth buffer to test against. GL 4.6 core §13.8.1, §14.9.2 and
 * §17.3.4. */
#include <inttypes.h>

#include "api/draws.h"
#include "validators/futile/handlers.h"
#include "validators/program/uses.h"

/* A window's size may have changed unseen, so it has no far edges. */
static bool has_no_room(const Context *context, const Box *box)
{
    Extent size = {INT64_MAX, INT64_MAX};
    bool is_beyond = (box->x > 0 || box->y > 0) && context->framebuffer.draw->attached &&
                     draw_framebuffer_size(context, &size) && (box->x >= size.width || box->y >= size.height);
    return box->set_at && (box->width <= 0 || box->height <= 0 || box->x + box->width <= 0 ||
                           box->y + box->height <= 0 || is_beyond);
}

/* Whether the draw is made for its fragments, rather than for what its earlier stages write. */
static bool needs_room(const Check *check)
{
    const Context *context = check->context;
    RunningPrograms running = running_programs(check);
    for (size_t i = 0; i < running.count; i++)
        if (program_has_side_effects(running.items[i]) &&
            running.items[i] != program_of_stage(&context->programs, STAGE_FRAGMENT))
            return false;
    return !is_recording(context->feedback.bound) && context->fixed.selection.mode == GL_RENDER;
}

static void report_hidden(Check *check, const Side *side, const Box *box, const char *what)
{
    report(check, RULE_VIEWPORT_EMPTY,
           "frame after frame, the draws to %s have a %s that is %s: %" PRId64 "x%" PRId64 " at %" PRId64
           ", %" PRId64,
           side_text(side).text, what, box->width > 0 && box->height > 0 ? "outside it" : "empty", box->width,
           box->height, box->x, box->y);
    mention_side(check, side);
    note(check, "the %s was set at call %" PRIu64, what, box->set_at);
}

/* A collapsed panel has an empty viewport too, but then other draws reach the framebuffer. */
static void check_room(Check *check, const Side *side)
{
    FutileState *state = &check->context->futile;
    const Limiters *limiters = &state->limiters;
    GLuint name = side->framebuffer->object.name;
    bool lacks_initial = !limiters->viewport.set_at && !state->had_surface;
    bool by_viewport = has_no_room(check->context, &limiters->viewport);
    if (!lacks_initial && !by_viewport &&
        !(limiters->scissor_test && has_no_room(check->context, &limiters->scissor))) {
        if (state->hidden_framebuffer == name)
            state->hidden.frames = 0;
        return;
    }
    if (!needs_room(check))
        return;
    if (lacks_initial) {
        report(check, RULE_VIEWPORT_EMPTY,
               "the viewport is empty: it was never set, and starts as 0x0 in a context that has had no "
               "surface");
        mention_side(check, side);
        return;
    }
    if (state->hidden_framebuffer != name && state->hidden.frames &&
        state->hidden.frame + HABIT_GAP >= current_frame(check))
        return;
    state->hidden_framebuffer = name;
    if (habit_repeat(&state->hidden, current_frame(check)) >= FRAME_AFTER_FRAME)
        report_hidden(check, side, by_viewport ? &limiters->viewport : &limiters->scissor,
                      by_viewport ? "viewport" : "scissor box");
}

static void check_depth_buffer(Check *check, const Side *side)
{
    if (depth_stencil_plane(check, side, SLOT_DEPTH).present || side->framebuffer->opaque)
        return;
    report(check, RULE_DEPTH_TEST_NO_BUFFER,
           "GL_DEPTH_TEST is enabled, but %s has no depth buffer, so every fragment passes",
           side_text(side).text);
    mention_side(check, side);
    if (!side->framebuffer->object.name)
        advise(check, "ask for depth bits when you choose the window's configuration, or disable the test");
}

static void check_draw(Check *check)
{
    const Context *context = check->context;
    if (has_error(check) || context->draw.switches.enabled & SWITCH_RASTERIZER_DISCARD ||
        call_draws_nothing(check->call))
        return;
    Side side = draw_side(context);
    if (!context->futile.boxes_unknown)
        check_room(check, &side);
    if (state_is_unchanged(check))
        return;
    check_blocked_clears(check);
    if (context->draw.switches.enabled & SWITCH_DEPTH_TEST && is_on(check, RULE_DEPTH_TEST_NO_BUFFER))
        check_depth_buffer(check, &side);
}

/* glDrawTex* has window coordinates. */
static bool draws_through_viewport(FunctionId function)
{
    return function_has_uses(function) &&
           (function_draws_arrays(function) || semantics[function].effect == EFFECT_BEGIN);
}

const Handler futile_draw_handlers[] = {{.serves = draws_through_viewport, .check = check_draw}, {0}};
