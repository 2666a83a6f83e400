/* Linked into the runner of the rule cases, this writes each case as a trace in the current folder. They
 * start the fuzzer off with calls that reach every rule. The linker's --wrap gives the functions their names.
 */
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "trace/writer.h"
#include "validators/offline.h"

void __real_offline_call(Offline *offline, const Call *call);
void __real_offline_fact(Offline *offline, const Fact *fact);
void __real_offline_destroy(Offline *offline);

static int file;
static TraceWriter *writer;

static TraceWriter *current_seed(void)
{
    static int count;
    if (!writer) {
        char name[32];
        snprintf(name, sizeof name, "case-%d.jsonl", ++count);
        file = open(name, O_WRONLY | O_CREAT | O_TRUNC, 0666);
        writer = trace_writer_create(file, false, &(TraceHeader){0});
    }
    return writer;
}

void __wrap_offline_call(Offline *offline, const Call *call)
{
    trace_write_call(current_seed(), call);
    __real_offline_call(offline, call);
}

void __wrap_offline_fact(Offline *offline, const Fact *fact)
{
    trace_write_fact(current_seed(), fact);
    __real_offline_fact(offline, fact);
}

void __wrap_offline_destroy(Offline *offline)
{
    trace_writer_finish(current_seed());
    close(file);
    writer = NULL;
    __real_offline_destroy(offline);
}
