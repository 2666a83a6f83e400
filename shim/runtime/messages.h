/* The layer's own lines on stderr, other than findings. Each gets "glvet: " and a newline, and is made safe
 * for a terminal. */
#pragma once

#include "api/text.h"

/* Without the lock. It allocates nothing, and its text must be safe already. */
__attribute__((format(printf, 1, 2))) void say_now(const char *format, ...);

/* Keeps the line for say_pending, which the thread calls once it has let go of the lock. */
__attribute__((format(printf, 1, 2))) void say_later(const char *format, ...);
void say_lines_later(const Text *lines);

extern __attribute__((visibility("hidden"))) _Thread_local Text unsaid;
void say_pending(void);
