/* Uses a library whose variables are named like GL functions. Built with it linked, and not. */
#include "tests/loader/scene.h"

int main(void)
{
    void *library = open_library("libvariables.so");
    int (*use_variables)(void *) = find_symbol(library, "use_variables");
    require(use_variables(open_library("libfake_driver_a.so")));
    void (**variable)(GLbitfield) = find_symbol(library, "glClear");
    (*variable)(4);
    return 0;
}
