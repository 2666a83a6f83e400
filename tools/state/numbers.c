#include "tools/state/numbers.h"

#include <inttypes.h>
#include <math.h>

#include "api/enums.h"

/* A float parameter can hold any number where an enum belongs. */
static uint32_t bits_of(double number)
{
    return fabs(number) <= UINT32_MAX ? (uint32_t)(int64_t)number : 0;
}

static bool is_enum(Form form)
{
    return form == FORM_ENUM || form == FORM_OPERAND || form == FORM_CHOICE;
}

static void add_enum(Text *text, Form form, GLenum value)
{
    if (value <= 1 && form == FORM_OPERAND)
        text_add(text, value ? "GL_ONE" : "GL_ZERO");
    else if (value <= 1 && form != FORM_ENUM)
        text_add(text, value ? "GL_TRUE" : "GL_FALSE");
    else
        text_add(text, enum_text(value).text);
}

static void add_number(Text *text, Form form, double number)
{
    if (form == FORM_SWITCH)
        text_add(text, number != 0 ? "enabled" : "disabled");
    else if (form == FORM_BOOLEAN || is_enum(form))
        add_enum(text, form, form == FORM_BOOLEAN ? number != 0 : bits_of(number));
    else if (form == FORM_MASK)
        text_printf(text, "0x%" PRIX32, bits_of(number));
    else if (form == FORM_INTEGER || form == FORM_OBJECT || form == FORM_DOUBLE)
        text_add_real(text, number + 0.0, false);
    else
        text_add_real(text, (float)number + 0.0F, true); /* the sum turns -0 into 0 */
}

void describe_numbers(Text *text, Form form, const double *numbers, int count)
{
    for (int i = 0; i < count; i++) {
        text_add(text, i ? ", " : "");
        add_number(text, form, numbers[i]);
    }
}

static void add_json_number(Text *text, Form form, double number)
{
    if (form == FORM_SWITCH || form == FORM_BOOLEAN) {
        text_add(text, number != 0 ? "true" : "false");
    } else if (form == FORM_MASK) {
        text_printf(text, "%" PRIu32, bits_of(number));
    } else {
        bool is_word = is_enum(form) || !isfinite(form == FORM_DOUBLE ? number : (float)number);
        text_add(text, is_word ? "\"" : "");
        add_number(text, form, number);
        text_add(text, is_word ? "\"" : "");
    }
}

void numbers_add_json(Text *text, Form form, const double *numbers, int count)
{
    text_add(text, count == 1 ? "" : "[");
    for (int i = 0; i < count; i++) {
        text_add(text, i ? "," : "");
        add_json_number(text, form, numbers[i]);
    }
    text_add(text, count == 1 ? "" : "]");
}
