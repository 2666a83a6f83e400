/* What facts and messages call the array in a slot. */
#pragma once

#include <stdio.h>

#include "api/enums.h"
#include "validators/vertex_array/state.h"

static inline GLenum array_name(ArraySlot slot)
{
    static const GLenum names[ARRAY_TEXTURE_COORD] = {
        [ARRAY_VERTEX] = GL_VERTEX_ARRAY,       [ARRAY_NORMAL] = GL_NORMAL_ARRAY,
        [ARRAY_COLOR] = GL_COLOR_ARRAY,         [ARRAY_SECONDARY_COLOR] = GL_SECONDARY_COLOR_ARRAY,
        [ARRAY_FOG_COORD] = GL_FOG_COORD_ARRAY, [ARRAY_INDEX] = GL_INDEX_ARRAY,
        [ARRAY_EDGE_FLAG] = GL_EDGE_FLAG_ARRAY, [ARRAY_POINT_SIZE] = GL_POINT_SIZE_ARRAY_OES,
    };
    if (slot < ARRAY_TEXTURE_COORD)
        return names[slot];
    return slot < ARRAY_GENERIC ? GL_TEXTURE_COORD_ARRAY : GL_VERTEX_ATTRIB_ARRAY_POINTER;
}

/* The generic attribute, or the texture unit. */
static inline int array_index(ArraySlot slot)
{
    if (slot < ARRAY_TEXTURE_COORD)
        return 0;
    return (int)slot - (slot < ARRAY_GENERIC ? ARRAY_TEXTURE_COORD : ARRAY_GENERIC);
}

/* For messages: "attribute 3". Use it in place: array_text(slot).text. */
static inline EnumText array_text(ArraySlot slot)
{
    EnumText name;
    if (slot >= ARRAY_GENERIC)
        snprintf(name.text, sizeof name.text, "attribute %d", slot - ARRAY_GENERIC);
    else if (slot >= ARRAY_TEXTURE_COORD)
        snprintf(name.text, sizeof name.text, "the texture coordinates of unit %d",
                 slot - ARRAY_TEXTURE_COORD);
    else
        name = enum_text(array_name(slot));
    return name;
}
