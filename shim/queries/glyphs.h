/* Records the characters that glXUseXFont compiles into display lists, since a trace must play without the X
 * server that has the font. */
#pragma once

#include "api/facts.h"

/* After glXUseXFont. `connection` is the xcb_connection_t of the current display. Like the shim's other
 * requests these go past Xlib, so that no error reaches the program's handler. */
void glyphs_record(void *connection, const Call *call, void (*record)(const Fact *fact));
