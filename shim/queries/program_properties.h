/* Asks a silenced driver for the numbers that describe a linked program. The caller frees each list's items.
 */
#pragma once

#include "shim/queries/driver.h"

/* glGetProgramiv or the like. */
typedef void GetParameter(GLuint object, GLenum name, GLint *value);

/* ProgramFact.properties. Only `stages` are asked about, since it is an error to ask about a missing one. */
List program_read_properties(Driver *driver, GetParameter *get, GLuint program, unsigned stages);

/* ProgramFact.subroutines. */
List program_read_subroutines(Driver *driver, GLuint program, List properties);
