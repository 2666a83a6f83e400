/* Follows buffer objects: their bindings, sizes and mappings. Their own errors are left to the driver, which
 * is asked whenever a call looks doubtful. GL 4.6 compatibility §6. */
#include "validators/buffer/bindings.h"
#include "validators/buffer/indices.h"
#include "validators/subject.h"

static const GLenum targets[BUFFER_TARGET_COUNT] = {
    GL_ARRAY_BUFFER,
    GL_PIXEL_UNPACK_BUFFER,
    GL_PIXEL_PACK_BUFFER,
    GL_UNIFORM_BUFFER,
    GL_COPY_READ_BUFFER,
    GL_COPY_WRITE_BUFFER,
    GL_DRAW_INDIRECT_BUFFER,
    GL_DISPATCH_INDIRECT_BUFFER,
    GL_PARAMETER_BUFFER,
    GL_TRANSFORM_FEEDBACK_BUFFER,
    GL_TEXTURE_BUFFER,
    GL_SHADER_STORAGE_BUFFER,
    GL_ATOMIC_COUNTER_BUFFER,
    GL_QUERY_BUFFER,
    GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD,
};

Buffer **buffer_binding(Context *context, GLenum target)
{
    if (target == GL_ELEMENT_ARRAY_BUFFER)
        return &context->arrays.bound->elements;
    for (size_t i = 0; i < BUFFER_TARGET_COUNT; i++)
        if (targets[i] == target)
            return &context->buffer.bound[i];
    return NULL;
}

Buffer *buffer_bound(const Context *context, GLenum target)
{
    Buffer **binding = buffer_binding((Context *)context, target);
    return binding ? *binding : NULL;
}

bool call_pins_memory(const Call *call)
{
    FunctionId function = functions[call->function].canonical;
    return (function == FN_glBufferData || function == FN_glBufferStorage) &&
           call_target(call) == GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD;
}

static void release_buffer(void *buffer)
{
    indices_forget(buffer);
}

Buffer *buffer_for_name(Check *check, GLuint name)
{
    Buffer *buffer = name ? object_find(check->context, OBJECT_BUFFER, name) : NULL;
    return buffer || !name ? buffer
                           : object_create(check, OBJECT_BUFFER, name, sizeof(Buffer), release_buffer);
}

static Buffer *subject(Check *check)
{
    Buffer *buffer = call_subject(check->context, check->call);
    return !buffer && creates_subject(check->call->function) ? buffer_for_name(check, subject_name(check))
                                                             : buffer;
}

void give_up_content(Buffer *buffer)
{
    if (buffer) {
        buffer->written_by_gl = true;
        indices_forget(buffer);
    }
}

static void apply_create(Check *check)
{
    for (size_t i = 0, count = name_count(check); i < count; i++)
        buffer_for_name(check, name_at(check, i));
}

static void doubt_bind(Check *check)
{
    GLenum target = arg_uint(check, ARG_target);
    GLuint name = arg_uint(check, ARG_buffer);
    bool usual = target == GL_ARRAY_BUFFER || target == GL_ELEMENT_ARRAY_BUFFER;
    if (check->target->live &&
        ((!usual && !target_has_enum(check->target, target)) ||
         (check->target->core && name && !name_is_used(check->context, OBJECT_BUFFER, name))))
        doubt(check);
}

static void apply_bind(Check *check)
{
    GLenum target = arg_uint(check, ARG_target);
    Buffer **binding = buffer_binding(check->context, target);
    if (!binding)
        return;
    Buffer *buffer = buffer_for_name(check, arg_uint(check, ARG_buffer));
    object_assign(binding, buffer);
    if (buffer && target == GL_ELEMENT_ARRAY_BUFFER)
        buffer->holds_indices = true;
    else if (target == GL_PIXEL_PACK_BUFFER || target == GL_QUERY_BUFFER)
        give_up_content(buffer);
}

/* GL 4.6 compatibility §5.1.2: deletion unbinds it from this context. */
static void delete_buffer(Check *check, GLuint name)
{
    BufferState *state = &check->context->buffer;
    Buffer *buffer = object_find(check->context, OBJECT_BUFFER, name);
    if (buffer) {
        buffer->mapped_at = buffer->pinned_address = 0;
        unbind_ranges(check->context, buffer);
        for (size_t i = 0; i < BUFFER_TARGET_COUNT; i++)
            if (state->bound[i] == buffer)
                object_assign(&state->bound[i], NULL);
    }
    object_delete(check, OBJECT_BUFFER, name);
}

static void apply_delete(Check *check)
{
    for (size_t i = 0, count = name_count(check); i < count; i++)
        delete_buffer(check, name_at(check, i));
}

static void doubt_data(Check *check)
{
    enum { SURELY_AVAILABLE = 1 << 26 };
    const Buffer *buffer = call_subject(check->context, check->call);
    GLenum usage = arg_uint(check, ARG_usage);
    bool usual = usage == GL_STATIC_DRAW || usage == GL_DYNAMIC_DRAW ||
                 (usage == GL_STREAM_DRAW && !(check->target->es && check->target->version < 20));
    if (!buffer || buffer->immutable || !usual || arg(check, ARG_size).u > SURELY_AVAILABLE ||
        call_pins_memory(check->call))
        doubt(check);
}

static Buffer *give_storage(Check *check)
{
    Buffer *buffer = subject(check);
    if (!buffer)
        return NULL;
    buffer->size = arg(check, ARG_size).i < 0 ? 0 : arg(check, ARG_size).i;
    buffer->sized_at = check->call->n;
    buffer->size_unknown = false;
    buffer->mapped_at = 0;
    buffer->pinned_address = call_pins_memory(check->call) ? arg(check, ARG_data).u : 0;
    indices_forget(buffer);
    return buffer;
}

static void apply_data(Check *check)
{
    /* Direct state access fills a buffer before it says what for, so small ones are kept in case. */
    enum { KEPT_IN_CASE = 1 << 14 };
    Buffer *buffer = give_storage(check);
    if (buffer && !buffer->written_by_gl && !buffer->pinned_address &&
        (buffer->holds_indices || (has_arg(check, ARG_buffer) && buffer->size <= KEPT_IN_CASE)))
        indices_start(buffer, arg_data(check, ARG_data));
}

static void apply_storage(Check *check)
{
    apply_data(check);
    if (subject(check))
        subject(check)->immutable = true;
}

static void apply_imported_storage(Check *check)
{
    give_up_content(give_storage(check));
}

static void apply_external_storage(Check *check)
{
    Buffer *buffer = subject(check);
    give_up_content(buffer);
    if (buffer)
        buffer->size_unknown = true;
}

static void doubt_sub_data(Check *check)
{
    const Buffer *buffer = call_subject(check->context, check->call);
    if (buffer && buffer->indices && (buffer->immutable || buffer->mapped_at))
        doubt(check);
}

static void apply_sub_data(Check *check)
{
    Buffer *buffer = subject(check);
    if (buffer && arg(check, ARG_size).i > 0)
        indices_write(buffer, arg(check, ARG_offset).i, arg_data(check, ARG_data));
}

static void map(Check *check, Buffer *buffer, int64_t offset, int64_t length, GLbitfield access)
{
    if (!check->call->result.u)
        return;
    buffer->mapped_at = check->call->n;
    buffer->map_offset = offset;
    buffer->map_length = length;
    buffer->map_access = access;
    buffer->map_address = check->call->result.u;
    if (access & GL_MAP_WRITE_BIT)
        indices_forget(buffer);
}

static void apply_map(Check *check)
{
    Buffer *buffer = subject(check);
    GLenum access = arg_uint(check, ARG_access);
    if (buffer)
        map(check, buffer, 0, buffer->size,
            (access != GL_WRITE_ONLY ? GL_MAP_READ_BIT : 0) |
                (access != GL_READ_ONLY ? GL_MAP_WRITE_BIT : 0));
}

static void apply_map_range(Check *check)
{
    Buffer *buffer = subject(check);
    if (buffer)
        map(check, buffer, arg(check, ARG_offset).i, arg(check, ARG_length).i, arg_uint(check, ARG_access));
}

static void apply_unmap(Check *check)
{
    Buffer *buffer = subject(check);
    if (buffer)
        buffer->mapped_at = 0;
}

static void apply_overwrite(Check *check)
{
    Buffer *buffer = subject(check);
    if (buffer)
        indices_forget(buffer);
}

static const Handler handlers[] = {
    {FOR(FN_glGenBuffers), NULL, apply_generate_names},
    {FOR(FN_glCreateBuffers), NULL, apply_create},
    {FOR(FN_glDeleteBuffers), NULL, apply_delete},
    {FOR(FN_glBindBuffer, FN_glBindBufferBase, FN_glBindBufferRange, FN_glBindBufferOffsetEXT), doubt_bind,
     apply_bind, .only_doubts = true},
    {FOR(FN_glBufferData, FN_glNamedBufferData, FN_glNamedBufferDataEXT), doubt_data, apply_data,
     .only_doubts = true},
    {FOR(FN_glBufferStorage, FN_glNamedBufferStorage, FN_glNamedBufferStorageEXT), doubt, apply_storage},
    {FOR(FN_glBufferStorageMemEXT, FN_glNamedBufferStorageMemEXT), doubt, apply_imported_storage},
    {FOR(FN_glBufferStorageExternalEXT, FN_glNamedBufferStorageExternalEXT), NULL, apply_external_storage},
    {FOR(FN_glBufferSubData, FN_glNamedBufferSubData), doubt_sub_data, apply_sub_data, .only_doubts = true},
    {FOR(FN_glMapBuffer, FN_glMapNamedBuffer, FN_glMapNamedBufferEXT), NULL, apply_map},
    {FOR(FN_glMapBufferRange, FN_glMapNamedBufferRange, FN_glMapNamedBufferRangeEXT), NULL, apply_map_range},
    {FOR(FN_glUnmapBuffer, FN_glUnmapNamedBuffer, FN_glUnmapNamedBufferEXT), NULL, apply_unmap},
    {FOR(FN_glClearBufferData, FN_glClearBufferSubData, FN_glClearNamedBufferData,
         FN_glClearNamedBufferDataEXT, FN_glClearNamedBufferSubData, FN_glClearNamedBufferSubDataEXT,
         FN_glCopyBufferSubData, FN_glCopyNamedBufferSubData, FN_glNamedCopyBufferSubDataEXT),
     NULL, apply_overwrite},
    {0},
};

static void destroy(Context *context)
{
    for (size_t i = 0; i < BUFFER_TARGET_COUNT; i++)
        object_drop(context->buffer.bound[i]);
    for (size_t i = 0; i < INDEXED_TARGET_COUNT; i++)
        buffer_ranges_free(&context->buffer.indexed[i]);
}

const Family buffer_family = {(const Handler *const[]){handlers, buffer_range_handlers, NULL},
                              .destroy = destroy};
