#include "tools/replay/translate/array_slots.h"

#include <stdio.h>

#include "api/enums.h"
#include "tools/replay/driver.h"

/* The names of a fixed array's state. One that has no size or no type has the given constant. */
typedef struct FixedArray {
    GLenum array, binding, size, type;
    GLint only_size;
} FixedArray;

static const FixedArray fixed_arrays[] = {
    [ARRAY_SLOT_VERTEX] = {GL_VERTEX_ARRAY, GL_VERTEX_ARRAY_BUFFER_BINDING, GL_VERTEX_ARRAY_SIZE,
                           GL_VERTEX_ARRAY_TYPE},
    [ARRAY_SLOT_NORMAL] = {GL_NORMAL_ARRAY, GL_NORMAL_ARRAY_BUFFER_BINDING, .type = GL_NORMAL_ARRAY_TYPE,
                           .only_size = 3},
    [ARRAY_SLOT_COLOR] = {GL_COLOR_ARRAY, GL_COLOR_ARRAY_BUFFER_BINDING, GL_COLOR_ARRAY_SIZE,
                          GL_COLOR_ARRAY_TYPE},
    [ARRAY_SLOT_SECONDARY_COLOR] = {GL_SECONDARY_COLOR_ARRAY, GL_SECONDARY_COLOR_ARRAY_BUFFER_BINDING,
                                    GL_SECONDARY_COLOR_ARRAY_SIZE, GL_SECONDARY_COLOR_ARRAY_TYPE},
    [ARRAY_SLOT_FOG] = {GL_FOG_COORD_ARRAY, GL_FOG_COORD_ARRAY_BUFFER_BINDING,
                        .type = GL_FOG_COORD_ARRAY_TYPE, .only_size = 1},
    [ARRAY_SLOT_INDEX] = {GL_INDEX_ARRAY, GL_INDEX_ARRAY_BUFFER_BINDING, .type = GL_INDEX_ARRAY_TYPE,
                          .only_size = 1},
    [ARRAY_SLOT_EDGE_FLAG] = {GL_EDGE_FLAG_ARRAY, GL_EDGE_FLAG_ARRAY_BUFFER_BINDING, .only_size = 1},
    [ARRAY_SLOT_POINT_SIZE] = {GL_POINT_SIZE_ARRAY_OES, GL_POINT_SIZE_ARRAY_BUFFER_BINDING_OES,
                               .type = GL_POINT_SIZE_ARRAY_TYPE_OES, .only_size = 1},
    [ARRAY_SLOT_TEXTURE] = {GL_TEXTURE_COORD_ARRAY, GL_TEXTURE_COORD_ARRAY_BUFFER_BINDING,
                            GL_TEXTURE_COORD_ARRAY_SIZE, GL_TEXTURE_COORD_ARRAY_TYPE},
};

static const FixedArray *fixed_array(VertexSlot slot)
{
    return &fixed_arrays[slot < ARRAY_SLOT_TEXTURE ? slot : ARRAY_SLOT_TEXTURE];
}

VertexSlot array_slot_find(GLenum array, int64_t index)
{
    if (array == GL_VERTEX_ATTRIB_ARRAY_POINTER)
        return (uint64_t)index < MAX_ATTRIBUTE_ARRAYS ? ARRAY_SLOT_GENERIC + index : ARRAY_SLOTS;
    if (array == GL_TEXTURE_COORD_ARRAY)
        return (uint64_t)index < MAX_TEXTURE_ARRAYS ? ARRAY_SLOT_TEXTURE + index : ARRAY_SLOTS;
    for (VertexSlot slot = 0; slot < ARRAY_SLOT_TEXTURE; slot++)
        if (fixed_arrays[slot].array == array)
            return slot;
    return ARRAY_SLOTS;
}

void array_slot_describe(VertexSlot slot, char *text, size_t size)
{
    if (slot >= ARRAY_SLOT_GENERIC)
        snprintf(text, size, "the array of attribute %d", slot - ARRAY_SLOT_GENERIC);
    else if (slot >= ARRAY_SLOT_TEXTURE)
        snprintf(text, size, "GL_TEXTURE_COORD_ARRAY of unit %d", slot - ARRAY_SLOT_TEXTURE);
    else
        snprintf(text, size, "%s", enum_text(fixed_array(slot)->array).text);
}

/* Selects a fixed array's texture unit, if it has one. Returns what to give to restore_unit. */
static GLenum select_unit(VertexSlot slot)
{
    if (slot < ARRAY_SLOT_TEXTURE)
        return GL_NONE;
    GLenum before = driver_integer(GL_CLIENT_ACTIVE_TEXTURE),
           wanted = GL_TEXTURE0 + slot - ARRAY_SLOT_TEXTURE;
    if (before == wanted)
        return GL_NONE;
    REAL(glClientActiveTexture, wanted);
    return before;
}

static void restore_unit(GLenum unit)
{
    if (unit)
        REAL(glClientActiveTexture, unit);
}

static GLint generic_integer(VertexSlot slot, GLenum name)
{
    GLint value = 0;
    REAL(glGetVertexAttribiv, slot - ARRAY_SLOT_GENERIC, name, &value);
    return value;
}

bool array_slot_is_client(VertexSlot slot)
{
    if (slot >= ARRAY_SLOT_GENERIC)
        return generic_integer(slot, GL_VERTEX_ATTRIB_ARRAY_ENABLED) &&
               !generic_integer(slot, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING);
    GLenum unit = select_unit(slot);
    bool is_client =
        REAL(glIsEnabled, fixed_array(slot)->array) && !driver_integer(fixed_array(slot)->binding);
    restore_unit(unit);
    return is_client;
}

SlotFormat array_slot_format(VertexSlot slot)
{
    if (slot >= ARRAY_SLOT_GENERIC)
        return (SlotFormat){
            .size = generic_integer(slot, GL_VERTEX_ATTRIB_ARRAY_SIZE),
            .type = generic_integer(slot, GL_VERTEX_ATTRIB_ARRAY_TYPE),
            .normalized = generic_integer(slot, GL_VERTEX_ATTRIB_ARRAY_NORMALIZED),
            .integer = generic_integer(slot, GL_VERTEX_ATTRIB_ARRAY_INTEGER),
            .is_double = generic_integer(slot, GL_VERTEX_ATTRIB_ARRAY_TYPE) == GL_DOUBLE &&
                         generic_integer(slot, GL_VERTEX_ATTRIB_ARRAY_LONG),
        };
    const FixedArray *array = fixed_array(slot);
    GLenum unit = select_unit(slot);
    SlotFormat format = {.size = array->size ? driver_integer(array->size) : array->only_size,
                         .type = array->type ? (GLenum)driver_integer(array->type) : GL_UNSIGNED_BYTE};
    restore_unit(unit);
    return format;
}

void array_slot_enable(VertexSlot slot, bool enabled)
{
    if (slot >= ARRAY_SLOT_GENERIC) {
        if (enabled)
            REAL(glEnableVertexAttribArray, slot - ARRAY_SLOT_GENERIC);
        else
            REAL(glDisableVertexAttribArray, slot - ARRAY_SLOT_GENERIC);
        return;
    }
    GLenum unit = select_unit(slot);
    if (enabled)
        REAL(glEnableClientState, fixed_array(slot)->array);
    else
        REAL(glDisableClientState, fixed_array(slot)->array);
    restore_unit(unit);
}

static void point_fixed(VertexSlot slot, GLint size, GLenum type, GLsizei stride, const void *pointer)
{
    switch (slot) {
    case ARRAY_SLOT_VERTEX:
        REAL(glVertexPointer, size, type, stride, pointer);
        break;
    case ARRAY_SLOT_NORMAL:
        REAL(glNormalPointer, type, stride, pointer);
        break;
    case ARRAY_SLOT_COLOR:
        REAL(glColorPointer, size, type, stride, pointer);
        break;
    case ARRAY_SLOT_SECONDARY_COLOR:
        REAL(glSecondaryColorPointer, size, type, stride, pointer);
        break;
    case ARRAY_SLOT_FOG:
        REAL(glFogCoordPointer, type, stride, pointer);
        break;
    case ARRAY_SLOT_INDEX:
        REAL(glIndexPointer, type, stride, pointer);
        break;
    case ARRAY_SLOT_EDGE_FLAG:
        REAL(glEdgeFlagPointer, stride, pointer);
        break;
    case ARRAY_SLOT_POINT_SIZE:
        REAL(glPointSizePointerOES, type, stride, pointer);
        break;
    default:
        REAL(glTexCoordPointer, size, type, stride, pointer);
    }
}

static void point_generic(GLuint index, const SlotFormat *format, GLsizei stride, const void *pointer)
{
    if (format->is_double)
        REAL(glVertexAttribLPointer, index, format->size, format->type, stride, pointer);
    else if (format->integer)
        REAL(glVertexAttribIPointer, index, format->size, format->type, stride, pointer);
    else
        REAL(glVertexAttribPointer, index, format->size, format->type, format->normalized, stride, pointer);
}

bool array_slot_point(VertexSlot slot, SlotFormat *format, GLsizei stride, const void *pointer)
{
    driver_clear_errors();
    if (slot < ARRAY_SLOT_GENERIC) {
        GLenum unit = select_unit(slot);
        point_fixed(slot, format->size, format->type, stride, pointer);
        restore_unit(unit);
        return REAL(glGetError) == GL_NO_ERROR;
    }
    point_generic(slot - ARRAY_SLOT_GENERIC, format, stride, pointer);
    bool taken = REAL(glGetError) == GL_NO_ERROR;
    /* The divisor belongs to a binding, and the attribute may just have moved to another. */
    format->divisor = generic_integer(slot, GL_VERTEX_ATTRIB_ARRAY_DIVISOR);
    return taken;
}
