#include "findings/suppressions.h"
#include "tests/findings/scratch.h"

static const SiteFact site = {1, "/opt/My Game/librender.so.2.1", 0x10, "Pass::blur", "blur.cpp", 88};
static Text complaints;

static bool file_hides(const char *bytes, size_t size, const SiteFact *place)
{
    Scratch file = scratch_file(bytes, size);
    Suppressions suppressions = {0};
    text_clear(&complaints);
    suppressions_load(&suppressions, file.path, &complaints);
    bool hides = suppressions_match(&suppressions, RULE_NO_CONTEXT, FN_glClear, place);
    suppressions_free(&suppressions);
    close(file.descriptor);
    return hides;
}

static void assert_verdict(const char *content, bool hides)
{
    if (file_hides(content, strlen(content), &site) != hides || complaints.length)
        fail_msg("wrong for \"%s\": %s", content, text_string(&complaints));
}

static void a_line_hides_only_what_all_its_fields_match(void **state)
{
    (void)state;
    assert_verdict("no-context", true);
    assert_verdict("no-context function=glClear module=librender.so* caller=Pass::blur", true);
    assert_verdict("* module=\"/opt/My Game/*\"", true);
    assert_verdict("function=gl*r", true);
    assert_verdict("", false);
    assert_verdict("# no-context", false);
    assert_verdict("list-name", false);
    assert_verdict("no-context function=glClearColor", false);
    assert_verdict("no-context module=librender", false);
    assert_verdict("no-context function=glClear caller=main", false);
}

static void a_file_is_read_as_people_save_it(void **state)
{
    (void)state;
    assert_verdict("\uFEFFno-context\r\n", true);
    assert_verdict("# old Mac\rno-context\r", true);
    assert_verdict("\n\t NO-CONTEXT \t Function = GLCLEAR  # why\n\n", true);
    assert_verdict("[no-context]\u00A0module=\u201C*My Game*\u201D", true);
    assert_verdict("rule: no-context, function: glClear;", true);
    assert_verdict("# caf\xE9 in Latin-1\nno-context", true);
    static const char little[] = "\xFF\xFEn\0o\0-\0*\0\r\0\n\0";
    static const char big[] = "\xFE\xFF\0n\0o\0-\0*";
    assert_true(file_hides(little, sizeof little - 1, &site));
    assert_true(file_hides(big, sizeof big - 1, &site));
}

static void a_mistake_is_named_with_its_line_and_hides_nothing(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"# a\r\n\r\nno-contxt", ":3: unknown rule \"no-contxt\"; the nearest is no-context\n"},
        {"no-context function=glCler", ":1: unknown GL function \"glCler\"; the nearest is glClear\n"},
        {"no-context function=blur", "goes after caller="},
        {"no-context modul=game", ":1: unknown field \"modul\"; the nearest is module\n"},
        {"no-context glClear", ":1: expected function=, module= or caller= before \"glClear\"\n"},
        {"no-context module=\"game", ":1: a quote is not closed\n"},
        {"no-context module=", ":1: module= has no value\n"},
        {"no-context caller=a caller=b", ":1: the caller is given twice"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_false(file_hides(cases[i][0], strlen(cases[i][0]), &site));
        assert_holds(text_string(&complaints), cases[i][1]);
    }
    assert_false(file_hides("no-context\0", sizeof "no-context\0", &site));
    assert_holds(text_string(&complaints), "not text");
}

static void a_written_line_hides_its_finding_whatever_the_names(void **state)
{
    (void)state;
    static const char *const names[] = {"game",    "my game", "a#b",     "a\"b'c", "'a",
                                        "a=b,c;d", "a\nb",    "\u201Cé", ""};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        SiteFact place = {.module = names[i], .function = names[i], .file = ""};
        Text line = {0};
        suppression_format(&line, RULE_NO_CONTEXT, FN_glClear, &place);
        assert_true(file_hides(line.bytes, line.length, &place));
        text_free(&line);
    }
}

static void a_written_line_outlasts_a_new_version_of_the_library(void **state)
{
    (void)state;
    Text line = {0};
    suppression_format(&line, RULE_NO_CONTEXT, FN_glClear, &site);
    assert_string_equal(line.bytes, "no-context function=glClear module=librender.so* caller=Pass::blur");
    text_free(&line);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_line_hides_only_what_all_its_fields_match),
        cmocka_unit_test(a_file_is_read_as_people_save_it),
        cmocka_unit_test(a_mistake_is_named_with_its_line_and_hides_nothing),
        cmocka_unit_test(a_written_line_hides_its_finding_whatever_the_names),
        cmocka_unit_test(a_written_line_outlasts_a_new_version_of_the_library),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
