/* Asks a silenced driver how a compile or a link went. */
#pragma once

#include "shim/queries/driver.h"

/* False for a name that is not such an object. `stages` are the Question's. */
bool shader_describe(Driver *driver, GLuint name, Fact *fact);
bool program_describe(Driver *driver, GLuint name, unsigned stages, Fact *fact);

/* Whether the driver says that it is still at work on a shader or a program, so that those two would wait. */
bool build_is_under_way(Driver *driver, GLuint name, bool is_program);

/* Frees what those two gave a fact, and leaves other kinds alone. */
void program_fact_free(const Fact *fact);
