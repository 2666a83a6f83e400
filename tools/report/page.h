/* Puts the page together from page.html, page.css, page.js and its data. */
#pragma once

#include <cJSON.h>

#include "api/text.h"

void page_compose(const cJSON *data, Text *page);
