/* Tells a signal that was sent to glvet alone from one that was sent to its process group, which the program
 * has had already. The kernel does not say, so an idle process in the group is asked whether it got one too.
 */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

typedef struct SignalProbe {
    pid_t process; /* or -1, when it could not be started and sees nothing */
    int socket;
} SignalProbe;

/* Call it with signals blocked. `words` is the tail of glvet's own arguments. End it with signal_probe_stop.
 */
SignalProbe signal_probe_start(char **words);
void signal_probe_stop(const SignalProbe *probe);

/* Call it once for each signal that glvet takes. */
bool signal_probe_saw(const SignalProbe *probe, int number);
