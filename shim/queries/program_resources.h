/* Asks a silenced driver for the variables that only the interfaces of GL 4.3 and ES 3.1 list. */
#pragma once

#include "api/facts.h"
#include "shim/queries/driver.h"

/* Appends to a list that starts empty. The result is valid until the next is added. */
Variable *variables_add(List *list, const char *name, GLenum type, GLint location, GLint size);
void variables_free(List list);

/* Fills in those lists of a fact that has its `properties` and `blocks`. */
void program_read_resources(Driver *driver, ProgramFact *fact);
