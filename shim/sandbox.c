/* Does, as the layer is loaded, what may no longer be possible at the first GL call: by then a program may
 * have changed its user, its root folder or its namespaces, or have installed a seccomp filter. */
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "findings/launch.h"
#include "findings/ledger.h"

/* It leaves getenv alone, since a shell has its own, which does not work this early. */
__attribute__((constructor)) static void prepare_for_sandbox(void)
{
    static const char name[] = "GLVET_LEDGER=";
    int saved_errno = errno;
    has_confined_itself();
    for (char **entry = environ; entry && *entry; entry++)
        if (strncmp(*entry, name, strlen(name)) == 0)
            ledger_reach(*entry + strlen(name));
    errno = saved_errno;
}
