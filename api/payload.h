/* What lies behind each pointer of a call, and how much of it the driver touches. Capture reads no more than
 * this, and replay provides no less. Nothing here is owned by the caller. */
#pragma once

#include "api/call.h"
#include "api/pixels.h"

typedef enum PayloadKind {
    PAYLOAD_NONE,    /* not a pointer */
    PAYLOAD_UNKNOWN, /* the driver follows it, and glvet cannot tell how far */
    PAYLOAD_OPAQUE,  /* the driver only hands it back, like a callback's `userParam` */
    PAYLOAD_OFFSET,  /* into a bound buffer; for a pointer to pointers, see PAYLOAD_POINTERS */

    PAYLOAD_INPUT,      /* `size` bytes are read during the call */
    PAYLOAD_STRING,     /* the same, or up to a null byte when `size` is SIZE_TERMINATED */
    PAYLOAD_ATTRIBUTES, /* GLX's or EGL's pairs, up to and including `terminator` */
    PAYLOAD_POINTERS,   /* `count` pointers, each of which payload_item describes */
    PAYLOAD_OUTPUT,     /* at most `size` bytes are written during the call */

    PAYLOAD_VERTEX_ARRAY,    /* kept, and read by later draws */
    PAYLOAD_RETAINED_OUTPUT, /* kept, and `size` bytes are written by later calls: glFeedbackBuffer */
} PayloadKind;

enum { SIZE_TERMINATED = -1 };

/* Sizes are in bytes and stop at INT64_MAX. A negative count, or an enum that no driver takes, gives 0. */
typedef struct Payload {
    PayloadKind kind;
    int64_t size;
    /* At least `size`: what to provide, zeroed, to a driver that may know a longer `pname` than glvet does.
     */
    int64_t room;
    int64_t count;      /* for PAYLOAD_POINTERS */
    int32_t terminator; /* for PAYLOAD_ATTRIBUTES */
    /* An image touches only its rows. A trace holds zeros for the bytes before and between them, so what two
     * calls read back into zeroed memory can be compared whole. `rows` is 0 for what is no image. */
    PixelLayout layout;
    int64_t rows, images;
} Payload;

typedef void (*DriverFunction)(void);

/* The current context, as far as sizes depend on it. Each is called only for a function that needs it. */
typedef struct PayloadState {
    void *user;
    /* GL_ARRAY_BUFFER, GL_ELEMENT_ARRAY_BUFFER, GL_PIXEL_(UN)PACK_BUFFER, GL_DRAW_INDIRECT_BUFFER and
     * GL_QUERY_BUFFER. */
    bool (*buffer_is_bound)(void *user, GLenum target);
    PixelStore (*pixel_store)(void *user, bool pack);
    /* A function of the driver, or null, for the few outputs whose size only it knows, such as that of
     * glGetTexImage. The queries are valid whenever the call is. With none, those are PAYLOAD_UNKNOWN. */
    DriverFunction (*driver)(void *user, FunctionId function);
} PayloadState;

/* Describes argument `index`, whatever its value: a null pointer is for the caller to notice. */
Payload payload_of(const Call *call, int index, const PayloadState *state);

/* Describes one of the pointers of a PAYLOAD_POINTERS: a PAYLOAD_STRING, PAYLOAD_INPUT or PAYLOAD_OFFSET. It
 * reads the array of lengths or counts from the call's data, and is PAYLOAD_UNKNOWN when that is too short.
 */
Payload payload_item(const Call *call, int index, size_t item, const PayloadState *state);

/* The kind of a parameter when no buffer is bound, without its size. */
PayloadKind payload_kind(FunctionId function, int index);

/* The binding that makes a pointer an offset, such as GL_PIXEL_UNPACK_BUFFER, or 0. */
GLenum payload_buffer(FunctionId function, int index);

/* Whether payload_item or payload_written reads the data of another argument for this one. */
bool payload_needs_others(FunctionId function, int index);

/* Whether the driver takes a null pointer for "no data", as glBufferData does, rather than following it. */
bool payload_may_be_null(FunctionId function, int index);

/* Once the call has returned: how many of an output's `size` bytes it says that it wrote, as
 * glGetAttachedShaders does in `count`. It reads that from the call's data, and gives `size` when that is not
 * there. */
int64_t payload_written(const Call *call, int index, int64_t size);
