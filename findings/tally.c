#include "findings/tally.h"

#include <inttypes.h>
#include <string.h>

static void take_shortfalls(Tally *tally, const Shortfall *of_target)
{
    for (LimitId limit = 0; limit < LIMIT_COUNT; limit++) {
        Shortfall *worst = &tally->shortfalls[limit];
        const Shortfall *other = &of_target[limit];
        if (other->needed && (!worst->needed || other->least < worst->least ||
                              strncmp(other->target, worst->target, sizeof worst->target) == 0))
            *worst = *other;
    }
}

void tally_progress(Tally *tally, uint64_t calls, const Requirements *requirements)
{
    if (calls > tally->calls)
        tally->calls = calls;
    if (!requirements)
        return;
    memcpy(tally->limits, requirements->limits, sizeof tally->limits);
    for (size_t i = 0; i < MAX_TARGETS; i++)
        if (*requirements->shortfalls[i]->target)
            take_shortfalls(tally, requirements->shortfalls[i]);
}

void tally_add(Tally *tally, const Tally *other)
{
    for (Severity severity = 0; severity < SEVERITY_COUNT; severity++) {
        tally->distinct[severity] += other->distinct[severity];
        tally->times[severity] += other->times[severity];
    }
    for (RuleId rule = 0; rule < RULE_COUNT; rule++) {
        tally->rule_distinct[rule] += other->rule_distinct[rule];
        tally->rule_times[rule] += other->rule_times[rule];
    }
    tally->suppressed += other->suppressed;
    size_t first = least(tally->row_count, TALLY_ROWS);
    size_t count = least(other->row_count, TALLY_ROWS - first);
    memcpy(tally->rows + first, other->rows, count * sizeof *other->rows);
    tally->row_count = first + count;
    tally->unchecked.count += other->unchecked.count;
    if (!*tally->unchecked.why)
        memcpy(tally->unchecked.why, other->unchecked.why, sizeof other->unchecked.why);
}

static void add_counted(Text *text, uint64_t count, const char *noun)
{
    text_add_count(text, count);
    text_printf(text, " %s%s", noun, count == 1 ? "" : "s");
}

static void add_rule(const Tally *tally, RuleId rule, Text *text)
{
    uint64_t other_places = tally->rule_distinct[rule];
    uint64_t other_times = tally->rule_times[rule];
    for (size_t i = 0; i < tally->row_count && i < TALLY_ROWS; i++) {
        const TallyRow *row = &tally->rows[i];
        if (row->rule != rule || row->times < 2 || row->function >= FUNCTION_COUNT)
            continue;
        other_places--;
        other_times -= row->times;
        text_add(text, "    ");
        add_counted(text, row->times, "time");
        text_printf(text, ": %s in %s%s", rules[rule].id, functions[row->function].name,
                    *row->place ? " at " : "");
        text_add_printable(text, row->place, strnlen(row->place, sizeof row->place));
        text_add(text, "\n");
    }
    if (other_times > other_places) {
        text_add(text, "    ");
        add_counted(text, other_times, "time");
        text_printf(text, ": %s at ", rules[rule].id);
        add_counted(text, other_places, other_places < tally->rule_distinct[rule] ? "other place" : "place");
        text_add(text, "\n");
    }
}

static void add_repeats(const Tally *tally, Text *text)
{
    const char *heading = "glvet: repeated findings:\n";
    for (RuleId rule = 0; rule < RULE_COUNT; rule++) {
        if (tally->rule_times[rule] > tally->rule_distinct[rule]) {
            text_add(text, heading);
            heading = "";
            add_rule(tally, rule, text);
        }
    }
}

static void add_limits(const Tally *tally, Text *text)
{
    size_t start = text->length;
    for (LimitId limit = 0; limit < LIMIT_COUNT; limit++) {
        if (tally->limits[limit] <= 1)
            continue;
        text_add(text, text->length == start ? "glvet: the calls need " : ", ");
        describe_limit(text, limit);
        text_printf(text, " %" PRId64, tally->limits[limit]);
    }
    text_add(text, text->length == start ? "" : "\n");
}

static void add_shortfalls(const Tally *tally, Text *text)
{
    const char *heading = "glvet: beyond a target's least limits:\n";
    for (LimitId limit = 0; limit < LIMIT_COUNT; limit++) {
        if (!tally->shortfalls[limit].needed)
            continue;
        text_printf(text, "%s    ", heading);
        shortfall_describe(&tally->shortfalls[limit], limit, text);
        text_add(text, "\n");
        heading = "";
    }
}

static void add_severity(const Tally *tally, Severity severity, const char *noun, Text *text)
{
    add_counted(text, tally->distinct[severity], noun);
    if (tally->times[severity] > tally->distinct[severity]) {
        text_add(text, " (");
        add_counted(text, tally->times[severity], "time");
        text_add(text, ")");
    }
}

void tally_describe_stop(const Tally *tally, Text *text)
{
    text_add(text, *tally->stopped ? "the rest was not checked: " : "");
    text_add_printable(text, tally->stopped, strnlen(tally->stopped, sizeof tally->stopped));
}

void tally_summarise(const Tally *tally, bool is_whole, Ending ending, Text *text)
{
    add_repeats(tally, text);
    add_limits(tally, text);
    add_shortfalls(tally, text);
    tally_conclude(tally, is_whole, ending, text);
}

void tally_conclude(const Tally *tally, bool is_whole, Ending ending, Text *text)
{
    is_whole &= !*tally->stopped;
    if (tally->unchecked.count) {
        text_add(text, "glvet: shaders were not checked in ");
        unchecked_builds_describe(&tally->unchecked, text);
        text_add(text, *tally->unchecked.why ? "\n" : "the process that checks them did not finish\n");
    }
    if (ending.text && !ending.is_crash)
        text_printf(text, "glvet: %s\n", ending.text);
    text_add(text, "glvet: ");
    add_severity(tally, SEVERITY_ERROR, "error", text);
    text_add(text, ", ");
    add_severity(tally, SEVERITY_WARNING, "warning", text);
    if (tally->distinct[SEVERITY_PERF]) {
        text_add(text, ", ");
        add_severity(tally, SEVERITY_PERF, "perf hint", text);
    }
    if (is_whole || tally->calls) {
        text_add(text, is_whole ? " in " : " in at least ");
        add_counted(text, tally->calls, "call");
    }
    if (tally->suppressed) {
        text_add(text, "; ");
        text_add_count(text, tally->suppressed);
        text_add(text, " suppressed");
    }
    text_add(text, *tally->stopped ? "; " : "");
    tally_describe_stop(tally, text);
    if (ending.text && ending.is_crash)
        text_printf(text, "; %s", ending.text);
    text_add(text, "\n");
}
