/* Asks a silenced driver what it makes of a framebuffer. */
#pragma once

#include "shim/queries/driver.h"

/* False when it has no answer. */
bool framebuffer_describe(Driver *driver, GLuint name, bool is_bound, FramebufferFact *fact);
