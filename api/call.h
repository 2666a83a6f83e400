/* The call record: the shim makes it, the trace stores it and the reader gives it back. A record borrows all
 * that it points to, and is valid until its maker's next record. */
#pragma once

#include "api/functions.h"

/* One argument. Integers are widened to 64 bits by their own signedness; pointers and handles are in `u`.
 * A float is in `f`, and the other four bytes are zero. */
typedef union Value {
    int64_t i;
    uint64_t u;
    float f;
    double d;
} Value;

typedef enum DataState {
    DATA_ABSENT,  /* a null pointer, an offset into a buffer, or memory that is not worth keeping */
    DATA_PRESENT, /* `bytes` is never null, even when `size` is 0 */
    DATA_LOST,    /* the call reads memory that could not be captured */
} DataState;

/* What a pointer points to: elements of the parameter's type, as this process lays them out, but perhaps not
 * aligned. A string has no terminator. For a pointer to pointers, `bytes` is an aligned array of Data. */
typedef struct Data {
    const void *bytes;
    size_t size;
    uint64_t address; /* only in such an array: the inner pointer, which may be an offset */
    DataState state;
} Data;

/* A trace does not keep the address of data that it holds. The reader gives this in its place. */
enum { ADDRESS_OF_DATA = 1 };

typedef struct Call {
    uint64_t n; /* counts from 1, over all the threads of a process */
    FunctionId function;
    uint32_t site;     /* the id of a SiteFact, or 0 */
    const Value *args; /* one for each parameter */
    const Data *data;  /* null, or one for each parameter and then one for the result */

    uint32_t content; /* in a finding about shader source, a hash of that, to tell it from others; else 0 */

    /* Known once the call has returned, like the data of its outputs. */
    Value result;
    GLenum error;         /* what the driver raised; GL_NO_ERROR also when it was not asked */
    bool error_predicted; /* the live context's rules expected an error */
    bool unfinished;      /* the process ended inside the call */
} Call;

/* What argument `index` points to, or null when the record does not hold it. */
static inline const Data *call_data(const Call *call, int index)
{
    return call->data && call->data[index].state == DATA_PRESENT ? &call->data[index] : NULL;
}

/* Element `index` of an array of `type`, widened like an argument. The caller checks the bounds. */
Value data_element(const Data *data, Type type, size_t index);

/* A copy that owns all that it points to, in one block for free(). Data above `size_limit` bytes is left out.
 */
Call *call_copy(const Call *call, size_t size_limit);
