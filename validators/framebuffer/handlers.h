/* The tables of this family, one for each file of rules. All static. */
#pragma once

#include "validators/check.h"

extern const Handler attachment_handlers[];
extern const Handler blit_handlers[];
extern const Handler buffer_choice_handlers[];
extern const Handler copy_handlers[];
extern const Handler framebuffer_draw_handlers[];
extern const Handler framebuffer_name_handlers[];
extern const Handler framebuffer_pixel_handlers[];
extern const Handler framebuffer_query_handlers[];
extern const Handler framebuffer_setting_handlers[];
extern const Handler renderbuffer_handlers[];
