/* Writes calls and facts as a trace, plain or compressed. It copies what it is given. */
#pragma once

#include "trace/format.h"

typedef struct TraceWriter TraceWriter;

/* How much of a trace is in its file. After a failure the file is still well-formed, and takes nothing more.
 */
typedef struct TraceStatus {
    uint64_t last_call;
    int error; /* an errno value, or 0 */
} TraceStatus;

/* Writes the header at once, to an empty file that the caller keeps. Fills in the header's `version`,
 * `writer` and `registry`, and its `payload_window` if that is 0. */
TraceWriter *trace_writer_create(int descriptor, bool compressed, const TraceHeader *header);

void trace_write_call(TraceWriter *writer, const Call *call);
void trace_write_fact(TraceWriter *writer, const Fact *fact);

/* Bytes that are equal for two calls of a function only when the calls differ in nothing but their numbers.
 */
typedef struct CallKey {
    FunctionId function;
    const void *bytes;
    size_t size;
} CallKey;

/* A shorter way for a call that comes again and again: try trace_write_repeat, and when that returns false,
 * write the call with its key. */
bool trace_write_repeat(TraceWriter *writer, const CallKey *key, uint64_t n);
void trace_write_keyed_call(TraceWriter *writer, const CallKey *key, const Call *call);

/* Until the next flush, long runs of payloads are compressed on several threads. Each run breaks the reach of
 * later lines back to earlier ones, so this is for when someone is kept waiting. */
void trace_writer_hurry(TraceWriter *writer);

/* Puts all that was written so far into the file. */
void trace_writer_flush(TraceWriter *writer);
TraceStatus trace_writer_status(const TraceWriter *writer);

/* Ends the trace and frees the writer. */
TraceStatus trace_writer_finish(TraceWriter *writer);
