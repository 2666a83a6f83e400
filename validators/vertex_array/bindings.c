/* The buffers of a vertex array object, and which attributes read them. GL 4.6 core §10.3.1 to §10.3.4;
 * ES 3.2 §10.3.1 and §10.3.2. */
#include <inttypes.h>

#include "validators/subject.h"
#include "validators/vertex_array/handlers.h"

/* GL 4.6 core §5.1.2: a deleted buffer leaves the bound vertex array alone. */
static void apply_delete_buffers(Check *check)
{
    VertexArray *array = check->context->arrays.bound;
    for (size_t i = 0, count = name_count(check); i < count; i++) {
        const Buffer *buffer = object_find(check->context, OBJECT_BUFFER, name_at(check, i));
        for (ArraySlot slot = 0; buffer && slot < ARRAY_SLOT_COUNT; slot++) {
            if (array->bindings[slot].buffer == buffer) {
                object_assign(&array->bindings[slot].buffer, NULL);
                array->bindings[slot].orphaned_at = check->call->n;
            }
        }
        if (array->elements == buffer)
            object_assign(&array->elements, NULL);
    }
}

static void check_element_buffer(Check *check)
{
    check_vertex_array(check, &bindings_need_object);
    if (arg_uint(check, ARG_buffer))
        check_buffer_name(check, arg_uint(check, ARG_buffer));
}

static void apply_element_buffer(Check *check)
{
    VertexArray *array = subject_array(check);
    object_assign(&array->elements, buffer_for_name(check, arg_uint(check, ARG_buffer)));
    if (array->elements)
        array->elements->holds_indices = true;
}

static void check_binding(Check *check)
{
    /* Those that need a vertex array object also need a buffer's name to be generated. */
    check_vertex_array(check, &bindings_need_object);
    check_buffer_generated(check, arg_uint(check, ARG_buffer), &bindings_need_object);
}

static void bind_buffer(Check *check, VertexArray *array, GLuint index, GLuint name, int64_t offset,
                        int64_t stride)
{
    ArraySlot slot = generic_slot(check, index);
    if (slot < ARRAY_SLOT_COUNT && offset >= 0 && stride >= 0)
        set_binding(check, &array->bindings[slot], buffer_for_name(check, name), offset, stride);
}

static void apply_vertex_buffer(Check *check)
{
    VertexArray *array = subject_array(check);
    bind_buffer(check, array, arg_uint(check, ARG_bindingindex), arg_uint(check, ARG_buffer),
                arg(check, ARG_offset).i, arg_int(check, ARG_stride));
}

/* How many entries of a multi-bind the record holds. A null array of buffers has none, and unbinds. */
static size_t entries_given(const Check *check)
{
    size_t count = arg_int(check, ARG_count) > 0 ? (size_t)arg_int(check, ARG_count) : 0;
    return least(least(count, arg_length(check, ARG_buffers)),
                 least(arg_length(check, ARG_offsets), arg_length(check, ARG_strides)));
}

static bool stride_fits(Check *check, int64_t stride)
{
    return stride >= 0 && within_limit(check, LIMIT_VERTEX_ATTRIB_STRIDE, stride);
}

static void check_vertex_buffers(Check *check)
{
    check_vertex_array(check, &bindings_need_object);
    for (size_t i = 0, given = entries_given(check); i < given; i++) {
        GLuint name = (GLuint)arg_element(check, ARG_buffers, i).u;
        int64_t offset = arg_element(check, ARG_offsets, i).i;
        int64_t stride = arg_element(check, ARG_strides, i).i;
        if (name)
            check_buffer_name(check, name);
        if (offset < 0)
            report(check, RULE_VERTEX_OFFSET, "offsets[%zu] is %" PRId64 ", but must be at least 0", i,
                   offset);
        if (!stride_fits(check, stride))
            report(check, RULE_VERTEX_STRIDE, "strides[%zu] is %" PRId64 ", but must be %s", i, stride,
                   stride < 0 ? "at least 0" : "at most GL_MAX_VERTEX_ATTRIB_STRIDE");
    }
}

/* An entry that is in error leaves its binding alone. */
static void apply_vertex_buffers(Check *check)
{
    VertexArray *array = call_subject(check->context, check->call);
    GLuint first = arg_uint(check, ARG_first);
    GLsizei count = arg_int(check, ARG_count);
    if (!array || !within_limit(check, LIMIT_VERTEX_ATTRIB_BINDINGS, (int64_t)first + count))
        return;
    for (GLint i = 0; i < count && i < MAX_GENERIC_ARRAYS; i++) {
        if ((size_t)i >= entries_given(check)) {
            bind_buffer(check, array, first + i, 0, 0, 4 * sizeof(GLfloat));
            continue;
        }
        GLuint name = (GLuint)arg_element(check, ARG_buffers, i).u;
        int64_t stride = arg_element(check, ARG_strides, i).i;
        if ((!name || object_find(check->context, OBJECT_BUFFER, name)) && stride_fits(check, stride))
            bind_buffer(check, array, first + i, name, arg_element(check, ARG_offsets, i).i, stride);
    }
}

static void apply_attrib_binding(Check *check)
{
    VertexArray *array = subject_array(check);
    ArraySlot slot = generic_slot(check, arg_uint(check, ARG_attribindex));
    ArraySlot binding = generic_slot(check, arg_uint(check, ARG_bindingindex));
    if (slot < ARRAY_SLOT_COUNT && binding < ARRAY_SLOT_COUNT)
        array->formats[slot].binding = binding;
}

/* A call that names an attribute also gives it the binding of its own index. */
static void apply_divisor(Check *check)
{
    VertexArray *array = subject_array(check);
    ArraySlot slot = generic_slot(check, (GLuint)arg_or(check, ARG_bindingindex, arg_uint(check, ARG_index)));
    if (slot == ARRAY_SLOT_COUNT)
        return;
    array->bindings[slot].divisor = arg_uint(check, ARG_divisor);
    array->bindings[slot].divisor_at = check->call->n;
    if (!has_arg(check, ARG_bindingindex))
        array->formats[slot].binding = slot;
}

const Handler vertex_buffer_handlers[] = {
    {FOR(FN_glDeleteBuffers), NULL, apply_delete_buffers},
    {FOR(FN_glVertexArrayElementBuffer), check_element_buffer, apply_element_buffer},
    {FOR(FN_glBindVertexBuffer, FN_glVertexArrayVertexBuffer, FN_glVertexArrayBindVertexBufferEXT),
     check_binding, apply_vertex_buffer},
    {FOR(FN_glBindVertexBuffers, FN_glVertexArrayVertexBuffers), check_vertex_buffers, apply_vertex_buffers,
     .partial = true},
    {FOR(FN_glVertexAttribBinding, FN_glVertexArrayAttribBinding, FN_glVertexArrayVertexAttribBindingEXT),
     check_binding, apply_attrib_binding},
    {FOR(FN_glVertexBindingDivisor, FN_glVertexArrayBindingDivisor, FN_glVertexArrayVertexBindingDivisorEXT),
     check_binding, apply_divisor},
    /* ES 3.2 §10.3.2 lists an error for vertex array 0 too, but runs ES 3.0's programs, which may use it. */
    {FOR(FN_glVertexAttribDivisor, FN_glVertexArrayVertexAttribDivisorEXT), check_array_state, apply_divisor},
    {0},
};
