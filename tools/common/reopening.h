/* For the commands that read a trace more than once. */
#pragma once

#include <string.h>
#include <unistd.h>

#include "tools/common/input.h"

/* Opens a path from input_make_rereadable at its start, without saying again what input_open has said. */
static inline void input_reopen(Input *input, const char *path)
{
    if (strcmp(path, "-") == 0)
        lseek(STDIN_FILENO, 0, SEEK_SET);
    input_open_quietly(input, path);
}
