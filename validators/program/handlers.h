/* What the files of this folder share. */
#pragma once

#include "validators/program/modes.h"
#include "validators/program/names.h"

extern const Handler program_name_handlers[], program_object_handlers[], program_build_handlers[],
    program_use_handlers[], program_query_handlers[], program_draw_handlers[], program_image_unit_handlers[];

/* Each gives null for name 0. A program that was made out of glvet's sight gets an object, with nothing
 * known. */
Program *program_create(Check *check, GLuint name);
Program *program_for_name(Check *check, GLuint name);

void resources_free(Resources *resources);

/* For program_learn: before it forgets a link, and after it has taken in the driver's lists. */
void program_retire_uniforms(Program *program);
void program_annotate(Program *program);

extern const Feature exact_interfaces;

/* For the pipeline in use. Each returns whether it has passed. */
bool check_interface(Check *check, const Program *producer, const Program *consumer);
bool check_combined_limits(Check *check);

/* For any call that runs the programs in use. */
void check_executables(Check *check);

/* Before a call that names a shader or a program: if it waits for a parallel build, glvet may now too. */
void ask_awaited_outcome(Check *check, const Object *object);

/* Family.fact. */
void learn_build_outcome(Check *check, const Fact *fact);
