#include <stdlib.h>

#include "findings/settings.h"
#include "tests/findings/scratch.h"

static Settings settings;
static Text complaints;

/* The strings of each reading last as long as the process, so the leak checker must be able to reach them. */
__attribute__((used)) static Settings readings[32];
static size_t reading_count;

static const char *read_with(const char *variable, const char *value)
{
    clearenv();
    setenv(variable, value, 1);
    text_clear(&complaints);
    settings_from_environment(&settings, &complaints);
    assert_true(reading_count < COUNT_OF(readings));
    readings[reading_count++] = settings;
    return text_string(&complaints);
}

static void names_and_values_are_read_in_any_letter_case(void **state)
{
    (void)state;
    assert_string_equal(read_with("glvet_Driver_Errors", " OFF\r"), "");
    assert_false(settings.driver_errors);
    assert_string_equal(read_with("GLVET_REPEAT", "Yes"), "");
    assert_true(settings.repeat);
    assert_string_equal(read_with("GLVET_TARGET", "GLES2.0"), "");
    assert_string_equal(settings.targets.targets[0].name, "gles2.0");
}

static void a_bad_setting_gets_a_line_and_keeps_its_default(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"GLVET_TARGET", "gl4.6",
         "glvet: GLVET_TARGET: unknown target \"gl4.6\"; the nearest is gl4.6-core\n"},
        {"GLVET_DRIVER_ERRORS", "offf",
         "glvet: GLVET_DRIVER_ERRORS: \"offf\" is neither on nor off; the nearest is off\n"},
        {"GLVET_ERROR_EXITCODE", "256",
         "glvet: GLVET_ERROR_EXITCODE: \"256\" is not an exit status from 0 to 255\n"},
        {"GLVET_DISABLE", "no-contxt",
         "glvet: GLVET_DISABLE: unknown rule \"no-contxt\"; the nearest is no-context\n"},
        {"GLVET_TRAGET", "gl1.1", "glvet: unknown variable GLVET_TRAGET; the nearest is GLVET_TARGET\n"},
        {"GLVET_TRACE_FILE", "t", "glvet: unknown variable GLVET_TRACE_FILE; the nearest is GLVET_TRACE\n"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(read_with(cases[i][0], cases[i][1]), cases[i][2]);
        assert_true(settings.targets.count == 1 && settings.targets.targets[0].live);
        assert_true(settings.driver_errors && !settings.error_exitcode && !settings.trace);
    }
}

static void a_scripts_own_variables_are_left_alone(void **state)
{
    (void)state;
    static const char *const names[] = {"GLVET_HOME", "GLVET_PREFIX", "GLVET_BUILD", "GLVET_SRC",
                                        "GLVET_BIN",  "GLVET_LIB",    "GLVET_RUN"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        assert_string_equal(read_with(names[i], "x"), "");
}

static void exported_settings_replace_the_variables(void **state)
{
    (void)state;
    assert_int_equal(chdir("/usr"), 0);
    read_with("glvet_repeat", "1");
    settings_set(&settings, "trace", "t.jsonl", &complaints);
    settings_export(&settings);
    assert_string_equal(getenv("GLVET_TRACE"), "/usr/t.jsonl");
    assert_string_equal(getenv("GLVET_REPEAT"), "on");
    assert_null(getenv("glvet_repeat"));
    assert_null(getenv("GLVET_TARGET"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(names_and_values_are_read_in_any_letter_case),
        cmocka_unit_test(a_bad_setting_gets_a_line_and_keeps_its_default),
        cmocka_unit_test(a_scripts_own_variables_are_left_alone),
        cmocka_unit_test(exported_settings_replace_the_variables),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
