/* Produces chunks of bytes on a thread of its own, a little ahead of the one that uses them. */
#pragma once

#include <stddef.h>

enum { CHUNK_SIZE = 128 << 10 };

/* Gives up to CHUNK_SIZE bytes, or 0 at the end. It must not wait for long. */
typedef size_t Produce(void *user, char *bytes);

typedef struct Ahead Ahead;

/* Null when there is no thread to be had. */
Ahead *ahead_start(Produce *produce, void *user);
void ahead_stop(Ahead *ahead);

/* Copies out the next chunk. Once that is empty, the thread no longer touches `user`. */
size_t ahead_take(Ahead *ahead, char *bytes);
