/* Like ANGLE: GL on top of a driver that it loads, with an entry point that is in no registry. */
#include <GL/gl.h>
#include <dlfcn.h>

static void clear_in_driver(GLbitfield mask)
{
    void (*clear)(GLbitfield) = dlsym(dlopen("libfake_driver_a.so", RTLD_NOW), "glClear");
    clear(mask);
}

void glClear(GLbitfield mask)
{
    clear_in_driver(mask);
    clear_in_driver(mask);
}

void glTexImage2DRobustANGLE(void)
{
    clear_in_driver(0);
}
