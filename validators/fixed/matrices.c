/* The matrix mode and the stacks. GL 4.6 compatibility §12.1.1; ES 1.1 §2.10.2. */
#include "validators/fixed/matrices.h"

#include <inttypes.h>

#include "validators/fixed/handlers.h"

/* EXT_direct_state_access names the matrix in the call. */
static GLenum mode_of(const Check *check)
{
    return has_arg(check, ARG_mode) ? arg_uint(check, ARG_mode) : check->context->fixed.matrix.mode;
}

GLuint stack_of_mode(const Context *context, GLenum mode)
{
    GLuint unit = mode == GL_TEXTURE ? context->texture.active_unit : mode - GL_TEXTURE0;
    return mode == GL_MODELVIEW                  ? STACK_MODELVIEW
           : mode == GL_PROJECTION               ? STACK_PROJECTION
           : unit < STACK_COUNT - STACK_TEXTURE0 ? STACK_TEXTURE0 + unit
                                                 : STACK_COUNT;
}

static GLuint stack_of(const Check *check)
{
    return stack_of_mode(check->context, mode_of(check));
}

static void check_matrix_exists(Check *check)
{
    if (mode_of(check) == GL_TEXTURE)
        check_unit_has(check, LIMIT_TEXTURE_COORDS, "texture matrix");
}

/* The stack, if its depth is certain. */
static const MatrixStack *check_stack(Check *check)
{
    check_matrix_exists(check);
    if (stack_of(check) < STACK_COUNT && !check->context->core.stacks_uncertain)
        return &check->context->fixed.stacks[stack_of(check)];
    doubt(check);
    return NULL;
}

static void note_mode(Check *check)
{
    const MatrixMode *matrix = &check->context->fixed.matrix;
    if (matrix->set_at && !has_arg(check, ARG_mode))
        note(check, "glMatrixMode(%s) was call %" PRIu64, enum_text(matrix->mode).text, matrix->set_at);
    if (mode_of(check) == GL_TEXTURE)
        note(check, "each texture unit has its own stack, and unit %u is active",
             check->context->texture.active_unit);
}

static void check_push(Check *check)
{
    const MatrixStack *stack = check_stack(check);
    LimitId limit = stack_of(check) == STACK_MODELVIEW    ? LIMIT_MODELVIEW_STACK_DEPTH
                    : stack_of(check) == STACK_PROJECTION ? LIMIT_PROJECTION_STACK_DEPTH
                                                          : LIMIT_TEXTURE_STACK_DEPTH;
    if (check->context->limits[limit] == LIMIT_UNKNOWN)
        doubt(check);
    if (!stack || within_limit(check, limit, (int64_t)stack->pushed + 2))
        return;
    report(check, RULE_MATRIX_STACK_OVERFLOW, "the %s stack is full, with the %u matrices of %s",
           enum_text(mode_of(check)).text, stack->pushed + 1, enum_text(limit_names[limit]).text);
    note(check, "the latest push was call %" PRIu64, stack->pushed_at);
    note_mode(check);
}

static void check_pop(Check *check)
{
    const MatrixStack *stack = check_stack(check);
    if (!stack || stack->pushed)
        return;
    report(check, RULE_MATRIX_STACK_UNDERFLOW, "nothing is pushed on the %s stack",
           enum_text(mode_of(check)).text);
    if (stack->popped_at)
        note(check, "its last push was undone at call %" PRIu64, stack->popped_at);
    note_mode(check);
    const MatrixStack *stacks = check->context->fixed.stacks;
    for (int other = STACK_MODELVIEW; other <= STACK_PROJECTION; other++)
        if (stacks[other].pushed)
            note(check, "the %s stack still has a push, such as that of call %" PRIu64,
                 other == STACK_MODELVIEW ? "GL_MODELVIEW" : "GL_PROJECTION", stacks[other].pushed_at);
}

static void push(MatrixStack *stack, const Call *call)
{
    stack->pushed++;
    stack->pushed_at = call->n;
}

static bool pop(MatrixStack *stack, const Call *call)
{
    if (!stack->pushed)
        return false;
    stack->pushed--;
    stack->popped_at = call->n;
    return true;
}

static void apply_push(Check *check)
{
    if (stack_of(check) < STACK_COUNT)
        push(&check->context->fixed.stacks[stack_of(check)], check->call);
}

static void apply_pop(Check *check)
{
    if (stack_of(check) < STACK_COUNT)
        pop(&check->context->fixed.stacks[stack_of(check)], check->call);
}

/* The current stack, if it is the modelview or the projection one, and its depth is certain. */
static MatrixStack *routine_stack(Context *context)
{
    GLuint stack = stack_of_mode(context, context->fixed.matrix.mode);
    return stack < STACK_TEXTURE0 && !context->core.stacks_uncertain ? &context->fixed.stacks[stack] : NULL;
}

static void learn_push(Context *context, Routine *routine)
{
    (void)routine;
    MatrixStack *stack = routine_stack(context);
    if (stack && stack->pushed >= stack->most_passed)
        stack->most_passed = stack->pushed + 1;
}

static bool push_again(Context *context, const Routine *routine, const Call *call)
{
    (void)routine;
    MatrixStack *stack = routine_stack(context);
    if (!stack || stack->pushed >= stack->most_passed)
        return false;
    push(stack, call);
    return true;
}

static bool pop_again(Context *context, const Routine *routine, const Call *call)
{
    (void)routine;
    MatrixStack *stack = routine_stack(context);
    return stack && pop(stack, call);
}

static bool change_again(Context *context, const Routine *routine, const Call *call)
{
    (void)routine;
    return context->fixed.matrix.mode != GL_TEXTURE && !function_takes(call->function, ARG_mode);
}

static bool changes_matrix(FunctionId function)
{
    return semantics[function].effect == EFFECT_LOAD || semantics[function].effect == EFFECT_MULTIPLY;
}

/* The calls that change a matrix are many, and can fail only in the texture mode. */
static void apply_mode(Check *check)
{
    FixedState *state = &check->context->fixed;
    state->matrix = (MatrixMode){arg_uint(check, ARG_mode), check->call->n};
    if (state->matrix.mode == GL_TEXTURE && !state->watches_matrices) {
        state->watches_matrices = true;
        wake(check, changes_matrix);
    }
}

static void apply_push_attrib(Check *check)
{
    *(MatrixMode *)attrib_save(check, ATTRIB_MATRIX, sizeof(MatrixMode), NULL) = check->context->fixed.matrix;
}

static void apply_pop_attrib(Check *check)
{
    GLbitfield mask = 0;
    const MatrixMode *saved = attrib_saved(check, ATTRIB_MATRIX, &mask);
    if (saved && mask & GL_TRANSFORM_BIT)
        check->context->fixed.matrix = *saved;
}

const Handler matrix_handlers[] = {
    {FOR(FN_glMatrixMode), NULL, apply_mode},
    {FOR(FN_glPushMatrix), check_push, apply_push, .shortcut = &(const Shortcut){0, learn_push, push_again}},
    {FOR(FN_glPopMatrix), check_pop, apply_pop, .shortcut = &(const Shortcut){.repeat = pop_again}},
    {FOR(FN_glMatrixPushEXT), check_push, apply_push},
    {FOR(FN_glMatrixPopEXT), check_pop, apply_pop},
    {.serves = changes_matrix,
     .check = check_matrix_exists,
     .dormant = true,
     .shortcut = &(const Shortcut){.repeat = change_again}},
    {FOR(FN_glPushAttrib), NULL, apply_push_attrib},
    {FOR(FN_glPopAttrib), NULL, apply_pop_attrib},
    {0},
};
