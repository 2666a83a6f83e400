/* The way of a call through the rules: checked under each target, then applied to the shadow state. */
#include "api/draws.h"
#include "validators/core/core.h"

static Interest interest_of_handlers(const Handler **handlers)
{
    Interest interest = 0;
    for (; handlers && *handlers; handlers++)
        if (!(*handlers)->dormant)
            interest |= INTEREST_BEFORE | ((*handlers)->apply ? INTEREST_AFTER : 0);
    return interest;
}

void interest_build(Validator *validator, Context *context)
{
    CoreState *core = &context->core;
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++) {
        Interest interest =
            interest_of_handlers(validator->handlers[function]) | window_system_interest(function);
        core->live_lacks[function] = !target_has_function(&context->live, function);
        if (core->live_lacks[function] || validator->lacking[function] ||
            (validator->has_named_target && function_takes_enums(function)))
            interest |= INTEREST_BEFORE;
        if (function_ends_frame(function, true))
            interest |= INTEREST_AFTER;
        Interest short_way = function_has_routine(validator, function)                 ? INTEREST_ROUTINE
                             : function_can_be_familiar(validator, function, interest) ? INTEREST_FAMILIAR
                                                                                       : 0;
        core->interest[false][function] = interest ? interest | short_way : 0;
        core->interest[true][function] =
            interest | (function_has(function, FLAG_IN_BEGIN_END) ? 0 : INTEREST_BEFORE);
    }
}

void wake(Check *check, bool (*serves)(FunctionId function))
{
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++)
        if (serves(function))
            check->context->core.interest[function_has(function, FLAG_IN_BEGIN_END)][function] |=
                INTEREST_BEFORE;
}

static bool is_misplaced(const Context *context, FunctionId function)
{
    return context->core.begun_at && !function_has(function, FLAG_IN_BEGIN_END);
}

void check_under_target(Check *check, Way way, bool lacks_function)
{
    FunctionId function = check->call->function;
    check->draft->has_error = check->draft->fails = false;
    check->draft->deferred = NO_CODE;
    check->awaits_driver = FOR_NO_TARGET;
    if (lacks_function) {
        /* In a list, this was said when the call was compiled. */
        if (way == WAY_FROM_LIST ? !check->target->live : !check_function_exists(check))
            return;
    }
    if (way != WAY_INTO_LIST && is_misplaced(check->context, function)) {
        report_inside_begin_end(check);
        return;
    }
    const Handler **handlers = check->draft->thread->validator->handlers[function];
    if (handlers)
        run_rules(check, handlers, way, false);
    /* A family's own rule says more than this one could. */
    bool left_to_families = way == WAY_INTO_LIST && handlers;
    if (!check->target->live && !check->draft->has_error && !left_to_families)
        check_enums_exist(check);
}

static bool draws_something(const Check *check)
{
    Effect effect = check->does->effect;
    return effect == EFFECT_BEGIN || effect == EFFECT_DISPATCH ||
           (effect == EFFECT_DRAW && !call_draws_nothing(check->call));
}

/* The live context's rules always run, since they tell whether the call will fail. Returns that. */
static bool check_under_all_targets(Check *check, Way way)
{
    Draft *draft = check->draft;
    const Validator *validator = draft->thread->validator;
    FunctionId function = check->call->function;
    draft->check = check;
    draft->way = way;
    draft->target_bit = validator->live_bit;
    check_under_target(check, way, check->context->core.live_lacks[function]);
    bool fails = draft->fails;
    check->context->core.deferred = draft->deferred;
    bool doubted = draft->doubted || draft->deferred;
    for (size_t i = 0; validator->has_named_target && i < validator->targets.count; i++) {
        check->target = &validator->targets.targets[i];
        draft->target_bit = UINT32_C(1) << i;
        if (!check->target->live)
            check_under_target(check, way, validator->lacking[function] & draft->target_bit);
    }
    check->target = &check->context->live;
    draft->doubted = doubted;
    if (check->does->flags & FLAG_RUNS_SHADERS && way != WAY_INTO_LIST && !draft->violated &&
        draws_something(check))
        check->context->core.clean_draw =
            (CleanDraw){function, check->in_list, check->context->shared->changes};
    if (draft->count)
        draft_finish(draft);
    draft->thread->predicted |= fails;
    return fails;
}

bool may_change_state(const Semantics *does)
{
    switch (does->effect) {
    case EFFECT_QUERY:
    case EFFECT_STORE:
    case EFFECT_LOAD:
    case EFFECT_MULTIPLY:
    case EFFECT_VERTEX:
    case EFFECT_SYNCHRONIZE:
        return false;
    default:
        return !(does->flags & FLAG_RUNS_SHADERS);
    }
}

void apply_call(Check *check, bool refused)
{
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): it forgets the context that the caller tested
    check->context->shared->changes += may_change_state(check->does);
    Draft *draft = check->draft;
    draft->has_error = false;
    draft_for_all_targets(draft);
    for (const Handler **handler = draft->thread->validator->handlers[check->call->function];
         handler && *handler; handler++) {
        if ((*handler)->apply && (!refused || (*handler)->partial)) {
            check->variant = (*handler)->variant;
            (*handler)->apply(check);
        }
    }
    if (draft->count)
        draft_finish(draft);
}

/* What must be followed before the driver has the call. Returns whether something in it may fail. */
static bool follow_early(ValidatorThread *thread, const Call *call, const Call *caller, bool fails)
{
    FunctionId function = call->function;
    if (function == FN_glBegin || thread->context->core.begun_at)
        follow_begin_end(thread, call, fails);
    return !fails && semantics[function].effect == EFFECT_CALL && lists_execute(thread, call, caller);
}

bool run_listed_call(ValidatorThread *thread, const Call *call, const Object *list, const Call *caller)
{
    /* The finding belongs to the glCallList, but the place to look at is where the call was compiled. */
    Call pinned = *caller;
    pinned.site = call->site;
    Draft draft;
    Check check = draft_start(&draft, thread, call);
    check.in_list = true;
    draft.call = &pinned;
    draft.list = list;
    bool misplaced = is_misplaced(thread->context, call->function);
    bool fails = check_under_all_targets(&check, WAY_FROM_LIST);
    bool inner_may_fail = follow_early(thread, call, caller, fails);
    if (!misplaced)
        apply_call(&check, fails);
    const ValidatorHost *host = &thread->validator->host;
    if (host->ran_from_list && !misplaced && !fails)
        host->ran_from_list(host->user, call, caller);
    thread->context->core.deferred = NO_CODE;
    return fails || draft.doubted || inner_may_fail;
}

__attribute__((noinline)) static bool check_call(ValidatorThread *thread, const Call *call, uint64_t key)
{
    if (functions[call->function].api != API_GL)
        window_system_check(thread, call);
    Context *context = thread->context;
    if (!context) {
        thread->without_effect = true;
        if (functions[call->function].api == API_GL)
            report_no_context(thread, call);
        return false;
    }

    Draft draft;
    Check check = draft_start(&draft, thread, call);
    CoreState *core = &context->core;
    bool compiled = core->compiling && call_is_compiled(call);
    if (compiled)
        list_append(thread, call);
    Way way = compiled && !core->compile_and_execute ? WAY_INTO_LIST : WAY_DIRECT;
    thread->without_effect = way == WAY_INTO_LIST || is_misplaced(context, call->function);

    bool fails = check_under_all_targets(&check, way);
    /* Where the driver cannot be asked, the prediction stands in for its answer. */
    thread->without_effect |= fails && (context->no_error || core->begun_at);
    bool is_clean = way == WAY_DIRECT && !draft.violated && !draft.doubted;
    Interest interest = thread->interest[call->function];
    if (is_clean && interest & INTEREST_ROUTINE)
        routine_learn(thread, call);
    else if (is_clean && key && interest & INTEREST_AFTER)
        thread->familiar_if_accepted = key;
    else if (is_clean && key)
        familiar_learn(thread, key);
    bool inner_may_fail = way == WAY_DIRECT && follow_early(thread, call, call, fails);
    return thread->predicted || draft.doubted || inner_may_fail;
}

bool validator_before(ValidatorThread *thread, const Call *call)
{
    thread->faulted = thread->predicted = thread->is_applied = false;
    thread->familiar_if_accepted = 0;
    uint64_t key = 0;
    if (thread->interest[call->function] & INTEREST_FAMILIAR && familiar_call_passes(thread, call, &key))
        return false;
    return check_call(thread, call, key);
}

static void report_driver_error(ValidatorThread *thread, const Call *call)
{
    if (!thread->validator->host.driver_errors || thread->faulted || !thread->context)
        return;
    Draft draft;
    Check check = draft_start(&draft, thread, call);
    draft_for_all_targets(&draft);
    if (thread->driver_message_at == call->n && thread->driver_message.length) {
        report(&check, RULE_DRIVER_ERROR, "the driver refused the call: %s", thread->driver_message.bytes);
        advise(&check, "change what the driver's message names");
    } else if (code_of_error(call->error)) {
        report(&check, RULE_DRIVER_ERROR, "the driver refused the call");
    } else {
        report(&check, RULE_DRIVER_ERROR, "the driver raised %s", enum_text(call->error).text);
    }
    name_codes(&check, code_of_error(call->error));
    if (call->function == FN_glEnd)
        note(&check, "the cause may be glBegin or any call since, as the driver cannot be asked in between");
    else if (check.does->effect == EFFECT_CALL)
        note(&check, "the cause may be any call in the list");
    else if (thread->context->core.live_lacks[call->function])
        note(&check, "%s does not have this function", thread->context->live.name);
    else if (thread->predicted)
        note(&check, "it is legal under the chosen targets; add the target auto to see why %s refuses it",
             thread->context->live.name);
    draft_finish(&draft);
}

/* The driver has refused a call with deferred errors, so no extension lifts them. */
static void report_deferred(ValidatorThread *thread, const Call *call)
{
    Draft draft;
    Check check = draft_start(&draft, thread, call);
    draft.refusal = code_of_error(call->error);
    /* Drivers confuse these three, and without driver errors nothing else would tell of the refusal. */
    const Codes confused = INVALID_ENUM | INVALID_VALUE | INVALID_OPERATION;
    if (draft.refusal & confused && !thread->predicted && !thread->validator->host.driver_errors)
        draft.refusal = confused;
    if (draft.refusal)
        check_under_all_targets(&check, WAY_DIRECT);
    thread->context->core.deferred = NO_CODE;
}

/* The error may be that of an earlier call, which went past the layer. */
static void follow_unexpected_error(Context *context, FunctionId function)
{
    Effect effect = semantics[function].effect;
    if (context && (effect == EFFECT_PUSH || effect == EFFECT_POP || effect == EFFECT_SELECT))
        context->core.stacks_uncertain = true;
}

void validator_after(ValidatorThread *thread, const Call *call)
{
    if (functions[call->function].api != API_GL)
        window_system_follow(thread, call);
    /* An error that was predicted then and is not now was cured by an edit of the trace. */
    Context *context = thread->context;
    bool deferred = context && context->core.deferred;
    bool refused = call->error && (thread->predicted || deferred || !call->error_predicted);
    if (refused && deferred)
        report_deferred(thread, call);
    if (refused)
        report_driver_error(thread, call);
    if (refused && !thread->predicted && !deferred)
        follow_unexpected_error(context, call->function);
    if (thread->familiar_if_accepted && !call->error)
        familiar_learn(thread, thread->familiar_if_accepted);
    if (context && !thread->without_effect && !thread->is_applied) {
        Draft draft;
        Check check = draft_start(&draft, thread, call);
        apply_call(&check, refused);
    }
    const SurfaceFact *surface = context && context->draw_surface ? &context->draw_surface->fact : NULL;
    if (function_ends_frame(call->function, surface && surface->window && !surface->double_buffered))
        thread->validator->frame++;
}

void validator_driver_error(ValidatorThread *thread, const Call *call)
{
    thread->faulted = thread->predicted = false;
    if (call->error_predicted)
        return;
    report_driver_error(thread, call);
    /* Only a routine call can have a row, and it has been applied. */
    if (thread->validator->handlers[call->function])
        follow_unexpected_error(thread->context, call->function);
}
