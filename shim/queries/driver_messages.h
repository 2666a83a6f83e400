/* The driver's own words on an error, through KHR_debug. A call that fails has no effect (GL 4.6 core
 * §2.3.1), so it is made once more while the layer listens. The program's callback, log and filters see only
 * the first.
 */
#pragma once

#include "shim/queries/driver.h"

/* For a call that is known to have raised its `error` itself, outside a display list. Returns false when it
 * is not to be repeated. */
bool driver_listen(Driver *driver, const Call *call);

/* Puts everything back. Returns whether there is a Driver.message. */
bool driver_stop_listening(Driver *driver);
