/* Calls as the page shows them. The caller owns what is returned. */
#pragma once

#include <cJSON.h>

#include "api/call.h"

/* Data above this size is not kept with a call that may be shown later. */
enum { KEPT_DATA_SIZE = 256 };

/* {"n", "text"} */
cJSON *call_json(const Call *call);

/* [[name, value], ...] */
cJSON *call_values_json(const Call *call);

/* The calls just before the present one. Start from {0}. */
enum { RECENT_CALLS = 8 };

typedef struct RecentCalls {
    Call *calls[RECENT_CALLS];
    size_t next;
} RecentCalls;

void recent_calls_add(RecentCalls *recent, const Call *call);
void recent_calls_free(RecentCalls *recent);

/* An array, the oldest first. */
cJSON *recent_calls_json(const RecentCalls *recent);
