/* What the files of this folder share. A slot of ARRAY_SLOT_COUNT is none. */
#pragma once

#include "validators/buffer/bindings.h"

extern const Handler vertex_array_handlers[], pointer_handlers[], array_draw_handlers[];

/* For an `apply`: call_subject, which a name that was only generated gets now. */
VertexArray *subject_array(Check *check);

static inline ArraySlot texture_coord_slot(GLuint unit)
{
    return unit < MAX_TEXTURE_COORD_ARRAYS ? ARRAY_TEXTURE_COORD + unit : ARRAY_SLOT_COUNT;
}

static inline ArraySlot generic_slot(const Check *check, GLuint index)
{
    bool exists = index < MAX_GENERIC_ARRAYS && index < (GLuint)check->context->limits[LIMIT_VERTEX_ATTRIBS];
    return exists ? ARRAY_GENERIC + index : ARRAY_SLOT_COUNT;
}

static inline void set_binding(const Check *check, ArrayBinding *binding, Buffer *buffer, uint64_t offset,
                               int64_t stride)
{
    if (binding->buffer != buffer)
        object_assign(&binding->buffer, buffer);
    binding->offset = offset;
    binding->stride = stride;
    binding->set_at = check->call->n;
}

static inline void enable_array(VertexArray *array, ArraySlot slot, bool enabled)
{
    if (slot < ARRAY_SLOT_COUNT)
        array->enabled = (array->enabled & ~(UINT64_C(1) << slot)) | (uint64_t)enabled << slot;
}

/* Where an array's pointer is set: reports a target's ban on client arrays or on the default vertex array. */
void check_array_source(Check *check, bool is_client_array);

void vertex_array_reset(VertexArray *array);
void vertex_array_release(void *array);

/* Both must be valid. Copies all but the Object. */
void vertex_array_copy(VertexArray *to, const VertexArray *from);
