/* One of several libraries that wrap a function and find the next with RTLD_NEXT. Built for each LINK_NAME.
 */
#include <dlfcn.h>
#include <stdio.h>
#include <unistd.h>

pid_t getppid(void)
{
    pid_t (*next)(void) = dlsym(RTLD_NEXT, "getppid");

    puts(LINK_NAME);
    return next();
}
