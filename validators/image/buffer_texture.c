/* glTexBuffer and glTexBufferRange. GL 4.6 compatibility §8.9; ES 3.2 §8.9. */
#include <inttypes.h>

#include "validators/format/support.h"
#include "validators/image/calls.h"

static void check_range(Check *check, const Buffer *buffer, int64_t offset, int64_t size)
{
    int32_t alignment = check->context->limits[LIMIT_TEXTURE_BUFFER_OFFSET_ALIGNMENT];
    if (offset < 0)
        report(check, RULE_IMAGE_BUFFER_RANGE, "offset %" PRId64 " is negative", offset);
    else if (size <= 0)
        report(check, RULE_IMAGE_BUFFER_RANGE, "size is %" PRId64 ", but must be at least 1", size);
    else if (!buffer->size_unknown && saturating_add(offset, size) > buffer->size)
        report(check, RULE_IMAGE_BUFFER_RANGE,
               "offset %" PRId64 " plus size %" PRId64 " is more than the buffer's %" PRId64 " bytes", offset,
               size, buffer->size);
    else if (!is_aligned(check, LIMIT_TEXTURE_BUFFER_OFFSET_ALIGNMENT, offset))
        report(check, RULE_IMAGE_BUFFER_RANGE,
               "offset %" PRId64 " is not a multiple of GL_TEXTURE_BUFFER_OFFSET_ALIGNMENT, which is %d",
               offset, alignment);
    else
        return;
    mention(check, buffer);
    if (buffer->sized_at)
        note(check, "the buffer got its size at call %" PRIu64, buffer->sized_at);
}

static void check_buffer_texture(Check *check)
{
    Destination to;
    check_destination(check, USE_BUFFER, &to);
    GLenum internal_format = arg_uint(check, ARG_internalformat);
    const Format *format = format_find(internal_format);
    if (!format || !format_is_buffer_texture(check->target, format)) {
        report(check, RULE_IMAGE_INTERNAL_FORMAT,
               "internalformat %s is not one that %s has for buffer textures",
               enum_text(internal_format).text, check->target->name);
        name_codes(check, INVALID_ENUM | INVALID_VALUE);
        mention(check, to.texture);
        advise(check, "use a sized format of one, two or four equal channels, such as GL_R32F or GL_RGBA8");
    }

    GLuint name = arg_uint(check, ARG_buffer);
    const Buffer *buffer = name ? object_find(check->context, OBJECT_BUFFER, name) : NULL;
    if (buffer && has_arg(check, ARG_size))
        check_range(check, buffer, arg(check, ARG_offset).i, arg(check, ARG_size).i);
    if (buffer || !name)
        return;
    report(check, RULE_IMAGE_BUFFER_NAME, "buffer %u is not the name of a buffer", name);
    explain_name(check, OBJECT_BUFFER, name);
}

static void apply_buffer_texture(Check *check)
{
    Texture *texture = addressed_texture(check);
    if (!texture)
        return;
    object_assign(&texture->buffer.buffer,
                  object_find(check->context, OBJECT_BUFFER, arg_uint(check, ARG_buffer)));
    texture->buffer = (BufferRange){texture->buffer.buffer, arg(check, ARG_offset).i,
                                    arg_or(check, ARG_size, INT64_MAX), check->call->n};
    texture->buffer_format = format_find(arg_uint(check, ARG_internalformat));
}

const Handler buffer_texture_handlers[] = {
    {FOR(FN_glTexBuffer, FN_glTextureBuffer, FN_glTextureBufferEXT, FN_glMultiTexBufferEXT,
         FN_glTexBufferRange, FN_glTextureBufferRange, FN_glTextureBufferRangeEXT),
     check_buffer_texture, apply_buffer_texture},
    {0},
};
