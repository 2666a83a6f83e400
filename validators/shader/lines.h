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
    bool is_joined;   /* the strings count as one, as they do for most drivers */
    uint32_t version; /* by the lines so far */
    size_t offset;
    size_t next_string, string_end;
    SourceLine next;
} LineReader;

/* `is_es` is the language of a source without #version. */
LineReader line_reader(const Source *source, bool is_es, bool is_joined);

/* False at the end. It evaluates no macro and no #if, so it takes each #line that has plain numbers. */
bool line_read(LineReader *reader, SourceLine *line);

/* As #version has it. */
uint32_t source_version(const Source *source, bool is_es);

static inline bool version_is_es(uint32_t version)
{
    return version == 100 || (version >= 300 && version < 330);
}
