/* Takes a trace's lines to its file, through zstd or not. */
#pragma once

#include "trace/writer.h"

typedef struct Sink Sink;

Sink *sink_create(int descriptor, bool compressed);

/* Room for a line of at most `size` bytes, and then where that line ended, after its newline. */
char *sink_reserve(Sink *sink, size_t size);
void sink_commit(Sink *sink, const char *end);

void sink_hurry(Sink *sink);
void sink_flush(Sink *sink);
TraceStatus sink_status(const Sink *sink);

/* Frees the sink. */
TraceStatus sink_finish(Sink *sink);
