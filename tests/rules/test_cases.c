/* Runs the rule cases, and checks that they fire every rule. */
#include <fnmatch.h>
#include <glob.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#include "api/enums.h"
#include "api/memory.h"
#include "tests/rules/script.h"
#include "tests/rules/stage.h"

static const char all_targets[] =
    "gl1.1 gl2.1 gl3.3-core gl4.6-core gl4.6-compat gles1.1 gles2.0 gles3.0 gles3.2 webgl1 webgl2";

static bool ever_fired[RULE_COUNT];

/* One case under one target. */
typedef struct Run {
    const char *target;
    Stage stage;
    const Line *played; /* the last call or fact */
    bool expected[RULE_COUNT];
    RuleSet enabled;
    bool arrow_applies;
    int failures;
} Run;

__attribute__((format(printf, 3, 4))) static void complain(Run *run, const Line *line, const char *format,
                                                           ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&text, format, arguments);
    va_end(arguments);
    print_error("%s:%d: under %s: %s\n", line->file, line->number, run->target, text_string(&text));
    text_free(&text);
    run->failures++;
}

/* Cases about other things do not bother to fill their images and buffers. */
static bool is_beside_the_point(const Run *run, RuleId rule)
{
    return !run->enabled.has[rule] && strcmp(rule_family(rule), "Undefined contents") == 0;
}

static void compare_with_expected(Run *run)
{
    for (RuleId rule = 0; run->played && rule < RULE_COUNT; rule++) {
        if (run->stage.fired[rule] && !run->expected[rule] && is_beside_the_point(run, rule))
            continue;
        ever_fired[rule] |= run->stage.fired[rule] && run->expected[rule];
        if (run->stage.fired[rule] != run->expected[rule])
            complain(run, run->played, "%s %s\n%s", run->expected[rule] ? "missing" : "unexpected",
                     rules[rule].id, text_string(&run->stage.said));
    }
    memset(run->expected, 0, sizeof run->expected);
    run->played = NULL;
}

static void read_arrow(Run *run, const Line *line)
{
    char *copy = copy_string(line->text);
    char *rest = copy;
    run->arrow_applies = strncmp(rest, "->", 2) == 0;
    for (char *word = strsep(&rest, " "); word && strcmp(word, "->") != 0; word = strsep(&rest, " "))
        run->arrow_applies |= fnmatch(word, run->target, 0) == 0;
    while (rest) {
        const char *id = strsep(&rest, " ");
        if (rule_find(id) < RULE_COUNT)
            run->expected[rule_find(id)] |= run->arrow_applies;
        else if (*id)
            complain(run, line, "there is no rule %s", id);
    }
    free(copy);
}

static void run_line(Run *run, const Line *line)
{
    const char *says = after_keyword(line->text, "says");
    const char *driver = after_keyword(line->text, "driver");
    const char *arrow = strstr(line->text, "->");
    if (says) {
        if (run->arrow_applies && !strstr(text_string(&run->stage.said), says))
            complain(run, line, "\"%s\" is not in\n%s", says, text_string(&run->stage.said));
    } else if (driver) {
        const Enum *code = enum_find(driver, strlen(driver));
        if (!code)
            complain(run, line, "there is no error %s", driver);
        run->stage.has_answer = true;
        run->stage.answer = code ? code->value : GL_NO_ERROR;
    } else if (arrow && arrow < line->text + strcspn(line->text, "({")) {
        read_arrow(run, line);
    } else {
        compare_with_expected(run);
        run->played = line;
        run->arrow_applies = true;
        Text error = {0};
        if (!stage_play(&run->stage, line->text, &error))
            complain(run, line, "%s", text_string(&error));
        text_free(&error);
    }
}

static bool is_setting(const Line *line)
{
    return after_keyword(line->text, "targets") || after_keyword(line->text, "context") ||
           after_keyword(line->text, "window") || after_keyword(line->text, "enable");
}

static const char *setting(const Script *script, const char *keyword, const char *otherwise)
{
    for (size_t i = 0; i < script->count; i++)
        if (after_keyword(script->lines[i].text, keyword))
            return after_keyword(script->lines[i].text, keyword);
    return otherwise;
}

static int run_under(const Script *script, const char *target)
{
    Run run = {target};
    Text error = {0};
    for (RuleId rule = 0; rule < RULE_COUNT; rule++)
        run.enabled.has[rule] = fnmatch(setting(script, "enable", ""), rules[rule].id, FNM_EXTMATCH) == 0;
    if (!stage_open(&run.stage, target, setting(script, "context", NULL), setting(script, "window", ""),
                    &run.enabled, &error))
        complain(&run, &script->lines[0], "%s", text_string(&error));
    for (size_t i = 0; !error.length && i < script->count; i++)
        if (!is_setting(&script->lines[i]))
            run_line(&run, &script->lines[i]);
    compare_with_expected(&run);
    stage_close(&run.stage);
    text_free(&error);
    return run.failures;
}

static void run_case(void **state)
{
    const Script *script = *state;
    assert_true(script->count > 0);
    const char *targets = setting(script, "targets", "auto");
    char *copy = copy_string(strcmp(targets, "all") == 0 ? all_targets : targets);
    int failures = 0;
    for (char *rest = copy; rest;)
        failures += run_under(script, strsep(&rest, " "));
    free(copy);
    assert_int_equal(failures, 0);
}

static void every_rule_has_a_case(void **state)
{
    (void)state;
    int untested = 0;
    for (RuleId rule = 0; rule < RULE_COUNT; rule++) {
        /* These need glslang, and have their cases in tests/shaders/. */
        bool is_judged = strcmp(rule_family(rule), rule_family(RULE_SHADER_LANGUAGE)) == 0;
        if (!ever_fired[rule] && !is_judged) {
            print_error("no case fires %s\n", rules[rule].id);
            untested++;
        }
    }
    assert_int_equal(untested, 0);
}

int main(int argc, char **argv)
{
    static Scripts cases;
    static glob_t files;
    if (glob(CASES_FOLDER "/*/*.cases", 0, NULL, &files) != 0)
        return EXIT_FAILURE;
    for (size_t i = 0; i < files.gl_pathc; i++)
        if (argc < 2 || strstr(files.gl_pathv[i] + strlen(CASES_FOLDER), argv[1]))
            scripts_read(&cases, files.gl_pathv[i]);

    struct CMUnitTest *tests = allocate(cases.count + 1, sizeof *tests);
    for (size_t i = 0; i < cases.count; i++)
        tests[i] = (struct CMUnitTest){cases.items[i].title, run_case, .initial_state = &cases.items[i]};
    tests[cases.count] = (struct CMUnitTest)cmocka_unit_test(every_rule_has_a_case);
    int failed = _cmocka_run_group_tests("rule cases", tests, cases.count + (argc < 2), NULL, NULL);
    free(tests);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
