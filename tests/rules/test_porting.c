/* Holds the tables of validators/porting/ against the registry. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

#include "validators/porting/advice.h"
#include "validators/porting/advice_tables.h"
#include "validators/porting/least.h"
#include "validators/porting/offers.h"

static TargetList named;

static int name_targets(void **state)
{
    (void)state;
    return !target_list_parse(&named, "all", NULL);
}

static void every_core_function_that_a_target_lacks_has_advice(void **state)
{
    (void)state;
    int without = 0;
    for (const Target *target = named.targets; target < named.targets + named.count; target++) {
        for (FunctionId function = 0; function < FUNCTION_COUNT; function++) {
            const Availability *where = &functions[function].availability;
            if (!(where->gl || where->gles1 || where->gles2) || target_has_function(target, function) ||
                other_spelling(target, function) != FUNCTION_COUNT || function_advice(target, function))
                continue;
            print_error("%s on %s\n", functions[function].name, target->name);
            without++;
        }
    }
    assert_int_equal(without, 0);
}

static void the_spellings_of_a_function_lead_back_to_it(void **state)
{
    (void)state;
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++) {
        FunctionId other = function;
        for (int steps = 0; functions[function].api == API_GL && (other = next_spellings[other]) != function;)
            assert_true(++steps < 32);
    }
}

static void every_limit_of_a_target_has_a_least_value(void **state)
{
    (void)state;
    int without = 0;
    for (const Target *target = named.targets; target < named.targets + named.count; target++) {
        for (LimitId limit = 0; limit < LIMIT_COUNT; limit++) {
            if (target_has_enum(target, limit_names[limit]) && !least_limit(target, limit)) {
                print_error("%s on %s\n", enum_text(limit_names[limit]).text, target->name);
                without++;
            }
        }
    }
    assert_int_equal(without, 0);
}

static void the_common_extensions_come_first(void **state)
{
    (void)state;
    assert_true(offers[0].is_common);
    for (const Offer *offer = offers + 1; offer->extension; offer++)
        assert_true(offer[-1].is_common || !offer->is_common);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_core_function_that_a_target_lacks_has_advice),
                                       cmocka_unit_test(the_spellings_of_a_function_lead_back_to_it),
                                       cmocka_unit_test(every_limit_of_a_target_has_a_least_value),
                                       cmocka_unit_test(the_common_extensions_come_first)};
    return cmocka_run_group_tests(tests, name_targets, NULL);
}
