/* One broken rule at one call. A finding borrows its text, and is valid while the host's callback runs. */
#pragma once

#include "api/call.h"
#include "validators/rules.h"

enum { MAX_MENTIONS = 4 };

typedef struct Mention {
    ObjectKind kind;
    GLuint name;
} Mention;

/* Every string is safe for a terminal, and none is null. */
typedef struct Finding {
    RuleId rule;
    Codes codes;
    const Call *call;
    uint64_t frame;
    uint32_t targets;    /* bits that index the validator's TargetList */
    const char *message; /* the same live and offline, without the function's name, codes or rule */
    const char *objects; /* texture 4 "bloom", framebuffer 2 */
    const char *notes;   /* further lines, each ending in a newline */
    const char *fix;     /* for this case, or else the rule's advice */
    Mention mentions[MAX_MENTIONS];
    size_t mention_count;
} Finding;
