/* What only the rules of this folder depend on. */
#pragma once

#include "validators/limits.h"
#include "validators/vertex_array/state.h"

/* The last glVertexAttrib* of an attribute. */
typedef struct CurrentAttribute {
    GLenum integer_type; /* GL_INT or GL_UNSIGNED_INT; else 0 */
    uint64_t set_at;
} CurrentAttribute;

/* The last query that gave a location. */
typedef struct Handout {
    GLint location;
    GLuint program;
    uint64_t asked_at; /* or 0 */
} Handout;

enum { REMEMBERED_LOCATIONS = 64 };

/* What UnreadableFacts have said of one draw. */
typedef struct Unreadable {
    uint64_t slots;    /* a bit for each ArraySlot, and the next for the indices */
    uint64_t drawn_at; /* that draw, or 0 while it is to come */
} Unreadable;

typedef struct MismatchState {
    CurrentAttribute current[MAX_GENERIC_ARRAYS];
    Handout uniforms[REMEMBERED_LOCATIONS]; /* by the remainder of the location */
    Handout attributes[MAX_GENERIC_ARRAYS];
    Unreadable unreadable;
    bool asked_limits[LIMIT_COUNT];
} MismatchState;
