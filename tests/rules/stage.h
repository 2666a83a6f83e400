/* A validator with a make-believe context and driver, on which a case's calls and facts are played. */
#pragma once

#include "validators/offline.h"

typedef struct Stage {
    Offline *offline;
    uint64_t calls;
    bool fired[RULE_COUNT]; /* by the last line, */
    Text said;              /* in these words */
    bool has_answer;        /* the driver's to the next call */
    GLenum answer;
    bool checks_all;                    /* no call is routine or familiar */
    uint64_t shortcuts, familiar_calls; /* the calls that it took */
} Stage;

/* Each returns false, with the reason in `error`, for a mistake in the case. `context` may be "none". */
bool stage_open(Stage *stage, const char *targets, const char *context, const char *window,
                const RuleSet *enabled, Text *error);
bool stage_play(Stage *stage, const char *line, Text *error);
void stage_close(Stage *stage);
