/* What the files of this folder share. */
#pragma once

#include "validators/buffer/bindings.h"

extern const Handler buffer_storage_handlers[], buffer_mapping_handlers[], buffer_range_handlers[];

/* The flags of storage that glvet does not know: they forbid nothing. */
#define ALL_STORAGE_FLAGS UINT32_MAX

/* The buffer that the call names, or else that is bound to its target; borrowed. Reports it when there is
 * none. One that the call is about to make is empty, and has name 0. */
const Buffer *check_buffer(Check *check, ArgumentRole name, ArgumentRole target);

static inline const Buffer *check_subject_buffer(Check *check)
{
    return check_buffer(check, ARG_buffer, ARG_target);
}

/* Reports a span that ends beyond the buffer. Negative ones are left to the rows. */
void check_inside(Check *check, const Buffer *buffer, const char *offset_name, Span span);

/* These report a mapping that keeps GL from using the buffer, or that part of it. */
void check_unmapped(Check *check, const Buffer *buffer);
void check_part_unmapped(Check *check, const Buffer *buffer, Span part);

void end_mapping(const Check *check, Buffer *buffer);

/* For a buffer whose storage glvet cannot follow, or null. */
void give_up_storage(Buffer *buffer);

/* For a buffer that is being deleted. */
void unbind_ranges(Context *context, const Buffer *buffer);
