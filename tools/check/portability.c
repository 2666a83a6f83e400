#include "tools/check/portability.h"

#include <stdlib.h>
#include <string.h>

#include "api/enums.h"
#include "api/memory.h"

struct Portability {
    const TargetList *targets;
    uint64_t *calls[MAX_TARGETS][RULE_COUNT]; /* for each FunctionId, or null for none */
};

Portability *portability_create(const TargetList *targets)
{
    Portability *portability = allocate(1, sizeof *portability);
    portability->targets = targets;
    return portability;
}

void portability_destroy(Portability *portability)
{
    for (size_t target = 0; target < MAX_TARGETS; target++)
        for (RuleId rule = 0; rule < RULE_COUNT; rule++)
            free(portability->calls[target][rule]);
    free(portability);
}

void portability_count(Portability *portability, const Call *call, RuleId rule, uint32_t targets)
{
    if (rules[rule].severity != SEVERITY_ERROR || rule == RULE_DRIVER_ERROR)
        return;
    for (; targets; targets &= targets - 1) {
        uint64_t **calls = &portability->calls[__builtin_ctz(targets)][rule];
        if (!*calls)
            *calls = allocate(FUNCTION_COUNT, sizeof(uint64_t));
        (*calls)[call->function]++;
    }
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

size_t portability_blockers(const Portability *portability, size_t target, Blocker blockers[RULE_COUNT])
{
    size_t count = 0;
    for (RuleId rule = 0; rule < RULE_COUNT; rule++)
        if (portability->calls[target][rule])
            blockers[count++] = sum_up(rule, portability->calls[target][rule]);
    qsort(blockers, count, sizeof(Blocker), most_calls_first);
    return count;
}

void blocker_describe_functions(const Blocker *blocker, Text *text)
{
    for (size_t i = 0; i < blocker->function_count && i < BLOCKER_FUNCTIONS; i++)
        text_printf(text, "%s%s", i ? ", " : "", functions[blocker->functions[i]].name);
    if (blocker->function_count > BLOCKER_FUNCTIONS)
        text_printf(text, " and %zu more", blocker->function_count - BLOCKER_FUNCTIONS);
}

typedef struct Widths {
    int target, rule;
} Widths;

enum { VERDICT_WIDTH = 7, CALLS_WIDTH = 11 };

static Widths measure(const Portability *portability)
{
    Widths widths = {(int)strlen("target"), (int)strlen("rule")};
    for (size_t i = 0; i < portability->targets->count; i++) {
        int length = (int)strlen(portability->targets->targets[i].name);
        widths.target = length > widths.target ? length : widths.target;
        for (RuleId rule = 0; rule < RULE_COUNT; rule++) {
            length = portability->calls[i][rule] ? (int)strlen(rules[rule].id) : 0;
            widths.rule = length > widths.rule ? length : widths.rule;
        }
    }
    return widths;
}

static void describe_extensions(const ExtensionSet *needed, int indent, Text *text)
{
    bool any = false;
    for (ExtensionId id = EXTENSION_NONE + 1; id < EXTENSION_COUNT; id++) {
        if (extension_set_has(needed, id)) {
            text_printf(text, "%*s%s%s\n", indent, "", any ? "      " : "needs ", extension_names[id]);
            any = true;
        }
    }
}

static void describe_target(const Portability *portability, size_t target, Widths widths, bool is_whole,
                            Text *text)
{
    Blocker blockers[RULE_COUNT];
    size_t count = portability_blockers(portability, target, blockers);
    const char *name = portability->targets->targets[target].name;
    if (!count)
        text_printf(text, "%-*s  legal%s\n", widths.target, name, is_whole ? "" : " so far");
    for (size_t i = 0; i < count; i++) {
        Text calls = {0};
        text_add_count(&calls, blockers[i].calls);
        text_printf(text, "%-*s  %-*s  %-*s %*s  ", widths.target, i ? "" : name, VERDICT_WIDTH,
                    i ? "" : "blocked", widths.rule, rules[blockers[i].rule].id, CALLS_WIDTH, calls.bytes);
        blocker_describe_functions(&blockers[i], text);
        text_add(text, "\n");
        text_free(&calls);
    }
}

void portability_describe(const Portability *portability, const Requirements *requirements,
                          const Text *ending, Text *text)
{
    Widths widths = measure(portability);
    text_printf(text, "%-*s  %-*s  %-*s %*s  in\n", widths.target, "target", VERDICT_WIDTH, "verdict",
                widths.rule, "rule", CALLS_WIDTH, "calls");
    for (size_t i = 0; i < portability->targets->count; i++) {
        describe_target(portability, i, widths, !ending->length, text);
        describe_extensions(&requirements->extensions[i], widths.target + VERDICT_WIDTH + 4, text);
    }
    const char *heading = "\nThe calls need a driver with at least:\n";
    for (LimitId id = 0; id < LIMIT_COUNT; id++) {
        if (requirements->limits[id] > 0) {
            text_printf(text, "%s  %-38s %lld\n", heading, enum_text(limit_names[id]).text,
                        (long long)requirements->limits[id]);
            heading = "";
        }
    }
    text_add(text, "\nThe verdicts are on the calls in this trace alone. Shader source is not checked.\n");
    if (ending->length)
        text_printf(text, "It is not the whole run: %s.\n", ending->bytes);
}
