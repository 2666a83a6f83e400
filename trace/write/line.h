/* Spells values and data into one line of a trace. A payload that the line cites is written ahead of it. */
#pragma once

#include <string.h>

#include "api/memory.h"
#include "api/text.h"
#include "trace/numbers.h"
#include "trace/write/payloads.h"

/* What a value is, beyond its bits. */
typedef struct Spelling {
    uint8_t type; /* a Type */
    uint8_t api;
    uint16_t group;
} Spelling;

/* Enums and bitfields, as they were last spelled. */
typedef struct Spelled {
    uint64_t key;
    uint8_t length;
    char text[119];
} Spelled;

typedef struct Line {
    Text text;
    KnownPayloads payloads;
    uint64_t weight; /* what all the line's data would weigh as payloads */
    size_t inlined;  /* of the line's allowance for data in place */
    bool cites_payload;
    Text scratch;
    Spelled spelled[1024];
} Line;

/* Room for `size` more bytes, and then where they ended. */
static inline char *line_reserve(Line *line, size_t size)
{
    Text *text = &line->text;
    if (text->capacity - text->length <= size)
        text->bytes = grow_array(text->bytes, &text->capacity, text->length + size + 1, 1);
    return text->bytes + text->length;
}

static inline void line_commit(Line *line, const char *end)
{
    line->text.length = end - line->text.bytes;
}

static inline void line_add(Line *line, const char *text)
{
    size_t length = strlen(text);
    line_commit(line, mempcpy(line_reserve(line, length), text, length));
}

void line_add_value(Line *line, Spelling spelling, Value value);

/* A pointer: its data, or else its address. Set the line's `weight` first. */
void line_add_pointer(Line *line, Spelling spelling, int indirection, const Data *data, uint64_t address);

/* What one pointer's data adds to that weight. */
uint64_t data_weight(const Data *data, int indirection);

/* Passes the line on, with a newline, and starts the next. */
void line_finish(Line *line);
void line_free(Line *line);
