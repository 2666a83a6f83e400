/* Asks whether GL is in the process, before and after it is. */
#include <dlfcn.h>

#include "tests/loader/scene.h"

#pragma weak glFlush

int main(void)
{
    void *process = dlopen(NULL, RTLD_LAZY);
    void (*volatile weak_reference)(void) = glFlush;
    require(!weak_reference);
    require(!dlsym(RTLD_DEFAULT, "glClear") && dlerror());
    require(!dlsym(RTLD_NEXT, "glXGetProcAddress") && dlerror());
    require(!dlsym(process, "eglGetDisplay") && dlerror());

    open_library("libfake_driver_a.so");
    require(!dlsym(RTLD_DEFAULT, "glClear"));
    require(dlopen("libfake_driver_a.so", RTLD_LAZY | RTLD_GLOBAL));
    ((void (*)(GLbitfield))find_symbol(RTLD_DEFAULT, "glClear"))(1);
    ((void (*)(GLbitfield))find_symbol(RTLD_NEXT, "glClear"))(2);
    require(!dlerror());
    return 0;
}
