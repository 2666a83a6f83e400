/* Calls a function that preloaded libraries wrap. */
#include <unistd.h>

#include "tests/loader/scene.h"

int main(void)
{
    require(getppid() > 0);
    return 0;
}
