/* A setting's numbers as text. */
#pragma once

#include "api/text.h"
#include "tools/state/settings.h"

/* "GL_CW", "0, 0, 64, 64" */
void describe_numbers(Text *text, Form form, const double *numbers, int count);

/* One JSON value, or an array of several. An enum, and a number that is not finite, is a string. */
void numbers_add_json(Text *text, Form form, const double *numbers, int count);
