/* The tables that make up the draw family. */
#pragma once

#include "validators/check.h"

extern const Handler shader_handlers[];
extern const Handler program_use_handlers[];
extern const Handler draw_switch_handlers[];
extern const Handler draw_handlers[];

/* Family.fact. */
void learn_shader_fact(Check *check, const Fact *fact);

/* The program of that name, borrowed. One that was made out of glvet's sight gets an object, with nothing
 * known. */
Program *program_for_name(Check *check, GLuint name);
