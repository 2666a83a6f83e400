/* Reads a trace, plain or compressed, as a stream of calls and facts. The reader owns what it returns: an
 * event until the next read, and the header until it is closed. */
#pragma once

#include "api/facts.h"
#include "api/text.h"
#include "trace/format.h"

typedef enum EventKind { EVENT_CALL, EVENT_FACT, EVENT_END, EVENT_ERROR } EventKind;

typedef struct Event {
    Call call;
    Fact fact;
} Event;

typedef struct TraceReader TraceReader;

/* "-" is standard input. On failure returns null, and `error` gets one line with the path and the cause. */
TraceReader *trace_open(const char *path, Text *error);

/* The same for an open file, which the reader then owns. */
TraceReader *trace_open_descriptor(int descriptor, const char *name, Text *error);
void trace_close(TraceReader *reader);

const TraceHeader *trace_header(const TraceReader *reader);

/* Fills the event's call or its fact. A call has all its arguments, but its data may be of any size. */
EventKind trace_read(TraceReader *reader, Event *event);

/* After EVENT_ERROR, the path, line and cause. After EVENT_END, a warning that the file is cut short or that
 * calls unknown to this build were left out, or null. */
const char *trace_message(const TraceReader *reader);

/* Adds the second of those warnings, as far as the trace has been read; or nothing. */
void trace_describe_omissions(const TraceReader *reader, Text *text);

/* The line on which the last event began. */
uint64_t trace_line(const TraceReader *reader);

/* How much of the file has been read, from 0 to 1; negative for a pipe. */
double trace_progress(const TraceReader *reader);
