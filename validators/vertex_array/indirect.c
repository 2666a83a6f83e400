/* The buffers of an indirect draw. GL 4.6 compatibility §10.3.11 and §10.4; ES 3.2 §10.5. */
#include <inttypes.h>

#include "api/pixels.h"
#include "validators/vertex_array/handlers.h"

static const Feature client_commands = {.gl = 10, .legacy = true};
static const Feature client_vertices = {.gl = 10};

/* The argument may have been meant as an address, so it is in the message only if it lies inside. */
static void check_source(Check *check, GLenum target, const char *what, uint64_t offset, int64_t size)
{
    const Buffer *buffer = buffer_bound(check->context, target);
    if (offset % sizeof(GLuint))
        report(check, RULE_DRAW_INDIRECT_ALIGNMENT,
               "the draw reads %s at an offset that is %d more than a multiple of 4", what,
               (int)(offset % sizeof(GLuint)));
    if (!buffer) {
        report_unbound_buffer(check, target);
        return;
    }
    check_source_unmapped(check, buffer, what);
    if (buffer->size_unknown || !size) {
        doubt(check);
        return;
    }
    if (offset > (uint64_t)buffer->size)
        report(check, RULE_DRAW_INDIRECT_OVERRUN,
               "the draw reads %s at an offset past the end of %s, whose buffer has %" PRId64 " bytes", what,
               enum_text(target).text, buffer->size);
    else if (size > buffer->size - (int64_t)offset)
        report(check, RULE_DRAW_INDIRECT_OVERRUN,
               "the draw reads %s from %" PRId64 " bytes at offset %" PRIu64
               " of %s, whose buffer has %" PRId64,
               what, size, offset, enum_text(target).text, buffer->size);
    else
        return;
    mention_storage(check, buffer);
}

/* From the first command's start to the last one's end; 0 when there is none, or the rows refuse them. */
static int64_t commands_size(const Check *check)
{
    int64_t command = (has_arg(check, ARG_type) ? 5 : 4) * (int64_t)sizeof(GLuint);
    int64_t count = arg_or(check, ARG_maxdrawcount, arg_or(check, ARG_drawcount, 1));
    int64_t stride = arg_int(check, ARG_stride) ? arg_int(check, ARG_stride) : command;
    return count > 0 && stride > 0 ? saturating_add(saturating_multiply(count - 1, stride), command) : 0;
}

static void check_vertex_buffers(Check *check)
{
    const VertexArray *array = check->context->arrays.bound;
    for (uint64_t rest = array->enabled; rest; rest &= rest - 1) {
        ArraySlot slot = __builtin_ctzll(rest);
        if (!array_binding(array, slot)->buffer)
            report(check, RULE_CLIENT_ARRAY,
                   "%s is enabled and has no buffer, which %s requires for an indirect draw",
                   array_text(slot).text, check->target->name);
    }
}

static void check_draw(Check *check)
{
    const Context *context = check->context;
    if (check->in_list || context->arrays.uses_gpu_addresses) {
        doubt(check);
        return;
    }
    if (has_arg(check, ARG_type) && !context->arrays.bound->elements)
        report_unbound_buffer(check, GL_ELEMENT_ARRAY_BUFFER);
    if (!has(check, &client_vertices))
        check_vertex_buffers(check);
    /* A trace does not keep the address of commands that it holds. */
    uint64_t offset = arg_data(check, ARG_indirect) ? 0 : arg(check, ARG_indirect).u;
    if (buffer_bound(context, GL_DRAW_INDIRECT_BUFFER) || !has(check, &client_commands))
        check_source(check, GL_DRAW_INDIRECT_BUFFER, "its commands", offset, commands_size(check));
    else
        doubt(check);
    if (has_arg(check, ARG_maxdrawcount))
        check_source(check, GL_PARAMETER_BUFFER, "its count", arg(check, ARG_drawcount).u, sizeof(GLsizei));
}

const Handler indirect_draw_handlers[] = {
    {FOR(FN_glDrawArraysIndirect, FN_glDrawElementsIndirect, FN_glMultiDrawArraysIndirect,
         FN_glMultiDrawElementsIndirect, FN_glMultiDrawArraysIndirectCount,
         FN_glMultiDrawElementsIndirectCount),
     check_draw},
    {0},
};
