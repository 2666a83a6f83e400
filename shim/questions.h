/* Answers the validator's questions, by asking the driver. */
#pragma once

#include "validators/validator.h"

/* For ValidatorHost. Announces the answer, when there is one. */
void question_answer(void *user, ValidatorThread *asker, const Question *question);
