/* glTexBuffer and glTexBufferRange. GL 4.6 §8.9; ES 3.2 §8.9. */
#include <inttypes.h>

#include "validators/format/support.h"
#include "validators/image/calls.h"

/* In the variant: the call has an offset and a size. */
enum { RANGED = 0x100 };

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
    else if (alignment > 0 && alignment != LIMIT_UNKNOWN && offset % alignment)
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
    GLenum internal_format = arg_uint(check, to.next);
    const Format *format = format_find(internal_format);
    if (!format || !format_is_buffer_texture(check->target, format)) {
        report(check, RULE_IMAGE_INTERNAL_FORMAT,
               "internalformat %s is not one that %s has for buffer textures",
               enum_text(internal_format).text, check->target->name);
        name_codes(check, INVALID_ENUM | INVALID_VALUE);
        mention(check, to.texture);
        advise(check, "use a sized format of one, two or four equal channels, such as GL_R32F or GL_RGBA8");
    }

    GLuint name = arg_uint(check, to.next + 1);
    const Buffer *buffer = name ? object_find(check->context, OBJECT_BUFFER, name) : NULL;
    if (buffer && (check->variant & RANGED))
        check_range(check, buffer, check->args[to.next + 2].i, check->args[to.next + 3].i);
    if (buffer || !name)
        return;
    report(check, RULE_IMAGE_BUFFER_NAME, "buffer %u is not the name of a buffer", name);
    uint64_t deleted_at = name_deleted_at(check->context, OBJECT_BUFFER, name);
    if (deleted_at)
        note(check, "it was deleted at call %" PRIu64, deleted_at);
}

/* No rule depends on the attachment, but EXT_direct_state_access creates the texture. */
static void apply_buffer_texture(Check *check)
{
    Destination to;
    find_destination(check, USE_BUFFER, &to);
}

const Handler buffer_texture_handlers[] = {
    {FN_glTexBuffer, check_buffer_texture},
    {FN_glTextureBuffer, check_buffer_texture, NULL, BY_NAME},
    {FN_glTextureBufferEXT, check_buffer_texture, apply_buffer_texture, BY_NAME_EXT},
    {FN_glMultiTexBufferEXT, check_buffer_texture, NULL, BY_UNIT_EXT},
    {FN_glTexBufferRange, check_buffer_texture, NULL, RANGED},
    {FN_glTextureBufferRange, check_buffer_texture, NULL, BY_NAME | RANGED},
    {FN_glTextureBufferRangeEXT, check_buffer_texture, apply_buffer_texture, BY_NAME_EXT | RANGED},
    END_OF_HANDLERS,
};
