/* The objects that a call names, and what tells them apart in a whole trace. Plain values. */
#pragma once

#include "api/call.h"

/* An object, or with OBJECT_NONE a context. Name 0 stands for a context's default objects of a kind. */
typedef struct ObjectKey {
    uint32_t name;
    uint32_t kind; /* the ObjectKind of its pool of names */
    int64_t owner; /* a share group, or a context */
} ObjectKey;

ObjectKey object_key_in(int64_t share_group, int64_t context, ObjectKind kind, uint64_t name);
bool object_keys_equal(ObjectKey one, ObjectKey other);

/* The names that an argument or the result holds: one, or an array's. */
size_t argument_name_count(const Call *call, int index);
uint64_t argument_name(const Call *call, int index, size_t element);
