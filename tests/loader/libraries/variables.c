/* A library that keeps its function pointers in exported variables with the functions' own names. */
#include <dlfcn.h>
#include <stddef.h>

void (*glClear)(unsigned mask);
void (*glActiveTexture)(unsigned texture);

static int is_odd(int number)
{
    return number % 2;
}

int (*glIsEnabled)(int) = is_odd;

static __attribute__((constructor)) void reset(void)
{
    glActiveTexture = NULL;
}

int use_variables(void *driver)
{
    glClear = dlsym(driver, "glClear");
    glClear(3);
    return glActiveTexture == NULL;
}
