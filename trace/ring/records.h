/* Calls and facts as they pass through the ring: runs of 64-bit words, the same in a 32-bit and a 64-bit
 * game. What is unpacked borrows from the record and from the unpacker's arena. */
#pragma once

#include "api/facts.h"
#include "trace/arena.h"
#include "trace/ring/ring.h"

typedef enum RecordKind {
    RECORD_CALL,    /* begins, or is told anew: its arguments, and the data behind each pointer */
    RECORD_OUTCOME, /* a call has returned: its result, error and outputs */
    RECORD_RETURN,  /* the call of the last record has returned with none of those. It ends before `n`. */
    RECORD_FACT,    /* it belongs before call `n`, when that has begun and not returned */
} RecordKind;

typedef struct Record {
    uint32_t size; /* with this header; a multiple of 8 */
    uint8_t kind;  /* a RecordKind */
    bool has_data;
    uint16_t subject; /* a FunctionId or a FactKind */
    uint64_t n;
    uint32_t thread, site;
} Record;

enum { SHORTEST_RECORD = offsetof(Record, n) };

/* Whether a call's record, or its outcome's, has the data of a pointer. The result is the last parameter. */
static inline bool record_holds(RecordKind kind, const Function *function, int index)
{
    bool is_result = index == function->parameter_count;
    return kind == RECORD_CALL ? !is_result : is_result || function->parameters[index].is_output;
}

/* Each publishes one record. Data that would take it past what a trace can hold goes as lost. */
void record_call(Ring *ring, uint32_t thread, const Call *call);
void record_fact(Ring *ring, uint32_t thread, uint64_t before_call, const Fact *fact);

/* `adjacent` says that the last record was this call's own. */
void record_outcome(Ring *ring, uint32_t thread, const Call *call, bool adjacent);

typedef struct Unpacker {
    size_t pointer_size; /* in the game */
    Data data[MAX_PARAMETERS + 1];
    Arena arena;
} Unpacker;

/* A null `outcome` makes the call unfinished. The result lasts until the unpacker's next use. */
void unpack_call(Unpacker *unpacker, const Record *record, const Record *outcome, Call *call);
void unpack_fact(Unpacker *unpacker, const Record *record, Fact *fact);
