#include "shim/state/process.h"

#include "shim/reporting/recorder.h"
#include "shim/state/threads.h"

Process process;

void process_record(const Fact *fact)
{
    if (process.tracing)
        recorder_fact(this_thread->id ? this_thread->id : 1, this_thread->open_call, fact);
}

void process_announce(const Fact *fact)
{
    process_record(fact);
    validator_fact(this_thread->validator, fact);
}
