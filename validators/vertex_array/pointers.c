/* Follows the calls that give an array its format and its place. GL 4.6 compatibility §10.3.2, §10.3.3. */
#include "api/vertex_range.h"
#include "validators/vertex_array/handlers.h"

/* A Handler.variant is an ArraySlot, perhaps with one of these. */
enum { INTEGER = 1 << 8, DOUBLE = 1 << 9, SLOT_MASK = INTEGER - 1 };

enum { GUARANTEED_STRIDE = 2048 };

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

static void check_pointer(Check *check)
{
    bool has_buffer = buffer_bound(check->context, GL_ARRAY_BUFFER);
    check_array_source(check, !has_buffer && arg(check, ARG_pointer).u);

    /* Which sizes and types each array takes is left to the driver. These are ones that all take. */
    ArrayFormat format = read_format(check, check->variant & SLOT_MASK);
    bool usual = format.type == GL_FLOAT
                     ? !format.integer && !format.is_double && format.size >= 2 && format.size <= 4
                     : format.type == GL_UNSIGNED_BYTE && format.size == 4 && format.normalized;
    if (!usual || arg_uint(check, ARG_stride) > GUARANTEED_STRIDE)
        doubt(check);
}

static void set_array(Check *check, VertexArray *array, ArrayFormat format, Buffer *buffer, uint64_t offset,
                      int64_t stride)
{
    if (format.binding == ARRAY_SLOT_COUNT || !format.element_size || stride < 0)
        return;
    array->formats[format.binding] = format;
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
    array->formats[slot] = format;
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
    {FOR(FN_glVertexPointer, FN_glVertexPointerEXT), check_pointer, apply_pointer, ARRAY_VERTEX},
    {FOR(FN_glVertexArrayVertexOffsetEXT), doubt, apply_pointer, ARRAY_VERTEX},
    {FOR(FN_glNormalPointer, FN_glNormalPointerEXT), check_pointer, apply_pointer, ARRAY_NORMAL},
    {FOR(FN_glVertexArrayNormalOffsetEXT), doubt, apply_pointer, ARRAY_NORMAL},
    {FOR(FN_glColorPointer, FN_glColorPointerEXT), check_pointer, apply_pointer, ARRAY_COLOR},
    {FOR(FN_glVertexArrayColorOffsetEXT), doubt, apply_pointer, ARRAY_COLOR},
    {FOR(FN_glSecondaryColorPointer), check_pointer, apply_pointer, ARRAY_SECONDARY_COLOR},
    {FOR(FN_glVertexArraySecondaryColorOffsetEXT), doubt, apply_pointer, ARRAY_SECONDARY_COLOR},
    {FOR(FN_glFogCoordPointer), check_pointer, apply_pointer, ARRAY_FOG_COORD},
    {FOR(FN_glVertexArrayFogCoordOffsetEXT), doubt, apply_pointer, ARRAY_FOG_COORD},
    {FOR(FN_glIndexPointer, FN_glIndexPointerEXT), check_pointer, apply_pointer, ARRAY_INDEX},
    {FOR(FN_glVertexArrayIndexOffsetEXT), doubt, apply_pointer, ARRAY_INDEX},
    {FOR(FN_glEdgeFlagPointer, FN_glEdgeFlagPointerEXT), check_pointer, apply_pointer, ARRAY_EDGE_FLAG},
    {FOR(FN_glVertexArrayEdgeFlagOffsetEXT), doubt, apply_pointer, ARRAY_EDGE_FLAG},
    {FOR(FN_glTexCoordPointer, FN_glTexCoordPointerEXT, FN_glMultiTexCoordPointerEXT), check_pointer,
     apply_pointer, ARRAY_TEXTURE_COORD},
    {FOR(FN_glVertexArrayTexCoordOffsetEXT, FN_glVertexArrayMultiTexCoordOffsetEXT), doubt, apply_pointer,
     ARRAY_TEXTURE_COORD},
    {FOR(FN_glPointSizePointerOES), check_pointer, apply_pointer, ARRAY_POINT_SIZE},
    {FOR(FN_glVertexAttribPointer), check_pointer, apply_pointer, ARRAY_GENERIC},
    {FOR(FN_glVertexArrayVertexAttribOffsetEXT), doubt, apply_pointer, ARRAY_GENERIC},
    {FOR(FN_glVertexAttribFormat, FN_glVertexArrayAttribFormat, FN_glVertexArrayVertexAttribFormatEXT), doubt,
     apply_format, ARRAY_GENERIC},
    {FOR(FN_glVertexAttribIPointer), check_pointer, apply_pointer, ARRAY_GENERIC | INTEGER},
    {FOR(FN_glVertexArrayVertexAttribIOffsetEXT), doubt, apply_pointer, ARRAY_GENERIC | INTEGER},
    {FOR(FN_glVertexAttribIFormat, FN_glVertexArrayAttribIFormat, FN_glVertexArrayVertexAttribIFormatEXT),
     doubt, apply_format, ARRAY_GENERIC | INTEGER},
    {FOR(FN_glVertexAttribLPointer), check_pointer, apply_pointer, ARRAY_GENERIC | DOUBLE},
    {FOR(FN_glVertexArrayVertexAttribLOffsetEXT), doubt, apply_pointer, ARRAY_GENERIC | DOUBLE},
    {FOR(FN_glVertexAttribLFormat, FN_glVertexArrayAttribLFormat, FN_glVertexArrayVertexAttribLFormatEXT),
     doubt, apply_format, ARRAY_GENERIC | DOUBLE},
    {FOR(FN_glInterleavedArrays), NULL, apply_interleaved},
    {0},
};
