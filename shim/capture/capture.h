/* Finds the memory that a call reads and writes. It borrows that memory, and never touches what it has not
 * found to be readable. */
#pragma once

#include "shim/queries/driver.h"
#include "validators/validator.h"

typedef struct ScratchBlock ScratchBlock;

/* For one call at a time. Set the first four members, zero the rest, and end with capture_release. */
typedef struct Capture {
    ValidatorThread *thread;
    bool for_trace;                   /* else only what the validator reads */
    void (*record)(const Fact *fact); /* for client arrays and mapped buffers, when `for_trace` */
    Driver *driver;                   /* of the thread's context, or null */

    Data data[MAX_PARAMETERS + 1];
    bool has_waited; /* something could not be read, and may be once the driver has had the call */
    bool is_again;
    uint64_t awaited_arrays; /* a bit for each ArraySlot */
    char lost[80];           /* an argument that the trace lacks, until that is said */
    const char *why_lost;
    ScratchBlock *scratch; /* the copies that `data` points to */

    struct MappingCopy *ending; /* those that the call under way ends */
    uint64_t *written; /* the keys of the stand-ins whose buffers the thread's context may have written */
    size_t written_count, written_capacity;
} Capture;

/* Whether a function needs capture_inputs and capture_outputs at all. */
bool capture_is_needed(FunctionId function, bool for_trace);

/* These read the call's own pointers, without the lock. */

/* Before the validator and the recorder see the call. Sets call->data, which is valid until the next call. */
void capture_inputs(Capture *capture, Call *call);

/* All that validator_routine needs of the memory: the first matrix of a glUniformMatrix*. */
void capture_for_routine(Capture *capture, Call *call);

/* After the driver has returned, when Capture.has_waited; and then capture_state again too. */
void capture_inputs_again(Capture *capture, Call *call);

/* After the driver has returned, with the result and the error set. */
void capture_outputs(Capture *capture, Call *call);

/* These record client arrays and mapped buffers for a trace. Their caller holds the lock, out of which they
 * step to ask the driver or the kernel. */

/* Once the call has its number, before validator_before. */
void capture_state(Capture *capture, const Call *call);

/* After capture_outputs, before validator_after. It may give a mapping another address: see stand_ins.h. */
void capture_effects(Capture *capture, Call *call);

/* Frees the copies. The Capture can be used again. */
void capture_release(Capture *capture);

/* Answers QUESTION_MEMORY for a transfer that reads `size` bytes, or writes them. False when there is no
 * evidence of an overrun. Without the lock. */
bool capture_memory_evidence(uint64_t address, uint64_t size, bool writes, MemoryFact *evidence);

/* Answers QUESTION_ARRAY. Without the lock. */
bool capture_is_unreadable(uint64_t address, uint64_t size);
