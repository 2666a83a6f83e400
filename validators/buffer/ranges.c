/* The buffers that shaders can reach: indexed bindings (GL 4.6 core §6.1.1), buffer textures and addresses.
 */
#include "api/memory.h"
#include "validators/buffer/bindings.h"
#include "validators/subject.h"

/* More than any driver has. It bounds the memory that a wrong index can take. */
enum { MAX_RANGES = 4096 };

/* The last one's bindings belong to the transform feedback object. */
static const GLenum targets[INDEXED_TARGET_COUNT + 1] = {
    GL_UNIFORM_BUFFER, GL_SHADER_STORAGE_BUFFER, GL_ATOMIC_COUNTER_BUFFER, GL_TRANSFORM_FEEDBACK_BUFFER};

BufferRanges *buffer_ranges(const Context *context, GLenum target)
{
    for (size_t i = 0; i < INDEXED_TARGET_COUNT; i++)
        if (targets[i] == target)
            return (BufferRanges *)&context->buffer.indexed[i];
    return target == GL_TRANSFORM_FEEDBACK_BUFFER ? &context->feedback.bound->buffers : NULL;
}

void buffer_ranges_free(BufferRanges *ranges)
{
    for (size_t i = 0; i < ranges->count; i++)
        object_drop(ranges->items[i].buffer);
    free(ranges->items);
}

static void visit_ranges(const BufferRanges *ranges, bool writable, ShaderBufferVisitor *visit, void *user)
{
    for (size_t i = 0; i < ranges->count; i++)
        if (ranges->items[i].buffer)
            visit(user, &ranges->items[i], writable);
}

void visit_shader_buffers(const Context *context, ShaderBufferVisitor *visit, void *user)
{
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        visit_ranges(buffer_ranges(context, targets[i]), targets[i] != GL_UNIFORM_BUFFER, visit, user);
    visit_ranges(&context->shared->exposed_buffers, true, visit, user);
}

static void unbind(BufferRanges *ranges, const Buffer *buffer)
{
    for (size_t i = 0; i < ranges->count; i++)
        if (ranges->items[i].buffer == buffer)
            object_assign(&ranges->items[i].buffer, NULL);
}

void unbind_ranges(Context *context, const Buffer *buffer)
{
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        unbind(buffer_ranges(context, targets[i]), buffer);
    unbind(&context->shared->exposed_buffers, buffer);
}

static void set_range(Check *check, BufferRanges *ranges, size_t index, Buffer *buffer, int64_t offset,
                      int64_t size)
{
    ranges->items = grow_array(ranges->items, &ranges->count, index + 1, sizeof(BufferRange));
    object_assign(&ranges->items[index].buffer, buffer);
    ranges->items[index] = (BufferRange){buffer, offset, size, check->call->n};
    if (ranges != buffer_ranges(check->context, GL_UNIFORM_BUFFER))
        give_up_content(buffer);
}

void bind_range(Check *check, BufferRanges *ranges, GLuint index)
{
    if (ranges && index < MAX_RANGES)
        set_range(check, ranges, index, buffer_for_name(check, arg_uint(check, ARG_buffer)),
                  arg(check, ARG_offset).i, arg_or(check, ARG_size, INT64_MAX));
}

static void apply_bind(Check *check)
{
    bind_range(check, buffer_ranges(check->context, arg_uint(check, ARG_target)), arg_uint(check, ARG_index));
}

static int64_t element_or(const Check *check, ArgumentRole role, size_t index, int64_t otherwise)
{
    return index < arg_length(check, role) ? arg_element(check, role, index).i : otherwise;
}

/* An entry that is in error leaves its binding alone. */
static void apply_bind_many(Check *check)
{
    BufferRanges *ranges = buffer_ranges(check->context, arg_uint(check, ARG_target));
    size_t first = arg_uint(check, ARG_first);
    if (ranges == &check->context->feedback.bound->buffers && check->context->feedback.bound->begun_at)
        return;
    for (size_t i = 0; ranges && (int64_t)i < arg_int(check, ARG_count) && first + i < MAX_RANGES; i++) {
        GLuint name = (GLuint)element_or(check, ARG_buffers, i, 0);
        Buffer *buffer = object_find(check->context, OBJECT_BUFFER, name);
        int64_t offset = element_or(check, ARG_offsets, i, 0);
        int64_t size = element_or(check, ARG_sizes, i, INT64_MAX);
        if (!name || (buffer && offset >= 0 && size > 0))
            set_range(check, ranges, first + i, buffer, offset, size);
    }
}

static void expose(Check *check, Buffer *buffer)
{
    BufferRanges *exposed = &check->context->shared->exposed_buffers;
    if (!buffer)
        return;
    unbind(exposed, buffer);
    size_t place = 0;
    while (place < exposed->count && exposed->items[place].buffer)
        place++;
    set_range(check, exposed, place, buffer, 0, INT64_MAX);
}

static void apply_expose(Check *check)
{
    expose(check, object_find(check->context, OBJECT_BUFFER, arg_uint(check, ARG_buffer)));
}

/* NV_shader_buffer_store: shaders can write to it through its address. */
static void apply_resident(Check *check)
{
    if (arg_uint(check, ARG_access) != GL_READ_ONLY)
        expose(check, call_subject(check->context, check->call));
}

const Handler buffer_range_handlers[] = {
    {FOR(FN_glBindBufferBase, FN_glBindBufferRange, FN_glBindBufferOffsetEXT), NULL, apply_bind},
    {FOR(FN_glBindBuffersBase, FN_glBindBuffersRange), NULL, apply_bind_many, .partial = true},
    {FOR(FN_glTexBuffer, FN_glTexBufferRange, FN_glTextureBuffer, FN_glTextureBufferRange,
         FN_glTextureBufferEXT, FN_glTextureBufferRangeEXT, FN_glMultiTexBufferEXT),
     NULL, apply_expose},
    {FOR(FN_glMakeBufferResidentNV, FN_glMakeNamedBufferResidentNV), NULL, apply_resident},
    {0},
};
