/* The names that no other family keeps, and names that are given to the glDelete* of another kind of object.
 */
#include <inttypes.h>

#include "validators/core/core.h"
#include "validators/names/history.h"

/* The names that a call generates or deletes: an array, or a range. */
typedef struct Names {
    size_t count;
    GLuint first; /* of a range */
} Names;

static bool takes_names(FunctionId function)
{
    return (function_takes(function, ARG_n) || function_takes(function, ARG_range)) &&
           semantics[function].object != OBJECT_NONE &&
           semantics[function].object != OBJECT_FRAGMENT_SHADER_ATI;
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

static Names names_in_call(const Check *check)
{
    if (!has_arg(check, ARG_range))
        return (Names){name_count(check)};
    GLuint first = has_arg(check, ARG_list) ? arg_uint(check, ARG_list) : (GLuint)check->call->result.u;
    return (Names){first && arg_int(check, ARG_range) > 0 ? arg_int(check, ARG_range) : 0, first};
}

static GLuint name_among(const Check *check, Names names, size_t index)
{
    return names.first ? names.first + (GLuint)index : name_at(check, index);
}

/* Whether another family follows each glGen* and glDelete* of the kind. */
static bool has_family(ObjectKind kind)
{
    return kind <= OBJECT_SYNC;
}

KindHistory *history_of(const Check *check, ObjectKind kind)
{
    return &check->draft->thread->validator->names.of[kind];
}

/* A range may be of any length, so its first name stands for it. */
static void apply_generate(Check *check)
{
    ObjectKind kind = check->does->object;
    KindHistory *history = history_of(check, kind);
    Names names = names_in_call(check);
    for (size_t i = names.first && names.count ? names.count - 1 : 0; i < names.count; i++) {
        GLuint name = name_among(check, names, i);
        if (!has_family(kind))
            name_generate(check, kind, names.first ? names.first : name);
        if (name >= history->highest_generated) {
            history->highest_generated = name;
            history->generated_in = check->context->id;
        }
    }
}

/* Some programs clean up by deleting every number in a range. */
static bool continues_sweep(const Check *check, const KindHistory *history, GLuint name)
{
    enum { LONGEST_LOOP = 3 }; /* in calls */
    return history->last_passed_at && check->call->n - history->last_passed_at <= LONGEST_LOOP &&
           name - history->last_passed == 1;
}

/* Old programs number their textures and lists themselves, and may delete a number before its first use. */
static bool may_be_own_number(const Context *context, ObjectKind kind, const KindHistory *history)
{
    bool is_customary = (kind == OBJECT_TEXTURE || kind == OBJECT_DISPLAY_LIST) && !context->live.core;
    return names_are_chosen(context, kind) || (is_customary && !history->highest_generated);
}

/* The kind of which every name in the call is a live one, if there is such a kind and none of the names can
 * ever have been of the call's own kind. */
static ObjectKind kind_meant(const Check *check, Names names)
{
    const Context *context = check->context;
    ObjectKind kind = check->does->object;
    const KindHistory *history = history_of(check, kind);
    if (may_be_own_number(context, kind, history) ||
        continues_sweep(check, history, name_among(check, names, 0)))
        return OBJECT_NONE;
    ObjectKind meant = OBJECT_NONE;
    for (size_t i = 0; i < names.count; i++) {
        GLuint name = name_among(check, names, i);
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
    if (call && was_deleted && name_is_used(context, meant, name) &&
        name_made_at(context, meant, name) < call)
        note(check, "call %" PRIu64 " deleted %s %u and left %s %u, which may be the same mistake", call,
             object_kind_name(kind), name, object_kind_name(meant), name);
}

/* To delete 0, a deleted name or an unused one is legal and common, and so says nothing by itself. */
static void check_delete(Check *check)
{
    const Context *context = check->context;
    ObjectKind kind = check->does->object;
    Names names = names_in_call(check);
    ObjectKind meant = names.count ? kind_meant(check, names) : OBJECT_NONE;
    if (!meant)
        return;
    GLuint name = name_among(check, names, 0);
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
    ObjectKind kind = check->does->object;
    KindHistory *history = history_of(check, kind);
    Names names = names_in_call(check);
    if (!names.count)
        return;
    history->last_passed = name_among(check, names, names.count - 1);
    history->last_passed_at = check->call->n;
    for (size_t i = 0; !has_family(kind) && !names.first && i < names.count; i++)
        object_delete(check, kind, name_at(check, i));
}

static const Handler handlers[] = {
    {.serves = generates_names, .apply = apply_generate},
    {.serves = deletes_names, .check = check_delete, .apply = apply_delete},
    {0},
};

const Family names_family = {.tables = (const Handler *const[]){handlers, NULL}};
