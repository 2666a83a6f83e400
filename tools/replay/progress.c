#include "tools/replay/progress.h"

#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { LINES_PER_SECOND = 5 };

void progress_show(Progress *progress, const char *lead, const Input *input)
{
    if (!progress->looked)
        *progress = (Progress){.looked = true, .on_terminal = isatty(STDERR_FILENO)};
    if (!progress->on_terminal)
        return;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
    int64_t tick = now.tv_sec * LINES_PER_SECOND + now.tv_nsec / (1000 * 1000 * 1000 / LINES_PER_SECOND);
    if (tick == progress->tick)
        return;
    Text line = {0};
    text_printf(&line, "\033[K%sframe ", lead);
    text_add_count(&line, input->frame + input->ends_frame);
    text_add(&line, ", call ");
    text_add_count(&line, input->event.call.n);
    if (trace_progress(input->reader) >= 0)
        text_printf(&line, ", %d%%", (int)(100 * trace_progress(input->reader)));
    text_add(&line, "\r"); /* so that any message covers the line */
    fputs(text_string(&line), stderr);
    text_free(&line);
    progress->tick = tick;
    progress->shown = true;
}

void progress_clear(Progress *progress)
{
    if (progress->shown)
        fputs("\033[K", stderr);
    progress->shown = false;
}
