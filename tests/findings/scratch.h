/* Files for one test program, which have no name in any folder and go with the process. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cmocka.h>

typedef struct Scratch {
    int descriptor;
    char path[32];
} Scratch;

static inline Scratch scratch_file(const char *bytes, size_t size)
{
    Scratch file = {.descriptor = memfd_create("scratch", 0)};
    assert_int_equal(write(file.descriptor, bytes, size), size);
    snprintf(file.path, sizeof file.path, "/proc/self/fd/%d", file.descriptor);
    return file;
}

/* Valid until the next call. */
static inline const char *scratch_content(const Scratch *file)
{
    static char content[8192];
    ssize_t length = pread(file->descriptor, content, sizeof content - 1, 0);
    content[length > 0 ? length : 0] = '\0';
    return content;
}

static inline void assert_holds(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("\"%s\" is not in \"%s\"", part, text);
}
