/* The tables of this folder's files. */
#pragma once

#include "validators/check.h"

extern const Handler blending_handlers[];
