/* The attribute stacks, in whose frames the families save their state. GL 4.6 compatibility §21.6. */
#include "api/memory.h"
#include "validators/core/core.h"

enum { GUARANTEED_DEPTH = 16, LARGEST_DEPTH = 1024 };

static bool is_client(const Check *check)
{
    return check->does->family == FN_glPushClientAttrib;
}

static AttribStack *stack_of(const Check *check)
{
    CoreState *core = &check->context->core;
    return is_client(check) ? &core->client_attribs : &core->server_attribs;
}

static void pop(AttribStack *stack)
{
    AttribFrame *frame = &stack->frames[--stack->depth];
    for (AttribOwner owner = 0; owner < ATTRIB_OWNER_COUNT; owner++) {
        if (frame->saved[owner] && frame->release[owner])
            frame->release[owner](frame->saved[owner]);
        free(frame->saved[owner]);
    }
}

void attrib_stack_free(AttribStack *stack)
{
    while (stack->depth)
        pop(stack);
    free(stack->frames);
}

void *attrib_save(Check *check, AttribOwner owner, size_t size, void (*release)(void *saved))
{
    AttribStack *stack = stack_of(check);
    AttribFrame *frame = &stack->frames[stack->depth - 1];
    frame->release[owner] = release;
    frame->saved[owner] = allocate(1, size);
    return frame->saved[owner];
}

void *attrib_saved(Check *check, AttribOwner owner, GLbitfield *mask)
{
    const AttribStack *stack = stack_of(check);
    const AttribFrame *frame = stack->depth ? &stack->frames[stack->depth - 1] : NULL;
    if (mask)
        *mask = frame ? frame->mask : 0;
    return frame ? frame->saved[owner] : NULL;
}

static void check_push(Check *check)
{
    LimitId limit = is_client(check) ? LIMIT_CLIENT_ATTRIB_STACK_DEPTH : LIMIT_ATTRIB_STACK_DEPTH;
    size_t depth = stack_of(check)->depth;
    bool is_certain = !check->context->core.stacks_uncertain;
    if (is_certain && !within_limit(check, limit, (int64_t)depth + 1))
        report(check, RULE_ATTRIB_STACK_OVERFLOW, "the stack is full at a depth of %zu", depth);
    else if (!is_certain || depth >= GUARANTEED_DEPTH)
        doubt(check);
}

static void apply_push(Check *check)
{
    AttribStack *stack = stack_of(check);
    if (stack->depth == LARGEST_DEPTH)
        pop(stack);
    stack->frames = grow_array(stack->frames, &stack->capacity, stack->depth + 1, sizeof(AttribFrame));
    stack->frames[stack->depth++] = (AttribFrame){arg_uint(check, ARG_mask), check->context->core.list_base};
}

static void check_pop(Check *check)
{
    if (check->context->core.stacks_uncertain)
        doubt(check);
    else if (!stack_of(check)->depth)
        report(check, RULE_ATTRIB_STACK_UNDERFLOW, "the stack is empty");
}

static void apply_pop(Check *check)
{
    AttribStack *stack = stack_of(check);
    if (!stack->depth)
        return;
    const AttribFrame *frame = &stack->frames[stack->depth - 1];
    if (!is_client(check) && frame->mask & GL_LIST_BIT)
        check->context->core.list_base = frame->list_base;
    pop(stack);
}

const Handler attrib_push_handlers[] = {
    {FOR(FN_glPushAttrib, FN_glPushClientAttrib, FN_glPushClientAttribDefaultEXT), check_push, apply_push},
    {0},
};

const Handler attrib_pop_handlers[] = {
    {FOR(FN_glPopAttrib, FN_glPopClientAttrib), check_pop, apply_pop},
    {0},
};
