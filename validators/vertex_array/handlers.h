/* What the files of this folder share. A slot of ARRAY_SLOT_COUNT is none. */
#pragma once

#include "validators/array_names.h"
#include "validators/buffer/bindings.h"

extern const Handler vertex_array_handlers[], named_array_handlers[], vertex_buffer_handlers[],
    pointer_handlers[], array_draw_handlers[], indirect_draw_handlers[];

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
    binding->orphaned_at = 0;
}

static inline void enable_array(VertexArray *array, ArraySlot slot, bool enabled)
{
    if (slot < ARRAY_SLOT_COUNT)
        array->enabled = (array->enabled & ~(UINT64_C(1) << slot)) | (uint64_t)enabled << slot;
    array->ever_enabled |= array->enabled;
}

static inline bool has_own_vertex_array(const Check *check)
{
    return check->context->arrays.bound != check->context->arrays.initial;
}

/* The targets that refuse vertex array 0: for pointers and draws, and for the formats, bindings and indirect
 * draws of GL 4.3 and ES 3.1. */
extern const Feature pointers_need_object, bindings_need_object;

/* Reports a call that names no vertex array, or that would act on vertex array 0 where `needs_object`. */
void check_vertex_array(Check *check, const Feature *needs_object);

/* The same for the other calls on an array, which some drivers let act on vertex array 0. */
void check_array_state(Check *check);

/* The targets that have no client arrays. */
extern const Feature arrays_need_buffers;

/* The index that restarts a primitive, or -1. */
int64_t restart_index(const Check *check, GLenum type);

/* Reports a draw or a dispatch that reads the buffer, which may be null, while it is mapped. */
void check_source_unmapped(Check *check, const Buffer *buffer, const char *what);

void vertex_array_reset(VertexArray *array);
void vertex_array_release(void *array);

/* Both must be valid. Copies all but the Object. */
void vertex_array_copy(VertexArray *to, const VertexArray *from);
