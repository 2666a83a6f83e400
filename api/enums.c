#include "api/enums.h"

#include <stdio.h>

#include "api/names.h"

/* Below this, values are bits and indices that many groups reuse. */
enum { FIRST_DISTINCT_VALUE = 0x100 };

const Enum *enum_entries(Api api, uint32_t value, size_t *count)
{
    size_t low = 0;
    size_t high = enum_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (enums[middle].api < api || (enums[middle].api == api && enums[middle].value < value))
            low = middle + 1;
        else
            high = middle;
    }
    while (high < enum_count && enums[high].api == api && enums[high].value == value)
        high++;
    *count = high - low;
    return *count ? &enums[low] : NULL;
}

const Enum *enum_find(const char *name, size_t length)
{
    size_t low = 0;
    size_t high = enum_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        const Enum *entry = &enums[enums_by_name[middle]];
        int order = name_compare(name, length, entry->name);
        if (order == 0)
            return entry;
        if (order > 0)
            low = middle + 1;
        else
            high = middle;
    }
    return NULL;
}

const char *enum_name_in_group(EnumGroup group, uint32_t value)
{
    const EnumList *list = &enum_groups[group];
    size_t low = 0;
    size_t high = list->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (enums[list->members[middle]].value < value)
            low = middle + 1;
        else
            high = middle;
    }
    bool found = low < list->count && enums[list->members[low]].value == value;
    return found ? enums[list->members[low]].name : NULL;
}

const char *enum_name(Api api, EnumGroup group, uint32_t value)
{
    const char *name = enum_name_in_group(group, value);
    if (name || value < FIRST_DISTINCT_VALUE)
        return name;
    size_t count = 0;
    const Enum *entry = enum_entries(api, value, &count);
    return entry ? entry->name : NULL;
}

EnumText enum_text(GLenum value)
{
    EnumText result;
    const char *name = value == GL_NONE ? "GL_NONE" : enum_name(API_GL, GROUP_NONE, value);
    if (name)
        snprintf(result.text, sizeof result.text, "%s", name);
    else
        snprintf(result.text, sizeof result.text, value < FIRST_DISTINCT_VALUE ? "%u" : "0x%04X", value);
    return result;
}
