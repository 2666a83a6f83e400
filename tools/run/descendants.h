/* Finds a process of the run by the id that it knows itself by, which in a sandbox is not the one seen here.
 */
#pragma once

#include <stdint.h>
#include <sys/types.h>

/* The id here of a descendant that has `own_id` in `pid_namespace`, or in any when that is 0; or else 0. */
pid_t find_descendant(pid_t own_id, uint64_t pid_namespace);
