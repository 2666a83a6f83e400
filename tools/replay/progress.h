/* A line on the terminal that says how far a trace has been read. Start from {0}. */
#pragma once

#include "tools/common/input.h"

typedef struct Progress {
    bool looked, on_terminal, shown;
    int64_t tick;
} Progress;

/* Writes "frame 3, call 1,204, 40%" after `lead`, a few times a second at most, if stderr is a terminal. */
void progress_show(Progress *progress, const char *lead, const Input *input);

/* The same, for each call of a trace: it looks at the clock only now and then. */
static inline void progress_glance(Progress *progress, const char *lead, const Input *input)
{
    enum { CALLS_BETWEEN_GLANCES = 4096 };
    if (input->ends_frame || input->calls % CALLS_BETWEEN_GLANCES == 0)
        progress_show(progress, lead, input);
}

/* Before any other output. */
void progress_clear(Progress *progress);
