/* Mapped buffers, which the program writes with no call. An ordinary mapping is recorded when it is flushed
 * or unmapped. A persistent one is looked at before each call that can read it, and only where that call
 * reads: a game may stream through a ring of many megabytes, a few hundred bytes at each draw. Pinned
 * memory counts as a persistent mapping of the whole buffer. */
#include "api/semantics.h"
#include "shim/capture/mapping_copies.h"
#include "validators/subject.h"

/* Until a program makes a persistent mapping, its draws cost nothing here. */
static bool any_persistent;

static GLenum pointer_buffer(FunctionId function)
{
    for (int index = 0; index < functions[function].parameter_count; index++) {
        GLenum target = payload_buffer(function, index);
        if (target == GL_PIXEL_UNPACK_BUFFER || target == GL_PIXEL_PACK_BUFFER || target == GL_QUERY_BUFFER)
            return target;
    }
    return 0;
}

MappingRole mapping_role(FunctionId function)
{
    const Semantics *does = &semantics[function];
    bool is_of_buffer = does->object == OBJECT_BUFFER;
    if (function_has(function, FLAG_READS_ARRAYS))
        return MAPPING_DRAW;
    if (is_of_buffer && (does->effect == EFFECT_MAP || does->effect == EFFECT_ALLOCATE))
        return MAPPING_MAP;
    if (is_of_buffer && (does->effect == EFFECT_UNMAP || does->effect == EFFECT_FLUSH))
        return does->effect == EFFECT_UNMAP ? MAPPING_UNMAP : MAPPING_FLUSH;
    if (is_of_buffer && does->effect == EFFECT_DELETE)
        return MAPPING_DELETE;
    if (function_has(function, FLAG_WAITS))
        return MAPPING_WAIT;
    if (pointer_buffer(function) ||
        (is_of_buffer && (does->effect == EFFECT_STORE || function_has(function, FLAG_READS_BACK))))
        return MAPPING_TRANSFER;
    return function_may_have(function, FLAG_RUNS_SHADERS) ? MAPPING_SHADE : MAPPING_NONE;
}

static bool is_mapped_for_writing(const Buffer *buffer)
{
    return buffer && buffer->mapped_at && buffer->map_access & GL_MAP_WRITE_BIT;
}

static void before_map(const Context *context, const Call *call)
{
    if (semantics[call->function].effect == EFFECT_MAP) {
        any_persistent |= function_takes(call->function, ARG_length) &&
                          call_argument(call, ARG_access, 0) & GL_MAP_PERSISTENT_BIT;
        return;
    }
    any_persistent |= call_pins_memory(call);
    const Buffer *replaced = any_persistent ? call_subject(context, call) : NULL;
    if (needs_copy(replaced))
        mapping_forget(replaced);
}

static void before_unmap(Capture *capture, const Call *call)
{
    const Buffer *buffer = call_subject(capture->thread->context, call);
    if (needs_copy(buffer)) {
        mapping_record_changes(capture, call, buffer, 0, INT64_MAX);
        mapping_forget(buffer);
    } else if (is_mapped_for_writing(buffer) && !(buffer->map_access & GL_MAP_FLUSH_EXPLICIT_BIT)) {
        record_mapped_range(capture, call, buffer, buffer->map_offset, buffer->map_length);
    }
}

static void before_flush(Capture *capture, const Call *call)
{
    const Buffer *buffer = call_subject(capture->thread->context, call);
    int64_t offset = call_argument(call, ARG_offset, -1);
    int64_t size = call_argument(call, ARG_length, call_argument(call, ARG_size, -1));
    if (!is_mapped_for_writing(buffer) || offset < 0 || size < 0 || size > buffer->map_length - offset)
        return;
    if (needs_copy(buffer))
        mapping_record_changes(capture, call, buffer, buffer->map_offset + offset, size);
    else
        record_mapped_range(capture, call, buffer, buffer->map_offset + offset, size);
}

static void before_delete(const Context *context, const Call *call)
{
    const Data *names = call_data(call, semantics[call->function].deletes);
    for (size_t i = 0; names && i < names->size / sizeof(GLuint); i++) {
        GLuint name = (GLuint)data_element(names, TYPE_UINT32, i).u;
        const Buffer *buffer = object_find(context, OBJECT_BUFFER, name);
        if (needs_copy(buffer))
            mapping_forget(buffer);
    }
}

typedef struct Visit {
    Capture *capture;
    const Call *call;
} Visit;

static void before_shader_buffer(void *user, const BufferRange *range, bool writable)
{
    const Visit *visit = user;
    mapping_record_changes(visit->capture, visit->call, range->buffer, range->offset, range->size);
    if (writable)
        mapping_expect_gl_writes(visit->capture, range->buffer);
}

static void before_bound(Capture *capture, const Call *call, GLenum target)
{
    mapping_record_changes(capture, call, buffer_bound(capture->thread->context, target), 0, INT64_MAX);
}

static void before_indices(Capture *capture, const Call *call)
{
    const Buffer *elements = capture->thread->context->arrays.bound->elements;
    if (!function_takes(call->function, ARG_type) || !needs_copy(elements))
        return;
    if (function_takes(call->function, ARG_indirect))
        mapping_record_changes(capture, call, elements, 0, INT64_MAX);
    for (size_t i = 0, count = draw_count(call); i < count; i++) {
        Draw draw = draw_at(call, i);
        mapping_record_changes(capture, call, elements, (int64_t)draw.indices.address,
                               draw.count * index_size(draw.index_type));
    }
}

static void before_vertices(Capture *capture, const Call *call)
{
    const VertexArray *arrays = capture->thread->context->arrays.bound;
    VertexRange reach = {0};
    bool measured = false;
    const Buffer *previous = NULL;
    for (uint64_t slots = arrays->enabled; slots; slots &= slots - 1) {
        const ArrayFormat *format = &arrays->formats[__builtin_ctzll(slots)];
        const ArrayBinding *binding = &arrays->bindings[format->binding];
        if (!needs_copy(binding->buffer))
            continue;
        if (!measured)
            reach = capture_vertex_range(capture, call, false);
        measured = true;
        int64_t first = 0;
        int64_t last = 0;
        if (!reach.known && binding->buffer != previous) {
            mapping_record_changes(capture, call, binding->buffer, 0, INT64_MAX);
        } else if (reach.known && vertex_range_elements(&reach, binding->divisor, &first, &last)) {
            /* Whole strides, so that interleaved arrays make one record between them. */
            int64_t offset =
                saturating_add((int64_t)binding->offset, saturating_multiply(first, binding->stride));
            int64_t size = saturating_multiply(last - first + 1, binding->stride);
            mapping_record_changes(capture, call, binding->buffer, offset,
                                   saturating_add(size, format->relative_offset + format->element_size));
        }
        previous = binding->buffer;
    }
}

static void before_draw(Capture *capture, const Call *call)
{
    if (function_takes(call->function, ARG_indirect)) {
        before_bound(capture, call, GL_DRAW_INDIRECT_BUFFER);
        before_bound(capture, call, GL_PARAMETER_BUFFER);
    }
    before_indices(capture, call);
    before_vertices(capture, call);
}

static bool never_bound(void *user, GLenum target)
{
    (void)user;
    (void)target;
    return false;
}

static PixelStore unpack_store(void *context, bool pack)
{
    (void)pack;
    return ((const Context *)context)->pixel.unpack.store;
}

static void before_unpack(Capture *capture, const Call *call)
{
    Context *context = capture->thread->context;
    const Buffer *buffer = buffer_bound(context, GL_PIXEL_UNPACK_BUFFER);
    /* Measured as if it were in the program's memory. */
    const PayloadState state = {context, never_bound, unpack_store};
    for (int index = 0; needs_copy(buffer) && index < functions[call->function].parameter_count; index++) {
        if (payload_buffer(call->function, index))
            mapping_record_changes(capture, call, buffer, call->args[index].i,
                                   payload_of(call, index, &state).size);
    }
}

static void before_transfer(Capture *capture, const Call *call)
{
    const Context *context = capture->thread->context;
    GLenum target = pointer_buffer(call->function);
    if (target == GL_PIXEL_UNPACK_BUFFER) {
        before_unpack(capture, call);
    } else if (target) {
        before_bound(capture, call, target);
        mapping_expect_gl_writes(capture, buffer_bound(context, target));
    } else {
        const Buffer *buffer = call_subject(context, call);
        int64_t size = call_argument(call, ARG_size, INT64_MAX);
        const Buffer *source =
            function_takes(call->function, ARG_readBuffer)
                ? object_find(context, OBJECT_BUFFER, call_argument(call, ARG_readBuffer, 0))
                : buffer_bound(context, call_argument(call, ARG_readTarget, 0));
        mapping_record_changes(capture, call, source, call_argument(call, ARG_readOffset, 0), size);
        mapping_record_changes(capture, call, buffer,
                               call_argument(call, ARG_writeOffset, call_argument(call, ARG_offset, 0)),
                               size);
        mapping_expect_gl_writes(capture, buffer);
    }
}

void capture_mappings_before(Capture *capture, const Call *call, MappingRole role)
{
    const Context *context = capture->thread->context;
    if (role == MAPPING_MAP)
        before_map(context, call);
    else if (role == MAPPING_UNMAP)
        before_unmap(capture, call);
    else if (role == MAPPING_FLUSH)
        before_flush(capture, call);
    else if (role == MAPPING_DELETE)
        before_delete(context, call);
    if (!any_persistent)
        return;
    if (function_may_have(call->function, FLAG_RUNS_SHADERS) || role == MAPPING_DRAW)
        visit_shader_buffers(context, before_shader_buffer, &(Visit){capture, call});
    if (role == MAPPING_DRAW)
        before_draw(capture, call);
    else if (role == MAPPING_TRANSFER)
        before_transfer(capture, call);
    else if (call->function == FN_glDispatchComputeIndirect)
        before_bound(capture, call, GL_DISPATCH_INDIRECT_BUFFER);
}
