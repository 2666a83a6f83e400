/* Shows a line of a shader with its neighbours, as notes of the finding that was last reported:
 *
 *          11 | uniform vec4 tint;
 *     >    12 | void main() { gl_FragColor = tnit; }
 */
#pragma once

#include "validators/check.h"
#include "validators/shader/lines.h"

/* `place` gives the row, and the numbers to show for it. Of a long line it shows the part around the word
 * that `message` quotes. */
void note_excerpt(Check *check, const Source *source, SourceLine place, const char *message);

/* The same for the line that a line of the live driver's log names, unless that is at `*shown_row`, which it
 * then sets. Returns whether it showed one. */
bool note_logged_line(Check *check, const Source *source, const char *log_line, uint32_t *shown_row);

typedef struct Word {
    const char *text;
    size_t length;
} Word;

/* The first word that a compiler's message has in quotes of any kind. Its length is 0 when there is none. */
Word quoted_word(const char *message);
