/* The state of each draw of one frame, for the page. It needs no driver. */
#pragma once

#include "tools/common/input.h"
#include "tools/report/pictures.h"

typedef struct FrameStates FrameStates;

FrameStates *frame_states_create(uint64_t frame);

/* Give it each event of the trace. */
void frame_states_event(FrameStates *states, const Input *input);

/* Frees it, and wishes for the textures that the draws sample. The caller owns the result. Exits with one
 * line when the trace has no such frame. */
cJSON *frame_states_finish(FrameStates *states, Wishes *wishes);
