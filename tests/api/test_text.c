/* Names and text: what people type, and what reaches their terminals. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

#include <cmocka.h>

#include "api/names.h"
#include "api/text.h"
#include "api/types.h"

static void text_from_a_program_stays_text(void **state)
{
    (void)state;
    static const struct {
        const char *raw, *printable, *json;
    } cases[] = {
        {"plain é", "plain é", "\"plain é\""},
        {"a\nb\t\"\\", "a\\nb\\t\"\\", "\"a\\nb\\t\\\"\\\\\""},
        {"\033[2J", "\\x1b[2J", "\"\\u001b[2J\""},
        {"\xC2\x9B", "\\x9b", "\"\\u009b\""},
        {"\xFF", "\\xff", "\"\\ufffd\""},
        {"\xC0\x80", "\\xc0\\x80", "\"\\ufffd\\ufffd\""},
        {"\xED\xA0", "\\xed\\xa0", "\"\\ufffd\\ufffd\""},
    };
    Text text = {0};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        text_clear(&text);
        text_add_printable(&text, cases[i].raw, strlen(cases[i].raw));
        assert_string_equal(text_string(&text), cases[i].printable);
        text_clear(&text);
        text_add_json(&text, cases[i].raw, strlen(cases[i].raw));
        assert_string_equal(text_string(&text), cases[i].json);
    }
    text_free(&text);
}

static void numbers_are_short_and_exact(void **state)
{
    (void)state;
    Text text = {0};
    text_add_count(&text, 1204051);
    text_add(&text, " ");
    text_add_real(&text, 0.1F, true);
    text_add(&text, " ");
    text_add_real(&text, 16777215.0F, true);
    text_add(&text, " ");
    text_add_real(&text, 0.1 + 0.2, false);
    assert_string_equal(text_string(&text), "1,204,051 0.1 16777215 0.30000000000000004");
    text_free(&text);
}

static void long_text_is_whole(void **state)
{
    (void)state;
    Text text = {0};
    text_printf(&text, "%1000d|", 7);
    assert_int_equal(text.length, 1001);
    assert_string_equal(text.bytes + 998, " 7|");
    text_free(&text);
}

static void the_nearest_name_prefers_omissions(void **state)
{
    (void)state;
    Nearest nearest = {.typed = "GL4.6"};
    nearest_offer(&nearest, "gl1.1");
    nearest_offer(&nearest, "gl4.6-core");
    assert_string_equal(nearest.name, "gl4.6-core");
    assert_true(name_equals("WebGL1", "webgl1"));
    assert_false(name_equals("webgl", "webgl1"));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_from_a_program_stays_text),
        cmocka_unit_test(numbers_are_short_and_exact),
        cmocka_unit_test(long_text_is_whole),
        cmocka_unit_test(the_nearest_name_prefers_omissions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
