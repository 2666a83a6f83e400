/* Finds what the program has written into a persistent mapping or pinned memory, by comparing that with a
 * copy. The copies belong to this module. */
#pragma once

#include "shim/capture/common.h"

/* Whether the program's writes can reach GL with no call that names them. */
bool needs_copy(const Buffer *buffer);

/* Records the changes within `size` bytes at `offset` of the buffer, as far as those are mapped. The first
 * look at a part records all of it, since a new buffer's content is undefined. */
void mapping_record_changes(Capture *capture, const Call *call, const Buffer *buffer, int64_t offset,
                            int64_t size);

/* GL writes into the buffer too. Once the program has waited for that, the copy must catch up, or it would
 * miss the program putting an earlier value back. */
void mapping_expect_gl_writes(const Capture *capture, const Buffer *buffer);
void mappings_catch_up(Capture *capture, const Call *call);

/* When the mapping or the pinned storage ends. */
void mapping_forget(const Buffer *buffer);

/* Records a part of any mapping whole. `offset` counts from the start of the buffer. */
void record_mapped_range(Capture *capture, const Call *call, const Buffer *buffer, int64_t offset,
                         int64_t size);
