/* What the errors of the fixed pipeline depend on. */
#pragma once

#include "api/types.h"

enum { STACK_MODELVIEW, STACK_PROJECTION, STACK_TEXTURE0, STACK_COUNT = STACK_TEXTURE0 + 32 };

typedef struct MatrixStack {
    uint32_t pushed;
    uint32_t most_passed;          /* the most that a push which broke no rule has made of that */
    uint64_t pushed_at, popped_at; /* the latest calls, or 0 */
} MatrixStack;

typedef struct MatrixMode {
    GLenum mode;
    uint64_t set_at; /* or 0 */
} MatrixMode;

typedef struct Selection {
    GLenum mode; /* of glRenderMode */
    uint64_t mode_at;
    bool has_select_buffer, has_feedback_buffer;
    uint32_t names;
} Selection;

enum { MAP_KINDS = GL_MAP1_VERTEX_4 - GL_MAP1_COLOR_4 + 1 };

typedef struct FixedState {
    MatrixMode matrix;
    MatrixStack stacks[STACK_COUNT];
    bool watches_matrices; /* see matrices.c */
    Selection selection;
    int64_t control_points[2][MAP_KINDS]; /* of each evaluator's map, or 0 for the one that it begins with */
} FixedState;
