/* The fixed and generic vertex arrays of the current context, behind one interface. Plain values. */
#pragma once

#include "api/facts.h"

enum { MAX_TEXTURE_ARRAYS = 8, MAX_ATTRIBUTE_ARRAYS = 32 };

typedef enum VertexSlot {
    ARRAY_SLOT_VERTEX,
    ARRAY_SLOT_NORMAL,
    ARRAY_SLOT_COLOR,
    ARRAY_SLOT_SECONDARY_COLOR,
    ARRAY_SLOT_FOG,
    ARRAY_SLOT_INDEX,
    ARRAY_SLOT_EDGE_FLAG,
    ARRAY_SLOT_POINT_SIZE,
    ARRAY_SLOT_TEXTURE,
    ARRAY_SLOT_GENERIC = ARRAY_SLOT_TEXTURE + MAX_TEXTURE_ARRAYS,
    ARRAY_SLOTS = ARRAY_SLOT_GENERIC + MAX_ATTRIBUTE_ARRAYS
} VertexSlot;

typedef struct SlotFormat {
    GLint size;
    GLenum type;
    bool normalized, integer, is_double;
    GLuint divisor; /* set by array_slot_point */
} SlotFormat;

/* From GL_VERTEX_ARRAY and the like, as in a ClientArrayFact. ARRAY_SLOTS for what is no array. */
VertexSlot array_slot_find(GLenum array, int64_t index);
void array_slot_describe(VertexSlot slot, char *text, size_t size);

/* These ask the driver and leave its selectors as they were. None works between glBegin and glEnd. */

/* Whether the array is enabled and has no buffer. */
bool array_slot_is_client(VertexSlot slot);
SlotFormat array_slot_format(VertexSlot slot);
void array_slot_enable(VertexSlot slot, bool enabled);

/* With no array buffer bound. False when the driver refuses, as one does that has no client arrays. */
bool array_slot_point(VertexSlot slot, SlotFormat *format, GLsizei stride, const void *pointer);
