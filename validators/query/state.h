/* Query objects and conditional rendering. The context holds the queries that are in use. */
#pragma once

#include "validators/object.h"

typedef struct Query {
    Object object;
    GLenum target;
    GLuint index;      /* the vertex stream that it was last begun for */
    uint64_t begun_at; /* or 0 when it is not active */
    Awaited result;
} Query;

/* A handle is folded into a name, which two handles may then have in common. A driver may also give a handle
 * to one thread before another's deletion of it has been seen. So an object counts the handles that it stands
 * for, and lives until the last is deleted. */
typedef struct Sync {
    Object object;
    uint64_t handles;
    Awaited fence; /* it has no stamp unless glFenceSync made it */
} Sync;

/* Borrowed. Null when the handle is that of no sync object. */
Sync *sync_find(const Context *context, uint64_t handle);

/* More than all the targets and their streams. */
enum { MAX_ACTIVE_QUERIES = 64 };

typedef struct QueryState {
    Query *active[MAX_ACTIVE_QUERIES];
    size_t active_count;
    GLenum last_ended; /* the target of the latest glEndQuery, */
    uint64_t last_ended_at;
    bool has_foreign_queries; /* an extension's own functions have made or begun some */

    uint64_t conditional_since; /* the glBeginConditionalRender that is open, or 0 */
    uint64_t conditional_ended_at;
    Query *condition; /* or null */
} QueryState;
