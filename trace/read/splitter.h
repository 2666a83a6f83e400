/* Finds where each JSON object of a trace ends, however it is spread over lines, and holds it to the format's
 * limits before a parser sees it. */
#pragma once

#include "trace/read/source.h"

typedef struct Splitter {
    Source *source;
    Window window;
    uint64_t line; /* at the window's start, from 1 */
} Splitter;

typedef enum Split { SPLIT_OBJECT, SPLIT_CUT, SPLIT_ERROR } Split;

/* Moves the window's start over white space. False at the end of the text. */
bool splitter_skip_space(Splitter *splitter);

/* Measures the object at the window's start. SPLIT_CUT means that the text ends within it. */
Split splitter_measure(Splitter *splitter, size_t *length, Text *problem);

/* Moves the window's start, counting the lines that it passes. */
void splitter_advance(Splitter *splitter, size_t length);

/* Quotes the start of some text from the window, for a message. */
void add_excerpt(Text *problem, const char *text);
