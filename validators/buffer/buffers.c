/* The names and bindings of buffers, and which buffer a call acts on. GL 4.6 core §6.1; ES 3.2 §6.1. */
#include <inttypes.h>

#include "validators/arguments/sets.h"
#include "validators/buffer/handlers.h"
#include "validators/buffer/indices.h"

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

const Feature generated_buffer_names = {.gl = 31, .core_only = true, .webgl = 1};

/* BUFFER_TARGET_COUNT for a target whose binding is not the context's. */
static size_t place_of(GLenum target)
{
    size_t place = 0;
    while (place < BUFFER_TARGET_COUNT && targets[place] != target)
        place++;
    return place;
}

Buffer **buffer_binding(Context *context, GLenum target)
{
    if (target == GL_ELEMENT_ARRAY_BUFFER)
        return &context->arrays.bound->elements;
    size_t place = place_of(target);
    return place < BUFFER_TARGET_COUNT ? &context->buffer.bound[place] : NULL;
}

Buffer *buffer_bound(const Context *context, GLenum target)
{
    Buffer **binding = buffer_binding((Context *)context, target);
    return binding ? *binding : NULL;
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

static void report_name(Check *check, GLuint name)
{
    report(check, RULE_BUFFER_NAME, "%u is not the name of a buffer", name);
    name_codes(check, check->does->effect == EFFECT_INVALIDATE ? INVALID_VALUE : INVALID_OPERATION);
    explain_name(check, OBJECT_BUFFER, name);
}

const Buffer *check_buffer_name(Check *check, GLuint name)
{
    const Buffer *buffer = object_find(check->context, OBJECT_BUFFER, name);
    if (!buffer)
        report_name(check, name);
    return buffer;
}

void check_buffer_generated(Check *check, GLuint name, const Feature *needed)
{
    if (name && !object_find(check->context, OBJECT_BUFFER, name) && has(check, needed) &&
        !name_is_used(check->context, OBJECT_BUFFER, name))
        report_name(check, name);
}

void report_unbound_buffer(Check *check, GLenum target)
{
    const Context *context = check->context;
    size_t place = place_of(target);
    report(check, RULE_BUFFER_UNBOUND, "no buffer is bound to %s", enum_text(target).text);
    name_codes(check, INVALID_OPERATION);
    if (target == GL_ELEMENT_ARRAY_BUFFER && context->arrays.bound->object.name)
        note(check, "that binding is a part of %s, which is bound", object_text(context->arrays.bound).text);
    else if (place < BUFFER_TARGET_COUNT && context->buffer.emptied_at[place])
        note(check, "its last buffer was unbound or deleted at call %" PRIu64,
             context->buffer.emptied_at[place]);
}

/* EXT_direct_state_access makes the buffers that it names, as binding them would. */
static bool makes_buffers(FunctionId function)
{
    return function == FN_glNamedCopyBufferSubDataEXT ||
           (semantics[function].object == OBJECT_BUFFER && creates_subject(function));
}

static const Buffer *check_named(Check *check, GLuint name)
{
    static const Buffer new_buffer;
    if (!name || object_find(check->context, OBJECT_BUFFER, name) || !makes_buffers(check->call->function))
        return check_buffer_name(check, name);
    check_buffer_generated(check, name, &generated_buffer_names);
    return &new_buffer;
}

const Buffer *check_buffer(Check *check, ArgumentRole name, ArgumentRole target)
{
    forget_latest(check);
    if (has_arg(check, name))
        return check_named(check, arg_uint(check, name));
    const Buffer *buffer = buffer_bound(check->context, arg_uint(check, target));
    if (!buffer && set_has(check, &set_BufferTarget, arg_uint(check, target)))
        report_unbound_buffer(check, arg_uint(check, target));
    return buffer;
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

/* The buffer is made first, and stays if the call then fails. */
static void apply_named(Check *check)
{
    static const ArgumentRole roles[] = {ARG_buffer, ARG_readBuffer, ARG_writeBuffer};
    for (size_t i = 0; i < COUNT_OF(roles); i++) {
        GLuint name = arg_uint(check, roles[i]);
        if (!check->call->error || !has(check, &generated_buffer_names) ||
            name_is_used(check->context, OBJECT_BUFFER, name))
            buffer_for_name(check, name);
    }
}

static void check_bind(Check *check)
{
    check_buffer_generated(check, arg_uint(check, ARG_buffer), &generated_buffer_names);
}

static void set_bound(Check *check, size_t place, Buffer *buffer)
{
    BufferState *state = &check->context->buffer;
    if (state->bound[place] && !buffer)
        state->emptied_at[place] = check->call->n;
    object_assign(&state->bound[place], buffer);
}

static void apply_bind(Check *check)
{
    GLenum target = arg_uint(check, ARG_target);
    size_t place = place_of(target);
    Buffer *buffer = buffer_for_name(check, arg_uint(check, ARG_buffer));
    if (target == GL_ELEMENT_ARRAY_BUFFER) {
        object_assign(&check->context->arrays.bound->elements, buffer);
        if (buffer)
            buffer->holds_indices = true;
    } else if (place == BUFFER_TARGET_COUNT) {
        give_up_storage(buffer); /* it can now be filled through an extension's target */
    } else {
        set_bound(check, place, buffer);
        if (target == GL_PIXEL_PACK_BUFFER || target == GL_QUERY_BUFFER)
            give_up_content(buffer);
    }
}

/* GL 4.6 compatibility §5.1.2: deletion unbinds it from this context. */
static void delete_buffer(Check *check, GLuint name)
{
    Buffer *buffer = object_find(check->context, OBJECT_BUFFER, name);
    if (buffer) {
        buffer->mapped_at = buffer->pinned_address = 0;
        unbind_ranges(check->context, buffer);
        for (size_t place = 0; place < BUFFER_TARGET_COUNT; place++)
            if (check->context->buffer.bound[place] == buffer)
                set_bound(check, place, NULL);
    }
    object_delete(check, OBJECT_BUFFER, name);
}

static void apply_delete(Check *check)
{
    for (size_t i = 0, count = name_count(check); i < count; i++)
        delete_buffer(check, name_at(check, i));
}

static const Handler handlers[] = {
    {FOR(FN_glGenBuffers), NULL, apply_generate_names},
    {FOR(FN_glCreateBuffers), NULL, apply_create},
    {FOR(FN_glDeleteBuffers), NULL, apply_delete},
    {FOR(FN_glBindBuffer, FN_glBindBufferBase, FN_glBindBufferRange, FN_glBindBufferOffsetEXT), check_bind,
     apply_bind},
    {.serves = makes_buffers, .apply = apply_named, .partial = true},
    {0},
};

static void destroy(Context *context)
{
    for (size_t i = 0; i < BUFFER_TARGET_COUNT; i++)
        object_drop(context->buffer.bound[i]);
    for (size_t i = 0; i < INDEXED_TARGET_COUNT; i++)
        buffer_ranges_free(&context->buffer.indexed[i]);
}

const Family buffer_family = {(const Handler *const[]){handlers, buffer_storage_handlers,
                                                       buffer_mapping_handlers, buffer_range_handlers, NULL},
                              .destroy = destroy};
