/* What a rule is written with. A folder of rules gives a Family: tables that tie functions to their checks.
 */
#pragma once

#include "api/enums.h"
#include "api/semantics.h"
#include "validators/context.h"

typedef struct Draft Draft;

/* Under which targets an error waits for the driver's refusal. */
typedef enum Awaiting {
    FOR_NO_TARGET,
    FOR_AUTO,        /* drivers differ on it, or an extension may lift it */
    FOR_ALL_TARGETS, /* nothing but that refusal is evidence of the mistake */
} Awaiting;

typedef struct Check {
    const Call *call;
    const Semantics *does;    /* its function's */
    const uint8_t *positions; /* the same of role_positions */
    const Target *target;     /* whose rules apply now; in an `apply`, the live context's */
    Context *context;
    int variant;  /* from the Handler */
    bool in_list; /* the call comes from a display list, and its memory was read when that was compiled */
    Awaiting awaits_driver; /* see await_driver */
    Draft *draft;           /* the findings so far, which only core/ reads */
} Check;

/* Lets a call that has passed be repeated without its `check`: see core/routine.c. The verdict may depend
 * only on the context's version, the first `arguments` arguments, and what `repeat` looks at. Of a function
 * with several rows, only the first has `arguments` and `learn`. */
typedef struct Shortcut {
    int arguments;                                     /* 0, 1 or 3 */
    void (*learn)(Context *context, Routine *routine); /* works out what `repeat` needs; may be null */
    bool (*repeat)(Context *context, const Routine *routine, const Call *call); /* false if it did nothing */
} Shortcut;

/* A row also serves the other spellings of its functions (Function.canonical). Neither that nor `serves`
 * takes in a function which another row of the same table lists. Several tables may have a row for one
 * function. */
typedef struct Handler {
    const FunctionId *functions; /* FOR(FN_glEnable, FN_glDisable) */
    void (*check)(Check *check); /* before the call, once for each target; changes nothing but caches */
    void (*apply)(
        Check *check); /* after it, unless the driver refused it; may not trust that `check` passed */
    int variant;       /* tells apart rows that share a check, where api/semantics.h cannot */
    void (*compile)(Check *check); /* like `check`, when the call goes into a display list under GL_COMPILE */
    bool (*serves)(FunctionId function); /* in place of `functions`: the row is for all that this accepts */
    bool partial; /* apply it even when the driver refuses, as a multi-bind still binds its valid entries */
    bool only_doubts; /* `check` has no rule, so the reference does not list the function as checked */
    bool dormant;    /* the host skips the function, which is too frequent to watch, until `wake` is called */
    bool stateless;  /* `check` depends only on the arguments, the target and the limits */
    RuleId only_for; /* the row is left out while this rule is off, so it must `ask` nothing */
    const Shortcut *shortcut;
} Handler;

#define FOR(...) ((const FunctionId[]){__VA_ARGS__, FUNCTION_COUNT})

/* Any member may be null. */
typedef struct Family {
    const Handler *const *tables; /* ends with null, and each table with an empty row */
    void (*create)(Context *context);
    void (*destroy)(Context *context);

    /* Sees each fact after the core has. `check->call` is the call that was asked about with ask_outcome, or
     * null; only when there is one may it report. */
    void (*fact)(Check *check, const Fact *fact);

    bool only_for_webgl; /* its tables are left out unless that is a target */
} Family;

/* False for a rule that is off by default and was not enabled. Its reports are ignored anyway. */
bool is_on(const Check *check, RuleId rule);

/* Records that the call breaks a rule under the target. Returns whether the finding is to be worded. */
bool violate(Check *check, RuleId rule);
__attribute__((format(printf, 2, 3))) bool word(Check *check, const char *format, ...);

/* Both at once. It is a macro so that a folded repeat does not even evaluate the arguments. The message holds
 * the values, and nothing that a trace lacks, such as an address. A program's text goes through api/text.h.
 */
#define report(check, rule, ...) ((void)(violate(check, rule) && word(check, __VA_ARGS__)))

/* These add to the finding that was last reported, and do nothing when it is not being worded. */
__attribute__((format(printf, 2, 3))) void note(Check *check, const char *format, ...);
__attribute__((format(printf, 2, 3))) void advise(Check *check, const char *format, ...);
void mention(Check *check, const void *object); /* anything that begins with an Object, or null */

/* Narrows the last reported rule's codes to those that this target allows for this call. */
void name_codes(Check *check, Codes codes);

/* Makes the four above do nothing until the next report, for a helper that has decided not to report. */
void forget_latest(Check *check);

/* Whether the call has broken an error rule under this target. A warning is about a legal call. */
bool has_error(const Check *check);

/* The call may fail for a reason that no rule states: have the driver asked, so that the state stays true. */
void doubt(Check *check);

/* Before a report of an error: it becomes a finding only if the driver refuses the call. */
static inline void await_driver(Check *check, Awaiting targets)
{
    check->awaits_driver = targets;
}

/* In an `apply`: the call broke a rule that an extension may lift, and the driver did not refuse it. What it
 * made is then unknown to the rules. */
static inline bool is_overruled(const Check *check)
{
    return check->context->core.deferred != NO_CODE;
}

/* Asks the host, live; offline, the answer has come already. Either way it has passed through Family.fact on
 * return, or there is none. What is asked must not depend on the target. Other threads run meanwhile: objects
 * and their images stay where they are, but a shared object's other arrays may move. */
void ask(Check *check, Question question);

/* The same in an `apply`, about what the call did. Offline, the answer comes after the call. */
void ask_outcome(Check *check, Question question);

/* From now on, the context's calls of these functions reach their dormant rows: between glBegin and glEnd if
 * they may stand there, and else outside. */
void wake(Check *check, bool (*serves)(FunctionId function));

/* Notes a use of a limit, for the list of requirements, and returns whether it is within the driver's. */
bool within_limit(Check *check, LimitId limit, int64_t value);

/* Whether an offset is a multiple of an alignment of the driver's. */
bool is_aligned(Check *check, LimitId alignment, int64_t offset);

/* Whether a draw or a dispatch follows one by the same function that broke no rule, with no state changed
 * since. A rule that reads only state may then be skipped. Arguments, the content of buffers and images,
 * matrices, plain uniforms, barriers and fences are no such state. */
static inline bool state_is_unchanged(const Check *check)
{
    const CleanDraw *clean = &check->context->core.clean_draw;
    return clean->changes == check->context->shared->changes && clean->function == check->call->function &&
           clean->in_list == check->in_list;
}

uint64_t current_frame(const Check *check);

/* Borrowed: the first of the contexts that live. Context.hh leads to the others. */
Context *all_contexts(const Check *check);

static inline bool has(const Check *check, const Feature *feature)
{
    return target_has(check->target, feature);
}

/* The same for any of the chosen targets. */
bool some_target_has(const Check *check, const Feature *feature);

static inline bool function_is(FunctionId function, Effect effect, ObjectKind kind)
{
    return semantics[function].effect == effect && semantics[function].object == kind;
}

static inline bool function_draws(FunctionId function)
{
    return semantics[function].effect == EFFECT_DRAW;
}

/* Arguments go by the names that core GL gives them, whatever the spelling: arg_int(check, ARG_width). */
static inline bool has_arg(const Check *check, ArgumentRole role)
{
    return check->positions[role];
}

/* Zero when the function has no such argument. */
static inline Value arg(const Check *check, ArgumentRole role)
{
    return has_arg(check, role) ? check->call->args[check->positions[role] - 1] : (Value){0};
}

static inline GLint arg_int(const Check *check, ArgumentRole role)
{
    return (GLint)arg(check, role).i;
}

/* Also for a GLenum or a GLbitfield. */
static inline GLuint arg_uint(const Check *check, ArgumentRole role)
{
    return (GLuint)arg(check, role).u;
}

static inline int64_t arg_or(const Check *check, ArgumentRole role, int64_t otherwise)
{
    return has_arg(check, role) ? arg(check, role).i : otherwise;
}

/* What the record holds of an argument's memory, or null. */
static inline const Data *arg_data(const Check *check, ArgumentRole role)
{
    return has_arg(check, role) ? call_data(check->call, check->positions[role] - 1) : NULL;
}

/* How many elements of an array argument the record holds, which may be none, and one of them. */
size_t arg_length(const Check *check, ArgumentRole role);
Value arg_element(const Check *check, ArgumentRole role, size_t element);

/* The same by position, for a rule that goes through all the arguments. */
size_t call_length(const Call *call, int position);
Value call_element(const Call *call, int position, size_t element);

/* The same for the names that glGen*, glCreate* or glDelete* has in an array. */
size_t name_count(const Check *check);
GLuint name_at(const Check *check, size_t index);

/* The name of the object that the call acts on, or 0 when it goes by a binding. See subject.h. */
static inline GLuint subject_name(const Check *check)
{
    return check->does->subject < 0 ? 0 : (GLuint)check->call->args[check->does->subject].u;
}

/* Whether the call makes the object that it names if there is none, as those of EXT_direct_state_access do.
 */
bool creates_subject(FunctionId function);
