#include "tools/why/conclusions.h"

#include <inttypes.h>
#include <string.h>

#include "tools/why/lead.h"
#include "tools/why/wording.h"

/* The draws of a display list are one call's, whose cause is that of the draw which got furthest. */
static void add_to_call(Explanation *call, const Explanation *draw)
{
    uint64_t pixels = call->pixels + draw->pixels;
    if (draw->cause > call->cause || (draw->cause == call->cause && draw->pixels > call->pixels)) {
        explanation_free(call);
        *call = explanation_copy(draw);
    } else if (draw->cause == call->cause) {
        for (size_t i = 0; i < draw->call_count; i++)
            explanation_blame(call, draw->calls[i]);
    }
    call->pixels = pixels;
}

static bool is_listed(const Operation *operation)
{
    return operation->kind == OPERATION_DRAW && operation->is_wanted;
}

static void list_draws(const Flow *flow, Answer *answer)
{
    answer->draws = allocate(flow->operation_count + 1, sizeof *answer->draws);
    const Operation *each = flow->operations, *end = each + flow->operation_count;
    while (each < end) {
        const Operation *first = each++;
        if (!is_listed(first))
            continue;
        Explanation *call = &answer->draws[answer->draw_count++];
        size_t parts = 1;
        for (*call = explanation_copy(&first->said); each < end && each->said.n == call->n; each++) {
            if (is_listed(each))
                add_to_call(call, &each->said);
            parts += is_listed(each);
        }
        if (parts > 1)
            explanation_note(call, "its lists hold %zu draws, of which this one gets furthest", parts);
    }
}

static bool find_blank_color(Player *player, double color[3])
{
    Picture picture = {0};
    Text error = {0};
    bool is_blank =
        player_read_frame(player, &picture, &error) &&
        memcmp(picture.pixels, picture.pixels + 4, ((size_t)picture.width * picture.height - 1) * 4) == 0;
    for (int i = 0; is_blank && i < 3; i++)
        color[i] = picture.pixels[i] / (double)UINT8_MAX;
    picture_free(&picture);
    text_free(&error);
    return is_blank;
}

static void add_event(const Flow *flow, size_t index, Answer *answer)
{
    const Operation *operation = &flow->operations[index];
    PixelEvent *event = &answer->events[answer->event_count++];
    *event = (PixelEvent){explanation_copy(&operation->said), operation->kind == OPERATION_DRAW,
                          operation->before, operation->after};
    Explanation *said = &event->call;
    if (said->cause != CAUSE_VISIBLE)
        return;
    if (event->is_draw)
        text_add(&said->message, "drew it");
    if (!operation->lasting && operation->coverer_count)
        said->cause = CAUSE_OVERWRITTEN;
}

static bool list_events(const Examiner *examiner, const SurfaceFact *shown, Answer *answer, Text *error)
{
    const Inquiry *inquiry = examiner->inquiry;
    const Flow *flow = &examiner->flow;
    ImageKey key = inquiry->call ? examiner->asked_image : (ImageKey){shown ? (uint64_t)shown->id : 0};
    Rect bounds = inquiry->call ? examiner->asked_bounds
                  : shown       ? rect_make(0, 0, shown->width, shown->height)
                                : (Rect){0};
    if (!key.identity) {
        text_printf(error, "frame %" PRIu64 " has no %s", answer->frame,
                    inquiry->call ? "image that the call draws into"
                                  : "window; --call N chooses the image that call N draws into");
        return false;
    }
    text_add(&answer->image, inquiry->call ? text_string(&examiner->asked_name) : "the window");
    if (rect_is_empty(rect_intersection(rect_make(inquiry->x, inquiry->y, 1, 1), bounds))) {
        text_printf(error, "pixel %d,%d is outside %s, which is %dx%d", inquiry->x, inquiry->y,
                    answer->image.bytes, bounds.width, bounds.height);
        return false;
    }
    answer->events = allocate(flow->operation_count + 1, sizeof *answer->events);
    for (size_t i = 0; i < flow->operation_count; i++) {
        size_t image = flow->operations[i].image;
        ImageKey drawn = image == NOWHERE ? (ImageKey){shown && !inquiry->call ? key.identity : 0}
                                          : flow->images[image].key;
        if (keys_share_object(drawn, key) &&
            (key.kind == OBJECT_NONE || memcmp(&drawn, &key, sizeof key) == 0))
            add_event(flow, i, answer);
    }
    return true;
}

/* A pbuffer that is swapped stands for the window. */
static void mark_shown(Flow *flow, const SurfaceFact *shown)
{
    for (FlowImage *image = flow->images; image < flow->images + flow->image_count; image++) {
        if (keys_share_object(image->key, (ImageKey){(uint64_t)shown->id})) {
            image->is_shown = true;
            text_clear(&image->name);
            text_add(&image->name, "the window");
        }
    }
}

bool draw_conclusions(Examiner *examiner, const SurfaceFact *shown, Answer *answer, Text *error)
{
    Flow *flow = &examiner->flow;
    InquiryKind about = examiner->inquiry->about;
    if (shown)
        mark_shown(flow, shown);
    flow_settle(flow);
    if (about == ABOUT_PIXEL)
        return list_events(examiner, shown, answer, error);
    for (size_t i = flow->operation_count; i-- > 0;) {
        Operation *operation = &flow->operations[i];
        if (operation->kind == OPERATION_DRAW && operation->said.cause == CAUSE_VISIBLE &&
            operation->said.pixels)
            word_fate(flow, operation);
    }
    list_draws(flow, answer);
    if (about == ABOUT_FRAME) {
        double color[3];
        answer->is_blank = answer->is_whole && find_blank_color(examiner->player, color);
        find_lead(flow, answer->is_blank ? color : NULL, answer);
    }
    return true;
}
