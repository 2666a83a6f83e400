/* Whether a program reads a sampler or an image each time that it runs. Right programs bind an undefined
 * texture where a branch passes it over, and only the source can tell. */
#pragma once

#include "validators/program/program.h"

/* Worked out at the first call, and kept in the uniform. */
Lookups uniform_lookups(const Program *program, const SamplerUniform *uniform);
