#include "tools/check/portability.h"

#include <stdlib.h>

#include "api/memory.h"
#include "api/semantics.h"
#include "tools/check/needs.h"

/* More queries than this in a row, with no glGetError, are not handled. */
enum { MOST_PENDING = 1024 };

/* For each rule, how many calls of each FunctionId broke it, or null for none. */
typedef struct Counts {
    uint64_t *calls[RULE_COUNT];
} Counts;

typedef struct TargetCounts {
    Counts blocking, handled;
    Needs *needs;
    uint64_t cured;
} TargetCounts;

/* A broken rule, under one target or as a mistake. */
typedef struct Error {
    RuleId rule;
    FunctionId function;
    TargetCounts *target; /* null for the mistake itself */
    bool is_mistake;      /* the target has it as the live context does, so it blocks nothing */
    bool has_cure;
    ExtensionSet cure;
    int64_t thread;
} Error;

struct Portability {
    const TargetList *targets;
    TargetCounts of_target[MAX_TARGETS];
    Counts mistakes;
    bool was_called[FUNCTION_COUNT];
    int64_t thread;
    Error pending[MOST_PENDING]; /* of queries, until their thread reads the error or does something else */
    size_t pending_count;
};

Portability *portability_create(const TargetList *targets)
{
    Portability *portability = allocate(1, sizeof *portability);
    portability->targets = targets;
    portability->thread = 1;
    for (size_t i = 0; i < targets->count; i++)
        portability->of_target[i].needs = needs_create(targets, i);
    return portability;
}

static void counts_free(Counts *counts)
{
    for (RuleId rule = 0; rule < RULE_COUNT; rule++)
        free(counts->calls[rule]);
}

void portability_destroy(Portability *portability)
{
    for (size_t i = 0; i < portability->targets->count; i++) {
        counts_free(&portability->of_target[i].blocking);
        counts_free(&portability->of_target[i].handled);
        needs_destroy(portability->of_target[i].needs);
    }
    counts_free(&portability->mistakes);
    free(portability);
}

static void counts_add(Counts *counts, const Error *error)
{
    if (!counts->calls[error->rule])
        counts->calls[error->rule] = allocate(FUNCTION_COUNT, sizeof(uint64_t));
    counts->calls[error->rule][error->function]++;
}

static void settle(Portability *portability, const Error *error, bool is_handled)
{
    TargetCounts *target = error->target;
    if (!target && !is_handled)
        counts_add(&portability->mistakes, error);
    else if (target && (is_handled || !error->is_mistake))
        counts_add(is_handled ? &target->handled : &target->blocking, error);
    if (target && error->has_cure && !is_handled) {
        needs_take(target->needs, &error->cure);
        target->cured++;
    }
}

/* A question to which an error is an answer too. Reading an image or a buffer is none. */
static bool is_query(FunctionId function)
{
    return semantics[function].effect == EFFECT_QUERY && !function_has(function, FLAG_READS_BACK);
}

/* A function that is missing raises no error to handle: the program cannot call it at all. */
static void add_error(Portability *portability, const Error *error)
{
    if (is_query(error->function) && error->rule != RULE_FUNCTION_MISSING &&
        portability->pending_count < MOST_PENDING)
        portability->pending[portability->pending_count++] = *error;
    else
        settle(portability, error, false);
}

void portability_count(Portability *portability, const Breach *breach)
{
    if (rules[breach->rule].severity != SEVERITY_ERROR)
        return;
    const Error mistake = {breach->rule, breach->call->function, .thread = portability->thread};
    if (breach->is_live_too)
        add_error(portability, &mistake);
    for (uint32_t rest = breach->rule == RULE_DRIVER_ERROR ? 0 : breach->targets; rest; rest &= rest - 1) {
        bool is_live = portability->targets->targets[__builtin_ctz(rest)].live;
        Error error = mistake;
        error.target = &portability->of_target[__builtin_ctz(rest)];
        error.is_mistake = breach->is_live_too && !is_live;
        error.has_cure = !breach->is_live_too && needs_find(error.target->needs, breach, &error.cure);
        add_error(portability, &error);
    }
}

void portability_fact(Portability *portability, const Fact *fact)
{
    if (fact->kind == FACT_THREAD)
        portability->thread = fact->thread.id;
}

void portability_call(Portability *portability, const Call *call)
{
    portability->was_called[call->function] = true;
    bool reads_error = call->function == FN_glGetError;
    if (!reads_error && is_query(call->function))
        return;
    size_t kept = 0;
    for (size_t i = 0; i < portability->pending_count; i++) {
        if (portability->pending[i].thread == portability->thread)
            settle(portability, &portability->pending[i], reads_error);
        else
            portability->pending[kept++] = portability->pending[i];
    }
    portability->pending_count = kept;
}

void portability_finish(Portability *portability)
{
    for (size_t i = 0; i < portability->pending_count; i++)
        settle(portability, &portability->pending[i], false);
    portability->pending_count = 0;
}

static Blocker sum_up(RuleId rule, const uint64_t *calls)
{
    Blocker blocker = {rule};
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++) {
        if (!calls[function])
            continue;
        blocker.calls += calls[function];
        size_t place =
            blocker.function_count < BLOCKER_FUNCTIONS ? blocker.function_count : BLOCKER_FUNCTIONS;
        for (; place > 0 && calls[blocker.functions[place - 1]] < calls[function]; place--)
            if (place < BLOCKER_FUNCTIONS)
                blocker.functions[place] = blocker.functions[place - 1];
        if (place < BLOCKER_FUNCTIONS)
            blocker.functions[place] = function;
        blocker.function_count++;
    }
    return blocker;
}

static int most_calls_first(const void *a, const void *b)
{
    const Blocker *first = a;
    const Blocker *second = b;
    if (first->calls != second->calls)
        return first->calls < second->calls ? 1 : -1;
    return (int)first->rule - (int)second->rule;
}

static void list_blockers(const Counts *counts, Blockers *blockers)
{
    blockers->count = 0;
    for (RuleId rule = 0; rule < RULE_COUNT; rule++)
        if (counts->calls[rule])
            blockers->items[blockers->count++] = sum_up(rule, counts->calls[rule]);
    qsort(blockers->items, blockers->count, sizeof(Blocker), most_calls_first);
}

void portability_mistakes(const Portability *portability, Blockers *mistakes)
{
    list_blockers(&portability->mistakes, mistakes);
}

bool portability_outlook(const Portability *portability, size_t target, Outlook *outlook)
{
    if (target >= portability->targets->count)
        return false;
    const TargetCounts *counts = &portability->of_target[target];
    *outlook = (Outlook){&portability->targets->targets[target], target, .needs = *needs_taken(counts->needs),
                         .cured = counts->cured};
    list_blockers(&counts->blocking, &outlook->blockers);
    list_blockers(&counts->handled, &outlook->handled);
    for (size_t i = 0; i < outlook->blockers.count; i++)
        outlook->errors += outlook->blockers.items[i].calls;
    return true;
}

bool portability_is_unchecked(const Portability *portability, const Validator *validator,
                              const Outlook *outlook, FunctionId function)
{
    const Availability *where = &functions[functions[function].canonical].availability;
    if (!portability->was_called[function] || functions[function].api != API_GL || where->gl ||
        where->gles1 || where->gles2 || validator_has_rules(validator, function))
        return false;
    Target extended = *outlook->target;
    extension_set_join(&extended.extensions, &outlook->needs);
    return extended.live || target_has_function(&extended, function);
}

void blocker_describe_functions(const Blocker *blocker, Text *text)
{
    for (size_t i = 0; i < blocker->function_count && i < BLOCKER_FUNCTIONS; i++)
        text_printf(text, "%s%s", i ? ", " : "", functions[blocker->functions[i]].name);
    if (blocker->function_count > BLOCKER_FUNCTIONS)
        text_printf(text, " and %zu more", blocker->function_count - BLOCKER_FUNCTIONS);
}
