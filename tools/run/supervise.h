/* Starts the program, stands in for it towards whoever started glvet, and waits for its end. */
#pragma once

/* Returns the program's status as waitpid gives it, once it has ended and so has each process in the shared
 * counts. Exits with one line when it cannot be started. Signals are left blocked, so that a late one cannot
 * cut the rest of the run short. */
int supervise(const char *path, char **words, int counts);
