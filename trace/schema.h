/* The members of each fact as a table, from which the ring, the writer and the reader all work. All static.
 */
#pragma once

#include "api/facts.h"

typedef enum FieldKind {
    FIELD_FLAG,    /* bool */
    FIELD_ENUM,    /* GLenum */
    FIELD_INTEGER, /* int64_t */
    FIELD_ADDRESS, /* uint64_t */
    FIELD_STRING,  /* const char * */
    FIELD_DATA,    /* Data */
    FIELD_LIST,    /* List */
} FieldKind;

typedef struct Schema Schema;

typedef struct Field {
    const char *name;
    FieldKind kind;
    size_t offset;
    const Schema *items; /* of a list */
} Field;

struct Schema {
    const char *name;
    size_t size;
    const Field *fields; /* ends with an empty row */
};

/* Each describes a member of Fact's union, and all of those start at FACT_BODY. */
extern const Schema fact_schemas[FACT_KIND_COUNT];
enum { FACT_BODY = offsetof(Fact, thread) };

/* The type of a member that is no list, or of its elements. */
Type field_type(const Field *field);

/* A flag, an enum, an integer or an address, widened like an argument. */
Value field_get(const Field *field, const void *record);
void field_set(const Field *field, void *record, Value value);

/* The bytes of a string, without its terminator, or a data member. */
Data field_data(const Field *field, const void *record);

static inline const List *field_list(const Field *field, const void *record)
{
    return (const List *)((const char *)record + field->offset);
}

static inline const void *list_item(const Field *field, const List *list, size_t index)
{
    return (const char *)list->items + index * field->items->size;
}
