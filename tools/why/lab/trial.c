#include "tools/why/lab/trial.h"

#include "api/draws.h"

/* A window's alpha is not seen. */
static unsigned channels_that_count(const Canvas *canvas)
{
    return canvas->is_surface ? CHANNELS_COLOR & ~CHANNEL_ALPHA : CHANNELS_COLOR;
}

static bool any_mask(const Experiment *experiment, bool passes)
{
    const Canvas *canvas = experiment->specimen->canvas;
    for (int i = 0; i < canvas->color_count; i++) {
        unsigned mask = driver_color_mask(experiment->target, canvas->colors[i].index);
        if ((passes ? mask : ~mask) & channels_that_count(canvas))
            return true;
    }
    return false;
}

bool mask_is_closed(const Experiment *experiment)
{
    return !any_mask(experiment, true);
}

static bool viewport_fits(Rect bounds)
{
    GLint box[4] = {0};
    REAL(glGetIntegerv, GL_VIEWPORT, box);
    Rect inside = rect_intersection(driver_rect(GL_VIEWPORT), bounds);
    return !rect_is_empty(inside) && rects_equal(inside, (Rect){box[0], box[1], box[2], box[3]});
}

Faults find_stages(const Experiment *experiment)
{
    const Specimen *specimen = experiment->specimen;
    const Canvas *canvas = specimen->canvas;
    Faults stages = 0;
    for (Fault fault = 0; fault < FAULT_COUNT; fault++) {
        GLenum capability = fault_info(fault).capability;
        if (capability && capability_is_enabled(experiment->target, capability))
            stages |= FAULT_BIT(fault);
    }
    if (!canvas->depth.identity)
        stages &= ~FAULT_BIT(FAULT_DEPTH);
    if (!canvas->stencil.identity)
        stages &= ~FAULT_BIT(FAULT_STENCIL);
    if (!viewport_fits(canvas->bounds))
        stages |= FAULT_BIT(FAULT_VIEWPORT);
    if (shader_may_discard(specimen->context))
        stages |= FAULT_BIT(FAULT_SHADER);
    if (any_mask(experiment, false))
        stages |= FAULT_BIT(FAULT_COLOR_MASK);
    return stages;
}

bool use_twin(Experiment *experiment, Undo *undo)
{
    Evidence *evidence = experiment->evidence;
    if (!experiment->has_sought_twin)
        evidence->twin = twins_prepare(experiment->twins, experiment->player, experiment->specimen->context);
    experiment->has_sought_twin = true;
    if (evidence->twin) {
        UNDO(undo, glUseProgram, {(GLuint)driver_integer(GL_CURRENT_PROGRAM)});
        REAL(glUseProgram, evidence->twin);
    }
    return evidence->twin != 0;
}

static void lift(Experiment *experiment, Faults lifted, Rect rect, Undo *undo)
{
    const Target *target = experiment->target;
    Rect bounds = experiment->specimen->canvas->bounds;
    for (Faults rest = lifted & experiment->stages; rest;) {
        Fault fault = take_fault(&rest);
        if (fault == FAULT_VIEWPORT)
            change_viewport(undo, target, bounds);
        else if (fault == FAULT_SHADER)
            use_twin(experiment, undo);
        else if (fault == FAULT_COLOR_MASK)
            change_color_masks(undo, target, true);
        else
            change_to_disabled(undo, target, fault_info(fault).capability);
    }
    if (!rects_equal(rect, bounds))
        change_scissor(
            undo, target,
            REAL(glIsEnabled, GL_SCISSOR_TEST) ? rect_intersection(rect, driver_rect(GL_SCISSOR_BOX)) : rect);
}

/* Mesa 22 restores only what it has seen change, and sees a vertex's attributes only when it is asked for
 * one.
 */
static void pop_attributes(void)
{
    GLfloat color[4];
    REAL(glGetFloatv, GL_CURRENT_COLOR, color);
    REAL(glPopAttrib);
}

/* Vertices and bitmaps change the current attributes, the material and the raster position. */
void rehearse(Experiment *experiment, const Batch *batch)
{
    Evidence *evidence = experiment->evidence;
    bool sets_state = !experiment->target->es && !experiment->target->core &&
                      !function_draws_arrays(batch->first->function);
    driver_clear_errors();
    if (sets_state)
        REAL(glPushAttrib, GL_CURRENT_BIT | GL_LIGHTING_BIT);
    if (REAL(glGetError) != GL_NO_ERROR) {
        evidence->obstacle = "the attribute stack is full";
        return;
    }
    uint64_t skipped = player_counts(experiment->player)->skipped_calls;
    batch_rehearse(batch, experiment->player);
    evidence->error = REAL(glGetError);
    if (player_counts(experiment->player)->skipped_calls != skipped)
        evidence->obstacle = "the replay has to leave it out";
    if (sets_state)
        pop_attributes();
    isolation_restore_memory(&experiment->isolation);
}

void paint(Experiment *experiment, const Batch *batch, Faults lifted, Rect rect)
{
    if (experiment->bench->has_failed)
        return;
    Undo undo = {0};
    bench_bind(experiment->bench, &undo);
    lift(experiment, lifted, rect, &undo);
    rehearse(experiment, batch);
    undo_all(&undo);
}

static void forbid_writes(Undo *undo, const Target *target)
{
    change_color_masks(undo, target, false);
    UNDO(undo, glDepthMask, {driver_integer(GL_DEPTH_WRITEMASK)});
    UNDO(undo, glStencilMaskSeparate, {GL_FRONT}, {driver_integer(GL_STENCIL_WRITEMASK)});
    UNDO(undo, glStencilMaskSeparate, {GL_BACK}, {driver_integer(GL_STENCIL_BACK_WRITEMASK)});
    REAL(glDepthMask, GL_FALSE);
    REAL(glStencilMaskSeparate, GL_FRONT_AND_BACK, 0);
}

bool count_fragments(Experiment *experiment, const Batch *batch, Faults lifted)
{
    GLenum counter = experiment->target->es ? GL_ANY_SAMPLES_PASSED : GL_SAMPLES_PASSED;
    GLuint query = 0;
    Undo undo = {0};
    lift(experiment, lifted, experiment->specimen->region, &undo);
    forbid_writes(&undo, experiment->target);
    REAL(glGenQueries, 1, &query);
    REAL(glBeginQuery, counter, query);
    rehearse(experiment, batch);
    REAL(glEndQuery, counter);
    bool any = query_result(query) != 0;
    REAL(glDeleteQueries, 1, &query);
    undo_all(&undo);
    return any;
}
