/* Reading a query's result, into memory or into a buffer. GL 4.6 core §4.2.3; ES 3.2 §4.2.1. */
#include <inttypes.h>

#include "validators/buffer/bindings.h"
#include "validators/query/handlers.h"

/* A Handler.variant is the size of the result. */
enum { NARROW = 4, WIDE = 8 };

static void check_room(Check *check, const Buffer *buffer, int64_t offset)
{
    /* §6.3.2: a command need not notice that its buffer is mapped. */
    if (buffer->size_unknown || buffer_is_locked(buffer))
        doubt(check);
    if (buffer->size_unknown || (offset >= 0 && saturating_add(offset, check->variant) <= buffer->size))
        return;
    report(check, RULE_QUERY_BUFFER_RANGE,
           "a result of %d bytes at offset %" PRId64 " does not fit in the buffer's %" PRId64 " bytes",
           check->variant, offset, buffer->size);
    name_codes(check, offset < 0 ? INVALID_VALUE | INVALID_OPERATION : INVALID_OPERATION);
    mention_storage(check, buffer);
    if (has_arg(check, ARG_params)) {
        note(check, "a buffer is bound to GL_QUERY_BUFFER, so params is an offset into it");
        advise(check, "pass an offset within the buffer, or bind 0 to GL_QUERY_BUFFER to read into memory");
    }
}

static void check_result(Check *check)
{
    check_query_inactive(check, check_query_exists(check, INVALID_OPERATION));
    const Buffer *buffer = buffer_bound(check->context, GL_QUERY_BUFFER);
    if (buffer)
        check_room(check, buffer, arg(check, ARG_params).i);
}

static void check_result_into_buffer(Check *check)
{
    check_query_inactive(check, check_query_exists(check, INVALID_OPERATION));
    const Buffer *buffer = check_buffer_name(check, arg_uint(check, ARG_buffer));
    if (buffer)
        check_room(check, buffer, arg(check, ARG_offset).i);
}

const Handler query_result_handlers[] = {
    {FOR(FN_glGetQueryObjectiv, FN_glGetQueryObjectuiv, FN_glGetQueryObjectuivEXT), check_result, NULL,
     NARROW},
    {FOR(FN_glGetQueryObjecti64v, FN_glGetQueryObjectui64v), check_result, NULL, WIDE},
    {FOR(FN_glGetQueryBufferObjectiv, FN_glGetQueryBufferObjectuiv), check_result_into_buffer, NULL, NARROW},
    {FOR(FN_glGetQueryBufferObjecti64v, FN_glGetQueryBufferObjectui64v), check_result_into_buffer, NULL,
     WIDE},
    {0},
};
