/* Finds the memory that a call reads and writes. It borrows that memory, and never touches what it has not
 * found to be readable. Its caller holds the shim's lock. */
#pragma once

#include "api/payload.h"
#include "validators/validator.h"

typedef struct ScratchBlock ScratchBlock;

/* For one call at a time. Set the first four members, zero the rest, and end with capture_release. */
typedef struct Capture {
    ValidatorThread *thread;
    bool for_trace;                       /* else only what the validator reads */
    void (*record)(const Fact *fact);     /* for client arrays and mapped buffers, when `for_trace` */
    DriverFunction (*driver)(FunctionId); /* the real function, or null */

    Data data[MAX_PARAMETERS + 1];
    ScratchBlock *scratch; /* the copies that `data` points to */
} Capture;

/* Whether a function needs capture_inputs and capture_outputs at all. */
bool capture_is_needed(FunctionId function, bool for_trace);

/* Before the validator and the recorder see the call. Sets call->data, which is valid until the next call. */
void capture_inputs(Capture *capture, Call *call);

/* After the driver has returned, with the result and the error set, and before validator_after. */
void capture_outputs(Capture *capture, Call *call);

/* Frees the copies. The Capture can be used again. */
void capture_release(Capture *capture);

/* Answers QUESTION_MEMORY for a transfer that reads `size` bytes, or writes them. False when there is no
 * evidence of an overrun. */
bool capture_memory_evidence(uint64_t address, uint64_t size, bool writes, MemoryFact *evidence);
