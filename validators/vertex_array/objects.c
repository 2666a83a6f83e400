/* Follows vertex array objects: their names, which arrays are enabled, and their buffer bindings. GL 4.6
 * §10.3. */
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

VertexArray *subject_array(Check *check, int *next)
{
    *next = functions[check->call->function].parameters[0].object == OBJECT_VERTEX_ARRAY;
    return *next ? array_for_name(check, arg_uint(check, 0)) : check->context->arrays.bound;
}

static void doubt_bind(Check *check)
{
    GLuint name = arg_uint(check, 0);
    if (name && !name_is_used(check->context, OBJECT_VERTEX_ARRAY, name))
        doubt(check);
}

static void apply_bind(Check *check)
{
    object_assign(&check->context->arrays.bound, array_for_name(check, arg_uint(check, 0)));
}

static void apply_delete(Check *check)
{
    ArrayState *state = &check->context->arrays;
    for (size_t i = 0; i < arg_length(check, 1); i++) {
        GLuint name = (GLuint)arg_element(check, 1, i).u;
        if (name && state->bound == object_find(check->context, OBJECT_VERTEX_ARRAY, name))
            object_assign(&state->bound, state->initial);
        object_delete(check, OBJECT_VERTEX_ARRAY, name);
    }
}

/* GL 4.6 core §5.1.2: a deleted buffer leaves the bound vertex array alone. */
static void apply_delete_buffers(Check *check)
{
    VertexArray *array = check->context->arrays.bound;
    for (size_t i = 0; i < arg_length(check, 1); i++) {
        const Buffer *buffer = object_find(check->context, OBJECT_BUFFER, (GLuint)arg_element(check, 1, i).u);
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

/* In the three that follow, `variant` is the new state. glEnable is among the callers, since
 * EXT_vertex_array enabled arrays that way, and drivers still do. */
static void apply_enable(Check *check)
{
    ArrayState *state = &check->context->arrays;
    int next = 0;
    VertexArray *array = subject_array(check, &next);
    GLenum capability = arg_uint(check, next);
    bool legacy = !check->target->core && !(check->target->es && check->target->version >= 20);
    if (capability == GL_PRIMITIVE_RESTART || capability == GL_PRIMITIVE_RESTART_NV)
        state->primitive_restart = check->variant;
    else if (capability == GL_PRIMITIVE_RESTART_FIXED_INDEX)
        state->fixed_index_restart = check->variant;
    else if (capability == GL_VERTEX_ATTRIB_ARRAY_UNIFIED_NV || capability == GL_ELEMENT_ARRAY_UNIFIED_NV)
        state->uses_gpu_addresses |= check->variant;
    else if (legacy && (next || capability - GL_TEXTURE0 >= MAX_TEXTURE_COORD_ARRAYS))
        enable_array(array, slot_of_capability(capability, state->client_active_texture), check->variant);
}

static void apply_enable_unit(Check *check)
{
    if (arg_uint(check, 0) == GL_TEXTURE_COORD_ARRAY)
        enable_array(check->context->arrays.bound, texture_coord_slot(arg_uint(check, 1)), check->variant);
}

static void apply_enable_generic(Check *check)
{
    int next = 0;
    VertexArray *array = subject_array(check, &next);
    enable_array(array, generic_slot(check, arg_uint(check, next)), check->variant);
}

static void apply_client_active_texture(Check *check)
{
    GLuint unit = arg_uint(check, 0) - GL_TEXTURE0;
    if (unit < (GLuint)check->context->limits[LIMIT_TEXTURE_COORDS])
        check->context->arrays.client_active_texture = unit;
}

static void apply_restart_index(Check *check)
{
    check->context->arrays.restart_index = arg_uint(check, 0);
}

static void apply_element_buffer(Check *check)
{
    int next = 0;
    VertexArray *array = subject_array(check, &next);
    object_assign(&array->elements, buffer_for_name(check, arg_uint(check, next)));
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
    int next = 0;
    VertexArray *array = subject_array(check, &next);
    bind_buffer(check, array, arg_uint(check, next), arg_uint(check, next + 1), check->args[next + 2].i,
                arg_int(check, next + 3));
}

static void apply_vertex_buffers(Check *check)
{
    int next = 0;
    VertexArray *array = subject_array(check, &next);
    GLuint first = arg_uint(check, next);
    for (GLint i = 0; i < arg_int(check, next + 1) && i < MAX_GENERIC_ARRAYS; i++) {
        bool held = true;
        for (int list = next + 2; list <= next + 4; list++)
            held &= (size_t)i < arg_length(check, list);
        if (held)
            bind_buffer(check, array, first + i, (GLuint)arg_element(check, next + 2, i).u,
                        arg_element(check, next + 3, i).i, arg_element(check, next + 4, i).i);
        else
            bind_buffer(check, array, first + i, 0, 0, 4 * sizeof(GLfloat));
    }
}

static void apply_attrib_binding(Check *check)
{
    int next = 0;
    VertexArray *array = subject_array(check, &next);
    ArraySlot slot = generic_slot(check, arg_uint(check, next));
    ArraySlot binding = generic_slot(check, arg_uint(check, next + 1));
    if (slot < ARRAY_SLOT_COUNT && binding < ARRAY_SLOT_COUNT)
        array->formats[slot].binding = binding;
}

/* `variant` is whether the call names an attribute, which then gets the binding of its own index. */
static void apply_divisor(Check *check)
{
    int next = 0;
    VertexArray *array = subject_array(check, &next);
    ArraySlot slot = generic_slot(check, arg_uint(check, next));
    if (slot == ARRAY_SLOT_COUNT)
        return;
    array->bindings[slot].divisor = arg_uint(check, next + 1);
    if (check->variant)
        array->formats[slot].binding = slot;
}

const Handler vertex_array_handlers[] = {
    {FN_glGenVertexArrays, NULL, apply_generate_names, OBJECT_VERTEX_ARRAY},
    {FN_glCreateVertexArrays, NULL, apply_generate_names, OBJECT_VERTEX_ARRAY},
    {FN_glBindVertexArray, doubt_bind, apply_bind, .only_doubts = true},
    {FN_glBindVertexArrayAPPLE, doubt, apply_bind},
    {FN_glDeleteVertexArrays, NULL, apply_delete},
    {FN_glDeleteBuffers, NULL, apply_delete_buffers},
    {FN_glEnable, NULL, apply_enable, true},
    {FN_glDisable, NULL, apply_enable, false},
    {FN_glEnableClientState, NULL, apply_enable, true},
    {FN_glDisableClientState, NULL, apply_enable, false},
    {FN_glEnableVertexArrayEXT, NULL, apply_enable, true},
    {FN_glDisableVertexArrayEXT, NULL, apply_enable, false},
    {FN_glEnableClientStateIndexedEXT, NULL, apply_enable_unit, true},
    {FN_glDisableClientStateIndexedEXT, NULL, apply_enable_unit, false},
    {FN_glEnableClientStateiEXT, NULL, apply_enable_unit, true},
    {FN_glDisableClientStateiEXT, NULL, apply_enable_unit, false},
    {FN_glEnableVertexAttribArray, NULL, apply_enable_generic, true},
    {FN_glDisableVertexAttribArray, NULL, apply_enable_generic, false},
    {FN_glEnableVertexArrayAttrib, NULL, apply_enable_generic, true},
    {FN_glDisableVertexArrayAttrib, NULL, apply_enable_generic, false},
    {FN_glEnableVertexArrayAttribEXT, NULL, apply_enable_generic, true},
    {FN_glDisableVertexArrayAttribEXT, NULL, apply_enable_generic, false},
    {FN_glClientActiveTexture, NULL, apply_client_active_texture},
    {FN_glPrimitiveRestartIndex, NULL, apply_restart_index},
    {FN_glPrimitiveRestartIndexNV, NULL, apply_restart_index},
    {FN_glVertexArrayElementBuffer, doubt, apply_element_buffer},
    {FN_glBindVertexBuffer, NULL, apply_vertex_buffer},
    {FN_glVertexArrayVertexBuffer, NULL, apply_vertex_buffer},
    {FN_glVertexArrayBindVertexBufferEXT, NULL, apply_vertex_buffer},
    {FN_glBindVertexBuffers, NULL, apply_vertex_buffers, .partial = true},
    {FN_glVertexArrayVertexBuffers, NULL, apply_vertex_buffers, .partial = true},
    {FN_glVertexAttribBinding, NULL, apply_attrib_binding},
    {FN_glVertexArrayAttribBinding, NULL, apply_attrib_binding},
    {FN_glVertexArrayVertexAttribBindingEXT, NULL, apply_attrib_binding},
    {FN_glVertexAttribDivisor, NULL, apply_divisor, true},
    {FN_glVertexArrayVertexAttribDivisorEXT, NULL, apply_divisor, true},
    {FN_glVertexBindingDivisor, NULL, apply_divisor, false},
    {FN_glVertexArrayBindingDivisor, NULL, apply_divisor, false},
    {FN_glVertexArrayVertexBindingDivisorEXT, NULL, apply_divisor, false},
    END_OF_HANDLERS,
};
