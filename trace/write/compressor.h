/* Turns batches of lines into zstd frames, in whole blocks. */
#pragma once

#include "api/text.h"

/* The sizes of a batch that are worth sharing among threads. */
enum { SHORTEST_BURST = 1 << 20, LONGEST_BURST = 8 << 20 };

typedef enum Packing {
    PACK_MORE,  /* into the open frame, or a new one, which stays open */
    PACK_LAST,  /* the same, and the frame ends */
    PACK_BURST, /* into a frame of its own, after the end of the open one */
} Packing;

typedef struct Compressor Compressor;

/* Null when there is not enough memory. */
Compressor *compressor_create(void);
void compressor_destroy(Compressor *compressor);

/* Replaces `packed`. `is_in_frame` says that the last batch left a frame open. False when there is not enough
 * memory. */
bool compressor_pack(Compressor *compressor, Text *packed, const Text *batch, Packing packing,
                     bool is_in_frame);
