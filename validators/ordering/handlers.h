/* What the files of this folder share. Each `follow_` is for an `apply`. */
#pragma once

#include "validators/ordering/progress.h"
#include "validators/ordering/touches.h"

extern const Handler barrier_handlers[], buffer_contents_handlers[], fence_handlers[], result_handlers[],
    sharing_handlers[], stall_handlers[];

/* barriers.c */
void check_barrier(Check *check, const Touch *touch);
void follow_stores(Check *check, const Touch *touch);

/* Whether the context that issued the command has since had a barrier with one of the bits, or is gone. */
bool has_barrier_after(const Check *check, const Stamp *stamp, GLbitfield bits);

/* For a call by which the program learns that its context's commands up to a tick are done. */
void check_mapped_stores(Check *check, uint64_t tick);

/* sharing.c */
void check_sharing(Check *check, const Touch *touch);
void follow_change(Check *check, const Touch *touch, const Stamp *stamp);

/* buffer_contents.c */
void check_buffer_contents(Check *check, const Touch *touch);
void follow_buffer_contents(Check *check, const Touch *touch);

/* For a draw or a dispatch, whose shaders may write what visit_uses does not know of. */
void follow_unseen_stores(Check *check);

static inline bool has_gaps(const Buffer *buffer)
{
    const Spans *written = &buffer->history.written;
    return !written->count || written->items[0].size < buffer->size;
}

/* results.c: for a call that asks, without waiting, whether a fence or a query is done. */

/* How many times in a row it will then have been asked, with no other work in between. */
uint64_t poll_count(const Check *check, const Awaited *awaited);
void follow_poll(Check *check, Awaited *awaited);

/* `what` is "the fence" or "query 3". */
void check_webgl_poll(Check *check, const Awaited *awaited, const char *what);

/* stalls.c */
void follow_stalls(Check *check, const Touch *touch);
void follow_query_stall(Check *check, const Query *query);
