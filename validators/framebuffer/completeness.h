/* Whether a framebuffer object is complete under a target (GL 4.6 compatibility §9.4), worked out once for
 * each change. */
#pragma once

#include "validators/check.h"

typedef enum Role { ROLE_DRAW, ROLE_READ } Role;

/* Has the driver asked about the framebuffer, if it has changed since. Under `auto` the driver's word
 * decides, and glvet's own rules explain it; a named target adds only what no rule can know. */
Defect framebuffer_defect(Check *check, Framebuffer *framebuffer, Role role);

/* What the driver says of a framebuffer as it is now, or null. Borrowed. */
const FramebufferFact *driver_verdict(Check *check, Framebuffer *framebuffer, Role role);

void accept_driver_verdict(Context *context, const FramebufferFact *fact);

/* Reports "the read framebuffer 3 is incomplete: ...", with the calls that made it so. */
void report_defect(Check *check, const Framebuffer *framebuffer, Role role, Defect defect);
