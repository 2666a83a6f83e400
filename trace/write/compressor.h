/* Makes one zstd frame of a trace's text. */
#pragma once

#include "api/text.h"
#include "trace/write/matcher.h"

typedef struct Compressor Compressor;

/* Null when there is not enough memory. */
Compressor *compressor_create(void);
void compressor_destroy(Compressor *compressor);

/* Call it as the text grows by each line. Text that is longer than LARGEST_BLOCK has to be one line. */
void compressor_add_line(Compressor *compressor, const Text *text, Recall *recall);

/* Replaces `packed` with whole blocks that hold the text, and ends the frame if it is the `last`. False when
 * there is not enough memory. */
bool compressor_pack(Compressor *compressor, const Text *text, bool last, Text *packed);
