#include "tools/why/lab/positions.h"

#include "tools/why/lab/survey.h"

enum { FIRST_SIZE = 1 << 18, GROWTH = 16, LARGEST_SIZE = 1 << 28 }; /* of the buffer that records them */

static const GLenum feedback_modes[] = {
    [PRIMITIVE_POINT] = GL_POINTS, [PRIMITIVE_LINE] = GL_LINES, [PRIMITIVE_TRIANGLE] = GL_TRIANGLES};

/* Into the buffer that is bound. Returns how many primitives it has. */
static size_t record(Experiment *experiment, PrimitiveKind kind, size_t size)
{
    GLuint query = 0;
    REAL(glBufferData, GL_TRANSFORM_FEEDBACK_BUFFER, (intptr_t)size, NULL, GL_STREAM_READ);
    REAL(glGenQueries, 1, &query);
    REAL(glBeginQuery, GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, query);
    REAL(glBeginTransformFeedback, feedback_modes[kind]);
    rehearse(experiment, experiment->specimen->batch);
    REAL(glEndTransformFeedback);
    REAL(glEndQuery, GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    size_t count = query_result(query);
    REAL(glDeleteQueries, 1, &query);
    return count;
}

static bool judge_as(Experiment *experiment, PrimitiveKind kind)
{
    size_t size = FIRST_SIZE, count = 0;
    for (; ((count = record(experiment, kind, size)) + 1) * kind * sizeof(Position) > size; size *= GROWTH)
        if (size * GROWTH > LARGEST_SIZE)
            return false;
    const Position *positions =
        REAL(glMapBufferRange, GL_TRANSFORM_FEEDBACK_BUFFER, 0, (intptr_t)size, GL_MAP_READ_BIT);
    if (!positions)
        return false;
    ViewVolume volume = {REAL(glIsEnabled, GL_DEPTH_CLAMP),
                         driver_integer(GL_CLIP_DEPTH_MODE) == GL_ZERO_TO_ONE};
    experiment->evidence->geometry = geometry_judge(positions, count, kind, volume);
    REAL(glUnmapBuffer, GL_TRANSFORM_FEEDBACK_BUFFER);
    return count || !experiment->evidence->error;
}

/* Later stages may emit another kind of primitive. The driver refuses to record all but the right one. */
static bool judge_any_kind(Experiment *experiment)
{
    PrimitiveKind drawn = experiment->specimen->batch->primitives.kind;
    bool is_judged = drawn != PRIMITIVE_OTHER && judge_as(experiment, drawn);
    for (PrimitiveKind kind = PRIMITIVE_TRIANGLE; kind >= PRIMITIVE_POINT && !is_judged; kind--)
        is_judged = kind != drawn && judge_as(experiment, kind);
    return is_judged;
}

static bool judge_recorded(Experiment *experiment)
{
    static const Feature feedback_objects = {
        .gl = 40, .es = 30, .extensions = {EXTENSION_ARB_transform_feedback2}};
    Undo undo = {0};
    if (!target_has(experiment->target, &feedback_objects) || !use_twin(experiment, &undo))
        return false;
    GLuint buffer = 0;
    REAL(glGenBuffers, 1, &buffer);
    change_buffer(&undo, GL_TRANSFORM_FEEDBACK_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER_BINDING, buffer);
    GLuint feedback = change_feedback(&undo);
    REAL(glBindBufferBase, GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    if (!REAL(glIsEnabled, GL_RASTERIZER_DISCARD))
        UNDO(&undo, glDisable, {GL_RASTERIZER_DISCARD});
    REAL(glEnable, GL_RASTERIZER_DISCARD);
    bool is_judged = judge_any_kind(experiment);
    undo_all(&undo);
    REAL(glDeleteTransformFeedbacks, 1, &feedback);
    REAL(glDeleteBuffers, 1, &buffer);
    return is_judged;
}

/* A projection that takes every vertex to the middle of the view, unless it is not a number. */
static bool has_numbers(Experiment *experiment, const Batch *points)
{
    static const GLfloat collapse[16] = {[15] = 1};
    GLfloat projection[16] = {0};
    GLint mode = driver_integer(GL_MATRIX_MODE);
    REAL(glGetFloatv, GL_PROJECTION_MATRIX, projection);
    REAL(glMatrixMode, GL_PROJECTION);
    REAL(glLoadMatrixf, collapse);
    bool any = has_fragments(experiment, points, experiment->stages);
    REAL(glLoadMatrixf, projection);
    REAL(glMatrixMode, mode);
    return any;
}

/* Without transform feedback, the vertices are drawn as points. If any is in view, its primitive was. */
static bool judge_as_points(Experiment *experiment)
{
    const Batch *batch = experiment->specimen->batch;
    int mode = role_position(batch->first->function, ARG_mode);
    if (mode < 0 || batch->primitives.kind == PRIMITIVE_OTHER ||
        program_of_stage(&experiment->specimen->context->programs, STAGE_GEOMETRY))
        return false;
    Batch points = {0};
    for (const BatchItem *item = batch->items; item < batch->items + batch->count; item++) {
        if (item->array)
            batch_add_array(&points, item->array);
        else
            batch_add_call(&points, item->call);
        if (item->call == batch->first)
            ((Value *)points.first->args)[mode].u = GL_POINTS;
    }
    Fault *fault = &experiment->evidence->geometry.fault;
    if (has_fragments(experiment, &points, experiment->stages))
        *fault = FAULT_NO_AREA;
    else if (!is_modern(experiment->target) && !has_numbers(experiment, &points))
        *fault = FAULT_NOT_NUMBERS;
    else
        *fault = FAULT_OUTSIDE;
    batch_clear(&points);
    return true;
}

static Fault fault_of_pixels(Rect bounds)
{
    GLfloat position[4] = {0};
    REAL(glGetFloatv, GL_CURRENT_RASTER_POSITION, position);
    if (!driver_integer(GL_CURRENT_RASTER_POSITION_VALID))
        return FAULT_RASTER_POSITION;
    bool is_inside = position[0] >= 0 && position[0] < (float)bounds.width && position[1] >= 0 &&
                     position[1] < (float)bounds.height;
    return is_inside ? FAULT_NO_PRIMITIVE : FAULT_RASTER_POSITION;
}

static bool would_be_culled(const Geometry *geometry)
{
    GLint culled = driver_integer(GL_CULL_FACE_MODE);
    bool front_is_clockwise = driver_integer(GL_FRONT_FACE) == GL_CW;
    bool culls_clockwise = (culled == GL_FRONT) == front_is_clockwise;
    if (culled == GL_FRONT_AND_BACK)
        return geometry->all_clockwise || geometry->all_counterclockwise;
    return culls_clockwise ? geometry->all_clockwise : geometry->all_counterclockwise;
}

/* With no fragments to try them on, these are the stages that are sure to stop any. */
static Faults certain_faults(const Experiment *experiment)
{
    Rect bounds = experiment->specimen->canvas->bounds;
    Faults faults = FAULT_BIT(FAULT_RASTERIZER_DISCARD);
    if (rect_is_empty(rect_intersection(driver_rect(GL_VIEWPORT), bounds)))
        faults |= FAULT_BIT(FAULT_VIEWPORT);
    if (would_be_culled(&experiment->evidence->geometry))
        faults |= FAULT_BIT(FAULT_CULLING);
    if (rect_is_empty(rect_intersection(driver_rect(GL_SCISSOR_BOX), bounds)))
        faults |= FAULT_BIT(FAULT_SCISSOR);
    if (driver_integer(GL_ALPHA_TEST_FUNC) == GL_NEVER)
        faults |= FAULT_BIT(FAULT_ALPHA_TEST);
    if (driver_integer(GL_STENCIL_FUNC) == GL_NEVER && driver_integer(GL_STENCIL_BACK_FUNC) == GL_NEVER)
        faults |= FAULT_BIT(FAULT_STENCIL);
    if (driver_integer(GL_DEPTH_FUNC) == GL_NEVER)
        faults |= FAULT_BIT(FAULT_DEPTH);
    if (mask_is_closed(experiment))
        faults |= FAULT_BIT(FAULT_COLOR_MASK);
    return faults & experiment->stages;
}

void examine_positions(Experiment *experiment)
{
    Evidence *evidence = experiment->evidence;
    const Specimen *specimen = experiment->specimen;
    bool may_be_discarded = experiment->stages & FAULT_BIT(FAULT_SHADER) && !evidence->twin;
    if (specimen->batch->primitives.kind == PRIMITIVE_PIXELS) {
        evidence->geometry.fault = fault_of_pixels(specimen->canvas->bounds);
    } else if (!(evidence->has_positions = judge_recorded(experiment)) &&
               (may_be_discarded || !judge_as_points(experiment))) {
        evidence->obstacle =
            "it has no fragment, and the positions that its program makes cannot be recorded";
        return;
    }
    evidence->faults |= FAULT_BIT(evidence->geometry.fault);
    if (evidence->geometry.fault != FAULT_NO_PRIMITIVE)
        evidence->faults |= certain_faults(experiment);
}
