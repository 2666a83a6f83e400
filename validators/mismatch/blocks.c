/* The buffers behind uniform blocks, storage blocks and atomic counters. GL 4.6 core §7.6.3, §7.7.2 and §7.8;
 * WebGL 2.0 "Active Uniform Block Backing". */
#include <inttypes.h>

#include "validators/mismatch/handlers.h"
#include "validators/vertex_array/handlers.h"

static GLenum target_of(const DrawUse *use)
{
    return use->via == VIA_UNIFORM_BLOCK   ? GL_UNIFORM_BUFFER
           : use->via == VIA_STORAGE_BLOCK ? GL_SHADER_STORAGE_BUFFER
                                           : GL_ATOMIC_COUNTER_BUFFER;
}

static bool violate_for(Check *check, const DrawUse *use, RuleId rule)
{
    return use->via == VIA_UNIFORM_BLOCK ? violate_either(check, rule, RULE_WEBGL_UNIFORM_BLOCK)
                                         : violate(check, rule);
}

static void note_block(Check *check, const DrawUse *use)
{
    mention(check, use->program);
    if (use->block->bound_at)
        note(check, "the block was given binding %u at call %" PRIu64, use->index, use->block->bound_at);
    else
        note(check, "it has had binding %u since the link at call %" PRIu64, use->index,
             use->program->linked_at);
}

/* The buffer is usually there, but at another index, or only at the target's general binding. */
static void note_other_binding(Check *check, GLenum target)
{
    const BufferRanges *ranges = buffer_ranges(check->context, target);
    const BufferRange *latest = NULL;
    for (const BufferRange *range = ranges->items; range < ranges->items + ranges->count; range++)
        if (range->buffer && (!latest || range->bound_at > latest->bound_at))
            latest = range;
    const Buffer *general = buffer_bound(check->context, target);
    if (latest)
        note(check, "%s was bound to index %td at call %" PRIu64, object_text(latest->buffer).text,
             latest - ranges->items, latest->bound_at);
    else if (general)
        note(check, "%s is bound with glBindBuffer, which no shader sees", object_text(general).text);
}

static void report_unbound(Check *check, const DrawUse *use)
{
    if (!violate_for(check, use, RULE_BLOCK_NO_BUFFER))
        return;
    EnumText target = enum_text(target_of(use));
    word(check, "%s uses binding %u of %s, but binding %u has no buffer%s", use_text(use).text, use->index,
         target.text, use->index, refusal_text(check).text);
    note_block(check, use);
    if (use->range.bound_at)
        note(check, "the binding was last set at call %" PRIu64 ", to 0 or to a buffer that has been deleted",
             use->range.bound_at);
    note_other_binding(check, target_of(use));
    advise(check, "bind one with glBindBufferBase(%s, %u, ...), or choose another binding", target.text,
           use->index);
}

/* Drivers pad a uniform block to a multiple of a vec4. */
static int64_t least_unpadded(const Resource *block)
{
    return block->members_end ? block->members_end : block->data_size - 3 * (int64_t)sizeof(GLfloat);
}

static void check_size(Check *check, const DrawUse *use)
{
    const BufferRange *range = &use->range;
    const Buffer *buffer = range->buffer;
    int64_t held = range_bytes_held(range);
    int64_t needed = use->block->data_size ? use->block->data_size : use->block->members_end;
    /* A block that is all one array without a size needs none, but hardly means a buffer without storage. */
    if (buffer->size_unknown || (held >= needed && buffer->sized_at))
        return;
    bool lacks_padding = buffer->sized_at && held >= least_unpadded(use->block);
    if (!violate_for(check, use, lacks_padding ? RULE_BLOCK_UNPADDED : RULE_BLOCK_TOO_SHORT))
        return;
    if (needed)
        word(check, "%s needs %" PRId64 " bytes, but binding %u gives it only %" PRId64 " of %s%s",
             use_text(use).text, needed, use->index, held, object_text(buffer).text,
             refusal_text(check).text);
    else
        word(check, "%s is given %s, which has no storage", use_text(use).text, object_text(buffer).text);
    note_block(check, use);
    mention(check, buffer);
    note(check, "the buffer was bound at call %" PRIu64 ", from offset %" PRId64, range->bound_at,
         range->offset);
    if (buffer->sized_at)
        note(check, "it was given %" PRId64 " bytes at call %" PRIu64, buffer->size, buffer->sized_at);
    else
        note(check, "it has never been given storage");
}

void check_block(Check *check, const DrawUse *use)
{
    /* A block with a standard layout is active even when nothing uses it. */
    if (!(use->access & ACCESS_CERTAIN) && !check->target->webgl)
        return;
    if (!use->range.buffer) {
        report_unbound(check, use);
        return;
    }
    check_size(check, use);
    if (buffer_is_locked(use->range.buffer))
        check_source_unmapped(check, use->range.buffer, use_text(use).text);
}
