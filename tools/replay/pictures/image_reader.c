#include "tools/replay/pictures/image_reader.h"

#include <stdlib.h>
#include <string.h>

#include "tools/replay/driver.h"

typedef struct Source {
    const SharedImage *image;
    GLenum target;       /* GL_RENDERBUFFER, or where the texture is bound */
    GLenum image_target; /* the same, or a cube's face */
    GLint width, height, layers, samples, internal_format;
    GLenum format; /* in which to read it, a byte for each channel */
    bool grey;     /* the red channel stands for all three */
} Source;

static GLenum bind_texture(GLuint name)
{
    static const GLenum targets[] = {
        GL_TEXTURE_2D,
        GL_TEXTURE_CUBE_MAP,
        GL_TEXTURE_RECTANGLE,
        GL_TEXTURE_3D,
        GL_TEXTURE_2D_ARRAY,
        GL_TEXTURE_1D,
        GL_TEXTURE_1D_ARRAY,
        GL_TEXTURE_2D_MULTISAMPLE,
        GL_TEXTURE_2D_MULTISAMPLE_ARRAY,
        GL_TEXTURE_CUBE_MAP_ARRAY,
    };
    for (size_t i = 0; i < COUNT_OF(targets); i++) {
        driver_clear_errors();
        REAL(glBindTexture, targets[i], name);
        if (REAL(glGetError) == GL_NO_ERROR)
            return targets[i];
    }
    return GL_NONE;
}

static GLint ask(const Source *source, GLenum of_texture, GLenum of_renderbuffer)
{
    GLint value = 0;
    if (!source->image->is_renderbuffer)
        REAL(glGetTexLevelParameteriv, source->image_target, source->image->level, of_texture, &value);
    else if (of_renderbuffer)
        REAL(glGetRenderbufferParameteriv, GL_RENDERBUFFER, of_renderbuffer, &value);
    return value;
}

static Source describe(const SharedImage *image)
{
    Source source = {image, GL_RENDERBUFFER};
    if (!image->is_renderbuffer)
        source.target = bind_texture(image->name);
    else if (REAL(glIsRenderbuffer, image->name))
        REAL(glBindRenderbuffer, GL_RENDERBUFFER, image->name);
    bool is_cube = source.target == GL_TEXTURE_CUBE_MAP;
    source.image_target = is_cube ? GL_TEXTURE_CUBE_MAP_POSITIVE_X + (GLuint)image->layer % 6 : source.target;
    source.width = ask(&source, GL_TEXTURE_WIDTH, GL_RENDERBUFFER_WIDTH);
    source.height = ask(&source, GL_TEXTURE_HEIGHT, GL_RENDERBUFFER_HEIGHT);
    source.layers = is_cube ? 6 : image->is_renderbuffer ? 1 : ask(&source, GL_TEXTURE_DEPTH, 0);
    source.samples = ask(&source, GL_TEXTURE_SAMPLES, GL_RENDERBUFFER_SAMPLES);
    source.internal_format = ask(&source, GL_TEXTURE_INTERNAL_FORMAT, GL_RENDERBUFFER_INTERNAL_FORMAT);
    bool depth = ask(&source, GL_TEXTURE_DEPTH_SIZE, GL_RENDERBUFFER_DEPTH_SIZE);
    source.format = depth ? GL_DEPTH_COMPONENT : GL_RGBA;
    source.grey = ask(&source, GL_TEXTURE_LUMINANCE_SIZE, 0) || ask(&source, GL_TEXTURE_INTENSITY_SIZE, 0);
    return source;
}

static void attach(const Source *source, GLenum point)
{
    const SharedImage *image = source->image;
    GLuint framebuffer = 0;
    REAL(glGenFramebuffers, 1, &framebuffer);
    REAL(glBindFramebuffer, GL_FRAMEBUFFER, framebuffer);
    if (image->is_renderbuffer)
        REAL(glFramebufferRenderbuffer, GL_FRAMEBUFFER, point, GL_RENDERBUFFER, image->name);
    else if (source->target == GL_TEXTURE_CUBE_MAP || source->target == GL_TEXTURE_2D ||
             source->target == GL_TEXTURE_2D_MULTISAMPLE || source->target == GL_TEXTURE_RECTANGLE)
        REAL(glFramebufferTexture2D, GL_FRAMEBUFFER, point, source->image_target, image->name, image->level);
    else
        REAL(glFramebufferTextureLayer, GL_FRAMEBUFFER, point, image->name, image->level, image->layer);
}

/* Some drivers share framebuffers, so they are deleted here and not left to the context's end. */
static bool read_attached(const Source *source, uint8_t *pixels)
{
    bool depth = source->format == GL_DEPTH_COMPONENT;
    GLenum point = depth ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0;
    GLint width = source->width, height = source->height;
    SharedImage resolved = {.is_renderbuffer = true};
    attach(source, point);
    GLuint framebuffers[2] = {driver_integer(GL_FRAMEBUFFER_BINDING)};
    if (source->samples) {
        REAL(glGenRenderbuffers, 1, &resolved.name);
        REAL(glBindRenderbuffer, GL_RENDERBUFFER, resolved.name);
        REAL(glRenderbufferStorage, GL_RENDERBUFFER, source->internal_format, width, height);
        attach(&(Source){&resolved}, point);
        framebuffers[1] = driver_integer(GL_FRAMEBUFFER_BINDING);
        REAL(glBindFramebuffer, GL_READ_FRAMEBUFFER, framebuffers[0]);
        REAL(glBlitFramebuffer, 0, 0, width, height, 0, 0, width, height,
             depth ? GL_DEPTH_BUFFER_BIT : GL_COLOR_BUFFER_BIT, GL_NEAREST);
        REAL(glBindFramebuffer, GL_READ_FRAMEBUFFER, framebuffers[1]);
    }
    REAL(glReadPixels, 0, 0, width, height, source->format, GL_UNSIGNED_BYTE, pixels);
    bool read = REAL(glGetError) == GL_NO_ERROR;
    REAL(glDeleteFramebuffers, 2, framebuffers);
    if (resolved.name)
        REAL(glDeleteRenderbuffers, 1, &resolved.name);
    return read;
}

/* This reaches the formats that cannot be attached, but gives every layer at once. */
static bool read_level(const Source *source, uint8_t *pixels)
{
    bool is_cube = source->target == GL_TEXTURE_CUBE_MAP;
    size_t size =
        (size_t)source->width * (size_t)source->height * (source->format == GL_DEPTH_COMPONENT ? 1 : 4);
    uint8_t *layers = calloc(is_cube ? 1 : source->layers, size);
    if (!layers)
        return false;
    REAL(glGetTexImage, source->image_target, source->image->level, source->format, GL_UNSIGNED_BYTE, layers);
    memcpy(pixels, layers + (is_cube ? 0 : size * source->image->layer), size);
    free(layers);
    return REAL(glGetError) == GL_NO_ERROR;
}

static bool read_pixels(const Source *source, uint8_t *pixels)
{
    driver_clear_errors();
    REAL(glPixelStorei, GL_PACK_ALIGNMENT, 1);
    return (!source->image->is_renderbuffer && !source->samples && read_level(source, pixels)) ||
           read_attached(source, pixels);
}

/* Backwards, since a depth image has one byte for each pixel and grows in place. */
static void spread_grey(const Source *source, Picture *picture)
{
    bool depth = source->format == GL_DEPTH_COMPONENT;
    for (size_t i = (size_t)picture->width * (size_t)picture->height; (depth || source->grey) && i-- > 0;) {
        uint8_t *pixel = picture->pixels + 4 * i;
        memset(pixel, depth ? picture->pixels[i] : pixel[0], 3);
        if (depth)
            pixel[3] = UINT8_MAX;
    }
}

bool image_read(const SharedImage *image, Picture *picture, Text *error)
{
    Source source = describe(image);
    if (source.width <= 0 || image->layer < 0 || image->layer >= source.layers) {
        text_printf(error, "it has no image at level %d, layer %d", image->level, image->layer);
        return false;
    }
    bool read = picture_create(picture, source.width, source.height) && read_pixels(&source, picture->pixels);
    if (!read && picture->pixels && source.format == GL_RGBA) {
        source.format = GL_RGBA_INTEGER;
        if ((read = read_pixels(&source, picture->pixels)))
            picture_make_opaque(picture);
    }
    if (!read) {
        picture_free(picture);
        text_add(error, "the driver cannot read an image of its size and format");
        return false;
    }
    spread_grey(&source, picture);
    picture_flip(picture);
    return true;
}
