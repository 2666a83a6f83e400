/* The text of a trace, from a file that is plain or compressed, as its first bytes tell. */
#pragma once

#include "api/text.h"

typedef struct Source Source;

/* The unread text. A null byte follows it, and then SOURCE_SLACK more bytes that can be read. */
typedef struct Window {
    const char *start, *end;
} Window;

enum { SOURCE_SLACK = 64 };

/* Owns the descriptor. */
Source *source_open(int descriptor);
void source_close(Source *source);

/* Makes the window longer, which may move it. Start with an empty one. False when there is no more. */
bool source_extend(Source *source, Window *window);

/* Why the text ended early, or null. */
const char *source_problem(const Source *source);

/* Whether the file ended within a compressed frame. */
bool source_is_cut(const Source *source);

/* From 0 to 1; negative for a pipe. */
double source_progress(const Source *source);
