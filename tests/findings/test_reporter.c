#include <errno.h>
#include <signal.h>

#include "findings/output.h"
#include "findings/reporter.h"
#include "tests/findings/scratch.h"

static Settings settings;
static Scratch messages;

/* The reporter keeps hold of the stderr with which it was made. */
static Reporter *start(void)
{
    Text complaints = {0};
    int own_stderr = dup(STDERR_FILENO);
    messages = scratch_file("", 0);
    dup2(messages.descriptor, STDERR_FILENO);
    Reporter *reporter = reporter_create(&settings, NULL, &complaints);
    dup2(own_stderr, STDERR_FILENO);
    assert_string_equal(text_string(&complaints), "");
    reporter_fact(reporter, &(Fact){FACT_SITE, .site = {1, "/bin/game", 0x20, "load", "src/lists.c", 88}});
    reporter_fact(reporter, &(Fact){FACT_SITE, .site = {2, "/bin/ga\033me", 0x1a2b}});
    return reporter;
}

static bool find(Reporter *reporter, RuleId rule, uint32_t site)
{
    static const Value args[] = {{.u = 0}, {.u = GL_COMPILE}};
    Call call = {.n = 186, .function = FN_glNewList, .site = site, .args = args};
    Finding finding = {rule,
                       INVALID_ENUM | INVALID_VALUE,
                       &call,
                       3,
                       1,
                       "list is 0",
                       "texture 4 \"a\"",
                       "one\ntwo\n",
                       "pass another"};
    bool is_admitted = reporter_admit(reporter, &call, rule);
    if (is_admitted)
        reporter_report(reporter, &finding);
    return is_admitted;
}

static int reset_settings(void **state)
{
    (void)state;
    settings_defaults(&settings);
    return 0;
}

static void a_finding_has_the_fixed_form_in_text_and_json(void **state)
{
    (void)state;
    Scratch file = scratch_file("old", 3);
    settings.findings = file.path;
    Reporter *reporter = start();
    find(reporter, RULE_LIST_NAME, 1);
    assert_string_equal(
        scratch_content(&messages),
        "glvet: error: glNewList: list is 0 (GL_INVALID_ENUM or GL_INVALID_VALUE) [list-name]\n"
        "    call 186, frame 3: glNewList(0, GL_COMPILE)\n"
        "    at load (lists.c:88), on texture 4 \"a\"\n"
        "    one\n"
        "    two\n"
        "    fix: pass another\n");
    assert_string_equal(
        scratch_content(&file),
        "{\"severity\":\"error\",\"rule\":\"list-name\",\"n\":186,\"frame\":3,\"fn\":\"glNewList\","
        "\"message\":\"list is 0\",\"call\":\"glNewList(0, GL_COMPILE)\",\"objects\":\"texture 4 \\\"a\\\"\","
        "\"fix\":\"pass "
        "another\",\"codes\":[\"GL_INVALID_ENUM\",\"GL_INVALID_VALUE\"],\"targets\":[\"auto\"],"
        "\"notes\":[\"one\",\"two\"],\"site\":{\"module\":\"/bin/game\",\"offset\":\"0x20\","
        "\"function\":\"load\",\"file\":\"src/lists.c\",\"line\":88}}\n");
    reporter_destroy(reporter);
}

static void repeats_fold_by_rule_and_site_and_are_counted(void **state)
{
    (void)state;
    Reporter *reporter = start();
    for (int i = 0; i < 1200; i++)
        assert_int_equal(find(reporter, RULE_LIST_NAME, 2), i == 0);
    assert_true(find(reporter, RULE_LIST_NAME, 1));
    assert_true(find(reporter, RULE_NO_CONTEXT, 2));
    reporter_summary(reporter, 1204551, &(Requirements){.limits[LIMIT_TEXTURE_SIZE] = 2048});
    assert_holds(scratch_content(&messages), "glvet: repeated findings:\n"
                                             "    1,200 times: list-name in glNewList at ga\\x1bme+0x1a2b\n"
                                             "glvet: the calls need GL_MAX_TEXTURE_SIZE 2048\n"
                                             "glvet: 2 errors (1,201 times), 1 warning in 1,204,551 calls\n");
    reporter_destroy(reporter);
}

static void findings_with_other_enums_fold_only_past_sixteen(void **state)
{
    (void)state;
    Reporter *reporter = start();
    for (int i = 0; i < 200; i++) {
        Call call = {.function = FN_glTexParameteri, .site = 1};
        call.args = (const Value[]){{.u = GL_TEXTURE_2D}, {.u = GL_TEXTURE_WRAP_S}, {.i = i / 2}};
        assert_int_equal(reporter_admit(reporter, &call, RULE_LIST_NAME), i % 2 == 0 && i / 2 < 16);
        call.site = 2;
        call.args = (const Value[]){{.u = GL_TEXTURE_2D}, {.u = GL_TEXTURE_BASE_LEVEL}, {.i = i}};
        assert_int_equal(reporter_admit(reporter, &call, RULE_LIST_NAME), i == 0);
    }
    reporter_summary(reporter, 400, NULL);
    assert_holds(scratch_content(&messages), "glvet: 17 errors (400 times)");
    reporter_destroy(reporter);
}

static void a_rule_with_many_places_is_summed_up(void **state)
{
    (void)state;
    Reporter *reporter = start();
    for (uint32_t i = 0; i < 600; i++)
        reporter_admit(reporter, &(Call){.function = FN_glEndList, .site = i % 300}, RULE_LIST_NAME);
    reporter_summary(reporter, 600, NULL);
    assert_holds(scratch_content(&messages), "    590 times: list-name at 295 other places\n"
                                             "glvet: 300 errors (600 times), 0 warnings in 600 calls\n");
    reporter_destroy(reporter);
}

static void writing_to_a_broken_pipe_raises_no_signal(void **state)
{
    (void)state;
    int ends[2];
    Output output = {0};
    assert_int_equal(pipe(ends), 0);
    assert_true(output_hold(&output, ends[1]));
    close(ends[0]);
    signal(SIGPIPE, SIG_DFL);
    assert_false(output_write(&output, &(Text){"x", 1}));
    assert_int_equal(errno, EPIPE);
}

static void a_descriptor_that_the_program_took_over_is_not_written_to(void **state)
{
    (void)state;
    Scratch ours = scratch_file("", 0);
    Scratch saved_game = scratch_file("", 0);
    Output output;
    assert_true(output_open_file(&output, ours.path));
    dup2(saved_game.descriptor, output.descriptor);
    assert_true(output_write(&output, &(Text){"x", 1}));
    assert_string_equal(scratch_content(&saved_game), "");
    assert_string_equal(scratch_content(&ours), "x");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(a_finding_has_the_fixed_form_in_text_and_json, reset_settings),
        cmocka_unit_test_setup(repeats_fold_by_rule_and_site_and_are_counted, reset_settings),
        cmocka_unit_test_setup(findings_with_other_enums_fold_only_past_sixteen, reset_settings),
        cmocka_unit_test_setup(a_rule_with_many_places_is_summed_up, reset_settings),
        cmocka_unit_test(writing_to_a_broken_pipe_raises_no_signal),
        cmocka_unit_test(a_descriptor_that_the_program_took_over_is_not_written_to),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
