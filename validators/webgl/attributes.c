/* Where WebGL takes a draw's attributes from. */
#include <inttypes.h>

#include "api/vertex_range.h"
#include "validators/webgl/handlers.h"

/* WebGL 1.0 "Buffer Offset and Stride Requirements". */
static void check_multiple(Check *check, const char *what, int64_t bytes)
{
    GLenum type = arg_uint(check, ARG_type);
    int size = (int)vertex_element_size(1, type);
    if (!size || bytes % size == 0)
        return;
    report(check, RULE_WEBGL_OFFSET,
           "the %s is %" PRId64 ", but on %s it must be a multiple of %d, the size of %s", what, bytes,
           check->target->name, size, enum_text(type).text);
    name_codes(check, INVALID_OPERATION);
}

void check_offset(Check *check, int64_t offset)
{
    if (offset < 0) {
        report(check, RULE_WEBGL_OFFSET, "the offset is %" PRId64 ", which is negative", offset);
        name_codes(check, INVALID_VALUE);
        advise(check, "pass the number of bytes from the start of the buffer");
    }
    check_multiple(check, "offset", offset);
}

static void check_pointer(Check *check)
{
    if (!check->target->webgl)
        return;
    int64_t offset = arg(check, ARG_pointer).i;
    if (offset < 0 || buffer_bound(check->context, GL_ARRAY_BUFFER))
        check_offset(check, offset);
    check_multiple(check, "stride", arg_int(check, ARG_stride));
}

/* WebGL 1.0 "No Client Side Arrays". One that points to the program's memory was reported when it was set. */
void check_attribute_buffers(Check *check)
{
    const VertexArray *array = check->context->arrays.bound;
    for (uint64_t rest = array->enabled >> ARRAY_GENERIC; rest; rest &= rest - 1) {
        int index = __builtin_ctzll(rest);
        const ArrayBinding *binding = array_binding(array, ARRAY_GENERIC + index);
        if (binding->buffer || (binding->offset && !binding->orphaned_at))
            continue;
        report(check, RULE_WEBGL_ATTRIBUTE_NO_BUFFER,
               "the array of attribute %d is enabled and has no buffer, which %s refuses", index,
               check->target->name);
        if (array->object.name)
            mention(check, array);
        if (binding->orphaned_at)
            note(check, "its buffer was deleted at call %" PRIu64, binding->orphaned_at);
        else if (binding->set_at)
            note(check, "it was set at call %" PRIu64 ", when no buffer was bound", binding->set_at);
    }
}

/* WebGL 2.0 "Preventing undefined behavior with Transform Feedback". */
void check_attribute_sources(Check *check, const Program *program)
{
    const VertexArray *array = check->context->arrays.bound;
    for (uint64_t rest = array->enabled & program->arrays; rest; rest &= rest - 1)
        check_not_feedback_buffer(check, array_binding(array, __builtin_ctzll(rest))->buffer,
                                  "to an attribute that the draw reads");
}

/* ANGLE_instanced_arrays, "Errors". */
void check_divisors(Check *check, const Program *program)
{
    const VertexArray *array = check->context->arrays.bound;
    for (uint64_t rest = array->enabled & program->arrays; rest; rest &= rest - 1)
        if (!array_binding(array, __builtin_ctzll(rest))->divisor)
            return;
    report(check, RULE_WEBGL_ALL_INSTANCED, "%s reads no enabled array whose divisor is 0, which %s requires",
           object_text(program).text, check->target->name);
    mention(check, program);
}

const Handler webgl_attribute_handlers[] = {
    {FOR(FN_glVertexAttribPointer, FN_glVertexAttribIPointer), check_pointer},
    {0},
};
