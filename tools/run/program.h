/* The file of the program that is to be run. */
#pragma once

/* The shell's statuses for a program that cannot be run. */
enum { EXIT_CANNOT_EXECUTE = 126, EXIT_NOT_FOUND = 127 };

/* Searches PATH as a shell does. Exits with one line when there is no such program. The caller frees. */
char *program_find(const char *name);

/* Prints why exec failed with this errno value, and exits. */
__attribute__((noreturn)) void program_failed(const char *path, int cause);

/* Why the layer cannot be loaded into it, or null when nothing is known against that. Static. */
const char *program_obstacle(const char *path);
