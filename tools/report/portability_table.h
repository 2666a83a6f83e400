/* The table of what a port needs: the trace under every named target, whichever targets give
 * the findings. */
#pragma once

#include <cJSON.h>

#include "findings/reporter.h"

typedef struct PortabilityTable PortabilityTable;

/* Borrows the reporter, which says what the user has hidden. */
PortabilityTable *portability_table_create(Reporter *reporter, bool driver_errors);
void portability_table_destroy(PortabilityTable *table);

void portability_table_fact(PortabilityTable *table, const Fact *fact);
void portability_table_call(PortabilityTable *table, const Call *call);

/* After the last call: {"targets", "mistakes", "limits"}. The caller owns it. */
cJSON *portability_table_json(PortabilityTable *table);
