#include "tools/why/lab/isolation.h"

#include <stdlib.h>

#include "tools/replay/translate/objects.h"
#include "validators/program/program.h"

/* Part of a buffer, or with a `target` one level of a texture. The names are the driver's. */
struct Keepsake {
    GLuint original, copy;
    GLenum target, copy_target;
    int64_t offset, size;
    int32_t level, width, height, depth;
};

GLuint query_result(GLuint query)
{
    Undo undo = {0};
    GLuint result = 0;
    change_buffer(&undo, GL_QUERY_BUFFER, GL_QUERY_BUFFER_BINDING, 0);
    REAL(glGetQueryObjectuiv, query, GL_QUERY_RESULT, &result);
    undo_all(&undo);
    return result;
}

bool isolation_lift_condition(Isolation *isolation, Player *player, const Call *condition)
{
    if (!condition)
        return true;
    GLuint query =
        (GLuint)objects_translate(player->context, OBJECT_QUERY, call_argument(condition, ARG_id, 0));
    GLenum mode = (GLenum)call_argument(condition, ARG_mode, GL_QUERY_WAIT);
    REAL(glEndConditionalRender);
    UNDO(&isolation->undo, glBeginConditionalRender, {query}, {mode});
    bool is_inverted = mode >= GL_QUERY_WAIT_INVERTED;
    return (query_result(query) != 0) != is_inverted;
}

/* A query cannot be paused. One that has counted nothing starts again, and any other stays ended, so that it
 * keeps what conditional rendering asks of it: whether it is zero. */
static void suspend_queries(Isolation *isolation)
{
    static const GLenum targets[] = {GL_SAMPLES_PASSED, GL_ANY_SAMPLES_PASSED,
                                     GL_ANY_SAMPLES_PASSED_CONSERVATIVE, GL_PRIMITIVES_GENERATED,
                                     GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN};
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        GLint query = 0;
        REAL(glGetQueryiv, targets[i], GL_CURRENT_QUERY, &query);
        if (!query)
            continue;
        REAL(glEndQuery, targets[i]);
        if (!query_result(query))
            UNDO(&isolation->undo, glBeginQuery, {targets[i]}, {(GLuint)query});
    }
}

static void copy_keepsake(const Keepsake *keepsake, bool back)
{
    if (keepsake->target) {
        const Keepsake *k = keepsake;
        if (back)
            REAL(glCopyImageSubData, k->copy, k->copy_target, 0, 0, 0, 0, k->original, k->target, k->level, 0,
                 0, 0, k->width, k->height, k->depth);
        else
            REAL(glCopyImageSubData, k->original, k->target, k->level, 0, 0, 0, k->copy, k->copy_target, 0, 0,
                 0, 0, k->width, k->height, k->depth);
        return;
    }
    Undo undo = {0};
    change_buffer(&undo, GL_COPY_READ_BUFFER, GL_COPY_READ_BUFFER_BINDING,
                  back ? keepsake->copy : keepsake->original);
    change_buffer(&undo, GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER_BINDING,
                  back ? keepsake->original : keepsake->copy);
    if (!back)
        REAL(glBufferData, GL_COPY_WRITE_BUFFER, keepsake->size, NULL, GL_STREAM_COPY);
    REAL(glCopyBufferSubData, GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, back ? 0 : keepsake->offset,
         back ? keepsake->offset : 0, keepsake->size);
    undo_all(&undo);
}

static void keep(Isolation *isolation, Keepsake keepsake)
{
    isolation->keepsakes =
        grow_array(isolation->keepsakes, &isolation->capacity, isolation->count + 1, sizeof keepsake);
    isolation->keepsakes[isolation->count++] = keepsake;
    REAL(glMemoryBarrier, GL_ALL_BARRIER_BITS);
    copy_keepsake(&keepsake, false);
}

static void keep_buffer(Isolation *isolation, Player *player, const BufferRange *range)
{
    if (!range->buffer || range_bytes_held(range) <= 0)
        return;
    Keepsake keepsake = {
        (GLuint)objects_translate(player->context, OBJECT_BUFFER, range->buffer->object.name),
        .offset = range->offset, .size = range_bytes_held(range)};
    REAL(glGenBuffers, 1, &keepsake.copy);
    keep(isolation, keepsake);
}

static void keep_image(Isolation *isolation, Player *player, const ImageUnit *unit)
{
    const Texture *texture = unit->texture;
    const Image *image = texture_image(texture, 0, unit->level);
    if (texture->shape->kind == TEXTURE_BUFFER)
        keep_buffer(isolation, player, &texture->buffer);
    if (texture->shape->kind == TEXTURE_BUFFER || !image->defined)
        return;
    Keepsake keepsake = {(GLuint)objects_translate(player->context, OBJECT_TEXTURE, texture->object.name),
                         .target = texture->target,
                         .copy_target = GL_TEXTURE_2D_ARRAY,
                         .level = unit->level,
                         .width = image->width,
                         .height = image->height,
                         .depth = image->depth * texture->shape->faces};
    Undo undo = {0};
    UNDO(&undo, glBindTexture, {GL_TEXTURE_2D_ARRAY}, {(GLuint)driver_integer(GL_TEXTURE_BINDING_2D_ARRAY)});
    REAL(glGenTextures, 1, &keepsake.copy);
    REAL(glBindTexture, GL_TEXTURE_2D_ARRAY, keepsake.copy);
    REAL(glTexStorage3D, GL_TEXTURE_2D_ARRAY, 1, image->internal_format, keepsake.width, keepsake.height,
         keepsake.depth);
    undo_all(&undo);
    keep(isolation, keepsake);
}

/* An older trace does not list a program's storage blocks, counters or images. */
static bool may_write_memory(const Program *program)
{
    if (!program)
        return false;
    Access access = program->counters.count ? ACCESS_MAY_WRITE : 0;
    for (size_t i = 0; i < program->storage_blocks.count; i++)
        access |= program->storage_blocks.items[i].access;
    for (size_t i = 0; i < program->image_count; i++)
        access |= program->samplers[program->sampler_count + i].access;
    bool lists_any = program->counters.count || program->storage_blocks.count || program->image_count;
    return !lists_any || access & ACCESS_MAY_WRITE;
}

static bool keep_memory(Isolation *isolation, Player *player, const Context *context)
{
    static const GLenum targets[] = {GL_SHADER_STORAGE_BUFFER, GL_ATOMIC_COUNTER_BUFFER};
    bool may_write = false;
    for (Stage stage = 0; stage < STAGE_COMPUTE; stage++)
        may_write |= may_write_memory(program_of_stage(&context->programs, stage));
    if (!may_write)
        return true;
    driver_clear_errors();
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        const BufferRanges *ranges = buffer_ranges(context, targets[i]);
        for (size_t index = 0; index < ranges->count; index++)
            keep_buffer(isolation, player, &ranges->items[index]);
    }
    const ImageUnits *units = &context->programs.image_units;
    for (const ImageUnit *unit = units->items; unit < units->items + units->count; unit++)
        if (unit->texture && unit->access != GL_READ_ONLY)
            keep_image(isolation, player, unit);
    return REAL(glGetError) == GL_NO_ERROR;
}

bool isolation_begin(Isolation *isolation, Player *player, const Context *context)
{
    if (context->queries.active_count)
        suspend_queries(isolation);
    if (is_recording(context->feedback.bound)) {
        REAL(glPauseTransformFeedback);
        UNDO(&isolation->undo, glResumeTransformFeedback, {0});
    }
    return keep_memory(isolation, player, context);
}

void isolation_restore_memory(const Isolation *isolation)
{
    if (isolation->count)
        REAL(glMemoryBarrier, GL_ALL_BARRIER_BITS);
    for (size_t i = 0; i < isolation->count; i++)
        copy_keepsake(&isolation->keepsakes[i], true);
}

void isolation_end(Isolation *isolation)
{
    for (const Keepsake *each = isolation->keepsakes; each < isolation->keepsakes + isolation->count;
         each++) {
        if (each->target)
            REAL(glDeleteTextures, 1, &each->copy);
        else
            REAL(glDeleteBuffers, 1, &each->copy);
    }
    free(isolation->keepsakes);
    undo_all(&isolation->undo);
}
