/* Finds and names what this driver lacks, of what the recorded one had and the trace uses. */
#pragma once

#include "tools/replay/state.h"

/* When a context is first made current. Fills in `actual` and `lesser`. */
void gaps_compare_context(Player *player, PlayedContext *context);

/* Whether the current context has the call's function. It also names the enums that the context lacks. */
bool gaps_allow_call(Player *player, const Call *call, const Plan *plan);

/* After a call that was played with no error pending. */
void gaps_compare_error(Player *player, const Call *call);

/* What the recorded driver said of an object, against what this one says. */
void gaps_compare_shader(Player *player, const ShaderFact *fact);
void gaps_compare_framebuffer(Player *player, const FramebufferFact *fact);

/* Says why the program with this name of the driver's did not link. */
void gaps_explain_link(Player *player, const ProgramFact *fact, GLuint program);
