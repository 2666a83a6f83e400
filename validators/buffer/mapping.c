/* Mapping, flushing and unmapping a buffer. GL 4.6 core §6.3; ES 3.2 §6.3. */
#include <inttypes.h>

#include "api/describe.h"
#include "validators/buffer/handlers.h"
#include "validators/buffer/indices.h"
#include "validators/subject.h"

static const Feature refuses_empty_mappings = {
    .gl = 45, .es = 30, .extensions = {EXTENSION_EXT_map_buffer_range}};

void mention_mapping(Check *check, const Buffer *buffer)
{
    mention(check, buffer);
    note(check, "%" PRId64 " bytes at offset %" PRId64 " were mapped at call %" PRIu64, buffer->map_length,
         buffer->map_offset, buffer->mapped_at);
}

void check_unmapped(Check *check, const Buffer *buffer)
{
    if (!buffer_is_locked(buffer))
        return;
    report(check, RULE_BUFFER_MAPPED, "%s is mapped", object_text(buffer).text);
    mention_mapping(check, buffer);
}

void check_part_unmapped(Check *check, const Buffer *buffer, Span part)
{
    if (!buffer_is_locked(buffer))
        return;
    if (spans_overlap(part, mapped_span(buffer)))
        check_unmapped(check, buffer);
    else
        doubt(check); /* GL 4.6 core §6.3.2 lets a driver refuse the rest of the buffer too */
}

GLbitfield read_map_access(const Check *check)
{
    GLuint access = arg_uint(check, ARG_access);
    if (has_arg(check, ARG_length))
        return access;
    return (access == GL_READ_ONLY || access == GL_READ_WRITE ? GL_MAP_READ_BIT : 0) |
           (access == GL_WRITE_ONLY || access == GL_READ_WRITE ? GL_MAP_WRITE_BIT : 0);
}

static void check_storage_allows(Check *check, const Buffer *buffer)
{
    const GLbitfield governed =
        GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    GLbitfield lacking = read_map_access(check) & governed & ~buffer->storage_flags;
    if (!lacking || !buffer->sized_at)
        return;
    Text bits = {0};
    describe_bitfield(&bits, GROUP_MapBufferAccessMask, lacking);
    report(check, RULE_BUFFER_MAP_ACCESS, "the mapping needs %s, which the buffer's storage lacks",
           text_string(&bits));
    name_codes(check, INVALID_OPERATION);
    advise(check, "give the buffer its storage with glBufferStorage, and %s among the flags",
           text_string(&bits));
    mention_storage(check, buffer);
    text_free(&bits);
}

static void check_not_empty(Check *check, const Buffer *buffer)
{
    if (read_span(check, buffer).size || buffer->size_unknown)
        return;
    if (!has(check, &refuses_empty_mappings)) {
        if (!check->target->live)
            return;
        await_driver(check, FOR_AUTO);
    }
    report(check, RULE_BUFFER_RANGE, "the mapping would have 0 bytes");
    name_codes(check, INVALID_OPERATION);
    advise(check, "skip the mapping when there is nothing to read or write");
    mention_storage(check, buffer);
}

static void check_map(Check *check)
{
    const Buffer *buffer = check_subject_buffer(check);
    if (!buffer)
        return;
    check_inside(check, buffer, "offset", read_span(check, buffer));
    check_not_empty(check, buffer);
    check_storage_allows(check, buffer);
    if (buffer->mapped_at) {
        report(check, RULE_BUFFER_MAPPED, "%s is already mapped", object_text(buffer).text);
        mention_mapping(check, buffer);
    }
}

static void apply_map(Check *check)
{
    Buffer *buffer = call_subject(check->context, check->call);
    if (!buffer || !check->call->result.u)
        return;
    buffer->mapped_at = check->call->n;
    buffer->map_offset = read_span(check, buffer).offset;
    buffer->map_length = read_span(check, buffer).size;
    buffer->map_access = read_map_access(check);
    buffer->map_address = check->call->result.u;
    if (buffer->map_access & GL_MAP_WRITE_BIT)
        indices_forget(buffer);
}

/* The call's buffer, if it has one and that is mapped. */
static const Buffer *check_mapped_buffer(Check *check)
{
    const Buffer *buffer = check_subject_buffer(check);
    if (!buffer || buffer->mapped_at)
        return buffer;
    if (buffer->size_unknown) {
        doubt(check); /* it may have been mapped through an extension's target */
        return NULL;
    }
    report(check, RULE_BUFFER_NOT_MAPPED, "the buffer is not mapped");
    mention(check, buffer->object.name ? buffer : NULL);
    if (buffer->unmapped_at)
        note(check, "its last mapping ended at call %" PRIu64 "%s", buffer->unmapped_at,
             buffer->unmapped_at == buffer->sized_at ? ", which gave it new storage" : "");
    return NULL;
}

static void check_flush(Check *check)
{
    const Buffer *buffer = check_mapped_buffer(check);
    if (!buffer)
        return;
    if (!(buffer->map_access & GL_MAP_FLUSH_EXPLICIT_BIT)) {
        report(check, RULE_BUFFER_FLUSH_NOT_EXPLICIT,
               "the buffer was mapped without GL_MAP_FLUSH_EXPLICIT_BIT");
        mention_mapping(check, buffer);
    }
    Span span = read_span(check, buffer);
    if (span.offset >= 0 && span.size >= 0 && span_end(span) > buffer->map_length) {
        report(check, RULE_BUFFER_RANGE,
               "offset %" PRId64 " plus length %" PRId64 " is more than the mapping's %" PRId64 " bytes",
               span.offset, span.size, buffer->map_length);
        name_codes(check, INVALID_VALUE);
        advise(check, "count the offset from the start of the mapping, not of the buffer");
        mention_mapping(check, buffer);
    }
}

static void check_is_mapped(Check *check)
{
    check_mapped_buffer(check);
}

void end_mapping(const Check *check, Buffer *buffer)
{
    if (buffer->mapped_at)
        buffer->unmapped_at = check->call->n;
    buffer->mapped_at = 0;
}

static void apply_unmap(Check *check)
{
    Buffer *buffer = call_subject(check->context, check->call);
    if (buffer)
        end_mapping(check, buffer);
}

const Handler buffer_mapping_handlers[] = {
    {FOR(FN_glMapBuffer, FN_glMapNamedBuffer, FN_glMapNamedBufferEXT, FN_glMapBufferRange,
         FN_glMapNamedBufferRange, FN_glMapNamedBufferRangeEXT),
     check_map, apply_map},
    {FOR(FN_glFlushMappedBufferRange, FN_glFlushMappedNamedBufferRange, FN_glFlushMappedNamedBufferRangeEXT),
     check_flush},
    /* APPLE_flush_buffer_range flushes what glMapBuffer has mapped. */
    {FOR(FN_glFlushMappedBufferRangeAPPLE), check_is_mapped},
    {FOR(FN_glUnmapBuffer, FN_glUnmapNamedBuffer, FN_glUnmapNamedBufferEXT), check_is_mapped, apply_unmap},
    {0},
};
