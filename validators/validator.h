/* The validator: calls and facts in, findings out. It makes no GL call and does no I/O, so the same code runs
 * live and on a trace. It has no lock: its host lets one thread in at a time, and may let others in while its
 * `ask` or `report` waits. */
#pragma once

#include "api/facts.h"
#include "validators/finding.h"
#include "validators/porting/least.h"
#include "validators/target.h"

typedef struct Validator Validator;
typedef struct Context Context;
typedef struct Handles Handles;
typedef struct Build Build;

typedef enum QuestionKind {
    QUESTION_FRAMEBUFFER, /* the framebuffer object `name`, bound to `target`; 0 when it may not be bound */
    QUESTION_SURFACES,    /* whether the current surfaces still have their sizes */
    QUESTION_SHADER,
    QUESTION_PROGRAM,
    /* Whether there is evidence that fewer than `size` bytes lie at `address`. The `target` is
     * GL_PIXEL_PACK_BUFFER when the call writes them. */
    QUESTION_MEMORY,
    QUESTION_INTEROP, /* whether the process has an API that writes into GL's objects */
    /* Whether the client array `target`, of index `name`, cannot be read at one end of those bytes. */
    QUESTION_ARRAY,
} QuestionKind;

typedef struct Question {
    QuestionKind kind;
    GLenum target;
    GLuint name;
    unsigned stages;  /* of a program: a bit for each Stage that it is known to have */
    bool if_finished; /* of a shader or a program: there is no answer while the driver is still building it */
    uint64_t address, size;
} Question;

typedef enum Interest {
    INTEREST_BEFORE = 1,
    INTEREST_AFTER = 2,
    INTEREST_ROUTINE = 4,
    INTEREST_FAMILIAR = 8, /* for the validator itself */
} Interest;

/* One of the program's threads. The first three members are for the host to read, without its lock, and
 * change only in calls made for this thread. */
typedef struct ValidatorThread {
    const uint8_t *interest; /* for each FunctionId, its Interest bits: with none, the call can be skipped */
    /* No query is legal, not even glGetError. From validator_before on, it tells how the call will leave
     * things. */
    bool inside_begin_end;
    Context *context; /* or null */

    Validator *validator;
    Handles *handles;     /* the validator's */
    int64_t id;           /* as a ThreadFact has it */
    uint64_t switched_at; /* the latest call that took the thread from a context, or 0 */
    Call *subject;        /* the call whose outcome was last asked for */
    Text driver_message;  /* about the call `driver_message_at` */
    uint64_t driver_message_at;
    bool faulted;        /* the call under way has an error finding, */
    bool predicted;      /* the live context's rules expect it to fail, */
    bool without_effect; /* or it changes nothing, whatever the driver says: it only goes into a list, say */
    bool is_explained;   /* it is GLX's, and had its warning before it was made */
    bool is_applied;     /* already, so that only an error of the driver's needs validator_after */
    uint64_t familiar_if_accepted; /* its key, or 0 */
} ValidatorThread;

/* A rule that a call breaks, whether or not that is worded. It is valid while the host's `tally` runs. */
typedef struct Breach {
    const Call *call;
    RuleId rule;
    uint32_t targets;
    bool is_live_too; /* an error that the live context has as well, though perhaps under another rule */
    const struct Draft *draft;
} Breach;

/* Checks the call again, without findings, under `trial` in place of the target at that position in the list.
 * True when the rule then holds, and no error has come that was not there. Rules remember verdicts by a
 * target's address, so `trial` must stay as it is for as long as the validator lives. */
bool breach_is_cured_by(const Breach *breach, size_t position, const Target *trial);

typedef struct ValidatorHost {
    void *user;

    /* Once for each rule that a call breaks. False for a repeat or a suppressed one, which is not formatted.
     */
    bool (*admit)(void *user, const Call *call, RuleId rule);
    void (*report)(void *user, const Finding *finding);

    /* May be null. Also once for each broken rule, admitted or not. */
    void (*tally)(void *user, const Breach *breach);

    /* May be null. Hears of each call of a display list that has taken effect. Lists then keep the calls that
     * no rule needs too, vertices aside. */
    void (*ran_from_list)(void *user, const Call *call, const Call *caller);

    /* Null offline. The host records its answer, if it has one, and passes it to validator_fact. */
    void (*ask)(void *user, ValidatorThread *thread, const Question *question);

    /* Checks shader source, now or later: see shader/build.h. With null it is not checked. */
    void (*check_build)(ValidatorThread *thread, const Build *build);

    /* Whether a driver error that no rule predicted is a finding. */
    bool driver_errors;

    RuleSet enabled; /* the rules that apply though they are off by default */
} ValidatorHost;

/* Copies both arguments. Destroy the threads first. */
Validator *validator_create(const TargetList *targets, const ValidatorHost *host);
void validator_destroy(Validator *validator);

ValidatorThread *validator_thread_create(Validator *validator);
void validator_thread_destroy(ValidatorThread *thread);

void validator_fact(ValidatorThread *thread, const Fact *fact);

/* Checks a call that is about to be made. Returns whether it may well fail on the live context, in which case
 * the host should ask the driver, whatever its settings. Call it when a function has any Interest. */
bool validator_before(ValidatorThread *thread, const Call *call);

/* For a function with INTEREST_ROUTINE, a host may try this first. True means that the call breaks no rule
 * and has been applied, and can now be treated as one with no Interest. False means that nothing was done. */
bool validator_routine(ValidatorThread *thread, const Call *call);

/* Brings the shadow state up to date, unless the call has an `error`. Call it after validator_before when the
 * function had INTEREST_AFTER or the driver raised an error. thread->predicted gives `error_predicted`. */
void validator_after(ValidatorThread *thread, const Call *call);

/* For a driver error at a call that had no Interest. */
void validator_driver_error(ValidatorThread *thread, const Call *call);

/* How many frames have ended. */
uint64_t validator_frame(const Validator *validator);

/* The first context of those that live; Context.hh leads to the others. */
const Context *validator_contexts(const Validator *validator);

/* Compiles and links whose source was not checked. It is laid out alike in 32-bit and 64-bit processes. */
typedef struct UncheckedBuilds {
    uint64_t count;
    char why[200]; /* the first was not */
} UncheckedBuilds;

/* "2 compiles and links: REASON" */
void unchecked_builds_describe(const UncheckedBuilds *unchecked, Text *text);

/* What the calls so far need of a driver. */
typedef struct Requirements {
    int64_t limits[LIMIT_COUNT];                    /* the largest value used, or 0 */
    Shortfall shortfalls[MAX_TARGETS][LIMIT_COUNT]; /* by a target's position in the list */
    UncheckedBuilds unchecked_under[MAX_TARGETS];   /* likewise; what these need is not known */
    UncheckedBuilds unchecked;                      /* under any target */
} Requirements;

const Requirements *validator_requirements(const Validator *validator);

/* Whether a function has rules of its own, rather than relying on the driver's errors. */
bool validator_has_rules(const Validator *validator, FunctionId function);
