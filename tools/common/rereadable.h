/* For the commands that read a trace more than once. */
#pragma once

#include "tools/common/input.h"

/* The path to read it by. A pipe is first copied to a temporary file, which becomes standard input. Exits
 * with one line on failure. */
const char *make_rereadable(const char *path);

/* Opens such a path from its start, without saying again what input_open has said of it. */
void input_reopen(Input *input, const char *path);

/* Copies all that is left of one file to another. On failure errno has the cause. */
bool copy_file(int from, int to);
