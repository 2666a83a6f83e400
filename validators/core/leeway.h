/* What a context's extensions may allow beyond glvet's own tables. An error that such an extension may lift
 * is deferred: it becomes a finding only if the driver refuses the call. */
#pragma once

#include "validators/rules.h"

typedef struct Check Check;
typedef struct Context Context;

/* Of one context. A plain value. */
typedef struct Leeway {
    uint32_t lifts; /* a bit for each row of the table of lifted rules that it has the extension for */
    bool unknown_extension; /* it has one that the registry lacks */
    bool unknown_on_images; /* and by its name, that one has to do with textures, framebuffers or pixels */
    uint32_t extension_count;
} Leeway;

/* Spaces separate the extensions. */
Leeway leeway_of(const char *extensions);

/* Whether the call may be legal although it breaks an error rule under the target. */
bool extension_may_allow(const Check *check, RuleId rule);

/* Whether one of the context's extensions may add the value to a list, be it new or one that had other uses.
 */
bool extension_may_add(const Context *context, GLenum value);
