/* The validator's insides, shared by the files of this folder. */
#pragma once

#include "api/lists.h"
#include "validators/check.h"
#include "validators/winsys/leaks.h"

/* Which parameters of a function tell its familiar calls apart, with a bit for each. */
typedef struct KeyShape {
    uint16_t keyed;
    uint16_t pointers; /* among those */
    bool is_whole;     /* none is left out */
} KeyShape;

struct Validator {
    TargetList targets;
    ValidatorHost host;
    uint32_t live_bit; /* of `auto` among the targets, or 0 */
    bool has_named_target;
    uint64_t frame;
    Requirements requirements;

    Context *contexts;
    ShareGroup *share_groups;
    Surface *surfaces;
    NameHistory names;
    Handles *handles;
    EglCounts egl_counts;

    const Handler **handlers[FUNCTION_COUNT]; /* each ends with null; or null */
    uint16_t lacking[FUNCTION_COUNT];         /* the named targets that lack a function */
    KeyShape key_shapes[FUNCTION_COUNT];
    uint8_t interest_without_context[FUNCTION_COUNT];
};

_Static_assert(MAX_TARGETS <= 16, "Validator.lacking has a bit for each target");

/* draft.c: the findings of one call, gathered over its targets. */

enum { MAX_DRAFT_ENTRIES = 12 };

typedef struct DraftEntry {
    Finding finding;
    Codes latest_codes;
    const Target *worded_for; /* null when it was not admitted */
    Text message, objects, notes, fix;
} DraftEntry;

/* How a call reaches the rules. */
typedef enum Way { WAY_DIRECT, WAY_INTO_LIST, WAY_FROM_LIST, WAY_OF_BUILD } Way;

struct Draft {
    ValidatorThread *thread;
    const Call *call;    /* to which findings are pinned */
    const Object *list;  /* from which the checked call comes, or null */
    uint32_t target_bit; /* 0 while the live context's rules only predict */
    bool has_error;      /* under this target */
    bool violated;       /* any rule, under any target */
    bool doubted;
    bool fails;         /* it has an error under this target that is not deferred */
    Codes deferred;     /* of the errors under this target that an extension may lift */
    Codes refusal;      /* when the call is checked again for those: the driver's error */
    const Check *check; /* with `way`, how the call was checked; null in an `apply` */
    Way way;
    bool is_trial;      /* see breach_is_cured_by */
    size_t error_count; /* of the trial's errors, or else the live context's, even when that is no target */
    RuleId errors[MAX_DRAFT_ENTRIES];
    DraftEntry *latest; /* the last one that was reported */
    bool wording;       /* whether that is being worded */
    size_t count;
    DraftEntry entries[MAX_DRAFT_ENTRIES];
};

/* Leaves the entries alone: clearing them would cost more than most checks do. */
static inline Check draft_start(Draft *draft, ValidatorThread *thread, const Call *call)
{
    draft->thread = thread;
    draft->call = call;
    draft->list = NULL;
    draft->target_bit = 0;
    draft->has_error = draft->violated = draft->doubted = draft->wording = false;
    draft->fails = draft->is_trial = false;
    draft->deferred = draft->refusal = NO_CODE;
    draft->latest = NULL;
    draft->check = NULL;
    draft->count = draft->error_count = 0;
    Context *context = thread->context;
    const Semantics *does = &semantics[call ? call->function : 0];
    return (Check){call,    does,          role_positions[does->signature], context ? &context->live : NULL,
                   context, .draft = draft};
}

/* Makes what is reported next count under every target, as for a finding that depends on none. */
static inline void draft_for_all_targets(Draft *draft)
{
    draft->target_bit = (UINT32_C(1) << draft->thread->validator->targets.count) - 1;
}

/* Hands the findings to the host. */
void draft_finish(Draft *draft);

/* families.c: which handlers serve which function. */

extern const Family *const families[]; /* ends with null */

void handlers_build(const Handler **handlers[FUNCTION_COUNT], const TargetList *list, const RuleSet *enabled);
void handlers_free(const Handler **handlers[FUNCTION_COUNT]);

/* contexts.c: contexts, share groups, surfaces and threads. */

/* After a change of the thread's context, or of its mode. */
void thread_refresh(ValidatorThread *thread);

/* calls.c: the way of a call through the rules. */

void interest_build(Validator *validator, Context *context);

static inline void run_rules(Check *check, const Handler **handlers, Way way, bool skips_stateless)
{
    for (const Handler *handler = NULL; (handler = *handlers); handlers++) {
        void (*rule)(Check *) = way == WAY_INTO_LIST ? handler->compile : handler->check;
        if (rule && !(skips_stateless && handler->stateless)) {
            check->variant = handler->variant;
            rule(check);
        }
    }
}

/* Runs a call's rules under check->target. */
void check_under_target(Check *check, Way way, bool lacks_function);

/* In the sense of state_is_unchanged. */
bool may_change_state(const Semantics *does);

/* Brings the shadow state up to date. Of a call that was `refused`, only the `partial` rows count. */
void apply_call(Check *check, bool refused);

/* Checks and applies a call from a display list, for `caller`. Returns whether it may fail. */
bool run_listed_call(ValidatorThread *thread, const Call *call, const Object *list, const Call *caller);

/* shader/build.c */

/* Runs the rules of a draft that came the WAY_OF_BUILD again, under check->target. False if they cannot tell.
 */
bool build_check_again(const Draft *first, Check *check);

/* routine.c */

bool function_has_routine(const Validator *validator, FunctionId function);
void routine_learn(ValidatorThread *thread, const Call *call);

/* familiar.c */

bool function_can_be_familiar(const Validator *validator, FunctionId function, Interest interest);
void key_shapes_build(Validator *validator);

/* True when the call is familiar, breaks no rule and has been applied. Gives its key either way. */
bool familiar_call_passes(ValidatorThread *thread, const Call *call, uint64_t *key);
void familiar_learn(ValidatorThread *thread, uint64_t key);

/* availability.c: what the registry says that a target lacks. */

bool check_function_exists(Check *check);
bool check_enum_exists(Check *check, int index); /* true too for an argument that is no enum */
void check_enums_exist(Check *check);
bool function_takes_enums(FunctionId function);

/* begin_end.c */

extern const Handler begin_end_handlers[];

void report_inside_begin_end(Check *check);

/* Opens or closes the pair before the call is made, since the driver cannot be asked in between. */
void follow_begin_end(ValidatorThread *thread, const Call *call, bool fails);

/* lists.c */

extern const Handler list_handlers[];

/* Puts the call into the open list, if it may matter when that is called. */
void list_append(ValidatorThread *thread, const Call *call);

/* For glCallList and glCallLists. Returns whether any of their calls may fail. */
bool lists_execute(ValidatorThread *thread, const Call *call, const Call *caller);

/* attribs.c: a frame is pushed before the families save into it, and popped after they restore from it. */

extern const Handler attrib_push_handlers[], attrib_pop_handlers[];

void attrib_stack_free(AttribStack *stack);

/* labels.c */

extern const Handler label_handlers[];

/* no_context.c */

extern const Handler context_switch_handlers[];
void report_no_context(ValidatorThread *thread, const Call *call);

/* window_system.c: before and after each call of EGL's or GLX's, with or without a context. */

void window_system_check(ValidatorThread *thread, const Call *call);
void window_system_follow(ValidatorThread *thread, const Call *call);

/* The Interest bits that those two need of a function. */
Interest window_system_interest(FunctionId function);
