/* A game's renderer, linked against a driver that the game itself does not see. */
#include <dlfcn.h>

#include "tests/loader/scene.h"

void render(void)
{
    glClear(1);
    void (*clear)(GLbitfield) = dlsym(RTLD_DEFAULT, "glClear");
    require(clear);
    clear(2);
}
