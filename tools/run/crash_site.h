/* Tells of a process that died inside a GL call. */
#pragma once

#include "findings/shared_counts.h"

/* Adds "SIGSEGV ended the program inside glDrawElements at main (game.c:40)", or nothing when no call was
 * under way. `signal` is 0 when it is not known. */
void crash_site_describe(const UnderWay *under_way, int signal, Text *text);
