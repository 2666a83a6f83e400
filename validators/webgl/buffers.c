/* The uses that WebGL keeps apart in buffers: indices from other data, and transform feedback from all else.
 */
#include <inttypes.h>

#include "validators/webgl/handlers.h"

static bool is_for_indices(const Buffer *buffer)
{
    return buffer->role.target == GL_ELEMENT_ARRAY_BUFFER;
}

static const char *role_text(const Buffer *buffer)
{
    return is_for_indices(buffer) ? "indices" : "data other than indices";
}

static void note_role(Check *check, const Buffer *buffer)
{
    mention(check, buffer);
    note(check, "buffer %u was first bound to %s, at call %" PRIu64, buffer->object.name,
         enum_text(buffer->role.target).text, buffer->role.bound_at);
}

static Buffer *buffer_argument(const Check *check)
{
    return object_find(check->context, OBJECT_BUFFER, arg_uint(check, ARG_buffer));
}

/* WebGL 1.0 and 2.0 "Buffer Object Binding". */
static void check_bind(Check *check)
{
    const Buffer *buffer = check->target->webgl ? buffer_argument(check) : NULL;
    GLenum target = arg_uint(check, ARG_target);
    if (!buffer || !buffer->role.target || target == GL_COPY_READ_BUFFER || target == GL_COPY_WRITE_BUFFER ||
        is_for_indices(buffer) == (target == GL_ELEMENT_ARRAY_BUFFER))
        return;
    report(check, RULE_WEBGL_BUFFER_ROLE, "%s is for %s, so %s cannot bind it to %s",
           object_text(buffer).text, role_text(buffer), check->target->name, enum_text(target).text);
    note_role(check, buffer);
}

static void apply_bind(Check *check)
{
    Buffer *buffer = buffer_argument(check);
    if (buffer && !buffer->role.target)
        buffer->role = (BufferRole){arg_uint(check, ARG_target), check->call->n};
}

/* The index of the bound transform feedback object that has the buffer, or -1. */
static int feedback_index(const Context *context, const Buffer *buffer)
{
    const BufferRanges *ranges = &context->feedback.bound->buffers;
    for (size_t i = 0; buffer && i < ranges->count; i++)
        if (ranges->items[i].buffer == buffer)
            return (int)i;
    return -1;
}

/* WebGL 2.0 "Preventing undefined behavior with Transform Feedback", like the rest of this file. */
void check_not_feedback_buffer(Check *check, const Buffer *buffer, const char *use)
{
    int index = feedback_index(check->context, buffer);
    if (index < 0)
        return;
    report(check, RULE_FEEDBACK_BUFFER_SHARED,
           "%s is bound to index %d of GL_TRANSFORM_FEEDBACK_BUFFER and also %s, so %s cannot use it",
           object_text(buffer).text, index, use, check->target->name);
    mention(check, buffer);
    note(check, "it was bound to that index at call %" PRIu64,
         check->context->feedback.bound->buffers.items[index].bound_at);
    advise(check, "unbind it from one of the two first");
}

static bool gives_vertices(const VertexArray *array, const Buffer *buffer)
{
    for (ArraySlot slot = ARRAY_GENERIC; slot < ARRAY_SLOT_COUNT; slot++)
        if (array->bindings[slot].buffer == buffer)
            return true;
    return false;
}

static bool gives_uniforms(const Context *context, const Buffer *buffer)
{
    const BufferRanges *ranges = buffer_ranges(context, GL_UNIFORM_BUFFER);
    for (size_t i = 0; i < ranges->count; i++)
        if (ranges->items[i].buffer == buffer)
            return true;
    return false;
}

/* Where a buffer is bound other than for transform feedback, in words; or null. */
static const char *other_binding(const Context *context, const Buffer *buffer)
{
    static const struct {
        GLenum target;
        const char *words;
    } points[] = {
        {GL_ARRAY_BUFFER, "to GL_ARRAY_BUFFER"},
        {GL_UNIFORM_BUFFER, "to GL_UNIFORM_BUFFER"},
        {GL_COPY_READ_BUFFER, "to GL_COPY_READ_BUFFER"},
        {GL_COPY_WRITE_BUFFER, "to GL_COPY_WRITE_BUFFER"},
        {GL_PIXEL_PACK_BUFFER, "to GL_PIXEL_PACK_BUFFER"},
        {GL_PIXEL_UNPACK_BUFFER, "to GL_PIXEL_UNPACK_BUFFER"},
    };
    for (size_t i = 0; i < COUNT_OF(points); i++)
        if (buffer_bound(context, points[i].target) == buffer)
            return points[i].words;
    if (gives_uniforms(context, buffer))
        return "to an index of GL_UNIFORM_BUFFER";
    return gives_vertices(context->arrays.bound, buffer) ? "to an attribute of the vertex array" : NULL;
}

static void check_bound_once(Check *check, const Buffer *buffer)
{
    if (check->target->webgl < 2 || feedback_index(check->context, buffer) < 0)
        return;
    const char *other = other_binding(check->context, buffer);
    if (other)
        check_not_feedback_buffer(check, buffer, other);
}

void check_recorded_buffers(Check *check)
{
    const BufferRanges *ranges = &check->context->feedback.bound->buffers;
    for (size_t i = 0; i < ranges->count; i++)
        check_bound_once(check, ranges->items[i].buffer);
}

/* The variant is the binding through which the call uses a buffer, or 0 for its `target`. */
static void check_use(Check *check)
{
    GLenum binding = check->variant ? (GLenum)check->variant : arg_uint(check, ARG_target);
    if (check->target->webgl)
        check_bound_once(check, buffer_bound(check->context, binding));
}

/* WebGL 2.0 "Copying Buffers". */
static void check_copy(Check *check)
{
    if (!check->target->webgl)
        return;
    const Buffer *from = buffer_bound(check->context, arg_uint(check, ARG_readTarget));
    const Buffer *to = buffer_bound(check->context, arg_uint(check, ARG_writeTarget));
    check_bound_once(check, from);
    check_bound_once(check, to);
    if (!from || !to || is_for_indices(from) == is_for_indices(to))
        return;
    report(check, RULE_WEBGL_BUFFER_ROLE, "%s cannot copy from %s, which is for %s, to %s, which is for %s",
           check->target->name, object_text(from).text, role_text(from), object_text(to).text, role_text(to));
    note_role(check, from);
    note_role(check, to);
}

const Handler webgl_buffer_handlers[] = {
    {FOR(FN_glBindBuffer, FN_glBindBufferBase, FN_glBindBufferRange), check_bind, apply_bind},
    {FOR(FN_glCopyBufferSubData), check_copy},
    {FOR(FN_glBufferData, FN_glBufferSubData), check_use},
    {FOR(FN_glReadPixels), check_use, .variant = GL_PIXEL_PACK_BUFFER},
    {FOR(FN_glTexImage2D, FN_glTexImage3D, FN_glTexSubImage2D, FN_glTexSubImage3D, FN_glCompressedTexImage2D,
         FN_glCompressedTexImage3D, FN_glCompressedTexSubImage2D, FN_glCompressedTexSubImage3D),
     check_use, .variant = GL_PIXEL_UNPACK_BUFFER},
    {0},
};
