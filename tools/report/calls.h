/* Calls as the page shows them. The caller owns what is returned. */
#pragma once

#include <cJSON.h>

#include "api/call.h"

/* A copy for free(), with only as much data as call_json shows. It is good for nothing else. */
Call *call_keep(const Call *call);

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
