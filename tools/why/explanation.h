/* Building an Explanation. Start from {0}, and end with explanation_free. */
#pragma once

#include "findings/origins.h"
#include "tools/state/piece.h"
#include "tools/why/why.h"

/* Sets the call that it is about. */
void explanation_begin(Explanation *explanation, const Origins *origins, Author by);
void explanation_free(Explanation *explanation);
Explanation explanation_copy(const Explanation *explanation);

/* Adds a line to the notes. */
__attribute__((format(printf, 2, 3))) void explanation_note(Explanation *explanation, const char *format,
                                                            ...);

/* Adds a call to those at fault, unless it is 0, or there already, or they are too many. */
void explanation_blame(Explanation *explanation, uint64_t n);
bool explanation_blames(const Explanation *explanation, uint64_t n);

void explanation_advise(Explanation *explanation, const char *fix);

/* Adds "call 812, glDrawElements at draw_ship (ship.c:41)". */
void describe_subject(Text *text, const Explanation *explanation);

/* For messages, to be used in place: "1,204 pixels", and "(1, 0.5, 0)" or "black". */
typedef struct Words {
    char text[96];
} Words;

Words counted(uint64_t count, const char *noun);
Words color_words(const double color[3]);
