/* Takes the names of one kind of object from a trace to the driver. Start from {0}.
 *
 * It is a permutation of all numbers, of which only those that move are stored. So a name that the program
 * binds without generating it has a free name of the driver's waiting, a name that was invalid stays invalid,
 * and a trace whose names agree with the driver's costs nothing. */
#pragma once

#include "api/types.h"
#include "tools/replay/number_map.h"

typedef struct Renaming {
    NumberMap actual;   /* by recorded name, with a flag for those in use */
    NumberMap recorded; /* by actual name */
} Renaming;

/* The driver's name, which counts as in use from then on. */
GLuint renaming_use(Renaming *renaming, GLuint recorded);

/* The driver has generated `actual` where the trace has `recorded`. */
void renaming_assign(Renaming *renaming, GLuint recorded, GLuint actual);

/* The object is gone, so its names may be paired otherwise. This keeps the table as small as the live set. */
void renaming_release(Renaming *renaming, GLuint recorded);

void renaming_clear(Renaming *renaming);
