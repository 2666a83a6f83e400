/* Which bytes of a buffer are defined, and the reads of others. GL 4.6 core §6.2, §6.3 and §6.5. */
#include <inttypes.h>

#include "validators/buffer/bindings.h"
#include "validators/contents/elsewhere.h"
#include "validators/ordering/handlers.h"
#include "validators/subject.h"

static bool is_followed(const Buffer *buffer)
{
    return !buffer->history.is_unseen && !buffer->size_unknown && !buffer->pinned_address &&
           !(buffer->storage_flags & GL_SPARSE_STORAGE_BIT_ARB); /* which imported storage has too */
}

/* GL 4.4 let this barrier stand for a flush, and drivers still do. */
static bool is_flushed_by_barrier(const Check *check, const SpanLoss *mapping)
{
    return mapping->access & GL_MAP_PERSISTENT_BIT &&
           has_barrier_after(check, &mapping->stamp, GL_CLIENT_MAPPED_BUFFER_BARRIER_BIT);
}

static void word_gap(Check *check, const Touch *touch, Span gap, const char *fault)
{
    Text use = touch_text(check, touch);
    word(check, "%s, but the %" PRId64 " bytes at offset %" PRId64 " %s", text_string(&use), gap.size,
         gap.offset, fault);
    text_free(&use);
    mention(check, touch->object);
}

static void report_unflushed(Check *check, const Touch *touch, Span gap)
{
    const BufferHistory *history = &touched_buffer(touch)->history;
    const SpanLoss *mapping = &history->mapping;
    bool is_explicit = mapping->access & GL_MAP_FLUSH_EXPLICIT_BIT;
    if (!violate(check, RULE_MAPPING_NOT_FLUSHED))
        return;
    word_gap(check, touch, span_common(gap, mapping->span), "were mapped and never flushed");
    note(check, "%" PRId64 " bytes at offset %" PRId64 " were mapped at call %" PRIu64 ", %s",
         mapping->span.size, mapping->span.offset, mapping->stamp.n,
         is_explicit ? "with GL_MAP_FLUSH_EXPLICIT_BIT" : "persistently and without GL_MAP_COHERENT_BIT");
    if (history->flushed_at > mapping->stamp.n)
        note(check,
             "the last flush, at call %" PRIu64 ", was of the buffer's %" PRId64 " bytes at offset %" PRId64
             "; its argument counts from the start of the mapping",
             history->flushed_at, history->flushed.size, history->flushed.offset);
    if (!is_explicit)
        advise(check, "add GL_MAP_COHERENT_BIT to the storage and the mapping, or map with "
                      "GL_MAP_FLUSH_EXPLICIT_BIT and flush what you write");
}

static void report_invalidated(Check *check, const Touch *touch, Span gap)
{
    const SpanLoss *loss = &touched_buffer(touch)->history.invalidation;
    if (!violate(check, RULE_BUFFER_INVALIDATED))
        return;
    word_gap(check, touch, span_common(gap, loss->span), "were invalidated and not written since");
    note(check, "%s invalidated %" PRId64 " bytes at offset %" PRId64, stamp_text(&loss->stamp).text,
         loss->span.size, loss->span.offset);
    if (loss->access & GL_MAP_INVALIDATE_BUFFER_BIT)
        advise(check, "map with GL_MAP_INVALIDATE_RANGE_BIT: GL_MAP_INVALIDATE_BUFFER_BIT also drops all "
                      "that is not mapped");
}

static void report_never_written(Check *check, const Touch *touch, Span gap)
{
    const Buffer *buffer = touched_buffer(touch);
    const BufferHistory *history = &buffer->history;
    if (!violate(check, RULE_BUFFER_NEVER_WRITTEN))
        return;
    word_gap(check, touch, gap, "have never been written");
    note(check, "the buffer was given %" PRId64 " bytes and no data at call %" PRIu64 "%s", buffer->size,
         buffer->sized_at, history->is_refilled ? ", which dropped what it held" : "");
    if (history->written.count)
        note(check,
             "what has been written starts with %" PRId64 " bytes at offset %" PRId64
             "; sizes count bytes, not elements",
             history->written.items[0].size, history->written.items[0].offset);
}

/* A shader that also stores may read just what it has stored. */
static bool depends_on_contents(const Touch *touch)
{
    return touch->grain && touch->access & ACCESS_READS &&
           (!(touch->access & ACCESS_MAY_WRITE) || touch->access & ACCESS_ATOMIC);
}

void check_buffer_contents(Check *check, const Touch *touch)
{
    const Buffer *buffer = touched_buffer(touch);
    const BufferHistory *history = &buffer->history;
    if (!has_gaps(buffer) || !depends_on_contents(touch) || !is_followed(buffer) || buffer_is_locked(buffer))
        return;
    Span gap = spans_widest_gap(&history->written, touch->portion.span);
    bool was_mapped = spans_overlap(gap, history->mapping.span);
    bool was_invalidated = spans_overlap(gap, history->invalidation.span);
    if (gap.size < touch->grain || (was_mapped && is_flushed_by_barrier(check, &history->mapping)) ||
        may_be_written_elsewhere(check))
        return;
    if (was_mapped && (!was_invalidated || history->mapping.stamp.n >= history->invalidation.stamp.n))
        report_unflushed(check, touch, gap);
    else if (was_invalidated)
        report_invalidated(check, touch, gap);
    else if (!check->target->webgl) /* WebGL 1.0 §4.1 fills a new buffer with zeros */
        report_never_written(check, touch, gap);
}

static void add_written(Buffer *buffer, Span span)
{
    if (has_gaps(buffer))
        spans_add(&buffer->history.written, span_common(span, (Span){0, buffer->size}));
}

/* New storage and mappings have rows of their own. */
void follow_buffer_contents(Check *check, const Touch *touch)
{
    if (touch->access & ACCESS_MAY_WRITE && check->does->effect != EFFECT_ALLOCATE &&
        check->does->effect != EFFECT_MAP)
        add_written(touched_buffer(touch), touch->portion.span);
}

static void take_as_written(void *user, const BufferRange *range, bool writable)
{
    (void)user;
    if (writable)
        add_written(range->buffer, range_span(range));
}

/* An assembly program has no facts at all. */
void follow_unseen_stores(Check *check)
{
    const ImageUnits *units = &check->context->programs.image_units;
    RunningPrograms running = running_programs(check);
    bool is_seen = running.count;
    for (size_t i = 0; i < running.count; i++)
        is_seen &= program_lists_stores(running.items[i]);
    if (!is_seen)
        visit_shader_buffers(check->context, take_as_written, NULL);
    for (const ImageUnit *image = units->items; image && image < units->items + units->count; image++)
        if (image->texture && image->texture->buffer.buffer)
            take_as_written(NULL, &image->texture->buffer, image->access != GL_READ_ONLY);
}

static void apply_allocate(Check *check)
{
    Buffer *buffer = call_subject(check->context, check->call);
    if (!buffer)
        return;
    BufferHistory *history = &buffer->history;
    *history = (BufferHistory){
        .is_unseen = history->is_unseen, .is_refilled = history->written.count, .updated = history->updated};
    if (arg(check, ARG_data).u || !has_arg(check, ARG_data))
        add_written(buffer, WHOLE_SPAN);
}

static void invalidate(Check *check, Buffer *buffer, Span span, GLbitfield access)
{
    spans_remove(&buffer->history.written, span);
    buffer->history.invalidation = (SpanLoss){stamp_call(check), span, access};
}

/* The program can write through a persistent mapping at any time after. */
static void apply_invalidate(Check *check)
{
    Buffer *buffer = call_subject(check->context, check->call);
    if (buffer && !buffer->mapped_at)
        invalidate(check, buffer, read_span(check, buffer), 0);
}

static bool needs_flush(GLbitfield access)
{
    return access & GL_MAP_WRITE_BIT && access & (GL_MAP_FLUSH_EXPLICIT_BIT | GL_MAP_PERSISTENT_BIT) &&
           !(access & GL_MAP_COHERENT_BIT);
}

static void apply_map(Check *check)
{
    Buffer *buffer = call_subject(check->context, check->call);
    if (!buffer || !check->call->result.u || !(buffer->map_access & GL_MAP_WRITE_BIT))
        return;
    GLbitfield access = buffer->map_access;
    if (access & GL_MAP_INVALIDATE_BUFFER_BIT)
        invalidate(check, buffer, (Span){0, buffer->size}, access);
    else if (access & GL_MAP_INVALIDATE_RANGE_BIT)
        invalidate(check, buffer, mapped_span(buffer), access);
    if (needs_flush(access))
        buffer->history.mapping = (SpanLoss){stamp_call(check), mapped_span(buffer), access};
    else
        add_written(buffer, mapped_span(buffer));
}

static void apply_flush_range(Check *check)
{
    Buffer *buffer = call_subject(check->context, check->call);
    if (!buffer)
        return;
    BufferHistory *history = &buffer->history;
    history->flushed = span_inside(mapped_span(buffer), read_span(check, buffer));
    history->flushed_at = check->call->n;
    check->context->ordering.flushes_mappings = true;
    add_written(buffer, history->flushed);
}

/* Bytes that are not flushed keep their values unless the program wrote them, which is not seen. But where it
 * never flushes, it can only have mapped the buffer in the belief that it need not. */
static void apply_unmap(Check *check)
{
    Buffer *buffer = call_subject(check->context, check->call);
    if (!buffer || !needs_flush(buffer->map_access))
        return;
    BufferHistory *history = &buffer->history;
    const SpanLoss *mapping = &history->mapping;
    if (!(mapping->access & GL_MAP_FLUSH_EXPLICIT_BIT) || is_flushed_by_barrier(check, mapping))
        add_written(buffer, mapping->span);
    else if (!check->context->ordering.flushes_mappings && !(mapping->access & GL_MAP_PERSISTENT_BIT))
        spans_remove(&history->written, mapping->span);
}

static void lose_sight_of(Buffer *buffer)
{
    if (buffer)
        buffer->history.is_unseen = true;
}

/* NV_shader_buffer_store. */
static void apply_resident(Check *check)
{
    if (arg_uint(check, ARG_access) != GL_READ_ONLY)
        lose_sight_of(call_subject(check->context, check->call));
}

static void apply_image_handle(Check *check)
{
    const Texture *texture = object_find(check->context, OBJECT_TEXTURE, arg_uint(check, ARG_texture));
    lose_sight_of(texture ? texture->buffer.buffer : NULL);
}

static bool names_buffer(const Parameter *parameter)
{
    return parameter->object == OBJECT_BUFFER && !parameter->indirection;
}

static void apply_unknown(Check *check)
{
    const Function *function = &functions[check->call->function];
    for (int i = 0; i < function->parameter_count; i++)
        if (names_buffer(&function->parameters[i]))
            lose_sight_of(object_find(check->context, OBJECT_BUFFER, (GLuint)check->call->args[i].u));
}

static bool may_write_buffer(FunctionId function)
{
    for (int i = 0; semantics[function].effect == EFFECT_UNKNOWN && i < functions[function].parameter_count;
         i++)
        if (names_buffer(&functions[function].parameters[i]))
            return true;
    return false;
}

static bool allocates(FunctionId function)
{
    return function_is(function, EFFECT_ALLOCATE, OBJECT_BUFFER);
}

static bool maps(FunctionId function)
{
    return function_is(function, EFFECT_MAP, OBJECT_BUFFER);
}

static bool flushes(FunctionId function)
{
    return function_is(function, EFFECT_FLUSH, OBJECT_BUFFER);
}

static bool unmaps(FunctionId function)
{
    return function_is(function, EFFECT_UNMAP, OBJECT_BUFFER);
}

const Handler buffer_contents_handlers[] = {
    {.serves = allocates, .apply = apply_allocate},
    {FOR(FN_glInvalidateBufferData, FN_glInvalidateBufferSubData), NULL, apply_invalidate},
    {.serves = maps, .apply = apply_map},
    {.serves = flushes, .apply = apply_flush_range},
    {.serves = unmaps, .apply = apply_unmap},
    {FOR(FN_glMakeBufferResidentNV, FN_glMakeNamedBufferResidentNV), NULL, apply_resident},
    {FOR(FN_glGetImageHandleARB, FN_glGetImageHandleNV), NULL, apply_image_handle},
    {.serves = may_write_buffer, .apply = apply_unknown},
    {0},
};
