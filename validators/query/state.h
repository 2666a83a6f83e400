/* Query objects and conditional rendering. The context holds the queries that are in use. */
#pragma once

#include "validators/object.h"

typedef struct Query {
    Object object;
    GLenum target;
    GLuint index;      /* the vertex stream that it was last begun for */
    uint64_t begun_at; /* or 0 when it is not active */
} Query;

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
