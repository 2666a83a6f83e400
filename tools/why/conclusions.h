/* Turns what an examiner has gathered into an answer, at the end of the frame. */
#pragma once

#include "tools/why/examiner.h"

/* `shown` is the surface on which the frame ended, or null. On failure, `error` gets the cause. */
bool draw_conclusions(Examiner *examiner, const SurfaceFact *shown, Answer *answer, Text *error);
