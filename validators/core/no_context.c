/* A call on a thread that has no current context, and how the thread came to have none. */
#include <inttypes.h>

#include "validators/core/core.h"

static bool is_any_current(const Validator *validator)
{
    for (const Context *context = validator->contexts; context; context = context->hh.next)
        if (context->core.current_on)
            return true;
    return false;
}

void report_no_context(ValidatorThread *thread, const Call *call)
{
    Draft draft;
    Check check = draft_start(&draft, thread, call);
    draft_for_all_targets(&draft);
    report(&check, RULE_NO_CONTEXT, "no context is current on this thread, so the call does nothing");
    if (thread->switched_at) {
        note(&check, "this thread released its context at call %" PRIu64, thread->switched_at);
    } else if (is_any_current(thread->validator)) {
        note(&check, "a context is current on another thread");
        advise(&check,
               "make the call on that thread, or make a context that shares its objects current on this one");
    }
    draft_finish(&draft);
}

static void remember_switch(Check *check)
{
    check->draft->thread->switched_at = check->call->n;
}

const Handler context_switch_handlers[] = {
    {FOR(FN_glXMakeCurrent, FN_glXMakeContextCurrent, FN_eglMakeCurrent, FN_eglReleaseThread),
     remember_switch, .only_doubts = true},
    {0},
};
