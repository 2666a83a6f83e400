/* Mapped buffers, which the program writes with no call. An ordinary mapping is recorded when it is flushed
 * or unmapped. A persistent one is looked at before each call that can read it, and only where that call
 * reads: a game may stream through a ring of many megabytes, a few hundred bytes at each draw. Pinned
 * memory counts as a persistent mapping of the whole buffer. */
#include <string.h>

#include "api/memory.h"
#include "shim/capture/mapping_copies.h"

/* A buffer that shaders can reach: at an indexed binding of a context, or anywhere, through a texture. */
typedef struct ShaderBinding {
    int64_t context; /* 0 for a texture */
    int64_t share_group;
    GLenum target;
    GLuint index, buffer;
    int64_t offset, size;
} ShaderBinding;

static ShaderBinding *bindings;
static size_t binding_count, binding_capacity;

/* Until a program makes a persistent mapping, its draws cost nothing here. */
static bool any_persistent;

static bool has_any(const char *name, const char *const *parts)
{
    while (*parts && !strstr(name, *parts))
        parts++;
    return *parts != NULL;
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

/* Those that can pin memory. */
static bool gives_storage(FunctionId function)
{
    return functions[function].canonical == FN_glBufferData ||
           functions[function].canonical == FN_glBufferStorage;
}

MappingRole mapping_role(FunctionId function)
{
    static const struct {
        MappingRole role;
        const char *parts[10];
    } roles[] = {
        {MAPPING_MAP, {"glMapBufferRange", "glMapNamedBufferRange"}},
        {MAPPING_UNMAP, {"glUnmapBuffer", "glUnmapNamedBuffer"}},
        {MAPPING_FLUSH, {"glFlushMapped"}},
        {MAPPING_DELETE, {"glDeleteBuffers"}},
        {MAPPING_BIND,
         {"glBindBufferBase", "glBindBufferRange", "glBindBuffers", "glTransformFeedbackBuffer",
          "glTexBuffer", "glTextureBuffer", "glMultiTexBuffer"}},
        {MAPPING_SHADE, {"glDispatchCompute", "glCallList", "glRect", "glEvalMesh", "glDrawMeshTasks"}},
        {MAPPING_TRANSFER,
         {"BufferSubData", "glClearBufferData", "glClearNamedBufferData", "glGetQueryBuffer"}},
        {MAPPING_WAIT, {"glClientWaitSync", "glGetSynciv"}},
    };
    if (functions[function].api != API_GL)
        return MAPPING_NONE;
    if (draw_signature(function)->is_draw)
        return MAPPING_DRAW;
    if (gives_storage(function))
        return MAPPING_MAP;
    if (function == FN_glBegin || function == FN_glFinish)
        return function == FN_glBegin ? MAPPING_SHADE : MAPPING_WAIT;
    for (size_t i = 0; i < COUNT_OF(roles); i++) {
        if (has_any(functions[function].name, roles[i].parts))
            return roles[i].role;
    }
    return pointer_buffer(function) ? MAPPING_TRANSFER : MAPPING_NONE;
}

/* The buffer that an argument means, by its name or by its target. */
static const Buffer *argument_buffer(const Context *context, const Call *call, int index)
{
    const Parameter *parameter = &functions[call->function].parameters[index];
    if (parameter->object == OBJECT_BUFFER && !parameter->indirection)
        return object_find(context, OBJECT_BUFFER, (GLuint)call->args[index].u);
    return parameter->type == TYPE_ENUM ? buffer_bound(context, (GLenum)call->args[index].u) : NULL;
}

static int64_t named_argument(const Call *call, const char *name, int64_t otherwise)
{
    int index = parameter_find(call->function, name);
    return index < 0 ? otherwise : call->args[index].i;
}

static bool is_mapped_for_writing(const Buffer *buffer)
{
    return buffer && buffer->mapped_at && buffer->map_access & GL_MAP_WRITE_BIT;
}

static void before_map(const Context *context, const Call *call)
{
    if (!gives_storage(call->function)) {
        any_persistent |= (call->args[3].u & GL_MAP_PERSISTENT_BIT) != 0;
        return;
    }
    any_persistent |= call_pins_memory(call);
    const Buffer *replaced = any_persistent ? argument_buffer(context, call, 0) : NULL;
    if (needs_copy(replaced))
        mapping_forget(replaced);
}

static void before_unmap(Capture *capture, const Call *call)
{
    const Buffer *buffer = argument_buffer(capture->thread->context, call, 0);
    if (needs_copy(buffer)) {
        mapping_record_changes(capture, call, buffer, 0, INT64_MAX);
        mapping_forget(buffer);
    } else if (is_mapped_for_writing(buffer) && !(buffer->map_access & GL_MAP_FLUSH_EXPLICIT_BIT)) {
        record_mapped_range(capture, call, buffer, buffer->map_offset, buffer->map_length);
    }
}

static void before_flush(Capture *capture, const Call *call)
{
    const Buffer *buffer = argument_buffer(capture->thread->context, call, 0);
    int64_t offset = call->args[1].i;
    int64_t size = call->args[2].i;
    if (!is_mapped_for_writing(buffer) || offset < 0 || size < 0 || size > buffer->map_length - offset)
        return;
    if (needs_copy(buffer))
        mapping_record_changes(capture, call, buffer, buffer->map_offset + offset, size);
    else
        record_mapped_range(capture, call, buffer, buffer->map_offset + offset, size);
}

static void before_delete(const Context *context, const Call *call)
{
    const Data *names = call_data(call, 1);
    for (size_t i = 0; names && i < names->size / sizeof(GLuint); i++) {
        GLuint name = (GLuint)data_element(names, TYPE_UINT32, i).u;
        const Buffer *buffer = object_find(context, OBJECT_BUFFER, name);
        if (needs_copy(buffer))
            mapping_forget(buffer);
        for (size_t each = binding_count; each-- > 0;) {
            if (bindings[each].buffer == name && bindings[each].share_group == context->shared->id)
                bindings[each] = bindings[--binding_count];
        }
    }
}

static void set_binding(ShaderBinding binding)
{
    size_t place = 0;
    while (place < binding_count &&
           (bindings[place].index != binding.index || bindings[place].target != binding.target ||
            bindings[place].context != binding.context || bindings[place].share_group != binding.share_group))
        place++;
    if (place == binding_count)
        bindings = grow_array(bindings, &binding_capacity, ++binding_count, sizeof *bindings);
    bindings[place] = binding;
}

static int64_t element_or(const Call *call, int index, size_t element, int64_t otherwise)
{
    const Data *data = index < functions[call->function].parameter_count ? call_data(call, index) : NULL;
    return data ? data_element(data, functions[call->function].parameters[index].type, element).i : otherwise;
}

static void before_bind(const Context *context, const Call *call)
{
    const Function *function = &functions[call->function];
    const Value *args = call->args;
    ShaderBinding binding = {context->id, context->shared->id, (GLenum)args[0].u, (GLuint)args[1].u};
    if (call->function == FN_glBindBuffersBase || call->function == FN_glBindBuffersRange) {
        for (size_t i = 0; call_data(call, 3) && i < (size_t)args[2].i && args[2].i > 0;
             i++, binding.index++) {
            binding.buffer = (GLuint)element_or(call, 3, i, 0);
            binding.offset = element_or(call, 4, i, 0);
            binding.size = element_or(call, 5, i, INT64_MAX);
            set_binding(binding);
        }
    } else if (strncmp(function->name, "glBind", strlen("glBind")) == 0) {
        binding.buffer = (GLuint)args[2].u;
        binding.offset = function->parameter_count == 5 ? args[3].i : 0;
        binding.size = function->parameter_count == 5 ? args[4].i : INT64_MAX;
        set_binding(binding);
    } else {
        GLuint buffer = (GLuint)named_argument(call, "buffer", 0);
        set_binding((ShaderBinding){0, context->shared->id, GL_TEXTURE_BUFFER, buffer, buffer, 0, INT64_MAX});
    }
}

static void before_shaders(Capture *capture, const Call *call)
{
    const Context *context = capture->thread->context;
    for (size_t i = 0; i < binding_count; i++) {
        const ShaderBinding *binding = &bindings[i];
        bool applies =
            binding->context ? binding->context == context->id : binding->share_group == context->shared->id;
        const Buffer *buffer = applies ? object_find(context, OBJECT_BUFFER, binding->buffer) : NULL;
        mapping_record_changes(capture, call, buffer, binding->offset, binding->size);
        if (binding->target != GL_UNIFORM_BUFFER)
            mapping_expect_gl_writes(capture, buffer);
    }
}

static void before_bound(Capture *capture, const Call *call, GLenum target)
{
    mapping_record_changes(capture, call, buffer_bound(capture->thread->context, target), 0, INT64_MAX);
}

static void before_indices(Capture *capture, const Call *call, const DrawSignature *signature)
{
    const Buffer *elements = capture->thread->context->arrays.bound->elements;
    if (signature->type < 0 || !needs_copy(elements))
        return;
    if (signature->indirect >= 0)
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
    const DrawSignature *signature = draw_signature(call->function);
    before_shaders(capture, call);
    if (signature->indirect >= 0) {
        before_bound(capture, call, GL_DRAW_INDIRECT_BUFFER);
        before_bound(capture, call, GL_PARAMETER_BUFFER);
    }
    before_indices(capture, call, signature);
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
    } else if (strncmp(functions[call->function].name, "glCopy", strlen("glCopy")) == 0 ||
               call->function == FN_glNamedCopyBufferSubDataEXT) {
        for (int side = 0; side < 2; side++)
            mapping_record_changes(capture, call, argument_buffer(context, call, side),
                                   call->args[2 + side].i, call->args[4].i);
        mapping_expect_gl_writes(capture, argument_buffer(context, call, 1));
    } else {
        int named = parameter_find(call->function, "buffer");
        const Buffer *buffer = argument_buffer(context, call, named < 0 ? 0 : named);
        if (!needs_copy(buffer))
            return;
        mapping_record_changes(capture, call, buffer, named_argument(call, "offset", 0),
                               named_argument(call, "size", INT64_MAX));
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
    else if (role == MAPPING_BIND)
        before_bind(context, call);
    if (!any_persistent)
        return;
    if (role == MAPPING_DRAW) {
        before_draw(capture, call);
    } else if (role == MAPPING_SHADE) {
        before_shaders(capture, call);
        if (call->function == FN_glDispatchComputeIndirect)
            before_bound(capture, call, GL_DISPATCH_INDIRECT_BUFFER);
    } else if (role == MAPPING_TRANSFER) {
        before_transfer(capture, call);
    }
}
