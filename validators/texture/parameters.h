/* The rules that glTexParameter* and glSamplerParameter* share. In each such call the parameter's name and
 * its value are the last two arguments. */
#pragma once

#include "validators/check.h"
#include "validators/texture/parameter_table.h"

/* Bits of a Handler.variant, beside the Spelling. */
enum { OF_SAMPLER = 1, IS_QUERY = 2, FIXED_POINT = 4 };

/* Reports a bad name or value. Returns the parameter when both are good. */
const TextureParameter *check_parameter(Check *check);

/* For an `apply`. Returns the setting that changed, or SETTING_COUNT. */
SettingId store_parameter(const Check *check, TextureSettings *settings);

/* Reports a parameter name that the target lacks; `feature` is null when no table has the name. Returns
 * whether the target is known to have it. */
bool check_parameter_name(Check *check, GLenum name, const Feature *feature);
