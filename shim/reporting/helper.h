/* Starts `glvet SUBCOMMAND` from inside a game, as a process that the game cannot notice: it is not its
 * child, raises no SIGCHLD, has a session of its own and runs without the preload. */
#pragma once

#include <time.h>

/* `arguments` begins with the subcommand and ends with null. The helper gets `input` and `output` as its
 * standard input and output (-1 for /dev/null), shares stderr, and has no other file. The caller still
 * owns the two. Returns 0 once the command is running, or an errno value. */
int helper_start(const char *const *arguments, int input, int output);

/* The same with all of its first descriptors, stderr among them. */
enum { HELPER_DESCRIPTORS = 4 };
int helper_start_with(const char *const *arguments, const int descriptors[HELPER_DESCRIPTORS]);

/* A clock by which to give up on a helper. */
time_t helper_seconds(void);

/* Where the glvet command is, or should be, for messages. Static. */
const char *helper_path(void);
