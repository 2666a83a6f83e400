/* Names that are given to the glDelete* of another kind of object. */
#include <inttypes.h>

#include "validators/core/core.h"
#include "validators/names/history.h"

static bool takes_names(FunctionId function)
{
    return function_takes(function, ARG_n) && semantics[function].object != OBJECT_NONE &&
           semantics[function].object < OBJECT_SYNC;
}

static bool generates_names(FunctionId function)
{
    return semantics[function].effect == EFFECT_CREATE && semantics[function].creates >= 0 &&
           takes_names(function);
}

static bool deletes_names(FunctionId function)
{
    return semantics[function].effect == EFFECT_DELETE && semantics[function].deletes >= 0 &&
           takes_names(function);
}

KindHistory *history_of(const Check *check, ObjectKind kind)
{
    return &check->draft->thread->validator->names.of[kind];
}

static void apply_generate(Check *check)
{
    KindHistory *history = history_of(check, check->does->object);
    for (size_t i = 0, count = name_count(check); i < count; i++) {
        if (name_at(check, i) >= history->highest_generated) {
            history->highest_generated = name_at(check, i);
            history->generated_in = check->context->id;
        }
    }
}

/* Some programs clean up by deleting every number in a range. */
static bool continues_sweep(const Check *check, const KindHistory *history)
{
    enum { LONGEST_LOOP = 3 }; /* in calls */
    return history->last_passed_at && check->call->n - history->last_passed_at <= LONGEST_LOOP &&
           name_at(check, 0) - history->last_passed == 1;
}

/* The kind of which every name in the array is a live one, if there is such a kind and none of the names can
 * ever have been of the call's own kind. */
static ObjectKind kind_meant(const Check *check)
{
    const Context *context = check->context;
    ObjectKind kind = check->does->object;
    const KindHistory *history = history_of(check, kind);
    size_t count = name_count(check);
    if (!count || !history->highest_generated || names_are_chosen(context, kind) ||
        continues_sweep(check, history))
        return OBJECT_NONE;
    ObjectKind meant = OBJECT_NONE;
    for (size_t i = 0; i < count; i++) {
        GLuint name = name_at(check, i);
        if (name <= history->highest_generated)
            return OBJECT_NONE;
        meant = meant ? meant : newest_other_kind(context, kind, name);
        if (!name_is_used(context, meant, name))
            return OBJECT_NONE;
    }
    return meant;
}

/* While both kinds have the number, the same mistake destroys a live object and cannot be told from a right
 * call. */
static void note_earlier_victim(Check *check, ObjectKind meant)
{
    const Context *context = check->context;
    ObjectKind kind = check->does->object;
    GLuint name = history_of(check, kind)->last_passed;
    uint64_t call = history_of(check, kind)->last_passed_at;
    bool was_deleted =
        name_deleted_at(context, kind, name) == call || name_made_at(context, kind, name) > call;
    if (was_deleted && name_is_used(context, meant, name) && name_made_at(context, meant, name) < call)
        note(check, "call %" PRIu64 " deleted %s %u and left %s %u, which may be the same mistake", call,
             object_kind_name(kind), name, object_kind_name(meant), name);
}

/* To delete 0, a deleted name or an unused one is legal and common, and so says nothing by itself. */
static void check_delete(Check *check)
{
    const Context *context = check->context;
    ObjectKind kind = check->does->object;
    ObjectKind meant = kind_meant(check);
    if (!meant)
        return;
    GLuint name = name_at(check, 0);
    report(check, RULE_DELETE_WRONG_KIND,
           "%u is the name of %s %s, and no %s has ever had it: nothing is deleted", name,
           kind_article(meant), object_kind_name(meant), object_kind_name(kind));
    if (!check->draft->wording)
        return;
    mention(check, object_find(context, meant, name));
    note(check, "%s %u was made at call %" PRIu64, object_kind_name(meant), name,
         name_made_at(context, meant, name));
    note_earlier_victim(check, meant);
    advise(check, "call %s: this function destroys any %s that happens to have the same number",
           newest_function(EFFECT_DELETE, meant), object_kind_name(kind));
}

static void apply_delete(Check *check)
{
    KindHistory *history = history_of(check, check->does->object);
    if (!name_count(check))
        return;
    history->last_passed = name_at(check, name_count(check) - 1);
    history->last_passed_at = check->call->n;
}

static const Handler handlers[] = {
    {.serves = generates_names, .apply = apply_generate},
    {.serves = deletes_names, .check = check_delete, .apply = apply_delete},
    {0},
};

const Family names_family = {.tables = (const Handler *const[]){handlers, NULL}};
