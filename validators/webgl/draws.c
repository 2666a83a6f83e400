/* What WebGL demands of the program at a draw, and the order in which its other demands are checked. */
#include <inttypes.h>

#include "api/draws.h"
#include "validators/webgl/handlers.h"

/* WebGL 1.0 "Transferring vertices when current program is null" and "Current program invalidated upon
 * unsuccessful link". */
static void check_program_usable(Check *check)
{
    const ProgramState *state = &check->context->programs;
    if (!state->program && !state->pipeline) {
        report(check, RULE_WEBGL_NO_PROGRAM, "no program is in use, which %s requires", check->target->name);
    } else if (state->program && state->program->link == LINK_FAILED) {
        report(check, RULE_WEBGL_NO_PROGRAM,
               "%s failed to link at call %" PRIu64 ", after which %s cannot draw with it",
               object_text(state->program).text, state->program->linked_at, check->target->name);
        mention(check, state->program);
        advise(check, "link the new shaders into another program, and use that only if it links");
    }
}

static void note_block(Check *check, const Program *program, const Resource *block)
{
    mention(check, program);
    if (block->bound_at)
        note(check, "the block was given binding %u at call %" PRIu64, block->binding, block->bound_at);
    else
        note(check, "the block has had binding %u since the link at call %" PRIu64, block->binding,
             program->linked_at);
}

static void check_block_size(Check *check, const Program *program, const Resource *block,
                             const BufferRange *range)
{
    const Buffer *buffer = range->buffer;
    int64_t rest = range->offset < 0 || range->offset > buffer->size ? 0 : buffer->size - range->offset;
    int64_t held = range->size < rest ? range->size : rest;
    if (buffer->size_unknown || held >= block->data_size)
        return;
    report(check, RULE_WEBGL_UNIFORM_BLOCK,
           "uniform block `%s` has %" PRId64 " bytes, but binding %u gives it only %" PRId64
           " of %s, which %s refuses",
           block->name, block->data_size, block->binding, held, object_text(buffer).text,
           check->target->name);
    note_block(check, program, block);
    mention(check, buffer);
    note(check, "the buffer was bound at call %" PRIu64 ", from offset %" PRId64, range->bound_at,
         range->offset);
    if (buffer->sized_at)
        note(check, "it was given %" PRId64 " bytes at call %" PRIu64, buffer->size, buffer->sized_at);
    else
        note(check, "it has never been given storage");
}

/* WebGL 2.0 "Active Uniform Block Backing". An older trace has no sizes, and no bindings either. */
static void check_blocks(Check *check, const Program *program)
{
    const BufferRanges *ranges = buffer_ranges(check->context, GL_UNIFORM_BUFFER);
    for (size_t i = 0; i < program->blocks.count; i++) {
        const Resource *block = &program->blocks.items[i];
        const BufferRange *range = block->binding < ranges->count ? &ranges->items[block->binding] : NULL;
        if (!block->data_size)
            continue;
        if (range && range->buffer) {
            check_block_size(check, program, block, range);
            check_not_feedback_buffer(check, range->buffer, "to a uniform block that the draw reads");
            continue;
        }
        report(check, RULE_WEBGL_UNIFORM_BLOCK,
               "uniform block `%s` has %" PRId64 " bytes, but binding %u has no buffer, which %s refuses",
               block->name, block->data_size, block->binding, check->target->name);
        note_block(check, program, block);
        advise(
            check,
            "bind one with glBindBufferBase(GL_UNIFORM_BUFFER, %u, ...), even if this draw reads none of it",
            block->binding);
    }
}

static void check_interfaces(Check *check, const Program *program)
{
    if (check->target->webgl == 1) {
        if (has_arg(check, ARG_instancecount))
            check_divisors(check, program);
        return;
    }
    check_attribute_types(check, program);
    check_attribute_sources(check, program);
    check_blocks(check, program);
    check_outputs(check, program);
}

static void check_draw(Check *check)
{
    if (!check->target->webgl || check->in_list)
        return;
    const Context *context = check->context;
    if (has_arg(check, ARG_indices) && draw_count(check->call) == 1 && context->arrays.bound->elements)
        check_offset(check, (int64_t)draw_at(check->call, 0).indices.address);
    check_program_usable(check);
    check_attribute_buffers(check);
    check_stencil_faces(check);
    if (context->feedback.bound->begun_at)
        check_recorded_buffers(check);
    if (context->programs.program && context->programs.program->known)
        check_interfaces(check, context->programs.program);
}

const Handler webgl_draw_handlers[] = {{.serves = function_draws_arrays, .check = check_draw}, {0}};
