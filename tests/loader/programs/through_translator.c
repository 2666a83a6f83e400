/* Loads an implementation of GL that rests on the driver, and calls an entry point of that one's own too. */
#include "tests/loader/scene.h"

int main(void)
{
    void *translator = open_library("libtranslator.so");
    ((void (*)(GLbitfield))find_symbol(translator, "glClear"))(1);
    ((void (*)(void))find_symbol(translator, "glTexImage2DRobustANGLE"))();
    return 0;
}
