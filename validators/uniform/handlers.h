/* What the files of this folder share. */
#pragma once

#include "validators/program/names.h"

extern const Handler uniform_value_handlers[], subroutine_handlers[];

/* For a function that sets ints, at the location of a sampler or an image. */
void check_units(Check *check, const Resource *uniform);

/* The same in an `apply`, also for glUniformHandle*. */
void apply_units(Check *check);
