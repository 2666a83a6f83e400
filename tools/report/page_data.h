/* Checks a trace, and gathers all that the page shows but for the pictures. Its memory does not grow with the
 * number of calls. */
#pragma once

#include "findings/reporter.h"
#include "tools/report/pictures.h"

typedef struct PageData PageData;

/* Borrows both. The reporter folds and suppresses, and prints nothing. */
PageData *page_data_create(const Settings *settings, Reporter *reporter);
void page_data_destroy(PageData *page);

void page_data_fact(PageData *page, const Fact *fact);
void page_data_call(PageData *page, const Call *call);

/* Adds its results to the page's data. The wishes belong to `page`. */
Wishes *page_data_finish(PageData *page, cJSON *data);
