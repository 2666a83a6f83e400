/* The extensions that would clear a target's errors. No rule knows of this: a refused call is
 * checked again under the target with more extensions, until the fewest and most common are left. */
#pragma once

#include "validators/validator.h"

typedef struct Needs Needs;

/* Borrows the targets. Destroy the validator first, whose caches know the trial targets by their addresses.
 */
Needs *needs_create(const TargetList *targets, size_t position);
void needs_destroy(Needs *needs);

/* Whether any extensions would clear the error. `cure` then has those taken so far, and as few others as will
 * do. */
bool needs_find(Needs *needs, const Breach *breach, ExtensionSet *cure);

/* For a cure whose error turns out to block the target. */
void needs_take(Needs *needs, const ExtensionSet *cure);

/* What clears every error whose cure was taken. */
const ExtensionSet *needs_taken(const Needs *needs);
