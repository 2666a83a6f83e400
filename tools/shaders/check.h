/* The findings about shader source, for `glvet shaders` and for every command that checks a trace. */
#pragma once

#include "validators/validator.h"

/* For ValidatorHost.check_build. It waits for the judge, which all the validators of a process share. */
void shaders_check(ValidatorThread *thread, const Build *build);
