/* What has been done to each object, by name or through a binding, in a bounded amount of memory. */
#pragma once

#include <cJSON.h>

#include "validators/validator.h"

typedef struct History History;

History *history_create(void);
void history_destroy(History *history);

/* After the validator has seen the call. `context` may be null. */
void history_call(History *history, Context *context, const Call *call);

/* An array for the objects that a finding mentions, and the one that its call works on. Each has "title",
 * "steps" and "omitted", and a shader "source". The caller owns it. */
cJSON *history_of_finding(History *history, Context *context, const Finding *finding);
