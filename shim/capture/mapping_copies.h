/* Finds what the program has written into a persistent mapping or pinned memory, by comparing the pages that
 * may have changed with a copy. The copies belong to this module. Its callers hold the lock. */
#pragma once

#include "shim/capture/common.h"
#include "shim/capture/written_pages.h"

typedef struct MappingCopy {
    BufferMemory memory; /* as the program sees it; `since` is the key */
    char *driver_memory; /* when `memory` stands in for that: see stand_ins.h. Else null */
    int64_t share_group;
    GLuint buffer;
    Spans behind; /* where GL may have written since a stand-in was fetched, */
    int writers;  /* and through how many threads */
    LastVisit last_visit;
    bool is_watched;  /* by written_pages.h */
    bool gl_writes;   /* GL may write into it too; never set for a stand-in */
    bool is_ending;   /* a call is under way that ends the mapping unless it fails */
    uint64_t changes; /* counts those of the copy */
    struct MappingCopy *next_ending;
    UT_hash_handle hh;
    char copy[]; /* followed by a byte for each block, set once that has been recorded */
} MappingCopy;

/* The first; MappingCopy.hh leads to the others. */
extern __attribute__((visibility("hidden"))) MappingCopy *mapping_copies;

/* Its content is zeros. Null when there is no memory for it. */
MappingCopy *mapping_copy_add(const Capture *capture, GLuint buffer, BufferMemory memory);
MappingCopy *mapping_copy_find(uint64_t since);

/* Whether the program's writes can reach GL with no call that names them. */
bool needs_copy(const Buffer *buffer);

/* Records the changes within `size` bytes at `offset` of the buffer, as far as those are mapped, and passes
 * those of a stand-in on to the driver. The first look at a part records all of it, since a new buffer's
 * content is undefined. */
void mapping_record_changes(Capture *capture, const Call *call, const Buffer *buffer, int64_t offset,
                            int64_t size);

/* The same for all of a stand-in. With a null `capture` it records nothing. */
void mapping_pass_on(Capture *capture, MappingCopy *kept);

/* GL writes into a part of the buffer too. Once the program has waited for that, the copy must catch up, or
 * it would miss the program putting an earlier value back. */
void mapping_expect_gl_writes(Capture *capture, const Buffer *buffer, Span part);
void mappings_catch_up(Capture *capture, const Call *call);

/* Before a call that ends the mapping or the pinned storage, and after it. */
void mapping_expect_end(Capture *capture, const Buffer *buffer);
void mappings_end(Capture *capture, bool has_failed);

/* Forgets those that ended with their last context. */
void mappings_forget_orphans(const Capture *capture);

/* Records a part of any mapping whole. `offset` counts from the start of the buffer. */
void record_mapped_range(Capture *capture, const Call *call, const Buffer *buffer, int64_t offset,
                         int64_t size);
