#include "api/pixels.h"

int pixel_format_components(GLenum format)
{
    switch (format) {
    case GL_COLOR_INDEX:
    case GL_STENCIL_INDEX:
    case GL_DEPTH_COMPONENT:
    case GL_RED:
    case GL_GREEN:
    case GL_BLUE:
    case GL_ALPHA:
    case GL_LUMINANCE:
    case GL_INTENSITY:
    case GL_RED_INTEGER:
    case GL_GREEN_INTEGER:
    case GL_BLUE_INTEGER:
    case GL_ALPHA_INTEGER:
    case GL_LUMINANCE_INTEGER_EXT:
        return 1;
    case GL_DEPTH_STENCIL:
    case GL_RG:
    case GL_RG_INTEGER:
    case GL_LUMINANCE_ALPHA:
    case GL_LUMINANCE_ALPHA_INTEGER_EXT:
    case GL_YCBCR_MESA:
    case GL_YCBCR_422_APPLE:
        return 2;
    case GL_RGB:
    case GL_BGR:
    case GL_SRGB:
    case GL_RGB_INTEGER:
    case GL_BGR_INTEGER:
        return 3;
    case GL_RGBA:
    case GL_BGRA:
    case GL_ABGR_EXT:
    case GL_SRGB_ALPHA:
    case GL_RGBA_INTEGER:
    case GL_BGRA_INTEGER:
        return 4;
    default:
        return 0;
    }
}

typedef struct TypeShape {
    int size, components;
} TypeShape;

static TypeShape type_shape(GLenum type)
{
    switch (type) {
    case GL_BITMAP:
    case GL_BYTE:
    case GL_UNSIGNED_BYTE:
        return (TypeShape){1, 0};
    case GL_SHORT:
    case GL_UNSIGNED_SHORT:
    case GL_HALF_FLOAT:
    case GL_HALF_FLOAT_OES:
        return (TypeShape){2, 0};
    case GL_INT:
    case GL_UNSIGNED_INT:
    case GL_FLOAT:
        return (TypeShape){4, 0};
    case GL_UNSIGNED_BYTE_3_3_2:
    case GL_UNSIGNED_BYTE_2_3_3_REV:
        return (TypeShape){1, 3};
    case GL_UNSIGNED_SHORT_8_8_MESA:
    case GL_UNSIGNED_SHORT_8_8_REV_MESA:
        return (TypeShape){2, 2};
    case GL_UNSIGNED_SHORT_5_6_5:
    case GL_UNSIGNED_SHORT_5_6_5_REV:
        return (TypeShape){2, 3};
    case GL_UNSIGNED_SHORT_4_4_4_4:
    case GL_UNSIGNED_SHORT_4_4_4_4_REV:
    case GL_UNSIGNED_SHORT_5_5_5_1:
    case GL_UNSIGNED_SHORT_1_5_5_5_REV:
        return (TypeShape){2, 4};
    case GL_UNSIGNED_INT_24_8:
        return (TypeShape){4, 2};
    case GL_UNSIGNED_INT_10F_11F_11F_REV:
    case GL_UNSIGNED_INT_5_9_9_9_REV:
        return (TypeShape){4, 3};
    case GL_UNSIGNED_INT_8_8_8_8:
    case GL_UNSIGNED_INT_8_8_8_8_REV:
    case GL_UNSIGNED_INT_10_10_10_2:
    case GL_UNSIGNED_INT_2_10_10_10_REV:
        return (TypeShape){4, 4};
    case GL_FLOAT_32_UNSIGNED_INT_24_8_REV:
        return (TypeShape){8, 2};
    default:
        return (TypeShape){0, 0};
    }
}

int pixel_type_size(GLenum type)
{
    return type_shape(type).size;
}

int pixel_type_components(GLenum type)
{
    return type_shape(type).components;
}

int pixel_bits(GLenum format, GLenum type)
{
    int components = pixel_format_components(format);
    TypeShape shape = type_shape(type);
    if (type == GL_BITMAP)
        return components == 1;
    return components ? 8 * shape.size * (shape.components ? 1 : components) : 0;
}

static int64_t not_negative(int64_t number)
{
    return number < 0 ? 0 : number;
}

static int64_t whole_bytes(int64_t pixels, int bits)
{
    return saturating_add(saturating_multiply(pixels, bits), 7) / 8;
}

bool pixel_layout(const PixelStore *store, int dimensions, GLenum format, GLenum type, int64_t width,
                  int64_t height, int64_t depth, PixelLayout *layout)
{
    int bits = pixel_bits(format, type);
    *layout = (PixelLayout){0};
    if (!bits || width < 0 || height < 0 || depth < 0)
        return false;

    int64_t alignment = store->alignment > 0 ? store->alignment : 1;
    int64_t row = whole_bytes(store->row_length > 0 ? store->row_length : width, bits);
    int64_t rows = dimensions == 3 && store->image_height > 0 ? store->image_height : height;
    layout->row_size = whole_bytes(width, bits);
    layout->row_stride = saturating_add(row, alignment - 1) / alignment * alignment;
    layout->image_stride = saturating_multiply(layout->row_stride, rows);
    if (!width || !height || !depth)
        return true;

    int64_t skip_images = dimensions == 3 ? not_negative(store->skip_images) : 0;
    int64_t skip_pixels = not_negative(store->skip_pixels);
    int64_t first_row =
        saturating_add(saturating_multiply(skip_images, layout->image_stride),
                       saturating_multiply(not_negative(store->skip_rows), layout->row_stride));
    int64_t last_row = saturating_add(saturating_multiply(depth - 1, layout->image_stride),
                                      saturating_multiply(height - 1, layout->row_stride));
    layout->first = saturating_add(first_row, skip_pixels * bits / 8);
    layout->end = saturating_add(saturating_add(first_row, last_row),
                                 whole_bytes(saturating_add(skip_pixels, width), bits));
    return true;
}
