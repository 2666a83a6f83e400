/* The sizes of images in the program's memory. */
#include "api/payload/rules.h"

typedef struct Extent {
    int64_t width, height, depth;
    int dimensions;
} Extent;

/* No pixels are read for a proxy. GL 4.6 core §8.22. */
static bool is_proxy(int64_t target)
{
    switch (target) {
    case GL_PROXY_TEXTURE_1D:
    case GL_PROXY_TEXTURE_2D:
    case GL_PROXY_TEXTURE_3D:
    case GL_PROXY_TEXTURE_1D_ARRAY:
    case GL_PROXY_TEXTURE_2D_ARRAY:
    case GL_PROXY_TEXTURE_RECTANGLE:
    case GL_PROXY_TEXTURE_CUBE_MAP:
    case GL_PROXY_TEXTURE_CUBE_MAP_ARRAY:
    case GL_PROXY_COLOR_TABLE:
    case GL_PROXY_POST_CONVOLUTION_COLOR_TABLE:
    case GL_PROXY_POST_COLOR_MATRIX_COLOR_TABLE:
        return true;
    default:
        return false;
    }
}

static PixelStore store_of(const Measurement *measurement)
{
    const PayloadState *state = measurement->state;
    return state->pixel_store(state->user, measurement->payload->kind == PAYLOAD_OUTPUT);
}

static Extent extent_of(const Measurement *measurement)
{
    const int8_t *operands = measurement->rule->operands;
    return (Extent){operand(measurement, 0, 0), operand(measurement, 1, 1), operand(measurement, 2, 1),
                    1 + (operands[1] >= 0) + (operands[2] >= 0)};
}

static int64_t measure_pixels(const Measurement *measurement, Extent extent, GLenum format, GLenum type)
{
    Payload *payload = measurement->payload;
    PixelStore store = store_of(measurement);
    if (pixel_layout(&store, extent.dimensions, format, type, extent.width, extent.height, extent.depth,
                     &payload->layout)) {
        payload->rows = extent.height;
        payload->images = extent.depth;
        return payload->layout.end;
    }
    /* Some driver may know a format that glvet does not, but none has larger pixels than these. */
    PixelLayout largest;
    if (pixel_layout(&store, extent.dimensions, GL_RGBA, GL_FLOAT, extent.width, extent.height, extent.depth,
                     &largest))
        payload->room = largest.end;
    return 0;
}

int64_t measure_image(const Measurement *measurement)
{
    if (is_proxy(operand(measurement, 5, 0)))
        return 0;
    return measure_pixels(measurement, extent_of(measurement), (GLenum)operand(measurement, 3, 0),
                          (GLenum)operand(measurement, 4, 0));
}

int64_t measure_bitmap(const Measurement *measurement)
{
    enum { STIPPLE_SIZE = 32 };
    Extent extent = {operand(measurement, 0, STIPPLE_SIZE), operand(measurement, 1, STIPPLE_SIZE), 1, 2};
    return measure_pixels(measurement, extent, GL_COLOR_INDEX, GL_BITMAP);
}

static int64_t larger(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static int64_t blocks(int64_t texels, int64_t block)
{
    return (larger(texels, 0) + block - 1) / block;
}

/* `packed` bytes of blocks, which the pixel store spreads out once it is told their shape. GL 4.6 core §8.7.
 */
static int64_t measure_blocks(const Measurement *measurement, Extent extent, int64_t packed)
{
    PixelStore store = store_of(measurement);
    if (store.block_size <= 0 || packed <= 0 || extent.width <= 0 || extent.height <= 0 || extent.depth <= 0)
        return larger(packed, 0);
    bool by_width = store.block_width > 0;
    bool by_height = store.block_height > 0 && extent.dimensions > 1;
    bool by_depth = store.block_depth > 0 && extent.dimensions > 2;

    /* Where the store is silent the format decides, and nearly every format has blocks of 4x4. */
    int64_t rows = blocks(extent.height, by_height ? store.block_height : 4);
    int64_t row_size =
        by_width ? blocks(extent.width, store.block_width) * store.block_size : packed / rows / extent.depth;
    int64_t row_stride = by_width && store.row_length > 0
                             ? blocks(store.row_length, store.block_width) * store.block_size
                             : row_size;
    int64_t image_rows =
        by_height && store.image_height > 0 ? blocks(store.image_height, store.block_height) : rows;
    int64_t image_stride = saturating_multiply(image_rows, row_stride);

    int64_t first = by_width ? blocks(store.skip_pixels, store.block_width) * store.block_size : 0;
    if (by_height)
        first = saturating_add(first,
                               saturating_multiply(blocks(store.skip_rows, store.block_height), row_stride));
    if (by_depth)
        first = saturating_add(
            first, saturating_multiply(blocks(store.skip_images, store.block_depth), image_stride));
    int64_t last_image = saturating_add(first, saturating_multiply(extent.depth - 1, image_stride));

    /* The store may misstate the format's blocks, which are at least one texel high. */
    measurement->payload->room =
        saturating_add(saturating_add(last_image, packed),
                       saturating_multiply(saturating_multiply(extent.height, extent.depth),
                                           larger(row_stride, packed / rows)));
    return saturating_add(saturating_add(last_image, saturating_multiply(rows - 1, row_stride)), row_size);
}

int64_t measure_compressed(const Measurement *measurement)
{
    if (is_proxy(operand(measurement, 5, 0)))
        return 0;
    Extent extent = extent_of(measurement);
    int64_t size = operand(measurement, 3, 0);
    if (measurement->payload->kind == PAYLOAD_OUTPUT)
        return larger(size, 0);
    return measure_blocks(measurement, extent, size);
}

/* Asks with the function of the same family as the call, which is valid wherever that is. */
static int64_t level_parameter(const Measurement *measurement, GLenum pname)
{
    const int8_t *operands = measurement->rule->operands;
    GLuint object = (GLuint)operand(measurement, 0, 0);
    GLenum target = (GLenum)operand(measurement, 1, 0);
    GLint level = (GLint)operand(measurement, 2, 0);
    GLint value = 0;
    if (operands[0] < 0 || operands[1] < 0) {
        DriverFunction query = driver_function(
            measurement, operands[0] < 0 ? FN_glGetTexLevelParameteriv : FN_glGetTextureLevelParameteriv);
        if (!query)
            return COUNT_UNKNOWN;
        ((void (*)(GLuint, GLint, GLenum, GLint *))query)(operands[0] < 0 ? target : object, level, pname,
                                                          &value);
    } else {
        FunctionId function = measurement->call->function;
        bool by_unit = function == FN_glGetMultiTexImageEXT || function == FN_glGetCompressedMultiTexImageEXT;
        DriverFunction query = driver_function(measurement, by_unit ? FN_glGetMultiTexLevelParameterivEXT
                                                                    : FN_glGetTextureLevelParameterivEXT);
        if (!query)
            return COUNT_UNKNOWN;
        ((void (*)(GLuint, GLenum, GLint, GLenum, GLint *))query)(object, target, level, pname, &value);
    }
    return larger(value, 0);
}

static bool is_core_profile(const Measurement *measurement)
{
    GLint profile = 0;
    DriverFunction query = driver_function(measurement, FN_glGetIntegerv);
    if (query)
        ((void (*)(GLenum, GLint *))query)(GL_CONTEXT_PROFILE_MASK, &profile);
    return profile & GL_CONTEXT_CORE_PROFILE_BIT;
}

/* 0 when only a name is given, outside the core profile: Mesa refuses GL_TEXTURE_TARGET there, and the
 * program would get the error. */
static GLenum level_target(const Measurement *measurement)
{
    GLint target = (GLint)operand(measurement, 1, 0);
    DriverFunction query = target ? NULL : driver_function(measurement, FN_glGetTextureParameteriv);
    if (query && measurement->rule->operands[1] < 0 && is_core_profile(measurement))
        ((void (*)(GLuint, GLenum, GLint *))query)((GLuint)operand(measurement, 0, 0), GL_TEXTURE_TARGET,
                                                   &target);
    return (GLenum)target;
}

static int64_t measure_level_as(const Measurement *measurement, Extent extent, GLenum target)
{
    int faces = target == GL_TEXTURE_CUBE_MAP ? 6 : 1;
    if (target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY || target == GL_TEXTURE_CUBE_MAP_ARRAY ||
        faces > 1) {
        extent.depth = faces > 1 ? faces : level_parameter(measurement, GL_TEXTURE_DEPTH);
        extent.dimensions = 3;
    }
    if (measurement->rule->operands[3] >= 0)
        return measure_pixels(measurement, extent, (GLenum)operand(measurement, 3, 0),
                              (GLenum)operand(measurement, 4, 0));
    if (!level_parameter(measurement, GL_TEXTURE_COMPRESSED))
        return 0;
    return measure_blocks(measurement, extent,
                          faces * level_parameter(measurement, GL_TEXTURE_COMPRESSED_IMAGE_SIZE));
}

/* GL 4.6 core §8.11.4. */
int64_t measure_texture_level(const Measurement *measurement)
{
    Extent extent = {.width = level_parameter(measurement, GL_TEXTURE_WIDTH), .depth = 1, .dimensions = 2};
    if (extent.width <= 0)
        return extent.width;
    extent.height = level_parameter(measurement, GL_TEXTURE_HEIGHT);
    GLenum target = level_target(measurement);
    if (target || measurement->rule->operands[1] >= 0)
        return measure_level_as(measurement, extent, target);
    if (level_parameter(measurement, GL_TEXTURE_DEPTH) > 1)
        return measure_level_as(measurement, extent, GL_TEXTURE_3D);

    /* A square image counts as a cube map when bufSize, which comes before the pointer, has room for one. */
    const Call *call = measurement->call;
    int64_t room = call->args[functions[call->function].parameter_count - 2].i;
    bool cube =
        extent.width == extent.height && measure_level_as(measurement, extent, GL_TEXTURE_CUBE_MAP) <= room;
    return measure_level_as(measurement, extent, cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D);
}
