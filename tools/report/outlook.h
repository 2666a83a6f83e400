/* The outlook for a port, as its table shows it: the trace under every named target, whichever targets give
 * the findings. */
#pragma once

#include <cJSON.h>

#include "findings/reporter.h"

typedef struct Outlook Outlook;

/* Borrows the reporter, which says what the user has hidden. */
Outlook *outlook_create(Reporter *reporter);
void outlook_destroy(Outlook *outlook);

void outlook_fact(Outlook *outlook, const Fact *fact);
void outlook_call(Outlook *outlook, const Call *call);

/* {"targets", "limits"}. The caller owns it. */
cJSON *outlook_json(const Outlook *outlook);
