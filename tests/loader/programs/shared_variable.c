/* Says whether two libraries that define one variable share it, as they do when the first is linked. */
#include <stdio.h>

#include "tests/loader/scene.h"

int main(void)
{
    void **first = find_symbol(open_library("libvariables.so"), "glClear");
    int (*use_second)(void *) = find_symbol(open_library("libvariables_again.so"), "use_variables");
    require(use_second(open_library("libfake_driver_a.so")));
    puts(*first ? "shared" : "private");
    return 0;
}
