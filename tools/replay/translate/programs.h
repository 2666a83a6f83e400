/* The numbers that a link gives out, which differ between drivers: uniform and attribute locations, block
 * indices and subroutines. The share group owns the tables. Programs go by the driver's names here. */
#pragma once

#include "tools/replay/state.h"

/* After a link: moves the attributes to their recorded locations, and learns where the uniforms went. */
void programs_match_link(Player *player, const ProgramFact *fact);

/* After a call with TRAIT_FINDS_SLOT, with the arguments and the result that the driver had. */
void programs_learn_slot(Player *player, const Call *call, const Value *args, Value result);

/* The driver's number for argument `index`. `args` has the translated arguments before it. */
Value programs_translate_slot(Player *player, const Call *call, const Value *args, int index, SlotKind kind);

/* Puts the indices of glUniformSubroutinesuiv into the driver's order and numbering. */
void programs_translate_subroutines(Player *player, GLenum stage, const Data *recorded, GLuint *actual,
                                    size_t count);

void programs_forget(PlayedGroup *group, GLuint program);
void programs_free(PlayedGroup *group);
