#include "tools/rules/reference.h"

#include <string.h>

#include "findings/format.h"
#include "validators/validator.h"

enum { PAGE_WIDTH = 116 };

static const char introduction[] =
    "# Rules\n\n"
    "<!-- Made from the rule table by `./dev docs`. -->\n\n"
    "An **error** is a call for which the target's specification demands a GL error, or a shader or link\n"
    "that a named target must refuse. A **warning** is a legal call whose result is undefined, differs\n"
    "between drivers, or cannot be what was meant. **perf** is right, but needlessly slow. `glvet rules`\n"
    "lists the rules, and `glvet explain RULE` prints one. `--enable RULE` turns on one that is\n"
    "[off by default](findings.md#rules-that-are-off-by-default).\n\n"
    "[The calls of GL and ES proper](#calls-with-rules-of-their-own) have rules of their own. For most\n"
    "functions that only an extension has, glvet relies on the driver's errors.\n";

static const char coverage[] =
    "\n## Calls with rules of their own\n\n"
    "Every GL call is checked for `no-context` and `inside-begin-end`, and under a named target for\n"
    "`function-missing` and `enum-missing`. **Beyond that, a call that is not listed below relies on the\n"
    "driver's errors** (`driver-error`): its mistakes are found only when the live driver refuses it, and\n"
    "not at all with `--driver-errors off`. Those are the calls that cannot fail, the imaging subset, and\n"
    "functions that only an extension has.\n\n"
    "The calls below are checked for the errors that the specifications list, with\n"
    "[a few exceptions](accuracy.md#errors-that-are-left-to-the-driver). Extension spellings that the\n"
    "registry calls aliases are checked too, and are not listed.\n\n";

/* Text in a table's cell. */
static void print_cell(FILE *stream, const char *text)
{
    for (; *text; text++) {
        if (strchr("|*<", *text))
            fputc('\\', stream);
        fputc(*text, stream);
    }
}

static void print_row(FILE *stream, const Rule *rule)
{
    Text codes = {0};
    format_codes(&codes, rule->codes);
    fprintf(stream, "| `%s` | %s%s%s%s | ", rule->id, severity_names[rule->severity],
            codes.length ? ": " : "", text_string(&codes), rule->off_by_default ? ", off by default" : "");
    print_cell(stream, rule->summary);
    if (rule->silent) {
        fputc(' ', stream);
        print_cell(stream, rule->silent);
    }
    fputs(" | ", stream);
    print_cell(stream, rule->advice);
    fputs(" | ", stream);
    print_cell(stream, rule->citation);
    fputs(" |\n", stream);
    text_free(&codes);
}

static void print_checked_functions(FILE *stream)
{
    TargetList none = {0};
    Validator *validator = validator_create(&none, &(ValidatorHost){0});
    size_t column = 0;
    for (FunctionId id = 0; id < FUNCTION_COUNT; id++) {
        if (functions[id].canonical != id || !validator_has_rules(validator, id))
            continue;
        bool wraps = column + strlen(functions[id].name) > PAGE_WIDTH;
        if (column)
            fputs(wraps ? ",\n" : ", ", stream);
        column = (wraps ? 0 : column) + strlen(functions[id].name) + strlen(", ");
        fputs(functions[id].name, stream);
    }
    fputs(".\n", stream);
    validator_destroy(validator);
}

void reference_print(FILE *stream)
{
    fputs(introduction, stream);
    for (RuleId rule = 0; rule < RULE_COUNT; rule++) {
        if (rule == 0 || rule_family(rule) != rule_family(rule - 1))
            fprintf(stream,
                    "\n## %s\n\n| rule | severity | mistake | fix | specification |\n|---|---|---|---|---|\n",
                    rule_family(rule));
        print_row(stream, &rules[rule]);
    }
    fputs(coverage, stream);
    print_checked_functions(stream);
}
