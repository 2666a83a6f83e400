/* The lines of a shader, and what the language calls them (GLSL 4.50 §3.2 and §3.3). */
#pragma once

#include "validators/shader/source.h"

typedef struct SourceLine {
    const char *text; /* borrowed, and without its ending */
    size_t length;
    uint32_t row;          /* in the joined text, from 1 */
    uint32_t string, line; /* following the strings and #line */
} SourceLine;

typedef struct LineReader {
    const Source *source;
    bool is_joined;     /* the strings count as one, as they do for most drivers */
    bool is_one_behind; /* `#line 5` makes the next line 6, as before GLSL 3.30 */
    size_t offset;
    size_t next_string, string_end;
    SourceLine next;
} LineReader;

/* `is_es` is the language of a source without #version. */
LineReader line_reader(const Source *source, bool is_es, bool is_joined);

/* False at the end. It evaluates no macro and no #if, so it takes each #line that has plain numbers. */
bool line_read(LineReader *reader, SourceLine *line);
