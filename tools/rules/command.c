/* glvet rules and glvet explain: the rule table, for people and for scripts. */
#include <string.h>

#include "findings/format.h"
#include "tools/common/options.h"
#include "tools/rules/reference.h"

enum { JSON, MARKDOWN, TARGETS };

static const Option rules_options[] = {
    [JSON] = {"json", NULL, "print JSON Lines, with every column of the table"},
    [MARKDOWN] = {"markdown", NULL, "print the reference page"},
    [TARGETS] = {"targets", NULL, "list the targets instead"},
    {0},
};

static void print_list(void)
{
    int width = 0;
    for (RuleId rule = 0; rule < RULE_COUNT; rule++)
        width = (int)strlen(rules[rule].id) > width ? (int)strlen(rules[rule].id) : width;
    for (const Rule *rule = rules; rule < rules + RULE_COUNT; rule++)
        printf("%-*s  %-7s  %s%s\n", width, rule->id, severity_names[rule->severity], rule->summary,
               rule->off_by_default ? " (off by default)" : "");
}

static void print_json(RuleId id)
{
    const Rule *rule = &rules[id];
    const char *const members[][2] = {
        {"rule", rule->id},
        {"severity", severity_names[rule->severity]},
        {"family", rule_family(id)},
        {"summary", rule->summary},
        {"citation", rule->citation},
        {"advice", rule->advice},
        {"silent", rule->silent ? rule->silent : ""},
    };
    Text line = {0};
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        text_printf(&line, "%s\"%s\":", i ? "," : "{", members[i][0]);
        text_add_json(&line, members[i][1], strlen(members[i][1]));
    }
    text_printf(&line, ",\"default\":%s,\"codes\":[", rule->off_by_default ? "false" : "true");
    codes_describe(&line, rule->codes, "\"", ",");
    printf("%s]}\n", line.bytes);
    text_free(&line);
}

static int run_rules(int argc, char **argv)
{
    const char *values[COUNT_OF(rules_options)];
    options_parse(&rules_command, argc, argv, values, 0, 0);
    if (values[MARKDOWN]) {
        reference_print(stdout);
    } else if (values[TARGETS]) {
        for (size_t i = 0; target_name(i); i++)
            puts(target_name(i));
    } else if (values[JSON]) {
        for (RuleId rule = 0; rule < RULE_COUNT; rule++)
            print_json(rule);
    } else {
        print_list();
    }
    return 0;
}

static int run_explain(int argc, char **argv)
{
    /* People paste the id with the brackets that a finding puts round it. */
    char *typed = options_parse(&explain_command, argc, argv, NULL, 1, 1).words[0];
    typed += strspn(typed, "[ ");
    typed[strcspn(typed, "] ")] = '\0';
    RuleId id = rule_find(typed);
    if (id == RULE_COUNT)
        die("unknown rule \"%s\"; the nearest is %s", typed, rule_nearest(typed));

    const Rule *rule = &rules[id];
    Text codes = {0};
    format_codes(&codes, rule->codes);
    printf("%s: %s", rule->id, severity_names[rule->severity]);
    if (codes.length)
        printf(" (%s)", codes.bytes);
    if (rule->off_by_default)
        printf(", off by default (--enable %s)", rule->id);
    printf("\n\n%s\n", rule->summary);
    if (rule->silent)
        printf("%s\n", rule->silent);
    printf("\nfix:   %s\nsee:   %s\ntopic: %s\n", rule->advice, rule->citation, rule_family(id));
    text_free(&codes);
    return 0;
}

const Command rules_command = {"rules", "[OPTIONS]", "List the rules.", NULL, rules_options, run_rules};
const Command explain_command = {
    "explain", "RULE", "Say what a rule means, where it comes from and how to fix it.",
    NULL,      NULL,   run_explain};
