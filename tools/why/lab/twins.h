/* A program's twin has its stages up to the rasterizer. It discards no fragment, and transform feedback can
 * record its positions. The fixed pipeline has a twin too. Start from {0}, and end with twins_free. */
#pragma once

#include "tools/why/lab/undo.h"
#include "validators/program/program.h"

typedef struct Twin Twin;

/* Those of one context. */
typedef struct Twins {
    Twin *table;
} Twins;

/* The driver's name for the twin of what the context runs now, with the same uniforms. 0 when there can be
 * none, as for a program that was loaded as a binary. */
GLuint twins_prepare(Twins *twins, Player *player, const Context *context);

void twins_free(Twins *twins);

/* Whether the fragment shader has a `discard`, or its source is not known. */
bool shader_may_discard(const Context *context);
