/* What a draw or a dispatch reads from textures. */
#pragma once

#include "validators/program/program.h"

/* For a complete texture that has `contents`. `settings` are those in effect, and the last two are null for
 * the fixed pipeline. Returns whether a finding is being worded. */
bool check_sampled_content(Check *check, Texture *texture, const TextureSettings *settings,
                           const Program *program, const SamplerUniform *uniform);
