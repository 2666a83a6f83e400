/* Which stack a matrix mode stands for. */
#pragma once

#include "validators/context.h"

/* An index into FixedState.stacks, or STACK_COUNT for the matrices of extensions. `mode` may be GL_TEXTURE0
 * and so on. */
GLuint stack_of_mode(const Context *context, GLenum mode);
