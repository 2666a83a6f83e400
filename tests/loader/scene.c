#include "tests/loader/scene.h"

#include <dlfcn.h>
#include <link.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void fail_at(const char *text, const char *file, int line)
{
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, text);
    exit(EXIT_FAILURE);
}

void *open_library(const char *name)
{
    void *library = dlopen(name, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        fail_at(dlerror(), __FILE__, __LINE__);
    return library;
}

void *find_symbol(void *library, const char *name)
{
    void *symbol = dlsym(library, name);
    if (!symbol)
        fail_at(name, __FILE__, __LINE__);
    return symbol;
}

bool is_in_layer(const void *address)
{
    struct dl_find_object module;
    return _dl_find_object((void *)address, &module) == 0 && strstr(module.dlfo_link_map->l_name, "libglvet");
}
