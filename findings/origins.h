/* Remembers the call sites and the latest backtrace that facts have told of. It owns what it returns: a site
 * until another takes its id, and a backtrace until the next. */
#pragma once

#include "findings/format.h"

typedef struct KnownSite KnownSite;

/* Start from {0}. */
typedef struct Origins {
    KnownSite *sites;
    SiteFact *frames;
    size_t frame_count;
} Origins;

/* Ignores the other kinds of fact. */
void origins_fact(Origins *origins, const Fact *fact);
void origins_free(Origins *origins);

/* No string of a site is null. */
Origin origins_find(const Origins *origins, uint32_t site);
