#include "api/extensions.h"

#include <string.h>

#include "api/names.h"

ExtensionId extension_find(const char *name, size_t length)
{
    for (ExtensionId id = EXTENSION_NONE + 1; id < EXTENSION_COUNT; id++)
        if (name_compare(name, length, extension_names[id]) == 0)
            return id;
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
