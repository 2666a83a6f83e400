#include "api/extensions.h"

#include <string.h>

#include "api/names.h"

ExtensionId extension_find(const char *name, size_t length)
{
    for (ExtensionId low = EXTENSION_NONE + 1, high = EXTENSION_COUNT; low < high;) {
        ExtensionId middle = (low + high) / 2;
        int order = name_compare(name, length, extension_names[middle]);
        if (order == 0)
            return middle;
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return EXTENSION_NONE;
}

void extension_set_parse(ExtensionSet *set, const char *names)
{
    while (*names) {
        size_t length = strcspn(names, " ");
        ExtensionId id = extension_find(names, length);
        if (id != EXTENSION_NONE)
            extension_set_add(set, id);
        names += length + (names[length] == ' ');
    }
}
