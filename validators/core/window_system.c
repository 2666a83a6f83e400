/* The way of an EGL or GLX call through the rules of winsys/, which need no context and no target. */
#include "validators/core/core.h"
#include "validators/winsys/handles.h"
#include "validators/winsys/mistakes.h"

static bool examine(ValidatorThread *thread, const Call *call,
                    bool (*rules_of_stage)(Check *check, const ValidatorThread *thread))
{
    Draft draft;
    Check check = draft_start(&draft, thread, call);
    draft_for_all_targets(&draft);
    bool is_found = rules_of_stage(&check, thread);
    draft_finish(&draft);
    return is_found;
}

/* Xlib's handler ends the program inside a GLX call that fails, so there the warning comes first. */
void window_system_check(ValidatorThread *thread, const Call *call)
{
    thread->is_explained =
        functions[call->function].api == API_GLX && examine(thread, call, report_certain_failure);
    handles_before(thread, call);
}

static bool count_objects(Check *check, const ValidatorThread *thread)
{
    count_egl_objects(check, &thread->validator->egl_counts);
    return false;
}

void window_system_follow(ValidatorThread *thread, const Call *call)
{
    if (handle_uses[call->function].zero_fails && !call->result.u && !thread->is_explained)
        examine(thread, call, report_cause_of_failure);
    examine(thread, call, count_objects);
    handles_after(thread, call);
}

Interest window_system_interest(FunctionId function)
{
    const HandleUse *use = &handle_uses[function];
    bool matters =
        use->display || use->context || use->surface || use->makes || function == FN_eglReleaseThread;
    return matters ? INTEREST_BEFORE | INTEREST_AFTER : 0;
}
