/* Standard output for people: a pager and colour, on a terminal alone. */
#pragma once

#include <stdbool.h>

/* Sends standard output through $PAGER, or less, until the process exits. */
void pager_start(void);

/* `when` is "auto", "always", "never", or null for "auto", which honours NO_COLOR. Ask before pager_start.
 * Exits with one line for any other word. */
bool colour_wanted(const char *when);

typedef enum Colour { COLOUR_PLAIN, COLOUR_FAINT, COLOUR_BOLD, COLOUR_RED, COLOUR_GREEN, COLOUR_CYAN } Colour;

/* The escape sequence, or "" when not `enabled`. Static. */
const char *colour_code(bool enabled, Colour colour);
