#include "validators/image/calls.h"

Image read_image(const Check *check)
{
    return (Image){.internal_format = arg_uint(check, ARG_internalformat),
                   .type = arg_uint(check, ARG_type),
                   .width = arg_int(check, ARG_width),
                   .height = (GLint)arg_or(check, ARG_height, 1),
                   .depth = (GLint)arg_or(check, ARG_depth, 1),
                   .border = arg_int(check, ARG_border),
                   .samples = arg_int(check, ARG_samples),
                   .fixed_sample_locations = arg_uint(check, ARG_fixedsamplelocations) != 0};
}

Region read_region(const Check *check)
{
    return (Region){arg_int(check, ARG_xoffset),         arg_int(check, ARG_yoffset),
                    arg_int(check, ARG_zoffset),         arg_int(check, ARG_width),
                    (GLint)arg_or(check, ARG_height, 1), (GLint)arg_or(check, ARG_depth, 1)};
}

void apply_sub_image(Check *check)
{
    Destination to;
    if (find_destination(check, USE_SUB_IMAGE, &to))
        texture_touch_image(check, to.texture, to.face, to.level);
}
