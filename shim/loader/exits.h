/* The summary and the status at the end of a process: the layer's destructor, _exit and _Exit. */
#pragma once

/* At load. */
void exits_prepare(void);
