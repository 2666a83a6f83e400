/* Follows the calls that give an array its format and its place. GL 4.6 compatibility §10.3.2, §10.3.3. */
#include "api/reach.h"
#include "validators/vertex_array/handlers.h"

/* A Handler.variant is an ArraySlot, perhaps with one of these. */
enum { INTEGER = 1 << 8, DOUBLE = 1 << 9, SLOT_MASK = INTEGER - 1 };

enum { GUARANTEED_STRIDE = 2048 };

/* Which argument holds what, or -1. */
typedef struct PointerSignature {
    bool known;
    int8_t buffer, index, unit, size, type, normalized, stride, pointer, relative_offset;
} PointerSignature;

static int8_t either(FunctionId function, const char *name, const char *other)
{
    int index = parameter_find(function, name);
    return (int8_t)(index >= 0 ? index : parameter_find(function, other));
}

static const PointerSignature *signature_of(FunctionId function)
{
    static PointerSignature signatures[FUNCTION_COUNT];
    if (!signatures[function].known)
        signatures[function] = (PointerSignature){
            .known = true,
            .buffer = (int8_t)parameter_find(function, "buffer"),
            .index = either(function, "index", "attribindex"),
            .unit = (int8_t)parameter_find(function, "texunit"),
            .size = (int8_t)parameter_find(function, "size"),
            .type = (int8_t)parameter_find(function, "type"),
            .normalized = (int8_t)parameter_find(function, "normalized"),
            .stride = (int8_t)parameter_find(function, "stride"),
            .pointer = either(function, "pointer", "offset"),
            .relative_offset = (int8_t)parameter_find(function, "relativeoffset"),
        };
    return &signatures[function];
}

static int64_t argument_or(const Check *check, int index, int64_t otherwise)
{
    return index >= 0 ? check->args[index].i : otherwise;
}

static ArraySlot read_slot(const Check *check, const PointerSignature *signature)
{
    ArraySlot slot = check->variant & SLOT_MASK;
    if (slot == ARRAY_GENERIC)
        return generic_slot(check, arg_uint(check, signature->index));
    if (slot != ARRAY_TEXTURE_COORD)
        return slot;
    return texture_coord_slot(signature->unit >= 0 ? arg_uint(check, signature->unit) - GL_TEXTURE0
                                                   : check->context->arrays.client_active_texture);
}

static ArrayFormat read_format(const Check *check, const PointerSignature *signature, ArraySlot slot)
{
    bool is_colour_or_normal = slot == ARRAY_NORMAL || slot == ARRAY_COLOR || slot == ARRAY_SECONDARY_COLOR;
    ArrayFormat format = {
        .size = (GLint)argument_or(check, signature->size, slot == ARRAY_NORMAL ? 3 : 1),
        .type = (GLenum)argument_or(check, signature->type, GL_UNSIGNED_BYTE),
        .normalized = argument_or(check, signature->normalized, is_colour_or_normal),
        .integer = check->variant & INTEGER,
        .is_double = check->variant & DOUBLE,
        .relative_offset = (uint32_t)argument_or(check, signature->relative_offset, 0),
        .binding = slot,
    };
    format.element_size = vertex_element_size(format.size, format.type);
    return format;
}

static void check_pointer(Check *check)
{
    const PointerSignature *signature = signature_of(check->call->function);
    bool has_buffer = buffer_bound(check->context, GL_ARRAY_BUFFER);
    check_array_source(check, !has_buffer && check->args[signature->pointer].u);

    /* Which sizes and types each array takes is left to the driver. These are ones that all take. */
    ArrayFormat format = read_format(check, signature, check->variant & SLOT_MASK);
    bool usual = format.type == GL_FLOAT
                     ? !format.integer && !format.is_double && format.size >= 2 && format.size <= 4
                     : format.type == GL_UNSIGNED_BYTE && format.size == 4 && format.normalized;
    if (!usual || arg_uint(check, signature->stride) > GUARANTEED_STRIDE)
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
    const PointerSignature *signature = signature_of(check->call->function);
    int next = 0;
    VertexArray *array = subject_array(check, &next);
    Buffer *buffer = signature->buffer >= 0 ? buffer_for_name(check, arg_uint(check, signature->buffer))
                                            : buffer_bound(check->context, GL_ARRAY_BUFFER);
    set_array(check, array, read_format(check, signature, read_slot(check, signature)), buffer,
              check->args[signature->pointer].u, arg_int(check, signature->stride));
}

static void apply_format(Check *check)
{
    const PointerSignature *signature = signature_of(check->call->function);
    int next = 0;
    VertexArray *array = subject_array(check, &next);
    ArraySlot slot = read_slot(check, signature);
    ArrayFormat format = read_format(check, signature, slot);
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
    GLuint row = arg_uint(check, 0) - GL_V2F;
    if (row >= COUNT_OF(interleavings) || arg_int(check, 1) < 0)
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
    uint64_t offset = check->args[2].u;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        enable_array(state->bound, parts[i].binding, parts[i].size);
        set_array(check, state->bound, parts[i], buffer_bound(check->context, GL_ARRAY_BUFFER), offset,
                  arg_int(check, 1) ? arg_int(check, 1) : packed);
        offset += parts[i].element_size;
    }
}

const Handler pointer_handlers[] = {
    {FN_glVertexPointer, check_pointer, apply_pointer, ARRAY_VERTEX},
    {FN_glVertexPointerEXT, check_pointer, apply_pointer, ARRAY_VERTEX},
    {FN_glVertexArrayVertexOffsetEXT, doubt, apply_pointer, ARRAY_VERTEX},
    {FN_glNormalPointer, check_pointer, apply_pointer, ARRAY_NORMAL},
    {FN_glNormalPointerEXT, check_pointer, apply_pointer, ARRAY_NORMAL},
    {FN_glVertexArrayNormalOffsetEXT, doubt, apply_pointer, ARRAY_NORMAL},
    {FN_glColorPointer, check_pointer, apply_pointer, ARRAY_COLOR},
    {FN_glColorPointerEXT, check_pointer, apply_pointer, ARRAY_COLOR},
    {FN_glVertexArrayColorOffsetEXT, doubt, apply_pointer, ARRAY_COLOR},
    {FN_glSecondaryColorPointer, check_pointer, apply_pointer, ARRAY_SECONDARY_COLOR},
    {FN_glVertexArraySecondaryColorOffsetEXT, doubt, apply_pointer, ARRAY_SECONDARY_COLOR},
    {FN_glFogCoordPointer, check_pointer, apply_pointer, ARRAY_FOG_COORD},
    {FN_glVertexArrayFogCoordOffsetEXT, doubt, apply_pointer, ARRAY_FOG_COORD},
    {FN_glIndexPointer, check_pointer, apply_pointer, ARRAY_INDEX},
    {FN_glIndexPointerEXT, check_pointer, apply_pointer, ARRAY_INDEX},
    {FN_glVertexArrayIndexOffsetEXT, doubt, apply_pointer, ARRAY_INDEX},
    {FN_glEdgeFlagPointer, check_pointer, apply_pointer, ARRAY_EDGE_FLAG},
    {FN_glEdgeFlagPointerEXT, check_pointer, apply_pointer, ARRAY_EDGE_FLAG},
    {FN_glVertexArrayEdgeFlagOffsetEXT, doubt, apply_pointer, ARRAY_EDGE_FLAG},
    {FN_glTexCoordPointer, check_pointer, apply_pointer, ARRAY_TEXTURE_COORD},
    {FN_glTexCoordPointerEXT, check_pointer, apply_pointer, ARRAY_TEXTURE_COORD},
    {FN_glVertexArrayTexCoordOffsetEXT, doubt, apply_pointer, ARRAY_TEXTURE_COORD},
    {FN_glMultiTexCoordPointerEXT, check_pointer, apply_pointer, ARRAY_TEXTURE_COORD},
    {FN_glVertexArrayMultiTexCoordOffsetEXT, doubt, apply_pointer, ARRAY_TEXTURE_COORD},
    {FN_glPointSizePointerOES, check_pointer, apply_pointer, ARRAY_POINT_SIZE},
    {FN_glVertexAttribPointer, check_pointer, apply_pointer, ARRAY_GENERIC},
    {FN_glVertexArrayVertexAttribOffsetEXT, doubt, apply_pointer, ARRAY_GENERIC},
    {FN_glVertexAttribFormat, doubt, apply_format, ARRAY_GENERIC},
    {FN_glVertexArrayAttribFormat, doubt, apply_format, ARRAY_GENERIC},
    {FN_glVertexArrayVertexAttribFormatEXT, doubt, apply_format, ARRAY_GENERIC},
    {FN_glVertexAttribIPointer, check_pointer, apply_pointer, ARRAY_GENERIC | INTEGER},
    {FN_glVertexArrayVertexAttribIOffsetEXT, doubt, apply_pointer, ARRAY_GENERIC | INTEGER},
    {FN_glVertexAttribIFormat, doubt, apply_format, ARRAY_GENERIC | INTEGER},
    {FN_glVertexArrayAttribIFormat, doubt, apply_format, ARRAY_GENERIC | INTEGER},
    {FN_glVertexArrayVertexAttribIFormatEXT, doubt, apply_format, ARRAY_GENERIC | INTEGER},
    {FN_glVertexAttribLPointer, check_pointer, apply_pointer, ARRAY_GENERIC | DOUBLE},
    {FN_glVertexArrayVertexAttribLOffsetEXT, doubt, apply_pointer, ARRAY_GENERIC | DOUBLE},
    {FN_glVertexAttribLFormat, doubt, apply_format, ARRAY_GENERIC | DOUBLE},
    {FN_glVertexArrayAttribLFormat, doubt, apply_format, ARRAY_GENERIC | DOUBLE},
    {FN_glVertexArrayVertexAttribLFormatEXT, doubt, apply_format, ARRAY_GENERIC | DOUBLE},
    {FN_glInterleavedArrays, NULL, apply_interleaved},
    END_OF_HANDLERS,
};
