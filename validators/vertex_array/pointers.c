/* The calls that give an array its format and its place. GL 4.6 compatibility §10.3.2, §10.3.3. */
#include "api/vertex_range.h"
#include "validators/vertex_array/handlers.h"

/* A Handler.variant is an ArraySlot, perhaps with one of these. */
enum { INTEGER = 1 << 8, DOUBLE = 1 << 9, SLOT_MASK = INTEGER - 1 };

const Feature arrays_need_buffers = {.gl = 31, .core_only = true, .webgl = 1};
static const Feature objects_need_buffers = {
    .gl = 30, .es = 30, .extensions = {EXTENSION_ARB_vertex_array_object, EXTENSION_OES_vertex_array_object}};

static ArraySlot read_slot(const Check *check)
{
    ArraySlot slot = check->variant & SLOT_MASK;
    if (slot == ARRAY_GENERIC)
        return generic_slot(check, arg_uint(check, ARG_index));
    if (slot != ARRAY_TEXTURE_COORD)
        return slot;
    return texture_coord_slot(has_arg(check, ARG_texunit) ? arg_uint(check, ARG_texunit) - GL_TEXTURE0
                                                          : check->context->arrays.client_active_texture);
}

static ArrayFormat read_format(const Check *check, ArraySlot slot)
{
    bool is_colour_or_normal = slot == ARRAY_NORMAL || slot == ARRAY_COLOR || slot == ARRAY_SECONDARY_COLOR;
    ArrayFormat format = {
        .size = (GLint)arg_or(check, ARG_size, slot == ARRAY_NORMAL ? 3 : 1),
        .type = (GLenum)arg_or(check, ARG_type, GL_UNSIGNED_BYTE),
        .normalized = arg_or(check, ARG_normalized, is_colour_or_normal),
        .integer = check->variant & INTEGER,
        .is_double = check->variant & DOUBLE,
        .relative_offset = (uint32_t)arg_or(check, ARG_relativeoffset, 0),
        .binding = slot,
    };
    format.element_size = vertex_element_size(format.size, format.type);
    return format;
}

/* GL 4.6 compatibility §10.3.2; ES 3.0 §2.9; WebGL 1.0 "No Client Side Arrays". */
static void check_pointer(Check *check)
{
    check_vertex_array(check, &pointers_need_object);
    if (has_arg(check, ARG_buffer)) {
        check_buffer_generated(check, arg_uint(check, ARG_buffer), &generated_buffer_names);
        doubt(check); /* EXT_direct_state_access allows client arrays here, and not all drivers do */
        return;
    }
    /* Of interleaved arrays, only the first can have a null pointer. */
    bool is_null = !arg(check, ARG_pointer).u && arg_uint(check, ARG_format) <= GL_V3F;
    if (buffer_bound(check->context, GL_ARRAY_BUFFER) || is_null)
        return;
    if (has(check, &arrays_need_buffers)) {
        report(check, RULE_CLIENT_ARRAY, "no buffer is bound to GL_ARRAY_BUFFER, and %s has no client arrays",
               check->target->name);
    } else if (has_own_vertex_array(check) && has(check, &objects_need_buffers) &&
               !target_has_extension(check->target, EXTENSION_APPLE_vertex_array_object)) {
        report(check, RULE_CLIENT_ARRAY,
               "no buffer is bound to GL_ARRAY_BUFFER, and only vertex array 0 can have client arrays");
        mention(check, check->context->arrays.bound);
    } else if (has_own_vertex_array(check)) {
        doubt(check);
    }
}

static void check_format(Check *check)
{
    check_vertex_array(check, &bindings_need_object);
}

static void set_format(Check *check, VertexArray *array, ArraySlot slot, ArrayFormat format)
{
    format.set_at = check->call->n;
    array->formats[slot] = format;
    check->context->arrays.ever_set |= UINT64_C(1) << slot;
}

static void set_array(Check *check, VertexArray *array, ArrayFormat format, Buffer *buffer, uint64_t offset,
                      int64_t stride)
{
    if (format.binding == ARRAY_SLOT_COUNT || !format.element_size || stride < 0)
        return;
    set_format(check, array, format.binding, format);
    set_binding(check, &array->bindings[format.binding], buffer, offset,
                stride ? stride : format.element_size);
}

static void apply_pointer(Check *check)
{
    VertexArray *array = subject_array(check);
    Buffer *buffer = has_arg(check, ARG_buffer) ? buffer_for_name(check, arg_uint(check, ARG_buffer))
                                                : buffer_bound(check->context, GL_ARRAY_BUFFER);
    set_array(check, array, read_format(check, read_slot(check)), buffer, arg(check, ARG_pointer).u,
              arg_int(check, ARG_stride));
}

static void apply_format(Check *check)
{
    VertexArray *array = subject_array(check);
    ArraySlot slot = read_slot(check);
    ArrayFormat format = read_format(check, slot);
    if (slot == ARRAY_SLOT_COUNT || !format.element_size)
        return;
    format.binding = array->formats[slot].binding;
    set_format(check, array, slot, format);
}

/* GL 4.6 compatibility §10.5: the components of each part of GL_V2F and the formats that follow it. */
static const struct Interleaving {
    uint8_t texture_coord, color, normal, vertex;
    bool byte_color;
} interleavings[] = {
    {0, 0, 0, 2}, {0, 0, 0, 3}, {0, 4, 0, 2, true}, {0, 4, 0, 3, true}, {0, 3, 0, 3},
    {0, 0, 3, 3}, {0, 4, 3, 3}, {2, 0, 0, 3},       {4, 0, 0, 4},       {2, 4, 0, 3, true},
    {2, 3, 0, 3}, {2, 0, 3, 3}, {2, 4, 3, 3},       {4, 4, 3, 4},
};

static void apply_interleaved(Check *check)
{
    ArrayState *state = &check->context->arrays;
    GLuint row = arg_uint(check, ARG_format) - GL_V2F;
    if (row >= COUNT_OF(interleavings) || arg_int(check, ARG_stride) < 0)
        return;
    const struct Interleaving *sizes = &interleavings[row];
    ArrayFormat parts[] = {
        {sizes->texture_coord, GL_FLOAT, .binding = texture_coord_slot(state->client_active_texture)},
        {sizes->color, sizes->byte_color ? GL_UNSIGNED_BYTE : GL_FLOAT, true, .binding = ARRAY_COLOR},
        {sizes->normal, GL_FLOAT, true, .binding = ARRAY_NORMAL},
        {sizes->vertex, GL_FLOAT, .binding = ARRAY_VERTEX},
        {0, .binding = ARRAY_EDGE_FLAG},
        {0, .binding = ARRAY_INDEX},
        {0, .binding = ARRAY_SECONDARY_COLOR},
        {0, .binding = ARRAY_FOG_COORD},
    };
    int64_t packed = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        packed += parts[i].element_size = vertex_element_size(parts[i].size, parts[i].type);
    uint64_t offset = arg(check, ARG_pointer).u;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        enable_array(state->bound, parts[i].binding, parts[i].size);
        set_array(check, state->bound, parts[i], buffer_bound(check->context, GL_ARRAY_BUFFER), offset,
                  arg_int(check, ARG_stride) ? arg_int(check, ARG_stride) : packed);
        offset += parts[i].element_size;
    }
}

const Handler pointer_handlers[] = {
    {FOR(FN_glVertexPointer, FN_glVertexPointerEXT, FN_glVertexArrayVertexOffsetEXT), check_pointer,
     apply_pointer, ARRAY_VERTEX},
    {FOR(FN_glNormalPointer, FN_glNormalPointerEXT, FN_glVertexArrayNormalOffsetEXT), check_pointer,
     apply_pointer, ARRAY_NORMAL},
    {FOR(FN_glColorPointer, FN_glColorPointerEXT, FN_glVertexArrayColorOffsetEXT), check_pointer,
     apply_pointer, ARRAY_COLOR},
    {FOR(FN_glSecondaryColorPointer, FN_glVertexArraySecondaryColorOffsetEXT), check_pointer, apply_pointer,
     ARRAY_SECONDARY_COLOR},
    {FOR(FN_glFogCoordPointer, FN_glVertexArrayFogCoordOffsetEXT), check_pointer, apply_pointer,
     ARRAY_FOG_COORD},
    {FOR(FN_glIndexPointer, FN_glIndexPointerEXT, FN_glVertexArrayIndexOffsetEXT), check_pointer,
     apply_pointer, ARRAY_INDEX},
    {FOR(FN_glEdgeFlagPointer, FN_glEdgeFlagPointerEXT, FN_glVertexArrayEdgeFlagOffsetEXT), check_pointer,
     apply_pointer, ARRAY_EDGE_FLAG},
    {FOR(FN_glTexCoordPointer, FN_glTexCoordPointerEXT, FN_glMultiTexCoordPointerEXT,
         FN_glVertexArrayTexCoordOffsetEXT, FN_glVertexArrayMultiTexCoordOffsetEXT),
     check_pointer, apply_pointer, ARRAY_TEXTURE_COORD},
    {FOR(FN_glPointSizePointerOES), check_pointer, apply_pointer, ARRAY_POINT_SIZE},
    {FOR(FN_glVertexAttribPointer, FN_glVertexArrayVertexAttribOffsetEXT), check_pointer, apply_pointer,
     ARRAY_GENERIC},
    {FOR(FN_glVertexAttribIPointer, FN_glVertexArrayVertexAttribIOffsetEXT), check_pointer, apply_pointer,
     ARRAY_GENERIC | INTEGER},
    {FOR(FN_glVertexAttribLPointer, FN_glVertexArrayVertexAttribLOffsetEXT), check_pointer, apply_pointer,
     ARRAY_GENERIC | DOUBLE},
    {FOR(FN_glVertexAttribFormat, FN_glVertexArrayAttribFormat, FN_glVertexArrayVertexAttribFormatEXT),
     check_format, apply_format, ARRAY_GENERIC},
    {FOR(FN_glVertexAttribIFormat, FN_glVertexArrayAttribIFormat, FN_glVertexArrayVertexAttribIFormatEXT),
     check_format, apply_format, ARRAY_GENERIC | INTEGER},
    {FOR(FN_glVertexAttribLFormat, FN_glVertexArrayAttribLFormat, FN_glVertexArrayVertexAttribLFormatEXT),
     check_format, apply_format, ARRAY_GENERIC | DOUBLE},
    {FOR(FN_glInterleavedArrays), check_pointer, apply_interleaved},
    {0},
};
