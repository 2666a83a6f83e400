/* What a target allows of an internal format. Each question takes a format that is not null. */
#pragma once

#include "api/formats.h"
#include "validators/format/image.h"
#include "validators/target.h"

/* As the `internalformat` of glTexImage* or, if it is compressed, of glCompressedTexImage*. */
bool format_is_texture(const Target *target, const Format *format);

/* As that of glTexStorage*. */
bool format_is_storage(const Target *target, const Format *format);

/* Whether the driver encodes pixels into a compressed format. */
bool format_is_compressible(const Target *target, const Format *format);

/* As that of glCopyTexImage*, whatever the read buffer is. */
bool format_is_copy_destination(const Target *target, const Format *format);

/* As that of glRenderbufferStorage*. */
bool format_is_renderbuffer(const Target *target, const Format *format);

/* As that of glTexBuffer*. */
bool format_is_buffer_texture(const Target *target, const Format *format);

/* For a texture's image, ask these of its effective_format. */
bool format_is_color_renderable(const Target *target, const Format *format);
bool format_is_depth_renderable(const Target *target, const Format *format);
bool format_is_stencil_renderable(const Target *target, const Format *format);

/* Whether a texture is complete with a linear filter. On ES 3 a sized depth format is not, unless the texture
 * has a compare mode, which is the caller's to see. */
bool format_is_filterable(const Target *target, const Format *format);

/* On ES, the sized format that an unsized one has with the type of its pixels (ES 3.2 table 8.9): GL_RGBA
 * with GL_FLOAT is GL_RGBA32F. Elsewhere, and for an image without a type, its own format, which may be null.
 */
const Format *effective_format(const Target *target, const Image *image);

/* Whether the live context may well have an internal format that the table lacks. Then doubt(), and say
 * nothing. */
bool format_may_be_unlisted(const Target *target, GLenum internal_format);

typedef enum Answer { ANSWER_NO, ANSWER_YES, ANSWER_UNKNOWN } Answer;

/* Whether a view in one format can show storage in the other. GL 4.6 compatibility table 8.30. */
Answer formats_share_class(const Target *target, const Format *first, const Format *second);

/* Whether the view class of a format holds on the target, for views and for glCopyImageSubData. */
Answer format_has_class(const Target *target, const Format *format);
