/* Asks a silenced driver for the numbers that describe a linked program. The caller frees each list's items.
 */
#pragma once

#include "shim/queries/driver.h"

/* A bit for the Stage of each attached shader. */
unsigned program_attached_stages(Driver *driver, GLuint program);

/* ProgramFact.properties. Only `stages` are asked about, since it is an error to ask about a missing one. */
List program_read_properties(Driver *driver, GLuint program, unsigned stages);

/* ProgramFact.subroutines. */
List program_read_subroutines(Driver *driver, GLuint program, List properties);
