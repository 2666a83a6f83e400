/* What may stand between glBegin and glEnd. GL 1.1 §2.6.3; GL 4.6 compatibility §10.7.5. */
#include "validators/core/core.h"

void report_inside_begin_end(Check *check)
{
    if (function_has(check->call->function, FLAG_CLIENT_STATE)) {
        report(check, RULE_CLIENT_STATE_INSIDE_BEGIN_END,
               "client state is set between glBegin and glEnd, with undefined results");
        /* If the driver does refuse it, that is no news at glEnd. */
        check->context->core.faulted_since_begin = true;
    } else {
        report(check, RULE_INSIDE_BEGIN_END, "the call is not allowed between glBegin and glEnd");
    }
    note(check, "glBegin was call %llu", (unsigned long long)check->context->core.begun_at);
}

static void check_end(Check *check)
{
    if (!check->context->core.begun_at)
        report(check, RULE_END_WITHOUT_BEGIN, "no glBegin is open");
}

static void begin(ValidatorThread *thread, const Call *call)
{
    CoreState *core = &thread->context->core;
    core->begun_at = call->n ? call->n : 1;
    core->faulted_since_begin = core->predicted_since_begin = false;
    thread_refresh(thread);
}

void follow_begin_end(ValidatorThread *thread, const Call *call, bool fails)
{
    CoreState *core = &thread->context->core;
    if (!core->begun_at) {
        if (!fails)
            begin(thread, call);
        return;
    }
    core->faulted_since_begin |= fails && thread->faulted;
    core->predicted_since_begin |= fails;
    if (call->function == FN_glEnd) {
        thread->faulted |= core->faulted_since_begin;
        thread->predicted |= core->predicted_since_begin;
        core->begun_at = 0;
        thread_refresh(thread);
    }
}

/* The driver has accepted a glBegin that was expected to fail. */
static void apply_begin(Check *check)
{
    if (!check->context->core.begun_at)
        begin(check->draft->thread, check->call);
}

const Handler begin_end_handlers[] = {
    {FOR(FN_glBegin), NULL, apply_begin},
    {FOR(FN_glEnd), check_end},
    {0},
};
