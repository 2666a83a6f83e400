/* Follows buffer objects: their bindings, sizes and mappings. Their own errors are left to the driver, which
 * is asked whenever a call looks doubtful. GL 4.6 §6. */
#include "validators/buffer/bindings.h"
#include "validators/buffer/indices.h"

/* How a call names its buffer, in its first argument. */
enum { BY_TARGET, BY_NAME, BY_NAME_CREATING };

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
    for (size_t i = 0; i < BUFFER_TARGET_COUNT && targets[i]; i++)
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
           call->args[0].u == GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD;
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

static Buffer *find_subject(const Check *check)
{
    return check->variant == BY_TARGET ? buffer_bound(check->context, arg_uint(check, 0))
                                       : object_find(check->context, OBJECT_BUFFER, arg_uint(check, 0));
}

static Buffer *subject(Check *check)
{
    return check->variant == BY_NAME_CREATING ? buffer_for_name(check, arg_uint(check, 0))
                                              : find_subject(check);
}

static void give_up_content(Buffer *buffer)
{
    if (buffer) {
        buffer->written_by_gl = true;
        indices_forget(buffer);
    }
}

static void apply_create(Check *check)
{
    for (size_t i = 0; i < arg_length(check, 1); i++)
        buffer_for_name(check, (GLuint)arg_element(check, 1, i).u);
}

/* `variant` is the argument that names the buffer. */
static void doubt_bind(Check *check)
{
    GLenum target = arg_uint(check, 0);
    GLuint name = arg_uint(check, check->variant);
    bool usual = target == GL_ARRAY_BUFFER || target == GL_ELEMENT_ARRAY_BUFFER;
    if (check->target->live &&
        ((!usual && !target_has_enum(check->target, target)) ||
         (check->target->core && name && !name_is_used(check->context, OBJECT_BUFFER, name))))
        doubt(check);
}

static void apply_bind(Check *check)
{
    GLenum target = arg_uint(check, 0);
    Buffer **binding = buffer_binding(check->context, target);
    if (!binding)
        return;
    Buffer *buffer = buffer_for_name(check, arg_uint(check, check->variant));
    object_assign(binding, buffer);
    if (buffer && target == GL_ELEMENT_ARRAY_BUFFER)
        buffer->holds_indices = true;
    else if (target == GL_PIXEL_PACK_BUFFER || target == GL_TRANSFORM_FEEDBACK_BUFFER ||
             target == GL_QUERY_BUFFER || target == GL_SHADER_STORAGE_BUFFER ||
             target == GL_ATOMIC_COUNTER_BUFFER)
        give_up_content(buffer);
}

/* GL 4.6 §5.1.2: deletion unbinds it from this context. */
static void delete_buffer(Check *check, GLuint name)
{
    BufferState *state = &check->context->buffer;
    Buffer *buffer = object_find(check->context, OBJECT_BUFFER, name);
    if (buffer) {
        buffer->mapped_at = buffer->pinned_address = 0;
        for (size_t i = 0; i < BUFFER_TARGET_COUNT; i++)
            if (state->bound[i] == buffer)
                object_assign(&state->bound[i], NULL);
    }
    object_delete(check, OBJECT_BUFFER, name);
}

static void apply_delete(Check *check)
{
    for (size_t i = 0; i < arg_length(check, 1); i++)
        delete_buffer(check, (GLuint)arg_element(check, 1, i).u);
}

static void doubt_data(Check *check)
{
    enum { SURELY_AVAILABLE = 1 << 26 };
    const Buffer *buffer = find_subject(check);
    GLenum usage = arg_uint(check, 3);
    bool usual = usage == GL_STATIC_DRAW || usage == GL_DYNAMIC_DRAW ||
                 (usage == GL_STREAM_DRAW && !(check->target->es && check->target->version < 20));
    if (!buffer || buffer->immutable || !usual || check->args[1].u > SURELY_AVAILABLE ||
        call_pins_memory(check->call))
        doubt(check);
}

static Buffer *give_storage(Check *check)
{
    Buffer *buffer = subject(check);
    if (!buffer)
        return NULL;
    buffer->size = check->args[1].i < 0 ? 0 : check->args[1].i;
    buffer->sized_at = check->call->n;
    buffer->size_unknown = false;
    buffer->mapped_at = 0;
    buffer->pinned_address = call_pins_memory(check->call) ? check->args[2].u : 0;
    indices_forget(buffer);
    return buffer;
}

static void apply_data(Check *check)
{
    /* Direct state access fills a buffer before it says what for, so small ones are kept in case. */
    enum { KEPT_IN_CASE = 1 << 14 };
    Buffer *buffer = give_storage(check);
    if (buffer && !buffer->written_by_gl && !buffer->pinned_address &&
        (buffer->holds_indices || (check->variant != BY_TARGET && buffer->size <= KEPT_IN_CASE)))
        indices_start(buffer, call_data(check->call, 2));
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
    const Buffer *buffer = find_subject(check);
    if (buffer && buffer->indices && (buffer->immutable || buffer->mapped_at))
        doubt(check);
}

static void apply_sub_data(Check *check)
{
    Buffer *buffer = subject(check);
    if (buffer && check->args[2].i > 0)
        indices_write(buffer, check->args[1].i, call_data(check->call, 3));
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
    GLenum access = arg_uint(check, 1);
    if (buffer)
        map(check, buffer, 0, buffer->size,
            (access != GL_WRITE_ONLY ? GL_MAP_READ_BIT : 0) |
                (access != GL_READ_ONLY ? GL_MAP_WRITE_BIT : 0));
}

static void apply_map_range(Check *check)
{
    Buffer *buffer = subject(check);
    if (buffer)
        map(check, buffer, check->args[1].i, check->args[2].i, arg_uint(check, 3));
}

static void apply_unmap(Check *check)
{
    Buffer *buffer = subject(check);
    if (buffer)
        buffer->mapped_at = 0;
}

static void forget_content(Buffer *buffer)
{
    if (buffer)
        indices_forget(buffer);
}

static void apply_clear(Check *check)
{
    forget_content(subject(check));
}

static void apply_copy(Check *check)
{
    forget_content(check->variant == BY_TARGET
                       ? buffer_bound(check->context, arg_uint(check, 1))
                       : object_find(check->context, OBJECT_BUFFER, arg_uint(check, 1)));
}

/* `variant` is the argument that names one buffer, or an array of them. */
static void apply_writable(Check *check)
{
    int index = check->variant;
    if (!functions[check->call->function].parameters[index].indirection)
        give_up_content(object_find(check->context, OBJECT_BUFFER, arg_uint(check, index)));
    for (size_t i = 0; i < arg_length(check, index); i++)
        give_up_content(object_find(check->context, OBJECT_BUFFER, (GLuint)arg_element(check, index, i).u));
}

/* NV_shader_buffer_store: shaders can write to it through its address. */
static void apply_resident(Check *check)
{
    if (arg_uint(check, 1) != GL_READ_ONLY)
        give_up_content(subject(check));
}

static const Handler handlers[] = {
    {FN_glGenBuffers, NULL, apply_generate_names, OBJECT_BUFFER},
    {FN_glCreateBuffers, NULL, apply_create},
    {FN_glDeleteBuffers, NULL, apply_delete},
    {FN_glBindBuffer, doubt_bind, apply_bind, 1, .only_doubts = true},
    {FN_glBindBufferBase, doubt_bind, apply_bind, 2, .only_doubts = true},
    {FN_glBindBufferRange, doubt_bind, apply_bind, 2, .only_doubts = true},
    {FN_glBindBufferOffsetEXT, doubt_bind, apply_bind, 2, .only_doubts = true},
    {FN_glBufferData, doubt_data, apply_data, BY_TARGET, .only_doubts = true},
    {FN_glNamedBufferData, doubt_data, apply_data, BY_NAME, .only_doubts = true},
    {FN_glNamedBufferDataEXT, doubt_data, apply_data, BY_NAME_CREATING, .only_doubts = true},
    {FN_glBufferStorage, doubt, apply_storage, BY_TARGET},
    {FN_glNamedBufferStorage, doubt, apply_storage, BY_NAME},
    {FN_glNamedBufferStorageEXT, doubt, apply_storage, BY_NAME_CREATING},
    {FN_glBufferStorageMemEXT, doubt, apply_imported_storage, BY_TARGET},
    {FN_glNamedBufferStorageMemEXT, doubt, apply_imported_storage, BY_NAME},
    {FN_glBufferStorageExternalEXT, NULL, apply_external_storage, BY_TARGET},
    {FN_glNamedBufferStorageExternalEXT, NULL, apply_external_storage, BY_NAME},
    {FN_glBufferSubData, doubt_sub_data, apply_sub_data, BY_TARGET, .only_doubts = true},
    {FN_glNamedBufferSubData, doubt_sub_data, apply_sub_data, BY_NAME, .only_doubts = true},
    {FN_glMapBuffer, NULL, apply_map, BY_TARGET},
    {FN_glMapNamedBuffer, NULL, apply_map, BY_NAME},
    {FN_glMapNamedBufferEXT, NULL, apply_map, BY_NAME},
    {FN_glMapBufferRange, NULL, apply_map_range, BY_TARGET},
    {FN_glMapNamedBufferRange, NULL, apply_map_range, BY_NAME},
    {FN_glMapNamedBufferRangeEXT, NULL, apply_map_range, BY_NAME},
    {FN_glUnmapBuffer, NULL, apply_unmap, BY_TARGET},
    {FN_glUnmapNamedBuffer, NULL, apply_unmap, BY_NAME},
    {FN_glUnmapNamedBufferEXT, NULL, apply_unmap, BY_NAME},
    {FN_glClearBufferData, NULL, apply_clear, BY_TARGET},
    {FN_glClearBufferSubData, NULL, apply_clear, BY_TARGET},
    {FN_glClearNamedBufferData, NULL, apply_clear, BY_NAME},
    {FN_glClearNamedBufferDataEXT, NULL, apply_clear, BY_NAME},
    {FN_glClearNamedBufferSubData, NULL, apply_clear, BY_NAME},
    {FN_glClearNamedBufferSubDataEXT, NULL, apply_clear, BY_NAME},
    {FN_glCopyBufferSubData, NULL, apply_copy, BY_TARGET},
    {FN_glCopyNamedBufferSubData, NULL, apply_copy, BY_NAME},
    {FN_glNamedCopyBufferSubDataEXT, NULL, apply_copy, BY_NAME},
    {FN_glTexBuffer, NULL, apply_writable, 2},
    {FN_glTexBufferRange, NULL, apply_writable, 2},
    {FN_glTextureBuffer, NULL, apply_writable, 2},
    {FN_glTextureBufferRange, NULL, apply_writable, 2},
    {FN_glTextureBufferEXT, NULL, apply_writable, 3},
    {FN_glTextureBufferRangeEXT, NULL, apply_writable, 3},
    {FN_glMultiTexBufferEXT, NULL, apply_writable, 3},
    {FN_glTransformFeedbackBufferBase, NULL, apply_writable, 2},
    {FN_glTransformFeedbackBufferRange, NULL, apply_writable, 2},
    {FN_glMakeBufferResidentNV, NULL, apply_resident, BY_TARGET},
    {FN_glMakeNamedBufferResidentNV, NULL, apply_resident, BY_NAME},
    {FN_glBindBuffersBase, NULL, apply_writable, 3, .partial = true},
    {FN_glBindBuffersRange, NULL, apply_writable, 3, .partial = true},
    END_OF_HANDLERS,
};

static void destroy(Context *context)
{
    for (size_t i = 0; i < BUFFER_TARGET_COUNT; i++)
        object_drop(context->buffer.bound[i]);
}

const Family buffer_family = {(const Handler *const[]){handlers, NULL}, .destroy = destroy};
