/* Joins each call in the ring with its outcome, and writes calls and facts in the order in which they began.
 * A call that takes long holds up what follows it only so far: then it is written when it returns. */
#pragma once

#include "trace/ring/records.h"
#include "trace/writer.h"

typedef struct Sequencer Sequencer;

/* Borrows the writer. `pointer_size` is the game's. */
Sequencer *sequencer_create(TraceWriter *writer, size_t pointer_size);

/* Takes the whole records at the start of `bytes`, which are aligned, and returns their size. */
size_t sequencer_feed(Sequencer *sequencer, const char *bytes, size_t size);

/* Writes the calls that never returned, and frees the sequencer. */
void sequencer_finish(Sequencer *sequencer);
