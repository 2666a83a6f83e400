/* The functions that need more than their arguments translated. */
#pragma once

#include "tools/replay/state.h"

bool function_is_special(FunctionId function);

/* Gives the call as it should be played: the same one, an amended copy in scratch memory, or null when
 * nothing is left to do. */
const Call *special_prepare(Player *player, const Call *call);

/* A GLX or EGL call. Facts describe most of what these do. */
Played special_window_system(Player *player, const Call *call);
