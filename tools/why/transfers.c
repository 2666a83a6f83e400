/* The examiner's work on clears, blits, copies and dispatches, whose pixels follow from their arguments. */
#include "api/enums.h"
#include "tools/why/examiner.h"
#include "validators/subject.h"

static void word_wipe(Explanation *said, const Examiner *examiner, const Wipe *wipe, const Call *call,
                      bool reaches)
{
    static const struct {
        GLbitfield bit;
        const char *name;
    } buffers[] = {
        {GL_COLOR_BUFFER_BIT, "colour"}, {GL_DEPTH_BUFFER_BIT, "depth"}, {GL_STENCIL_BUFFER_BIT, "stencil"}};
    GLenum obstacle = reaches ? wipe->stopped_by : GL_SCISSOR_BOX;
    if (call->error) {
        said->cause = CAUSE_REFUSED;
        text_printf(&said->message, "wrote nothing: the driver refused it with %s",
                    enum_text(call->error).text);
    } else if (wipe->asked && !(reaches && wipe->done)) {
        said->cause = obstacle == GL_SCISSOR_BOX          ? CAUSE_SCISSOR
                      : obstacle == GL_RASTERIZER_DISCARD ? CAUSE_DISCARDED
                                                          : CAUSE_MASKED;
        text_printf(&said->message, "wrote nothing: %s stopped it", enum_text(obstacle).text);
        explanation_blame(said, follower_setting(examiner->follower, obstacle, 0).by.n);
    } else {
        const char *verb = semantics[call->function].effect == EFFECT_CLEAR ? "cleared" : "copied";
        for (size_t i = 0; i < COUNT_OF(buffers); i++)
            if (wipe->done & buffers[i].bit)
                text_printf(&said->message, "%s %s", said->message.length ? " and" : verb, buffers[i].name);
    }
}

static PixelValue sample(Examiner *examiner, const Wipe *wipe, Rect pixel)
{
    const Context *context = follower_context(examiner->follower);
    if (examiner->inquiry->about != ABOUT_PIXEL || !lab_is_ready(examiner->lab))
        return (PixelValue){0};
    return lab_sample(examiner->lab, context, &wipe->canvas, pixel.x, pixel.y);
}

static void record_wipe(Examiner *examiner, Operation *operation, const Wipe *wipe, Rect rect,
                        bool only_covers)
{
    for (int i = 0; i < wipe->canvas.color_count; i++) {
        size_t image =
            flow_image(&examiner->flow, follower_context(examiner->follower), wipe->canvas.colors[i].key);
        if (!i)
            operation->image = image;
        Imprint imprint = {0};
        coverage_add(&imprint.changed, wipe->colors >> i & 1 && !only_covers ? rect : (Rect){0});
        coverage_add(&imprint.replaced, wipe->whole_colors >> i & 1 ? rect : (Rect){0});
        if (imprint.changed.pixels || imprint.replaced.pixels)
            flow_write(&examiner->flow, image, &imprint);
    }
}

static void examine(Examiner *examiner, const Call *call, const Wipe *wipe, Author by)
{
    bool is_clear = semantics[call->function].effect == EFFECT_CLEAR;
    Operation *operation =
        examiner_add_operation(examiner, is_clear ? OPERATION_CLEAR : OPERATION_TRANSFER, by);
    bool passes_on = examiner_follow_reads(examiner, call);
    InquiryKind about = examiner->inquiry->about;
    Rect region = about == ABOUT_PIXEL                ? examiner_pixel(examiner, &wipe->canvas)
                  : about == ABOUT_CALL && !passes_on ? examiner_watched(examiner, &wipe->canvas)
                                                      : wipe->canvas.bounds;
    if (!wipe->asked || rect_is_empty(rect_intersection(region, wipe->aim))) {
        flow_retract(&examiner->flow);
        examiner_play(examiner, call);
        return;
    }
    Rect rect = rect_intersection(region, wipe->rect);
    word_wipe(&operation->said, examiner, wipe, call, !rect_is_empty(rect));
    record_wipe(examiner, operation, wipe, rect, !passes_on && about != ABOUT_PIXEL);
    operation->before = sample(examiner, wipe, region);
    examiner_play(examiner, call);
    operation->after = sample(examiner, wipe, region);
}

void examine_wipe(Examiner *examiner, const Call *call, Author by)
{
    const Context *context = follower_context(examiner->follower);
    Wipe wipe;
    bool is_known = context && !context->core.begun_at && wipe_of(examiner->follower, call, &wipe);
    if (is_known)
        clears_add(&examiner->clears, examiner->follower, &wipe, by);
    if (is_known && examiner->is_examining)
        examine(examiner, call, &wipe, by);
    else
        examiner_play(examiner, call);
}

static void record_copy(Examiner *examiner, Operation *operation, const Call *call)
{
    const Context *context = follower_context(examiner->follower);
    const Object *object = call_subject(context, call);
    if (!object || call->error || (object->kind != OBJECT_TEXTURE && object->kind != OBJECT_RENDERBUFFER))
        return;
    int64_t level = call_argument(call, ARG_dstLevel, call_argument(call, ARG_level, 0));
    int64_t layer =
        call_argument(call, ARG_dstZ, call_argument(call, ARG_zoffset, cube_face_index(call_target(call))));
    Rect rect = rect_make(call_argument(call, ARG_dstX, call_argument(call, ARG_xoffset, 0)),
                          call_argument(call, ARG_dstY, call_argument(call, ARG_yoffset, 0)),
                          call_argument(call, ARG_width, 0), call_argument(call, ARG_height, 1));
    Imprint imprint = {0};
    coverage_add(&imprint.changed, rect);
    coverage_add(&imprint.replaced, rect);
    operation->image = flow_image(&examiner->flow, context, key_of_object(object, (int)level, (int)layer));
    flow_write(&examiner->flow, operation->image, &imprint);
}

void examine_transfer(Examiner *examiner, const Call *call, Author by)
{
    examiner_play(examiner, call);
    if (!follower_context(examiner->follower) || examiner->inquiry->about == ABOUT_PIXEL)
        return;
    Operation *operation = examiner_add_operation(examiner, OPERATION_TRANSFER, by);
    if (!examiner_follow_reads(examiner, call))
        flow_retract(&examiner->flow);
    else if (semantics[call->function].effect == EFFECT_DISPATCH)
        examiner_follow_stores(examiner, call);
    else
        record_copy(examiner, operation, call);
}
