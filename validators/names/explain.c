/* Why a name has no object: the body of explain_name. */
#include <inttypes.h>

#include "validators/core/core.h"
#include "validators/names/history.h"

const char *kind_article(ObjectKind kind)
{
    return strchr("aA", object_kind_name(kind)[0]) ? "an" : "a";
}

const char *newest_function(Effect effect, ObjectKind kind)
{
    const Function *newest = NULL;
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++)
        if (function_is(function, effect, kind) &&
            (!newest || functions[function].availability.gl > newest->availability.gl))
            newest = &functions[function];
    return newest ? newest->name : "the function for its kind";
}

/* Each kind counts from 1, so a small name is often that of several objects. The newest is the likeliest. */
ObjectKind newest_other_kind(const Context *context, ObjectKind kind, GLuint name)
{
    ObjectKind newest = OBJECT_NONE;
    for (ObjectKind other = OBJECT_NONE + 1; other < OBJECT_KIND_COUNT; other++) {
        if (other == kind || other == OBJECT_SYNC || !name_is_used(context, other, name))
            continue;
        if (object_name_pool(other) == object_name_pool(kind))
            return other;
        if (name_made_at(context, other, name) >= name_made_at(context, newest, name))
            newest = other;
    }
    return newest;
}

const Context *context_with_name(const Check *check, ObjectKind kind, GLuint name)
{
    const Context *newest = NULL;
    for (const Context *other = check->draft->thread->validator->contexts; other; other = other->hh.next)
        if (name_is_used(other, kind, name) &&
            (!newest || name_made_at(other, kind, name) > name_made_at(newest, kind, name)))
            newest = other;
    return newest;
}

static bool went_with_context(const Check *check, ObjectKind kind, GLuint name)
{
    const KindHistory *history = history_of(check, kind);
    for (const Context *other = check->draft->thread->validator->contexts; other; other = other->hh.next)
        if (other->id == history->generated_in)
            return false;
    return name <= history->highest_generated && !deletions_are_forgotten(check->context, kind);
}

static void explain_unbound(Check *check, ObjectKind kind, GLuint name)
{
    static const Feature creation = {.gl = 45, .extensions = {EXTENSION_ARB_direct_state_access}};
    const char *verb = kind == OBJECT_QUERY ? "begun" : "bound";
    note(check, "the name was generated at call %" PRIu64 " but never %s, so it has no object yet",
         name_made_at(check->context, kind, name), verb);
    if (kind == OBJECT_QUERY)
        advise(check, "use the query only after it has been begun and ended once");
    else if (has(check, &creation))
        advise(check, "bind the %s once before this call, or make it with %s", object_kind_name(kind),
               newest_function(EFFECT_CREATE, kind));
    else
        advise(check, "bind the %s once before this call", object_kind_name(kind));
}

static void explain_deleted(Check *check, ObjectKind kind, GLuint name)
{
    uint64_t deleted_at = name_deleted_at(check->context, kind, name);
    note(check, "%s %u was deleted at call %" PRIu64, object_kind_name(kind), name, deleted_at);
    if (kind == OBJECT_TEXTURE)
        mention(check, deleted_texture(&check->context->texture, name, deleted_at));
    advise(check, "delete the %s after its last use, and then forget its name", object_kind_name(kind));
}

static void explain_foreign(Check *check, ObjectKind kind, GLuint name, const Context *owner)
{
    const char *noun = object_kind_name(kind);
    note(check, "%s %u belongs to another context (%" PRId64 "), where it was made at call %" PRIu64, noun,
         name, owner->id, name_made_at(owner, kind, name));
    if (object_is_shared(kind)) {
        note(check, "that context does not share objects with this one (%" PRId64 ")", check->context->id);
        advise(check,
               "make that context current first, or pass it as the share context when creating this one");
    } else {
        note(check, "%s objects are not shared, even by contexts that share textures and buffers", noun);
        advise(check, "make %s %s in each context that needs one", kind_article(kind), noun);
    }
}

static void explain_other_kind(Check *check, ObjectKind kind, GLuint name, ObjectKind other)
{
    note(check, "this name is %s %s's, made at call %" PRIu64 ", not %s %s's", kind_article(other),
         object_kind_name(other), name_made_at(check->context, other, name), kind_article(kind),
         object_kind_name(kind));
    mention(check, object_find(check->context, other, name));
    advise(check, "pass the name of %s %s; if the %s is meant, use a function that takes one",
           kind_article(kind), object_kind_name(kind), object_kind_name(other));
}

void explain_name(Check *check, ObjectKind kind, GLuint name)
{
    const Context *context = check->context;
    if (!check->draft->wording || !name || object_find(context, kind, name))
        return;
    const Context *owner = context_with_name(check, kind, name);
    ObjectKind other = newest_other_kind(context, kind, name);
    uint64_t other_at = name_made_at(context, other, name);
    uint64_t deleted_at = name_deleted_at(context, kind, name);
    bool shares_pool = object_name_pool(other) == object_name_pool(kind);
    if (name_is_used(context, kind, name)) {
        explain_unbound(check, kind, name);
    } else if (deleted_at) {
        explain_deleted(check, kind, name);
        if (other_at > deleted_at)
            note(check, "since call %" PRIu64 " it is the name of %s %s", other_at, kind_article(other),
                 object_kind_name(other));
    } else if (owner && !shares_pool) {
        explain_foreign(check, kind, name, owner);
    } else if (went_with_context(check, kind, name)) {
        note(check,
             "this context never had the name, but one that has been destroyed generated such names up to %u",
             history_of(check, kind)->highest_generated);
        advise(check, "make the objects again in each new context");
    } else if (other) {
        explain_other_kind(check, kind, name, other);
    } else {
        note(check, "the name was never generated%s",
             deletions_are_forgotten(context, kind) ? ", or was deleted long ago" : "");
    }
}
