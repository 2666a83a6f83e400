/* Tells a signal that was sent to glvet alone from one that was sent to its process group, which the program
 * has had already. The kernel does not say, so an idle process in the group is asked whether it got one too.
 */
#pragma once

#include <stdbool.h>
#include <sys/types.h>

typedef struct Witness {
    pid_t process; /* or -1, when it could not be started and sees nothing */
    int socket;
} Witness;

/* Call it with signals blocked. `words` is the tail of glvet's own arguments. End it with witness_stop. */
Witness witness_start(char **words);
void witness_stop(const Witness *witness);

/* Call it once for each signal that glvet takes. */
bool witness_saw(const Witness *witness, int number);
