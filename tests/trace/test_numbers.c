/* The trace's own number routines agree with libc's. */
#include <inttypes.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include <cmocka.h>

#include "tests/trace/events.h"
#include "trace/numbers.h"

enum { TRIES = 300000 };

static void integers_are_spelled_as_printf_does(void **state)
{
    (void)state;
    Generator generator = {1};
    for (int i = 0; i < TRIES; i++) {
        uint64_t value = random_value(&generator, TYPE_UINT64).u;
        char ours[NUMBER_ROOM];
        char expected[NUMBER_ROOM];
        *put_decimal(ours, value) = '\0';
        snprintf(expected, sizeof expected, "%" PRIu64, value);
        assert_string_equal(ours, expected);
    }
}

static void reals_read_back_through_strtod_and_the_scanner(void **state)
{
    (void)state;
    Generator generator = {2};
    for (int i = 0; i < 2 * TRIES; i++) {
        Type type = i % 2 ? TYPE_FLOAT : TYPE_DOUBLE;
        Value value = random_value(&generator, type);
        if (!isfinite(type == TYPE_FLOAT ? value.f : value.d))
            continue;
        char text[NUMBER_ROOM];
        char *end = type == TYPE_FLOAT ? put_float(text, value.f) : put_double(text, value.d);
        *end = '\0';
        Value scanned = {0};
        Value read = {.d = strtod(text, NULL)};
        assert_ptr_equal(scan_number(text, &scanned.d), end);
        assert_int_equal(scanned.u, read.u);
        if (type == TYPE_FLOAT) {
            read.u = 0;
            read.f = (float)scanned.d;
        }
        assert_int_equal(read.u, value.u);
    }
}

static void floats_are_as_short_as_people_write_them(void **state)
{
    (void)state;
    static const char *const texts[] = {
        "0",     "-0.0",       "1",        "0.1",  "-0.25",        "100.5",
        "0.001", "0.33333334", "16777216", "1e-7", "-4.371139e-8", "1234567.5"};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        char text[NUMBER_ROOM];
        *put_float(text, strtof(texts[i], NULL)) = '\0';
        assert_string_equal(text, texts[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integers_are_spelled_as_printf_does),
        cmocka_unit_test(reals_read_back_through_strtod_and_the_scanner),
        cmocka_unit_test(floats_are_as_short_as_people_write_them),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
