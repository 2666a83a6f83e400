/* Keeps trials of a draw from counting: in queries, in transform feedback, and in the memory that shaders
 * write. Start from {0}. */
#pragma once

#include "tools/why/lab/undo.h"
#include "validators/context.h"

typedef struct Keepsake Keepsake;

typedef struct Isolation {
    Undo undo;
    Keepsake *keepsakes; /* copies of what the draw's shaders may write */
    size_t count, capacity;
} Isolation;

/* Suspends conditional rendering, which was begun by `condition` if that is not null. Returns whether it lets
 * draws through. */
bool isolation_lift_condition(Isolation *isolation, Player *player, const Call *condition);

/* Suspends the rest. False when the memory that the shaders may write cannot be copied. */
bool isolation_begin(Isolation *isolation, Player *player, const Context *context);

/* After each trial. */
void isolation_restore_memory(const Isolation *isolation);

void isolation_end(Isolation *isolation);

/* Waits for it, whatever buffer is bound for results. */
GLuint query_result(GLuint query);
