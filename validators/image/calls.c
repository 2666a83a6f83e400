#include "validators/image/calls.h"

static GLint read_if(const Check *check, bool present, int *next, GLint otherwise)
{
    return present ? arg_int(check, (*next)++) : otherwise;
}

Image read_sizes(const Check *check, int dimensions, int *next)
{
    Image image = {.width = arg_int(check, (*next)++)};
    image.height = read_if(check, dimensions > 1, next, 1);
    image.depth = read_if(check, dimensions > 2, next, 1);
    return image;
}

Image read_image(const Check *check, int dimensions, int *next)
{
    GLenum internal_format = arg_uint(check, (*next)++);
    Image image = read_sizes(check, dimensions, next);
    image.internal_format = internal_format;
    image.border = arg_int(check, (*next)++);
    return image;
}

Region read_region(const Check *check, int dimensions, int *next)
{
    GLint x = arg_int(check, (*next)++);
    GLint y = read_if(check, dimensions > 1, next, 0);
    GLint z = read_if(check, dimensions > 2, next, 0);
    Image sizes = read_sizes(check, dimensions, next);
    return (Region){x, y, z, sizes.width, sizes.height, sizes.depth};
}

void apply_sub_image(Check *check)
{
    Destination to;
    if (find_destination(check, USE_SUB_IMAGE, &to))
        texture_touch_image(check, to.texture, to.face, to.level);
}
