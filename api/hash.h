/* uthash, made to fail like glvet's other allocations. Include this, and never <uthash.h>. */
#pragma once

#include "api/memory.h"

#define uthash_fatal(message) out_of_memory()

#include <uthash.h>

/* Empties a table, and passes each entry to `release`, which frees it. */
#define HASH_FREE(table, release)                                                                            \
    do {                                                                                                     \
        __typeof__(table) entry_ = (table);                                                                  \
        HASH_CLEAR(hh, table);                                                                               \
        while (entry_) {                                                                                     \
            __typeof__(table) next_ = entry_->hh.next;                                                       \
            release(entry_);                                                                                 \
            entry_ = next_;                                                                                  \
        }                                                                                                    \
    } while (0)
