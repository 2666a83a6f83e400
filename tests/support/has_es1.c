/* Succeeds if the driver has OpenGL ES 1. */
#include "tests/support/headless.h"

int main(void)
{
    return !headless_has_es1();
}
