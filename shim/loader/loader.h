/* The layer's dlsym, dlvsym, dlclose and __gmon_start__. dlopen is left alone, since where it searches
 * depends on its caller. These run before any constructor, and from inside other libraries' malloc, so the
 * common path is bare. */
#pragma once

/* Stands in for the dlsym of a library that was preloaded before the layer, and calls it. */
void *dlsym_in_front(void *handle, const char *name);
