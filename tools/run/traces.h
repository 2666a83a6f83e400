/* What `run` does with the traces of a run in which several processes used GL. */
#pragma once

#include "trace/files.h"

/* Gives the path that was asked for to the process that drew, if a probe of the driver took it, and lists the
 * traces unless that path is the only one. They must be complete. */
void present_traces(RunTraces *traces, const char *asked_for);
