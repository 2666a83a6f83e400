/* The text of calls that were written lately, by their keys. A game makes most of its calls again in the next
 * frame, and in the same order, so the text that followed last time is tried before any hashing. The memo
 * owns the text. */
#pragma once

#include "trace/writer.h"

typedef struct Memo Memo;

Memo *memo_create(void);
void memo_destroy(Memo *memo);

typedef struct Remembered {
    const char *text; /* null when the memo has none */
    size_t length;
} Remembered;

/* Valid until the next memo_add. */
Remembered memo_find(Memo *memo, const CallKey *key);

/* Long keys and texts are not kept. */
void memo_add(Memo *memo, const CallKey *key, const char *text, size_t length);
