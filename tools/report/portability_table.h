/* The table of what a port needs: the trace under every named target, whichever targets give
 * the findings. */
#pragma once

#include <cJSON.h>

#include "findings/reporter.h"

typedef struct PortabilityTable PortabilityTable;

/* Borrows the reporter, which says what the user has hidden. */
PortabilityTable *portability_table_create(Reporter *reporter);
void portability_table_destroy(PortabilityTable *table);

void portability_table_fact(PortabilityTable *table, const Fact *fact);
void portability_table_call(PortabilityTable *table, const Call *call);

/* {"targets", "limits"}. The caller owns it. */
cJSON *portability_table_json(const PortabilityTable *table);
