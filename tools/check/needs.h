/* The extensions that would make a target's refused calls legal. No rule knows of this: a refused call is
 * checked again under the target with more extensions, until the fewest and most common are left. */
#pragma once

#include "validators/validator.h"

typedef struct Needs Needs;

/* Borrows the target. Destroy the validator first, whose caches know the trial targets by their addresses. */
Needs *needs_create(const Target *target);
void needs_destroy(Needs *needs);

/* Whether any extensions would clear the call. `cure` then has those taken so far, and as few others as will
 * do. */
bool needs_find(Needs *needs, const Breach *breach, ExtensionSet *cure);

/* For a cure whose call turns out to block the target. */
void needs_take(Needs *needs, const ExtensionSet *cure);

/* What clears every call whose cure was taken. */
const ExtensionSet *needs_taken(const Needs *needs);
