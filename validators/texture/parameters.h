/* The rules that glTexParameter* and glSamplerParameter* share. */
#pragma once

#include "validators/check.h"
#include "validators/texture/parameter_table.h"

/* Reports a bad name or value. Returns the parameter when both are good. */
const TextureParameter *check_parameter(Check *check);

/* For an `apply`. Returns whether a setting changed. */
bool store_parameter(const Check *check, TextureSettings *settings);

/* Reports a parameter name that the target lacks; `feature` is null when no table has the name. Returns
 * whether the target is known to have it. */
bool check_parameter_name(Check *check, GLenum name, const Feature *feature);
