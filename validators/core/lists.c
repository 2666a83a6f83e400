/* Display lists. A list keeps the calls that have handlers, which are checked and applied each time that it
 * is called. GL 1.1 §5.4; GL 4.6 compatibility §21.4. */
#include <string.h>

#include "api/memory.h"
#include "validators/core/core.h"

/* Pixels and vertices are no use to the rules. The budget ends lists that call themselves twice over. */
enum { KEPT_BYTES = 1 << 14, DEFAULT_NESTING = 64, CALL_BUDGET = 1 << 18 };

struct DisplayList {
    Object object;
    Call **calls;
    size_t count, capacity;
};

static bool ends_with_empty_pairs(const DisplayList *list)
{
    if (list->count < 4)
        return false;
    Call *const *last = list->calls + list->count - 4;
    return last[0]->function == FN_glBegin && last[1]->function == FN_glEnd &&
           last[2]->function == FN_glBegin && last[3]->function == FN_glEnd &&
           call_argument(last[0], ARG_mode, 0) == call_argument(last[2], ARG_mode, 0);
}

static bool always_passes(ValidatorThread *thread, const Call *call, const Handler *handler)
{
    const TargetList *list = &thread->validator->targets;
    Draft draft;
    Check check = draft_start(&draft, thread, call);
    handler->check(&check);
    for (check.target = list->targets; check.target < list->targets + list->count; check.target++)
        if (!check.target->live)
            handler->check(&check);
    return !draft.violated;
}

/* Any other call can still be wrong by standing after a glBegin, but of several in a row one shows that. */
static bool may_matter(ValidatorThread *thread, const DisplayList *list, const Call *call)
{
    if (thread->validator->host.ran_from_list && semantics[call->function].effect != EFFECT_VERTEX)
        return true;
    const Handler **handlers = thread->validator->handlers[call->function];
    if (handlers && (handlers[1] || !handlers[0]->stateless || !always_passes(thread, call, handlers[0])))
        return true;
    FunctionId previous = list->count ? list->calls[list->count - 1]->function : FN_glBegin;
    return !function_has(call->function, FLAG_IN_BEGIN_END) &&
           (previous == FN_glBegin || function_has(previous, FLAG_IN_BEGIN_END));
}

/* Of a model's normals and colours, only the last outlast it. */
static void drop_overridden_attribute(DisplayList *list, const Call *call)
{
    enum { MOST_ATTRIBUTES = 16 };
    bool is_indexed = semantics[call->function].keys;
    Call **end = list->calls + list->count;
    for (size_t back = 1; back <= least(list->count, MOST_ATTRIBUTES); back++) {
        Call **earlier = end - back;
        if (!function_has((*earlier)->function, FLAG_SETS_ATTRIBUTE))
            return;
        if ((*earlier)->function == call->function &&
            (!is_indexed || (*earlier)->args[0].u == call->args[0].u)) {
            free(*earlier);
            memmove(earlier, earlier + 1, (back - 1) * sizeof(Call *));
            list->count--;
            return;
        }
    }
}

void list_append(ValidatorThread *thread, const Call *call)
{
    DisplayList *list = thread->context->core.compiling;
    if (!may_matter(thread, list, call))
        return;
    if (thread->validator->host.ran_from_list && function_has(call->function, FLAG_SETS_ATTRIBUTE))
        drop_overridden_attribute(list, call);
    list->calls = grow_array(list->calls, &list->capacity, list->count + 1, sizeof(Call *));
    list->calls[list->count++] = call_copy(call, KEPT_BYTES);
    /* A model is thousands of such pairs, and the second would tell nothing that the first has not. */
    if (ends_with_empty_pairs(list)) {
        free(list->calls[--list->count]);
        free(list->calls[--list->count]);
    }
}

static bool execute(ValidatorThread *thread, GLuint name, const Call *caller)
{
    Context *context = thread->context;
    CoreState *core = &context->core;
    DisplayList *list = object_find(context, OBJECT_DISPLAY_LIST, name);
    int32_t nesting = context->limits[LIMIT_LIST_NESTING];
    if (!list || core->list_depth >= (uint32_t)(nesting < 4 * DEFAULT_NESTING ? nesting : DEFAULT_NESTING))
        return false;
    if (core->list_depth++ == 0)
        core->listed_calls = 0;
    bool may_fail = false;
    object_hold(list); /* another thread may delete it while a finding is printed */
    for (size_t i = 0; i < list->count && core->listed_calls++ < CALL_BUDGET; i++)
        may_fail |= run_listed_call(thread, list->calls[i], &list->object, caller);
    core->stacks_uncertain |= core->listed_calls > CALL_BUDGET;
    object_drop(list);
    core->list_depth--;
    return may_fail;
}

bool lists_execute(ValidatorThread *thread, const Call *call, const Call *caller)
{
    if (!call_lists_are_known(call))
        return true;
    GLuint base = thread->context->core.list_base;
    bool may_fail = false;
    for (size_t i = 0, count = call_list_count(call); i < count; i++)
        may_fail |= execute(thread, call_list_at(call, base, i), caller);
    return may_fail;
}

static void check_new_list(Check *check)
{
    GLenum mode = arg_uint(check, ARG_mode);
    const DisplayList *open = check->context->core.compiling;
    if (!arg_uint(check, ARG_list))
        report(check, RULE_LIST_NAME, "list 0 cannot be defined");
    if (mode != GL_COMPILE && mode != GL_COMPILE_AND_EXECUTE)
        report(check, RULE_LIST_MODE, "mode %s is neither GL_COMPILE nor GL_COMPILE_AND_EXECUTE",
               enum_text(mode).text);
    if (open) {
        report(check, RULE_LIST_NESTING, "display list %u is still open", open->object.name);
        note(check, "it was begun at call %llu", (unsigned long long)open->object.created_at);
    }
}

static void release_list(void *object)
{
    DisplayList *list = object;
    for (size_t i = 0; i < list->count; i++)
        free(list->calls[i]);
    free(list->calls);
}

/* The name keeps its old list until glEndList. */
static void apply_new_list(Check *check)
{
    CoreState *core = &check->context->core;
    object_drop(core->compiling);
    core->compiling = object_create_default(OBJECT_DISPLAY_LIST, sizeof(DisplayList), release_list);
    core->compiling->object.name = arg_uint(check, ARG_list);
    core->compiling->object.created_at = check->call->n;
    core->compile_and_execute = arg_uint(check, ARG_mode) == GL_COMPILE_AND_EXECUTE;
    thread_refresh(check->draft->thread);
}

static void check_end_list(Check *check)
{
    if (!check->context->core.compiling)
        report(check, RULE_LIST_NESTING, "no display list is open");
}

static void apply_end_list(Check *check)
{
    DisplayList *open = check->context->core.compiling;
    if (!open)
        return;
    DisplayList *list =
        object_create(check, OBJECT_DISPLAY_LIST, open->object.name, sizeof *list, release_list);
    list->calls = open->calls;
    list->count = open->count;
    open->object.release = NULL;
    object_assign(&check->context->core.compiling, NULL);
    thread_refresh(check->draft->thread);
}

static void apply_delete_lists(Check *check)
{
    object_delete_range(check, OBJECT_DISPLAY_LIST, arg_uint(check, ARG_list), arg_int(check, ARG_range));
}

static void apply_list_base(Check *check)
{
    check->context->core.list_base = arg_uint(check, ARG_base);
}

/* GL 4.6 compatibility §21.4.1. Drivers compile some of these all the same. */
static void check_not_compiled(Check *check)
{
    const DisplayList *open = check->context->core.compiling;
    if (!open || check->in_list)
        return;
    await_driver(check, FOR_AUTO);
    report(check, RULE_LIST_COMMAND, "the call cannot go into display list %u", open->object.name);
    note(check, "the list was begun at call %llu", (unsigned long long)open->object.created_at);
}

const Handler list_handlers[] = {
    {FOR(FN_glDispatchComputeIndirect, FN_glDrawArraysIndirect, FN_glDrawElementsIndirect,
         FN_glMultiDrawArraysIndirect, FN_glMultiDrawElementsIndirect, FN_glDrawArraysInstanced,
         FN_glDrawArraysInstancedBaseInstance, FN_glDrawElementsInstanced,
         FN_glDrawElementsInstancedBaseInstance, FN_glDrawElementsInstancedBaseVertex,
         FN_glDrawElementsInstancedBaseVertexBaseInstance),
     check_not_compiled, .compile = check_not_compiled},
    {FOR(FN_glNewList), check_new_list, apply_new_list},
    {FOR(FN_glEndList), check_end_list, apply_end_list},
    {FOR(FN_glDeleteLists), NULL, apply_delete_lists},
    {FOR(FN_glListBase), NULL, apply_list_base},
    {FOR(FN_glCallList, FN_glCallLists)}, /* lists_execute does their work */
    {0},
};
