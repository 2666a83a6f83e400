/* The names of enum values. All static. */
#pragma once

#include "api/extensions.h"

typedef struct Enum {
    const char *name;
    uint32_t value;
    uint8_t api; /* an Api */
    Availability availability;
} Enum;

typedef struct EnumList {
    size_t count;
    const uint16_t *members; /* ascending positions in `enums` */
} EnumList;

/* Sorted by API and value. Of the names of one value, the usual one comes first. */
extern const Enum enums[];
extern const size_t enum_count;
extern const uint16_t enums_by_name[];
extern const EnumList enum_groups[GROUP_COUNT];

/* The first of the `*count` neighbouring entries that have this value, or null. */
const Enum *enum_entries(Api api, uint32_t value, size_t *count);

/* Finds a name in any letter case, or returns null. */
const Enum *enum_find(const char *name, size_t length);

/* The name of a value within a group alone, or null. */
const char *enum_name_in_group(EnumGroup group, uint32_t value);

/* The best name for a value, from its group where that has one. Null when it has none, and for the small
 * numbers that mean something else in each group. */
const char *enum_name(Api api, EnumGroup group, uint32_t value);

/* For messages: the name of a GL value, or its number. Use it in place: enum_text(format).text. */
typedef struct EnumText {
    char text[80];
} EnumText;

EnumText enum_text(GLenum value);
