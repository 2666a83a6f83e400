/* Vertex array objects: their names, and which arrays are enabled. GL 4.6 compatibility §10.3; ES 3.2 §10.4.
 */
#include <inttypes.h>

#include "validators/vertex_array/handlers.h"

const Feature pointers_need_object = {.gl = 31, .core_only = true};
const Feature bindings_need_object = {.gl = 31, .core_only = true, .es = 31};

/* GL 4.6 core §10.3.1 has it for every call on an array, and GL 3.3 core §E.2.2 only for pointers and draws.
 */
static const Feature all_need_object = {.gl = 45, .core_only = true};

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

static void report_name(Check *check, GLuint name)
{
    report(check, RULE_VERTEX_ARRAY_NAME, "%u is not the name of a vertex array", name);
    explain_name(check, OBJECT_VERTEX_ARRAY, name);
}

/* EXT_direct_state_access takes a name that was only generated, and does not take 0. */
static bool names_array(const Check *check, GLuint name)
{
    if (object_find(check->context, OBJECT_VERTEX_ARRAY, name))
        return true;
    if (creates_subject(check->call->function))
        return name_is_used(check->context, OBJECT_VERTEX_ARRAY, name);
    return !name && !has(check, &pointers_need_object);
}

void check_vertex_array(Check *check, const Feature *needs_object)
{
    if (has_arg(check, ARG_vaobj)) {
        if (!names_array(check, arg_uint(check, ARG_vaobj)))
            report_name(check, arg_uint(check, ARG_vaobj));
    } else if (!has_own_vertex_array(check) && has(check, needs_object)) {
        /* Programs often tidy up after unbinding, and some drivers let them. */
        if (check->does->effect == EFFECT_DISABLE)
            await_driver(check, FOR_AUTO);
        report(check, RULE_VERTEX_ARRAY_UNBOUND, "no vertex array object is bound, which %s requires",
               check->target->name);
        if (check->context->arrays.unbound_at)
            note(check, "the last one was unbound or deleted at call %" PRIu64,
                 check->context->arrays.unbound_at);
    }
}

void check_array_state(Check *check)
{
    /* The current value is no part of an array. */
    if (arg_uint(check, ARG_pname) == GL_CURRENT_VERTEX_ATTRIB && !has_arg(check, ARG_vaobj))
        return;
    if (!has_arg(check, ARG_vaobj) && !has_own_vertex_array(check) && has(check, &all_need_object))
        await_driver(check, FOR_AUTO);
    check_vertex_array(check, &all_need_object);
}

static void apply_create(Check *check)
{
    for (size_t i = 0, count = name_count(check); i < count; i++)
        array_for_name(check, name_at(check, i));
}

static bool makes_array(FunctionId function)
{
    return function_takes(function, ARG_vaobj) && creates_subject(function);
}

/* The object is made first, and stays if the call then fails. */
static void apply_named(Check *check)
{
    if (name_is_used(check->context, OBJECT_VERTEX_ARRAY, subject_name(check)))
        subject_array(check);
}

static void check_bind(Check *check)
{
    GLuint name = arg_uint(check, ARG_array);
    if (name && !object_find(check->context, OBJECT_VERTEX_ARRAY, name) &&
        !name_is_used(check->context, OBJECT_VERTEX_ARRAY, name))
        report_name(check, name);
}

static void bind_array(Check *check, VertexArray *array)
{
    ArrayState *state = &check->context->arrays;
    if (array == state->initial && has_own_vertex_array(check))
        state->unbound_at = check->call->n;
    object_assign(&state->bound, array);
}

static void apply_bind(Check *check)
{
    bind_array(check, array_for_name(check, arg_uint(check, ARG_array)));
}

static void apply_delete(Check *check)
{
    ArrayState *state = &check->context->arrays;
    for (size_t i = 0, count = name_count(check); i < count; i++) {
        GLuint name = name_at(check, i);
        if (name && state->bound == object_find(check->context, OBJECT_VERTEX_ARRAY, name))
            bind_array(check, state->initial);
        object_delete(check, OBJECT_VERTEX_ARRAY, name);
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
    else if (capability == GL_VERTEX_ATTRIB_ARRAY_UNIFIED_NV || capability == GL_ELEMENT_ARRAY_UNIFIED_NV ||
             capability == GL_DRAW_INDIRECT_UNIFIED_NV)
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

const Handler vertex_array_handlers[] = {
    {FOR(FN_glGenVertexArrays), NULL, apply_generate_names},
    {FOR(FN_glCreateVertexArrays), NULL, apply_create},
    {FOR(FN_glBindVertexArray), check_bind, apply_bind},
    {FOR(FN_glBindVertexArrayAPPLE), doubt, apply_bind},
    {FOR(FN_glDeleteVertexArrays), NULL, apply_delete},
    {FOR(FN_glEnable, FN_glDisable, FN_glEnableClientState, FN_glDisableClientState), NULL, apply_enable},
    {FOR(FN_glEnableVertexArrayEXT, FN_glDisableVertexArrayEXT), check_array_state, apply_enable},
    {FOR(FN_glEnableClientStateIndexedEXT, FN_glDisableClientStateIndexedEXT, FN_glEnableClientStateiEXT,
         FN_glDisableClientStateiEXT),
     NULL, apply_enable_unit},
    {FOR(FN_glEnableVertexAttribArray, FN_glDisableVertexAttribArray, FN_glEnableVertexArrayAttrib,
         FN_glDisableVertexArrayAttrib, FN_glEnableVertexArrayAttribEXT, FN_glDisableVertexArrayAttribEXT),
     check_array_state, apply_enable_generic},
    {FOR(FN_glClientActiveTexture), NULL, apply_client_active_texture},
    {FOR(FN_glPrimitiveRestartIndex, FN_glPrimitiveRestartIndexNV), NULL, apply_restart_index},
    {FOR(FN_glGetVertexAttribdv, FN_glGetVertexAttribfv, FN_glGetVertexAttribiv, FN_glGetVertexAttribIiv,
         FN_glGetVertexAttribIuiv, FN_glGetVertexAttribLdv, FN_glGetVertexAttribPointerv,
         FN_glGetVertexArrayiv, FN_glGetVertexArrayIndexediv, FN_glGetVertexArrayIndexed64iv,
         FN_glGetVertexArrayIntegervEXT, FN_glGetVertexArrayIntegeri_vEXT, FN_glGetVertexArrayPointervEXT,
         FN_glGetVertexArrayPointeri_vEXT),
     check_array_state},
    {0},
};

const Handler named_array_handlers[] = {{.serves = makes_array, .apply = apply_named, .partial = true}, {0}};
