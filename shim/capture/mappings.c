/* Mapped buffers, which the program writes with no call. An ordinary mapping is recorded when it is flushed
 * or unmapped. A persistent one is looked at before each call that can read it, and only where that call
 * reads: a game may stream through a ring of many megabytes, a few hundred bytes at each draw. Pinned
 * memory counts as a persistent mapping of the whole buffer. */
#include "api/semantics.h"
#include "shim/capture/stand_ins.h"
#include "shim/runtime/lock.h"
#include "validators/program/uses.h"
#include "validators/subject.h"

/* Until a program makes a persistent mapping, its draws cost nothing here. */
static bool any_persistent;

/* After a call of the role MAPPING_EXPOSE, any call may read any buffer. */
static bool any_exposed;

/* Where the program and GL meet: by such a call it can learn that earlier ones are done, or hand its buffers
 * to another context or API. */
static bool is_meeting(FunctionId function)
{
    const Semantics *does = &semantics[function];
    return functions[function].api != API_GL || function == FN_glFlush || does->object == OBJECT_SYNC ||
           function_is(function, EFFECT_QUERY, OBJECT_QUERY) ||
           function_may_have(function, FLAG_WAITS | FLAG_READS_BACK);
}

static bool has_parameter(FunctionId function, ObjectKind object, int indirection)
{
    for (int index = 0; index < functions[function].parameter_count; index++) {
        const Parameter *parameter = &functions[function].parameters[index];
        if (parameter->object == object && parameter->indirection == indirection)
            return true;
    }
    return false;
}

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
    if (is_of_buffer && does->effect == EFFECT_QUERY && has_parameter(function, OBJECT_NONE, 2))
        return MAPPING_POINTER;
    if ((is_of_buffer && does->effect == EFFECT_SET) ||
        (does->effect == EFFECT_UNKNOWN && has_parameter(function, OBJECT_BUFFER, 0)))
        return MAPPING_EXPOSE;
    if (pointer_buffer(function) ||
        (is_of_buffer && (does->effect == EFFECT_STORE || function_has(function, FLAG_READS_BACK))))
        return MAPPING_TRANSFER;
    if (function_may_have(function, FLAG_RUNS_SHADERS))
        return MAPPING_SHADE;
    return is_meeting(function) ? MAPPING_MEET : MAPPING_NONE;
}

static bool is_mapped_for_writing(const Buffer *buffer)
{
    return buffer && buffer->mapped_at && buffer->map_access & GL_MAP_WRITE_BIT;
}

static bool maps_persistently(const Call *call)
{
    return semantics[call->function].effect == EFFECT_MAP && function_takes(call->function, ARG_length) &&
           call_argument(call, ARG_access, 0) & GL_MAP_PERSISTENT_BIT;
}

static void before_map(Capture *capture, const Call *call)
{
    any_persistent |= maps_persistently(call) || call_pins_memory(call);
    if (any_persistent && semantics[call->function].effect == EFFECT_ALLOCATE)
        mapping_expect_end(capture, call_subject(capture->thread->context, call));
}

static void after_persistent_map(Capture *capture, Call *call)
{
    lock_step_out();
    bool can_watch = written_pages_prepare();
    lock_step_in();
    if (can_watch)
        stand_in_offer(capture, call);
}

static void before_unmap(Capture *capture, const Call *call)
{
    const Buffer *buffer = call_subject(capture->thread->context, call);
    if (needs_copy(buffer)) {
        mapping_record_changes(capture, call, buffer, 0, INT64_MAX);
        mapping_expect_end(capture, buffer);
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

/* The storage outlives its name while another context or a vertex array has it. */
static void before_delete(Capture *capture, const Call *call)
{
    const Data *names = call_data(call, semantics[call->function].deletes);
    for (size_t i = 0; any_persistent && names && i < names->size / sizeof(GLuint); i++) {
        GLuint name = (GLuint)data_element(names, TYPE_UINT32, i).u;
        const Buffer *buffer = object_find(capture->thread->context, OBJECT_BUFFER, name);
        MappingCopy *kept = buffer ? mapping_copy_find(buffer->mapped_at) : NULL;
        if (kept && kept->driver_memory)
            mapping_pass_on(capture, kept);
        mapping_expect_end(capture, buffer);
    }
}

typedef struct Visit {
    Capture *capture;
    const Call *call;
    bool may_write;
} Visit;

static void before_shader_buffer(void *user, const BufferRange *range, bool writable)
{
    const Visit *visit = user;
    mapping_record_changes(visit->capture, visit->call, range->buffer, range->offset, range->size);
    if (writable && visit->may_write)
        mapping_expect_gl_writes(visit->capture, range->buffer, range_span(range));
}

static void before_shaders(Capture *capture, const Call *call)
{
    Context *context = capture->thread->context;
    const Check check = {call, &semantics[call->function], .context = context};
    visit_shader_buffers(context, before_shader_buffer,
                         &(Visit){capture, call, any_exposed || may_write_buffers(&check)});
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
        if (!payload_buffer(call->function, index))
            continue;
        Payload payload = payload_of(call, index, &state);
        mapping_record_changes(capture, call, buffer, call->args[index].i,
                               payload.kind == PAYLOAD_UNKNOWN ? INT64_MAX : payload.size);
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
        mapping_expect_gl_writes(capture, buffer_bound(context, target), WHOLE_SPAN);
    } else {
        const Buffer *buffer = call_subject(context, call);
        int64_t size = call_argument(call, ARG_size, INT64_MAX);
        const Buffer *source =
            function_takes(call->function, ARG_readBuffer)
                ? object_find(context, OBJECT_BUFFER, call_argument(call, ARG_readBuffer, 0))
                : buffer_bound(context, call_argument(call, ARG_readTarget, 0));
        mapping_record_changes(capture, call, source, call_argument(call, ARG_readOffset, 0), size);
        int64_t offset = call_argument(call, ARG_writeOffset, call_argument(call, ARG_offset, 0));
        mapping_record_changes(capture, call, buffer, offset, size);
        if (semantics[call->function].effect == EFFECT_STORE)
            mapping_expect_gl_writes(capture, buffer, (Span){offset, size});
    }
}

void capture_mappings_before(Capture *capture, const Call *call, MappingRole role)
{
    any_exposed |= role == MAPPING_EXPOSE;
    if (role == MAPPING_MAP)
        before_map(capture, call);
    else if (role == MAPPING_UNMAP)
        before_unmap(capture, call);
    else if (role == MAPPING_FLUSH)
        before_flush(capture, call);
    else if (role == MAPPING_DELETE)
        before_delete(capture, call);
    if (!any_persistent)
        return;
    bool meets = is_meeting(call->function);
    if (meets || any_exposed)
        stand_ins_pass_on(capture);
    if (meets)
        stand_ins_fetch(capture);
    if (function_may_have(call->function, FLAG_RUNS_SHADERS) || role == MAPPING_DRAW)
        before_shaders(capture, call);
    if (role == MAPPING_DRAW)
        before_draw(capture, call);
    else if (role == MAPPING_TRANSFER)
        before_transfer(capture, call);
    else if (call->function == FN_glDispatchComputeIndirect)
        before_bound(capture, call, GL_DISPATCH_INDIRECT_BUFFER);
}

void capture_mappings_after(Capture *capture, Call *call, MappingRole role, bool has_failed)
{
    if (!any_persistent)
        return;
    mappings_end(capture, has_failed);
    if (has_failed)
        return;
    if (role == MAPPING_MAP && maps_persistently(call) && call->result.u)
        after_persistent_map(capture, call);
    else if (role == MAPPING_POINTER)
        stand_in_correct_pointer(call);
    else if (function_has(call->function, FLAG_WAITS))
        mappings_catch_up(capture, call);
    else if (functions[call->function].api != API_GL)
        mappings_forget_orphans(capture);
}
