/* Which calls and facts of a trace some of its frames need. */
#pragma once

#include "tools/common/options.h"
#include "tools/repro/tracking/store.h"

/* Where the frames lie in a trace. */
typedef struct Excerpt {
    const char *name, *path; /* of the trace: as the user gave it, and from input_make_rereadable */
    Range frames;            /* the last may have no end, when the program died in it */
    uint64_t ended_frames;   /* how many of them have one */
    uint64_t first_event, end_event;
    uint64_t calls; /* of the trace, up to the end of the frames */
} Excerpt;

/* Reads as far as the frames go, and cuts the range down to those that the trace has. Exits with one line
 * when it has none of them. Free the result's `words`. */
EventSet select_events(Excerpt *excerpt, History history);
