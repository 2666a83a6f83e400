/* What the files of this folder share. */
#pragma once

#include "validators/program/uses.h"

extern const Handler current_attribute_handlers[], draw_pointer_handlers[], clear_type_handlers[],
    late_setting_handlers[], location_handlers[], margin_handlers[];

/* For a mistake that WebGL 2 refuses: violates `error` under that target, and `warning` under others unless
 * it is a target too. Returns whether the finding is to be worded. */
bool violate_either(Check *check, RuleId warning, RuleId error);

/* To end such a message with: ", which webgl2 refuses", or nothing. Use it in place. */
ObjectText refusal_text(const Check *check);

/* Adds to the last finding the objects of a sampler's or an image's use, and what gave it its unit. */
void note_unit(Check *check, const DrawUse *use);

/* The parts of the check of a draw or a dispatch. */
void check_block(Check *check, const DrawUse *use);
void check_sampler(Check *check, const DrawUse *use);
void check_image(Check *check, const DrawUse *use);
void check_attributes(Check *check, const Program *program);
void check_outputs(Check *check, const Program *program);
void check_link_is_current(Check *check, const Program *program);
void check_uniforms_are_set(Check *check, const Program *program);

/* Family.fact. */
void learn_unreadable(Check *check, const Fact *fact);

/* What a shader gets from a format, or must give it: NUMBER_FLOAT, NUMBER_INT or NUMBER_UINT. */
static inline NumberType number_in_shader(const Format *format)
{
    return format_is_integer(format) ? format->number : NUMBER_FLOAT;
}

static inline GlslBase base_of_number(NumberType number)
{
    return number == NUMBER_INT ? GLSL_INT : number == NUMBER_UINT ? GLSL_UINT : GLSL_FLOAT;
}

static inline bool is_plain_number(GlslBase base)
{
    return base == GLSL_FLOAT || base == GLSL_INT || base == GLSL_UINT;
}

static inline const char *numbers_text(GlslBase base)
{
    return base == GLSL_INT      ? "signed integers"
           : base == GLSL_UINT   ? "unsigned integers"
           : base == GLSL_DOUBLE ? "doubles"
                                 : "floats";
}
