/* Reads a file of rule cases (see README.md). What it returns lasts as long as the process. */
#pragma once

#include <stddef.h>

typedef struct Line {
    const char *text; /* trimmed */
    const char *file;
    int number;
} Line;

typedef struct Script {
    const char *title;
    Line *lines; /* with `use` replaced by what it names */
    size_t count, capacity;
} Script;

typedef struct Scripts {
    Script *items;
    size_t count, capacity;
} Scripts;

void scripts_read(Scripts *cases, const char *path);

/* What follows the word and a space at the start of the line, or null. */
const char *after_keyword(const char *line, const char *word);
