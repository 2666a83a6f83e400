/* Follows vertex array objects: their names, which arrays are enabled, and their buffer bindings. GL 4.6
 * compatibility §10.3. */
#include "validators/vertex_array/handlers.h"

void vertex_array_reset(VertexArray *array)
{
    array->enabled = 0;
    object_assign(&array->elements, NULL);
    for (ArraySlot slot = 0; slot < ARRAY_SLOT_COUNT; slot++) {
        object_drop(array->bindings[slot].buffer);
        array->formats[slot] =
            (ArrayFormat){4, GL_FLOAT, .element_size = 4 * sizeof(GLfloat), .binding = slot};
        array->bindings[slot] = (ArrayBinding){.stride = 4 * sizeof(GLfloat)};
    }
}

void vertex_array_release(void *array)
{
    vertex_array_reset(array);
}

void vertex_array_copy(VertexArray *to, const VertexArray *from)
{
    vertex_array_reset(to);
    Object object = to->object;
    *to = *from;
    to->object = object;
    object_hold(to->elements);
    for (ArraySlot slot = 0; slot < ARRAY_SLOT_COUNT; slot++)
        object_hold(to->bindings[slot].buffer);
}

static VertexArray *array_for_name(Check *check, GLuint name)
{
    if (!name)
        return check->context->arrays.initial;
    VertexArray *array = object_find(check->context, OBJECT_VERTEX_ARRAY, name);
    if (!array) {
        array = object_create(check, OBJECT_VERTEX_ARRAY, name, sizeof *array, vertex_array_release);
        vertex_array_reset(array);
    }
    return array;
}

VertexArray *subject_array(Check *check)
{
    return check->does->subject < 0 ? check->context->arrays.bound
                                    : array_for_name(check, subject_name(check));
}

static void doubt_bind(Check *check)
{
    GLuint name = arg_uint(check, ARG_array);
    if (name && !name_is_used(check->context, OBJECT_VERTEX_ARRAY, name))
        doubt(check);
}

static void apply_bind(Check *check)
{
    object_assign(&check->context->arrays.bound, array_for_name(check, arg_uint(check, ARG_array)));
}

static void apply_delete(Check *check)
{
    ArrayState *state = &check->context->arrays;
    for (size_t i = 0, count = name_count(check); i < count; i++) {
        GLuint name = name_at(check, i);
        if (name && state->bound == object_find(check->context, OBJECT_VERTEX_ARRAY, name))
            object_assign(&state->bound, state->initial);
        object_delete(check, OBJECT_VERTEX_ARRAY, name);
    }
}

/* GL 4.6 core §5.1.2: a deleted buffer leaves the bound vertex array alone. */
static void apply_delete_buffers(Check *check)
{
    VertexArray *array = check->context->arrays.bound;
    for (size_t i = 0, count = name_count(check); i < count; i++) {
        const Buffer *buffer = object_find(check->context, OBJECT_BUFFER, name_at(check, i));
        for (ArraySlot slot = 0; buffer && slot < ARRAY_SLOT_COUNT; slot++)
            if (array->bindings[slot].buffer == buffer)
                object_assign(&array->bindings[slot].buffer, NULL);
        if (array->elements == buffer)
            object_assign(&array->elements, NULL);
    }
}

static ArraySlot slot_of_capability(GLenum capability, GLuint unit)
{
    switch (capability) {
    case GL_VERTEX_ARRAY:
        return ARRAY_VERTEX;
    case GL_NORMAL_ARRAY:
        return ARRAY_NORMAL;
    case GL_COLOR_ARRAY:
        return ARRAY_COLOR;
    case GL_SECONDARY_COLOR_ARRAY:
        return ARRAY_SECONDARY_COLOR;
    case GL_FOG_COORD_ARRAY:
        return ARRAY_FOG_COORD;
    case GL_INDEX_ARRAY:
        return ARRAY_INDEX;
    case GL_EDGE_FLAG_ARRAY:
        return ARRAY_EDGE_FLAG;
    case GL_POINT_SIZE_ARRAY_OES:
        return ARRAY_POINT_SIZE;
    case GL_TEXTURE_COORD_ARRAY:
        return texture_coord_slot(unit);
    default:
        /* glEnableVertexArrayEXT takes a texture unit too. */
        return texture_coord_slot(capability - GL_TEXTURE0);
    }
}

static bool enables(const Check *check)
{
    return check->does->effect == EFFECT_ENABLE;
}

/* glEnable is among the callers, since
 * EXT_vertex_array enabled arrays that way, and drivers still do. */
static void apply_enable(Check *check)
{
    ArrayState *state = &check->context->arrays;
    VertexArray *array = subject_array(check);
    GLenum capability = arg_uint(check, ARG_cap);
    bool legacy = !check->target->core && !(check->target->es && check->target->version >= 20);
    if (capability == GL_PRIMITIVE_RESTART || capability == GL_PRIMITIVE_RESTART_NV)
        state->primitive_restart = enables(check);
    else if (capability == GL_PRIMITIVE_RESTART_FIXED_INDEX)
        state->fixed_index_restart = enables(check);
    else if (capability == GL_VERTEX_ATTRIB_ARRAY_UNIFIED_NV || capability == GL_ELEMENT_ARRAY_UNIFIED_NV)
        state->uses_gpu_addresses |= enables(check);
    else if (legacy && (has_arg(check, ARG_vaobj) || capability - GL_TEXTURE0 >= MAX_TEXTURE_COORD_ARRAYS))
        enable_array(array, slot_of_capability(capability, state->client_active_texture), enables(check));
}

static void apply_enable_unit(Check *check)
{
    if (arg_uint(check, ARG_cap) == GL_TEXTURE_COORD_ARRAY)
        enable_array(check->context->arrays.bound, texture_coord_slot(arg_uint(check, ARG_index)),
                     enables(check));
}

static void apply_enable_generic(Check *check)
{
    VertexArray *array = subject_array(check);
    enable_array(array, generic_slot(check, arg_uint(check, ARG_index)), enables(check));
}

static void apply_client_active_texture(Check *check)
{
    GLuint unit = arg_uint(check, ARG_texture) - GL_TEXTURE0;
    if (unit < (GLuint)check->context->limits[LIMIT_TEXTURE_COORDS])
        check->context->arrays.client_active_texture = unit;
}

static void apply_restart_index(Check *check)
{
    check->context->arrays.restart_index = arg_uint(check, ARG_index);
}

static void apply_element_buffer(Check *check)
{
    VertexArray *array = subject_array(check);
    object_assign(&array->elements, buffer_for_name(check, arg_uint(check, ARG_buffer)));
    if (array->elements)
        array->elements->holds_indices = true;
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

static void apply_vertex_buffers(Check *check)
{
    VertexArray *array = subject_array(check);
    GLuint first = arg_uint(check, ARG_first);
    for (GLint i = 0; i < arg_int(check, ARG_count) && i < MAX_GENERIC_ARRAYS; i++) {
        if ((size_t)i < least(arg_length(check, ARG_buffers),
                              least(arg_length(check, ARG_offsets), arg_length(check, ARG_strides))))
            bind_buffer(check, array, first + i, (GLuint)arg_element(check, ARG_buffers, i).u,
                        arg_element(check, ARG_offsets, i).i, arg_element(check, ARG_strides, i).i);
        else
            bind_buffer(check, array, first + i, 0, 0, 4 * sizeof(GLfloat));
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
    if (!has_arg(check, ARG_bindingindex))
        array->formats[slot].binding = slot;
}

const Handler vertex_array_handlers[] = {
    {FOR(FN_glGenVertexArrays, FN_glCreateVertexArrays), NULL, apply_generate_names},
    {FOR(FN_glBindVertexArray), doubt_bind, apply_bind, .only_doubts = true},
    {FOR(FN_glBindVertexArrayAPPLE), doubt, apply_bind},
    {FOR(FN_glDeleteVertexArrays), NULL, apply_delete},
    {FOR(FN_glDeleteBuffers), NULL, apply_delete_buffers},
    {FOR(FN_glEnable, FN_glDisable, FN_glEnableClientState, FN_glDisableClientState,
         FN_glEnableVertexArrayEXT, FN_glDisableVertexArrayEXT),
     NULL, apply_enable},
    {FOR(FN_glEnableClientStateIndexedEXT, FN_glDisableClientStateIndexedEXT, FN_glEnableClientStateiEXT,
         FN_glDisableClientStateiEXT),
     NULL, apply_enable_unit},
    {FOR(FN_glEnableVertexAttribArray, FN_glDisableVertexAttribArray, FN_glEnableVertexArrayAttrib,
         FN_glDisableVertexArrayAttrib, FN_glEnableVertexArrayAttribEXT, FN_glDisableVertexArrayAttribEXT),
     NULL, apply_enable_generic},
    {FOR(FN_glClientActiveTexture), NULL, apply_client_active_texture},
    {FOR(FN_glPrimitiveRestartIndex, FN_glPrimitiveRestartIndexNV), NULL, apply_restart_index},
    {FOR(FN_glVertexArrayElementBuffer), doubt, apply_element_buffer},
    {FOR(FN_glBindVertexBuffer, FN_glVertexArrayVertexBuffer, FN_glVertexArrayBindVertexBufferEXT), NULL,
     apply_vertex_buffer},
    {FOR(FN_glBindVertexBuffers, FN_glVertexArrayVertexBuffers), NULL, apply_vertex_buffers, .partial = true},
    {FOR(FN_glVertexAttribBinding, FN_glVertexArrayAttribBinding, FN_glVertexArrayVertexAttribBindingEXT),
     NULL, apply_attrib_binding},
    {FOR(FN_glVertexAttribDivisor, FN_glVertexArrayVertexAttribDivisorEXT, FN_glVertexBindingDivisor,
         FN_glVertexArrayBindingDivisor, FN_glVertexArrayVertexBindingDivisorEXT),
     NULL, apply_divisor},
    {0},
};
