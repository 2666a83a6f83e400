/* Runs a validator over recorded calls and facts, following the recorded threads. */
#pragma once

#include "validators/validator.h"

typedef struct Offline Offline;

Offline *offline_create(const TargetList *targets, const ValidatorHost *host);
void offline_destroy(Offline *offline);

void offline_fact(Offline *offline, const Fact *fact);
void offline_call(Offline *offline, const Call *call);

/* Borrowed. The thread is the one that the last ThreadFact named. */
Validator *offline_validator(const Offline *offline);
ValidatorThread *offline_thread(const Offline *offline);
