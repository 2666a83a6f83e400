/* Words a failed compile or link from the live driver's log. */
#pragma once

#include "validators/check.h"
#include "validators/shader/source.h"

/* After `violate`: "KIND NAME failed to VERB: ...". The log may be null, and so may the source whose lines it
 * names. */
void word_driver_log(Check *check, const char *kind, GLuint name, const char *verb, const char *log,
                     const Source *source);
