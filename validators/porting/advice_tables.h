/* The tables that advice.py makes of advice.txt. A list of functions ends with FUNCTION_COUNT, and one of
 * enums with 0. */
#pragma once

#include "validators/target.h"

/* It fits a target that has the feature, if there is one, and all that the text names. */
typedef struct Advice {
    const char *text;
    const Feature *feature;
    const uint16_t *functions;
    const GLenum *enums;
} Advice;

typedef struct Topic {
    const uint16_t *functions;
    const GLenum *enums;
    const uint16_t *within; /* the functions in which the enums count, or null for all */
    const Advice *rows;     /* ends with an empty one */
} Topic;

extern const Topic topics[]; /* ends with an empty one */

/* Leads from a GL function through its other spellings, and back to it. */
extern const uint16_t next_spellings[FUNCTION_COUNT];
