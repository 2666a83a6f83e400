/* What the files of this folder share. */
#pragma once

#include "validators/check.h"

extern const Handler feedback_capture_handlers[], feedback_draw_handlers[], feedback_output_handlers[];

FeedbackOutputs feedback_outputs_of(const Context *context, const Program *program);

/* Names the object in the last finding, with the calls that began and paused it. */
void mention_feedback(Check *check, const TransformFeedback *feedback);

/* Reports a call that is illegal while the bound object is active and not paused. */
void check_not_recording(Check *check);

/* The object of that name, borrowed. Reports it, with `codes`, when there is none. */
const TransformFeedback *check_feedback_name(Check *check, GLuint name, Codes codes);
