/* What a rule is written with. A folder of rules gives a Family: tables that tie functions to their checks.
 */
#pragma once

#include "api/enums.h"
#include "validators/context.h"

typedef struct Draft Draft;

typedef struct Check {
    const Call *call;
    const Value *args;
    const Target *target; /* whose rules apply now; in an `apply`, the live context's */
    Context *context;
    int variant;  /* from the Handler */
    bool in_list; /* the call comes from a display list, and its memory was read when that was compiled */
    Draft *draft; /* the findings so far, which only core/ reads */
} Check;

/* A row also serves the other spellings of its function (Function.canonical), but for those that have a row
 * of their own in the same table. Several tables may have a row for one function. */
typedef struct Handler {
    FunctionId function;
    void (*check)(Check *check); /* before the call, once for each target; changes nothing but caches */
    void (*apply)(
        Check *check); /* after it, unless the driver refused it; may not trust that `check` passed */
    int variant;
    void (*compile)(Check *check); /* like `check`, when the call goes into a display list under GL_COMPILE */
    bool (*serves)(FunctionId function); /* in place of `function`: the row is for all that this accepts */
    bool partial; /* apply it even when the driver refuses, as a multi-bind still binds its valid entries */
    bool only_doubts; /* `check` has no rule, so the reference does not list the function as checked */
    bool dormant; /* the host skips the function, which is too frequent to watch, until `wake` is called */
} Handler;

/* A table of handlers ends with this row. */
#define END_OF_HANDLERS                                                                                      \
    {                                                                                                        \
        .function = FUNCTION_COUNT                                                                           \
    }

/* Any member may be null. */
typedef struct Family {
    const Handler *const *tables; /* ends with null */
    void (*create)(Context *context);
    void (*destroy)(Context *context);

    /* Sees each fact after the core has. `check->call` is the call that was asked about with ask_outcome, or
     * null; only when there is one may it report. */
    void (*fact)(Check *check, const Fact *fact);
} Family;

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

/* Whether the call has broken an error rule under this target. A warning is about a legal call. */
bool has_error(const Check *check);

/* The call may fail for a reason that no rule states: have the driver asked, so that the state stays true. */
void doubt(Check *check);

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

/* From now on, the context's calls of these functions reach their dormant rows between glBegin and glEnd. */
void wake(Check *check, bool (*serves)(FunctionId function));

/* Notes a use of a limit, for the list of requirements, and returns whether it is within the driver's. */
bool within_limit(Check *check, LimitId limit, int64_t value);

uint64_t current_frame(const Check *check);

static inline bool has(const Check *check, const Feature *feature)
{
    return target_has(check->target, feature);
}

static inline GLint arg_int(const Check *check, int index)
{
    return (GLint)check->args[index].i;
}

/* Also for a GLenum or a GLbitfield. */
static inline GLuint arg_uint(const Check *check, int index)
{
    return (GLuint)check->args[index].u;
}

/* How many elements of an array argument the record holds, which may be none, and one of them. */
size_t arg_length(const Check *check, int index);
Value arg_element(const Check *check, int index, size_t element);
