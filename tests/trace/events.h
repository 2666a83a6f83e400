/* Seeded calls and facts of every shape, and a way to compare them to the bit. */
#pragma once

#include "trace/arena.h"
#include "trace/reader.h"

/* Start from {seed}, and end with arena_clear. */
typedef struct Generator {
    uint64_t state;
    uint64_t calls;
    Arena arena; /* owns the last event's parts */
} Generator;

uint64_t random_bits(Generator *generator);
uint64_t random_below(Generator *generator, uint64_t limit);

/* Favours the edges of the type. */
Value random_value(Generator *generator, Type type);

EventKind random_event(Generator *generator, Event *event);
void random_call(Generator *generator, FunctionId id, Call *call);

/* Writes a trace of `count` such events. A `window` of 0 is the usual one. */
void write_random_trace(int descriptor, bool compressed, uint64_t seed, int count, int64_t window);

/* Adds all that a trace has to keep of an event, in a form that owes nothing to the trace's own. */
void spell_exactly(Text *text, EventKind kind, const Event *event);
