/* A buffer's storage, and the calls that write, clear, copy, invalidate and read it. GL 4.6 core §6.2 and
 * §6.5 to §6.7; ES 3.2 §6.2, §6.5 and §6.6. */
#include <inttypes.h>

#include "api/pixels.h"
#include "validators/buffer/handlers.h"
#include "validators/buffer/indices.h"
#include "validators/format/pixel_format.h"
#include "validators/format/support.h"
#include "validators/subject.h"

bool call_pins_memory(const Call *call)
{
    FunctionId function = functions[call->function].canonical;
    return (function == FN_glBufferData || function == FN_glBufferStorage) &&
           call_target(call) == GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD;
}

void mention_storage(Check *check, const Buffer *buffer)
{
    mention(check, buffer->object.name ? buffer : NULL);
    if (buffer->sized_at)
        note(check, "the buffer was given %" PRId64 " bytes at call %" PRIu64, buffer->size,
             buffer->sized_at);
    else
        note(check, "the buffer has never been given storage");
}

void check_inside(Check *check, const Buffer *buffer, const char *offset_name, Span span)
{
    if (buffer->size_unknown) {
        doubt(check);
    } else if (span.offset >= 0 && span.size >= 0 && span_end(span) > buffer->size) {
        report(check, RULE_BUFFER_RANGE,
               "%s %" PRId64 " plus %s %" PRId64 " is more than the buffer's %" PRId64 " bytes", offset_name,
               span.offset, has_arg(check, ARG_length) ? "length" : "size", span.size, buffer->size);
        /* A buffer with no storage has no flags that allow a mapping either. */
        bool lacks_flags = !buffer->sized_at && check->does->effect == EFFECT_MAP;
        name_codes(check, lacks_flags ? INVALID_VALUE | INVALID_OPERATION : INVALID_VALUE);
        mention_storage(check, buffer);
    }
}

static void check_allocate(Check *check)
{
    enum { SURELY_AVAILABLE = 1 << 26 };
    const Buffer *buffer = check_subject_buffer(check);
    if (buffer && buffer->immutable) {
        report(check, RULE_BUFFER_IMMUTABLE, "the buffer already has immutable storage");
        mention_storage(check, buffer);
    }
    if (!has_arg(check, ARG_usage) || arg(check, ARG_size).u > SURELY_AVAILABLE ||
        call_pins_memory(check->call) || (buffer && buffer->size_unknown))
        doubt(check);
}

static Buffer *give_storage(Check *check, GLbitfield flags)
{
    Buffer *buffer = call_subject(check->context, check->call);
    if (!buffer)
        return NULL;
    buffer->size = arg(check, ARG_size).i < 0 ? 0 : arg(check, ARG_size).i;
    buffer->sized_at = check->call->n;
    buffer->size_unknown = false;
    buffer->storage_flags = flags;
    buffer->immutable = !has_arg(check, ARG_usage);
    end_mapping(check, buffer);
    buffer->pinned_address = call_pins_memory(check->call) ? arg(check, ARG_data).u : 0;
    indices_forget(buffer);
    return buffer;
}

static void apply_allocate(Check *check)
{
    /* Direct state access fills a buffer before it says what for, so small ones are kept in case. */
    enum { KEPT_IN_CASE = 1 << 14 };
    const GLbitfield mutable_flags = GL_MAP_READ_BIT | GL_MAP_WRITE_BIT | GL_DYNAMIC_STORAGE_BIT;
    Buffer *buffer = give_storage(check, (GLbitfield)arg_or(check, ARG_flags, mutable_flags));
    if (buffer && !buffer->written_by_gl && !buffer->pinned_address &&
        (buffer->holds_indices || (has_arg(check, ARG_buffer) && buffer->size <= KEPT_IN_CASE)))
        indices_start(buffer, arg_data(check, ARG_data));
}

/* What imported memory allows is for the driver to say. */
static void apply_import(Check *check)
{
    give_up_content(give_storage(check, ALL_STORAGE_FLAGS));
}

void give_up_storage(Buffer *buffer)
{
    give_up_content(buffer);
    if (buffer) {
        buffer->size_unknown = true;
        buffer->storage_flags = ALL_STORAGE_FLAGS;
    }
}

static void apply_external(Check *check)
{
    give_up_storage(call_subject(check->context, check->call));
}

/* For a call that changes a range, or else the whole buffer. Returns the buffer, or null. */
static const Buffer *check_change(Check *check)
{
    const Buffer *buffer = check_subject_buffer(check);
    if (buffer) {
        check_inside(check, buffer, "offset", read_span(check, buffer));
        check_part_unmapped(check, buffer, read_span(check, buffer));
    }
    return buffer;
}

static void check_write(Check *check)
{
    const Buffer *buffer = check_change(check);
    if (!buffer || !buffer->immutable || buffer->storage_flags & GL_DYNAMIC_STORAGE_BIT)
        return;
    report(check, RULE_BUFFER_IMMUTABLE, "the buffer's immutable storage lacks GL_DYNAMIC_STORAGE_BIT");
    advise(check, "add that flag to glBufferStorage, or copy the data in from another buffer");
    mention_storage(check, buffer);
}

static void apply_write(Check *check)
{
    Buffer *buffer = call_subject(check->context, check->call);
    if (buffer && arg(check, ARG_size).i > 0)
        indices_write(buffer, arg(check, ARG_offset).i, arg_data(check, ARG_data));
}

static void check_invalidate(Check *check)
{
    check_change(check);
}

static void check_clear_pixel(Check *check)
{
    GLenum format = arg_uint(check, ARG_format);
    GLenum type = arg_uint(check, ARG_type);
    bool knows_format = pixel_format_components(format);
    if (!knows_format || !pixel_type_size(type)) {
        report(check, RULE_BUFFER_CLEAR_FORMAT, "%s is not a %s of pixels",
               enum_text(knows_format ? type : format).text, knows_format ? "type" : "format");
        name_codes(check, INVALID_ENUM | INVALID_VALUE);
    }
    doubt(check); /* drivers also refuse pixels that they cannot convert, which is no listed error */
}

/* GL 4.6 core §8.5 makes this an error for textures, and some drivers for buffers too. */
static void check_clear_conversion(Check *check, const Format *internal_format)
{
    GLenum format = arg_uint(check, ARG_format);
    if (!check->target->live || format_is_integer(internal_format) == pixel_format_is_integer(format))
        return;
    await_driver(check, FOR_AUTO);
    report(check, RULE_BUFFER_CLEAR_FORMAT, "of internalformat %s and format %s, only one is of integers",
           enum_text(internal_format->internal_format).text, enum_text(format).text);
    name_codes(check, INVALID_OPERATION);
}

static void check_clear(Check *check)
{
    const Buffer *buffer = check_change(check);
    /* GL 4.6 core §6.1 and §6.2.1 disagree about a target with no buffer. */
    if (!buffer && has_arg(check, ARG_target))
        name_codes(check, INVALID_VALUE | INVALID_OPERATION);
    check_clear_pixel(check);
    GLenum internal_format = arg_uint(check, ARG_internalformat);
    const Format *format = format_find(internal_format);
    if (!format || !format_is_buffer_texture(check->target, format)) {
        report(check, RULE_BUFFER_CLEAR_FORMAT, "internalformat %s is not one that %s has for buffers",
               enum_text(internal_format).text, check->target->name);
        name_codes(check, INVALID_ENUM);
        return;
    }
    Span span = buffer && !buffer->size_unknown ? read_span(check, buffer) : (Span){0};
    int element = format->bytes;
    if (span.offset % element || span.size % element) {
        report(check, RULE_BUFFER_ALIGNMENT,
               "%" PRId64 " bytes at offset %" PRId64 " are not whole elements of %s, which have %d bytes",
               span.size, span.offset, enum_text(internal_format).text, element);
        advise(check, "clear with a format whose size divides both, such as GL_R8");
        mention(check, buffer->object.name ? buffer : NULL);
    }
    check_clear_conversion(check, format);
}

static void check_copy(Check *check)
{
    const Buffer *source = check_buffer(check, ARG_readBuffer, ARG_readTarget);
    const Buffer *destination = check_buffer(check, ARG_writeBuffer, ARG_writeTarget);
    Span from = {arg(check, ARG_readOffset).i, arg(check, ARG_size).i};
    Span to = {arg(check, ARG_writeOffset).i, from.size};
    if (source) {
        check_inside(check, source, "readOffset", from);
        check_unmapped(check, source);
    }
    if (destination)
        check_inside(check, destination, "writeOffset", to);
    if (destination && destination != source)
        check_unmapped(check, destination);
    if (source && source == destination && source->object.name && spans_overlap(from, to)) {
        report(check, RULE_BUFFER_COPY_OVERLAP,
               "the %" PRId64 " bytes at readOffset %" PRId64 " overlap those at writeOffset %" PRId64
               " of the same buffer",
               from.size, from.offset, to.offset);
        mention(check, source);
    }
}

static void apply_overwrite(Check *check)
{
    Buffer *buffer = call_subject(check->context, check->call);
    if (buffer)
        indices_forget(buffer);
}

static void check_read(Check *check)
{
    const Buffer *buffer = check_subject_buffer(check);
    if (buffer) {
        check_inside(check, buffer, "offset", read_span(check, buffer));
        check_unmapped(check, buffer);
    }
}

static void check_query(Check *check)
{
    check_subject_buffer(check);
}

const Handler buffer_storage_handlers[] = {
    {FOR(FN_glBufferData, FN_glNamedBufferData, FN_glNamedBufferDataEXT, FN_glBufferStorage,
         FN_glNamedBufferStorage),
     check_allocate, apply_allocate},
    {FOR(FN_glBufferStorageMemEXT, FN_glNamedBufferStorageMemEXT), doubt, apply_import},
    {FOR(FN_glBufferStorageExternalEXT, FN_glNamedBufferStorageExternalEXT), NULL, apply_external},
    {FOR(FN_glBufferSubData, FN_glNamedBufferSubData), check_write, apply_write},
    {FOR(FN_glClearBufferData, FN_glClearBufferSubData, FN_glClearNamedBufferData,
         FN_glClearNamedBufferDataEXT, FN_glClearNamedBufferSubData, FN_glClearNamedBufferSubDataEXT),
     check_clear, apply_overwrite},
    {FOR(FN_glCopyBufferSubData, FN_glCopyNamedBufferSubData, FN_glNamedCopyBufferSubDataEXT), check_copy,
     apply_overwrite},
    {FOR(FN_glInvalidateBufferData, FN_glInvalidateBufferSubData), check_invalidate},
    {FOR(FN_glGetBufferSubData, FN_glGetNamedBufferSubData, FN_glGetNamedBufferSubDataEXT), check_read},
    {FOR(FN_glGetBufferParameteriv, FN_glGetBufferParameteri64v, FN_glGetBufferPointerv,
         FN_glGetNamedBufferParameteriv, FN_glGetNamedBufferParameteri64v, FN_glGetNamedBufferPointerv,
         FN_glGetNamedBufferParameterivEXT, FN_glGetNamedBufferPointervEXT),
     check_query},
    {0},
};
