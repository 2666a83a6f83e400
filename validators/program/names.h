/* What rules ask of the shader or program that a call names. Results are borrowed. */
#pragma once

#include "validators/program/program.h"

/* The shader or program of this name. Reports it when there is none. */
void *require_name(Check *check, ObjectKind kind, GLuint name);

/* Reports a program that is not linked. Returns whether it is, and its variables are known. */
bool require_linked(Check *check, const Program *program);

/* Names a program in the last finding, with what came of its last link. */
void mention_link(Check *check, const Program *program);

/* Reports an index that is not below the count of a program's active resources. `plural` says which. */
void check_resource_index(Check *check, const Program *program, GLuint index, int64_t count,
                          const char *plural);

/* For the name of a variable, as a call gives it. Null starts with nothing. */
bool name_starts_with(const Data *name, const char *prefix);

/* Whether shaders may choose locations and indices, which then exist even when they are not active
 * (ARB_explicit_uniform_location, "Issues"). The driver lists only the active ones. */
bool may_have_unlisted_locations(const Context *context);
