/* Asks a hushed driver how a compile or a link went, and announces the fact. There is none for a name that is
 * not such an object. */
#pragma once

#include "shim/driver.h"

void shader_announce(Driver *driver, GLuint name);
void program_announce(Driver *driver, GLuint name);
