/* Holds functions of one name from two drivers, one found by its version. */
#include <dlfcn.h>

#include "tests/loader/scene.h"

int main(void)
{
    void *a = open_library("libfake_driver_a.so"), *b = open_library("libfake_driver_b.so");
    void (*clear_a)(GLbitfield) = find_symbol(a, "glClear");
    void (*clear_b)(GLbitfield) = dlvsym(b, "glClear", "FAKE_1");
    require(clear_b && !dlvsym(b, "glClear", "FAKE_2"));
    clear_a(1);
    clear_b(2);
    clear_a(3);
    const GLdouble points[] = {0.25};
    ((__typeof__(glMap2d) *)find_symbol(b, "glMap2d"))(1, 2.5, -3.5, -4, 5, 6.5, 7.5, 8, -9, points);
    return 0;
}
