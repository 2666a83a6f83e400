/* Finds GL with eglGetProcAddress, and says which names that and glXGetProcAddress know. */
#include <stdio.h>

#include "tests/loader/window.h"

int main(void)
{
    const char *names[] = {"glClear",
                           "glNotInTheRegistry",
                           "glXNotInTheRegistry",
                           "eglNotInTheRegistry",
                           "eglCreateStreamKHR",
                           "eglCompositorSetSizeEXT",
                           "glXBindVideoDeviceNV",
                           "",
                           "main"};
    headless_start((HeadlessOptions){0});
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        printf("%s: %d %d\n", names[i], eglGetProcAddress(names[i]) != NULL,
               glXGetProcAddress((const GLubyte *)names[i]) != NULL);
    ((__typeof__(glCopyTexImage2D) *)eglGetProcAddress("glCopyTexImage2D"))(FAULTY_COPY);
    return 0;
}
