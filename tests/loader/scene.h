/* What the loader's test programs share. Each checks for itself that it behaves as it does without the layer,
 * and ends with a message and a failure when it does not. */
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stdbool.h>
#include <stddef.h>

#include "tests/support/headless.h"

#define require(condition) require_at(condition, #condition, __FILE__, __LINE__)

_Noreturn void fail_at(const char *text, const char *file, int line);

static inline void require_at(bool holds, const char *text, const char *file, int line)
{
    if (!holds)
        fail_at(text, file, line);
}

/* dlopen with RTLD_LOCAL, and dlsym, which must succeed. */
void *open_library(const char *name);
void *find_symbol(void *library, const char *name);

bool is_in_layer(const void *address);

/* The arguments of a glCopyTexImage2D that every target refuses, for its level. */
#define FAULTY_COPY GL_TEXTURE_2D, -1, GL_RGB, 0, 0, 16, 16, 0
