/* The buffers that shaders can reach: indexed bindings (GL 4.6 core §6.1.1), buffer textures and addresses.
 */
#include <inttypes.h>

#include "api/memory.h"
#include "validators/buffer/handlers.h"
#include "validators/subject.h"

/* More than any driver has. It bounds the memory that a wrong index can take. */
enum { MAX_RANGES = 4096 };

/* GL 4.6 core table 6.5. The last one's bindings belong to the transform feedback object. */
static const struct IndexedTarget {
    GLenum name;
    LimitId bindings;
    LimitId alignment; /* of an offset, or LIMIT_COUNT where that is WORD */
    bool whole_words;  /* the size is a multiple of WORD */
} targets[INDEXED_TARGET_COUNT + 1] = {
    {GL_UNIFORM_BUFFER, LIMIT_UNIFORM_BUFFER_BINDINGS, LIMIT_UNIFORM_BUFFER_OFFSET_ALIGNMENT},
    {GL_SHADER_STORAGE_BUFFER, LIMIT_SHADER_STORAGE_BUFFER_BINDINGS,
     LIMIT_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT},
    {GL_ATOMIC_COUNTER_BUFFER, LIMIT_ATOMIC_COUNTER_BUFFER_BINDINGS, LIMIT_COUNT},
    {GL_TRANSFORM_FEEDBACK_BUFFER, LIMIT_FEEDBACK_BUFFERS, LIMIT_COUNT, true},
};
typedef struct IndexedTarget IndexedTarget;

enum { WORD = 4 };

/* GL 3.3 core §2.9.1. Later versions dropped it, and today's drivers follow them in every context. */
static const Feature ranges_lie_inside = {.gl = 30, .gl_until = 33};

/* Null when the call's target has no indexed bindings. */
static const IndexedTarget *read_target(const Check *check)
{
    for (size_t i = 0; i < COUNT_OF(targets); i++)
        if (targets[i].name == arg_uint(check, ARG_target))
            return &targets[i];
    return NULL;
}

BufferRanges *buffer_ranges(const Context *context, GLenum target)
{
    for (size_t i = 0; i < INDEXED_TARGET_COUNT; i++)
        if (targets[i].name == target)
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
        visit_ranges(buffer_ranges(context, targets[i].name), targets[i].name != GL_UNIFORM_BUFFER, visit,
                     user);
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
        unbind(buffer_ranges(context, targets[i].name), buffer);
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

static bool offset_fits(Check *check, const IndexedTarget *target, int64_t offset)
{
    return target->alignment == LIMIT_COUNT ? offset % WORD == 0
                                            : is_aligned(check, target->alignment, offset);
}

static bool range_fits(Check *check, const IndexedTarget *target, Span range)
{
    return range.offset >= 0 && range.size > 0 && offset_fits(check, target, range.offset) &&
           !(target->whole_words && range.size % WORD);
}

static void check_range(Check *check, const IndexedTarget *target, GLuint index, GLuint name, Span range)
{
    if (range_fits(check, target, range))
        return;
    if (range.offset < 0 || range.size <= 0) {
        report(check, RULE_BUFFER_RANGE, "index %u is given %" PRId64 " bytes at offset %" PRId64 ", but %s",
               index, range.size, range.offset,
               range.offset < 0 ? "the offset must be at least 0" : "the size must be above 0");
        name_codes(check, INVALID_VALUE);
    } else if (target->alignment == LIMIT_COUNT) {
        bool of_size = offset_fits(check, target, range.offset);
        report(check, RULE_BUFFER_ALIGNMENT, "%s %" PRId64 " for index %u of %s is not a multiple of %d",
               of_size ? "size" : "offset", of_size ? range.size : range.offset, index,
               enum_text(target->name).text, WORD);
    } else {
        report(check, RULE_BUFFER_ALIGNMENT,
               "offset %" PRId64 " for index %u is not a multiple of %s, which is %d", range.offset, index,
               enum_text(limit_names[target->alignment]).text, check->context->limits[target->alignment]);
    }
    mention(check, object_find(check->context, OBJECT_BUFFER, name));
}

/* Transform feedback has rules of its own for one binding. */
static void check_bind(Check *check)
{
    const IndexedTarget *target = read_target(check);
    GLuint index = arg_uint(check, ARG_index);
    GLuint name = arg_uint(check, ARG_buffer);
    Span range = {arg(check, ARG_offset).i, arg(check, ARG_size).i};
    const Buffer *buffer = object_find(check->context, OBJECT_BUFFER, name);
    if (target && buffer && !check->target->live && has(check, &ranges_lie_inside))
        check_inside(check, buffer, "offset", range);
    if (!target || target->name == GL_TRANSFORM_FEEDBACK_BUFFER)
        return;
    if (!within_limit(check, target->bindings, (int64_t)index + 1)) {
        report(check, RULE_BUFFER_BINDING_INDEX, "index %u is not below %s, which is %d", index,
               enum_text(limit_names[target->bindings]).text, check->context->limits[target->bindings]);
        name_codes(check, INVALID_VALUE);
    }
    if (has_arg(check, ARG_size) && name)
        check_range(check, target, index, name, range);
    else if (has_arg(check, ARG_offset))
        doubt(check); /* the range of no buffer is to be ignored, but drivers look at it */
}

static void apply_bind(Check *check)
{
    bind_range(check, buffer_ranges(check->context, arg_uint(check, ARG_target)), arg_uint(check, ARG_index));
}

static int64_t element_or(const Check *check, ArgumentRole role, size_t index, int64_t otherwise)
{
    return index < arg_length(check, role) ? arg_element(check, role, index).i : otherwise;
}

/* Returns whether the entry has a range, which a null array of buffers has not. */
static bool read_entry_range(const Check *check, size_t entry, Span *range)
{
    *range = (Span){element_or(check, ARG_offsets, entry, 0), element_or(check, ARG_sizes, entry, INT64_MAX)};
    return entry < arg_length(check, ARG_buffers) && entry < arg_length(check, ARG_sizes);
}

static bool entries_fit(Check *check, const IndexedTarget *target)
{
    return within_limit(check, target->bindings,
                        (int64_t)arg_uint(check, ARG_first) + arg_int(check, ARG_count));
}

static void check_bind_many(Check *check)
{
    const IndexedTarget *target = read_target(check);
    GLuint first = arg_uint(check, ARG_first);
    GLsizei count = arg_int(check, ARG_count);
    if (target && !entries_fit(check, target)) {
        report(check, RULE_BUFFER_BINDING_INDEX, "first %u plus count %d is more than %s, which is %d", first,
               count, enum_text(limit_names[target->bindings]).text,
               check->context->limits[target->bindings]);
        name_codes(check, INVALID_OPERATION);
        return;
    }
    for (size_t i = 0; target && (int64_t)i < count && i < arg_length(check, ARG_buffers); i++) {
        GLuint name = (GLuint)arg_element(check, ARG_buffers, i).u;
        Span range;
        if (name)
            check_buffer_name(check, name);
        if (read_entry_range(check, i, &range))
            check_range(check, target, first + (GLuint)i, name, range);
    }
}

/* An entry that is in error leaves its binding alone. */
static void apply_bind_many(Check *check)
{
    const IndexedTarget *target = read_target(check);
    if (!target || !entries_fit(check, target) ||
        (target->name == GL_TRANSFORM_FEEDBACK_BUFFER && check->context->feedback.bound->begun_at))
        return;
    size_t first = arg_uint(check, ARG_first);
    for (size_t i = 0; (int64_t)i < arg_int(check, ARG_count) && first + i < MAX_RANGES; i++) {
        GLuint name = (GLuint)element_or(check, ARG_buffers, i, 0);
        Buffer *buffer = object_find(check->context, OBJECT_BUFFER, name);
        Span range;
        bool fits = !read_entry_range(check, i, &range) || range_fits(check, target, range);
        if ((buffer || !name) && (fits || !check->call->error))
            set_range(check, buffer_ranges(check->context, target->name), first + i, buffer, range.offset,
                      range.size);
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
    {FOR(FN_glBindBufferBase, FN_glBindBufferRange, FN_glBindBufferOffsetEXT), check_bind, apply_bind},
    {FOR(FN_glBindBuffersBase, FN_glBindBuffersRange), check_bind_many, apply_bind_many, .partial = true},
    {FOR(FN_glTexBuffer, FN_glTexBufferRange, FN_glTextureBuffer, FN_glTextureBufferRange,
         FN_glTextureBufferEXT, FN_glTextureBufferRangeEXT, FN_glMultiTexBufferEXT),
     NULL, apply_expose},
    {FOR(FN_glMakeBufferResidentNV, FN_glMakeNamedBufferResidentNV), NULL, apply_resident},
    {0},
};
