/* Checks a trace, and gathers all that the page shows but for the pictures. Its memory does not grow with the
 * number of calls. */
#pragma once

#include "findings/reporter.h"
#include "tools/report/pictures.h"

typedef struct Survey Survey;

/* Borrows both. The reporter folds and suppresses, and prints nothing. */
Survey *survey_create(const Settings *settings, Reporter *reporter);
void survey_destroy(Survey *survey);

void survey_fact(Survey *survey, const Fact *fact);
void survey_call(Survey *survey, const Call *call);

/* Adds its results to the page's data. The wishes are the survey's. */
const Wishes *survey_finish(Survey *survey, cJSON *data);
