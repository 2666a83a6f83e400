/* A library that keeps its function pointers in exported variables with the functions' own names. */
#include <dlfcn.h>
#include <stddef.h>

void (*glClear)(unsigned mask);
void (*glActiveTexture)(unsigned texture);

int use_variables(void *driver)
{
    glClear = dlsym(driver, "glClear");
    glClear(3);
    return glActiveTexture == NULL;
}
