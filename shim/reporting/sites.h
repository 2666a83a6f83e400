/* Call sites: from a return address to an id, and to a module and an offset. Its caller holds the shim's
 * lock, out of which it steps for code that it has not seen. What it returns lasts until sites_forget. */
#pragma once

#include "api/facts.h"

/* Ids count from 1. A library that is loaded again, wherever it lands, keeps the ids of its sites. `*is_new`
 * is set only for a new id. */
uint32_t site_of_address(const void *return_address, bool *is_new);

/* With no function, file or line. Null for an id that was not given out. */
const SiteFact *site_fact(uint32_t id);

/* The same for any address, with no id. */
SiteFact site_describe(const void *address);

void sites_forget(void);
