/* Copies of index buffers, from which to tell the highest vertex that a draw uses. A buffer owns its copy. */
#pragma once

#include "api/draws.h"
#include "validators/buffer/state.h"

/* Starts a copy of the buffer's new storage, if the budget for copies allows. `content` may be null. */
void indices_start(Buffer *buffer, const Data *content);
void indices_write(Buffer *buffer, int64_t offset, const Data *content);
void indices_forget(Buffer *buffer);

/* The highest index of a draw if that is `limit` or more; else, and when the content is not known, -1. */
int64_t indices_highest_from(Buffer *buffer, const Draw *draw, int64_t restart, int64_t limit);
