/* EGL and GLX calls that fail by a mistake of the program's. A failure counts only when the calls before it
 * show a cause, so a program that probes for versions, configs or extensions gets no finding. */
#pragma once

#include "validators/check.h"

/* Each reports the first cause that there is, and returns whether there is one. */

/* Before a call of GLX's. */
bool report_certain_failure(Check *check, const ValidatorThread *thread);

/* After a call that has failed. For GLX, it leaves out the causes above. */
bool report_cause_of_failure(Check *check, const ValidatorThread *thread);
