/* What the files of this folder share, and the check of a sync object for other families. */
#pragma once

#include "validators/check.h"

extern const Handler query_object_handlers[], query_result_handlers[], conditional_render_handlers[],
    sync_handlers[];

/* Borrowed: the query that the call's `id` names. Reports it when there is none. */
const Query *check_query_exists(Check *check, Codes codes);

/* Reports a query that is between its begin and its end. */
void check_query_inactive(Check *check, const Query *query);

/* Reports a GLsync that is not that of a sync object. */
void check_sync_exists(Check *check, uint64_t handle);
