/* What playing a function involves, worked out once from its description. A plan is a plain value. */
#pragma once

#include "api/semantics.h"
#include "tools/replay/driver.h"

/* What must be done to an argument before the driver may have it. */
typedef enum Role {
    ROLE_PLAIN,
    ROLE_NAME,    /* of an object */
    ROLE_SLOT,    /* of a program */
    ROLE_POINTER, /* to memory, or an offset */
    ROLE_EGL_IMAGE,
    ROLE_FOREIGN_HANDLE, /* of something outside GL, such as a file descriptor */
} Role;

typedef enum Trait {
    TRAIT_TRANSLATED = 1 << 0, /* some argument is not plain */
    TRAIT_IGNORED = 1 << 1,
    TRAIT_WINDOW_SYSTEM = 1 << 2,
    TRAIT_DRAWS = 1 << 3,
    TRAIT_CHANGES_ARRAYS = 1 << 4,
    TRAIT_CHOOSES_BUFFERS = 1 << 5, /* the draw or read buffer may be another afterwards */
    TRAIT_CREATES_OR_DELETES = 1 << 6,
    TRAIT_FINDS_SLOT = 1 << 7,
    TRAIT_DEFINES_IMAGE = 1 << 8,
    TRAIT_READS_BACK = 1 << 9,
    TRAIT_SPECIAL = 1 << 10,       /* special_calls.h knows it by name */
    TRAIT_BUFFER_TARGET = 1 << 11, /* its first argument is one */
} Trait;

typedef struct Plan {
    DriverFunction address; /* null until the plan is made, and when the driver lacks the function */
    Invoker invoke;
    bool made, direct;
    uint16_t traits;
    uint8_t roles[MAX_PARAMETERS]; /* Role */
} Plan;

Plan plan_make(FunctionId id);
