/* Allocation for glvet's own bookkeeping, which does not return when memory runs out. A size that a program
 * or a trace chooses belongs with malloc, and a way to go on without it. The caller frees. */
#pragma once

#include <stddef.h>

/* Ends the process with a message, unless the handler is set and jumps away, as the layer's does. */
_Noreturn void out_of_memory(void);
extern void (*out_of_memory_handler)(void);

/* Zeroed. */
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);

/* Makes room for at least `needed` elements, doubling `*capacity`. New elements are zeroed. */
__attribute__((returns_nonnull)) void *grow_array(void *array, size_t *capacity, size_t needed, size_t size);

/* A terminated copy of `length` bytes, or of a whole string. */
__attribute__((returns_nonnull)) char *copy_text(const char *text, size_t length);
__attribute__((returns_nonnull)) char *copy_string(const char *text);
