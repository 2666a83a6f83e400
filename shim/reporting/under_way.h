/* Keeps the shared list of loaded code up to date, so that `glvet run` can place a call that crashed. */
#pragma once

/* At load. */
void under_way_prepare(void);

/* Without the lock: once the layer has started, and whenever a module is loaded after that. */
void under_way_list_modules(void);
