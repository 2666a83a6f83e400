/* Unloads its renderer, with the driver that came with it, and loads another. */
#include <dlfcn.h>

#include "tests/loader/scene.h"

int main(void)
{
    const char *names[] = {"librenderer_a.so", "librenderer_b.so", "librenderer_a.so"};
    for (int i = 0; i < 3; i++) {
        void *renderer = open_library(names[i]);
        ((void (*)(void))find_symbol(renderer, "render"))();
        require(dlclose(renderer) == 0);
        require(!dlopen(i == 1 ? "libfake_driver_b.so" : "libfake_driver_a.so", RTLD_LAZY | RTLD_NOLOAD));
    }
    return 0;
}
