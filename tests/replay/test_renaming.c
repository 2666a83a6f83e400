/* The table of names, against a model of two drivers that hand out names in their own ways. */
#include <setjmp.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>

#include <cmocka.h>

#include "tools/replay/translate/renaming.h"

enum { NAMES = 40, STEPS = 20000 };

static GLuint random_name(unsigned *seed)
{
    return 1 + rand_r(seed) % (NAMES - 1);
}

static bool is_taken(const GLuint *objects, GLuint actual)
{
    for (GLuint recorded = 1; recorded < NAMES; recorded++)
        if (objects[recorded] == actual)
            return true;
    return false;
}

static void each_live_object_keeps_a_name_of_its_own(void **state)
{
    (void)state;
    unsigned seed = 1;
    Renaming renaming = {0};
    GLuint objects[NAMES] = {0}; /* the driver's name for each recorded one that is in use */
    for (int step = 0; step < STEPS; step++) {
        GLuint recorded = random_name(&seed), offered = random_name(&seed);
        if (objects[recorded]) {
            assert_int_equal(renaming_use(&renaming, recorded), objects[recorded]);
            renaming_release(&renaming, recorded);
            objects[recorded] = 0;
        } else if (step % 3 == 0) {
            GLuint never_generated = renaming_use(&renaming, recorded);
            assert_false(is_taken(objects, never_generated));
            objects[recorded] = never_generated;
        } else if (!is_taken(objects, offered)) {
            renaming_assign(&renaming, recorded, offered);
            objects[recorded] = offered;
        }
        assert_int_equal(renaming_use(&renaming, 0), 0);
    }
    renaming_clear(&renaming);
}

static void deleted_names_leave_nothing_behind(void **state)
{
    (void)state;
    Renaming renaming = {0};
    for (GLuint name = 1; name < STEPS; name++) {
        renaming_assign(&renaming, name, name + 7);
        if (name > 3)
            renaming_release(&renaming, name - 3);
    }
    for (GLuint name = STEPS - 3; name < STEPS; name++)
        renaming_release(&renaming, name);
    assert_true(number_map_is_empty(&renaming.actual));
    assert_true(number_map_is_empty(&renaming.recorded));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_live_object_keeps_a_name_of_its_own),
        cmocka_unit_test(deleted_names_leave_nothing_behind),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
