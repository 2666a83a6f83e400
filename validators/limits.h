/* The driver's limits that rules compare with. They are the live context's under every target. */
#pragma once

#include "api/types.h"

typedef enum LimitId {
#define LIMIT(constant, name) LIMIT_##constant,
#include "validators/limits.def"
#undef LIMIT
    LIMIT_COUNT
} LimitId;

/* The value of a limit that the context did not report: no comparison with it fails. */
enum { LIMIT_UNKNOWN = INT32_MAX };

/* What to ask glGetIntegerv. */
extern const GLenum limit_names[LIMIT_COUNT];

/* The index to ask glGetIntegeri_v instead, or -1. A context's fact lists those values in their order. */
int limit_index(LimitId limit);
