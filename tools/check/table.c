#include "tools/check/table.h"

#include <inttypes.h>
#include <string.h>

enum { VERDICT_WIDTH = 7, CALLS_WIDTH = 11, LINE_WIDTH = 110 };

typedef struct Table {
    const Portability *portability;
    const Validator *validator;
    int target_width, rule_width;
    Text *text;
} Table;

static void widen(int *width, const char *word)
{
    if ((int)strlen(word) > *width)
        *width = (int)strlen(word);
}

static void measure(Table *table)
{
    widen(&table->target_width, "target");
    widen(&table->rule_width, "rule");
    Outlook outlook;
    for (size_t i = 0; portability_outlook(table->portability, i, &outlook); i++) {
        widen(&table->target_width, outlook.target->name);
        for (size_t j = 0; j < outlook.blockers.count; j++)
            widen(&table->rule_width, rules[outlook.blockers.items[j].rule].id);
    }
}

static void add_blocker(Text *text, const Blocker *blocker, int rule_width)
{
    Text calls = {0};
    text_add_count(&calls, blocker->calls);
    text_printf(text, "%-*s %*s  ", rule_width, rules[blocker->rule].id, CALLS_WIDTH, calls.bytes);
    blocker_describe_functions(blocker, text);
    text_add(text, "\n");
    text_free(&calls);
}

/* Starts a line in the column of the rules. */
static void start_remark(const Table *table, const char *words)
{
    text_printf(table->text, "%*s%s", table->target_width + VERDICT_WIDTH + 4, "", words);
}

void table_describe_cure(const Outlook *outlook, Text *text)
{
    if (outlook->cured == outlook->errors) {
        text_add(text, "that clears every error");
        return;
    }
    text_add(text, "that clears ");
    text_add_count(text, outlook->cured);
    text_add(text, " of the ");
    text_add_count(text, outlook->errors);
    text_add(text, " errors");
}

static void add_needs(const Table *table, const Outlook *outlook)
{
    bool any = false;
    for (ExtensionId id = EXTENSION_NONE + 1; id < EXTENSION_COUNT; id++) {
        if (extension_set_has(&outlook->needs, id)) {
            start_remark(table, any ? "      " : "needs ");
            text_printf(table->text, "%s\n", extension_names[id]);
            any = true;
        }
    }
    if (any) {
        start_remark(table, "");
        table_describe_cure(outlook, table->text);
        text_add(table->text, "\n");
    }
}

static void add_limits(const Table *table, const Outlook *outlook)
{
    const Shortfall *shortfalls = validator_requirements(table->validator)->shortfalls[outlook->position];
    for (LimitId limit = 0; limit < LIMIT_COUNT; limit++) {
        if (shortfalls[limit].needed) {
            start_remark(table, "limit: ");
            shortfall_describe(&shortfalls[limit], limit, table->text);
            text_add(table->text, "\n");
        }
    }
}

static void add_handled(const Table *table, const Blockers *handled)
{
    for (const Blocker *query = handled->items; query < handled->items + handled->count; query++) {
        start_remark(table, "handled: the program reads the error of ");
        blocker_describe_functions(query, table->text);
        text_add(table->text, "\n");
    }
}

static void add_unchecked(const Table *table, const Outlook *outlook)
{
    Text *text = table->text;
    size_t line = SIZE_MAX; /* where the last one starts */
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++) {
        if (!portability_is_unchecked(table->portability, table->validator, outlook, function))
            continue;
        if (line != SIZE_MAX && text->length - line + strlen(functions[function].name) < LINE_WIDTH) {
            text_add(text, ", ");
        } else {
            text_add(text, line == SIZE_MAX ? "" : "\n");
            line = text->length;
            start_remark(table, "not checked: ");
        }
        text_add(text, functions[function].name);
    }
    text_add(text, line == SIZE_MAX ? "" : "\n");
}

static void add_target(const Table *table, const Outlook *outlook, bool is_whole)
{
    const char *name = outlook->target->name;
    const UncheckedBuilds *shaders =
        &validator_requirements(table->validator)->unchecked_under[outlook->position];
    if (!outlook->blockers.count)
        text_printf(table->text, "%-*s  %s\n", table->target_width, name,
                    shaders->count ? "unknown"
                    : is_whole     ? "legal"
                                   : "legal so far");
    for (size_t i = 0; i < outlook->blockers.count; i++) {
        text_printf(table->text, "%-*s  %-*s  ", table->target_width, i ? "" : name, VERDICT_WIDTH,
                    i ? "" : "blocked");
        add_blocker(table->text, &outlook->blockers.items[i], table->rule_width);
    }
    add_needs(table, outlook);
    add_limits(table, outlook);
    add_handled(table, &outlook->handled);
    add_unchecked(table, outlook);
    if (shaders->count) {
        start_remark(table, "not checked: the shaders of ");
        unchecked_builds_describe(shaders, table->text);
        text_add(table->text, "\n");
    }
}

static void add_mistakes(const Table *table)
{
    Blockers mistakes;
    portability_mistakes(table->portability, &mistakes);
    int width = 0;
    for (size_t i = 0; i < mistakes.count; i++)
        widen(&width, rules[mistakes.items[i].rule].id);
    if (mistakes.count)
        text_add(table->text, "\nMend these first. They are errors on the live context too, so the verdicts "
                              "leave them out:\n");
    for (size_t i = 0; i < mistakes.count; i++) {
        text_add(table->text, "  ");
        add_blocker(table->text, &mistakes.items[i], width);
    }
}

static void add_requirements(const Requirements *requirements, Text *text)
{
    const char *heading = "\nThe calls need a driver with at least:\n";
    for (LimitId id = 0; id < LIMIT_COUNT; id++) {
        if (requirements->limits[id] <= 0)
            continue;
        Text name = {0};
        describe_limit(&name, id);
        text_printf(text, "%s  %-38s %" PRId64 "\n", heading, name.bytes, requirements->limits[id]);
        text_free(&name);
        heading = "";
    }
}

void table_describe(const Portability *portability, const Validator *validator, const Text *ending,
                    Text *text)
{
    Table table = {portability, validator, .text = text};
    measure(&table);
    text_printf(text, "%-*s  %-*s  %-*s %*s  in\n", table.target_width, "target", VERDICT_WIDTH, "verdict",
                table.rule_width, "rule", CALLS_WIDTH, "calls");
    Outlook outlook;
    for (size_t i = 0; portability_outlook(portability, i, &outlook); i++)
        add_target(&table, &outlook, !ending->length);
    add_mistakes(&table);
    add_requirements(validator_requirements(validator), text);
    text_add(text, "\nThe verdicts are on the calls and shaders in this trace alone.\n");
    if (ending->length)
        text_printf(text, "It is not the whole run: %s.\n", ending->bytes);
}
