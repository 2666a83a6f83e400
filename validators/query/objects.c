/* Making, beginning, ending and deleting queries. GL 4.6 core §4.2.2 and §4.3; ES 3.2 §4.2. */
#include <inttypes.h>

#include "validators/arguments/sets.h"
#include "validators/query/handlers.h"

/* Elsewhere, to begin any unused name makes a query. */
static const Feature generated_names_only = {.gl = 31, .core_only = true, .es = 20};

/* WebGL 2.0 "deleteQuery implicitly calls endQuery if the query is active". */
static const Feature deletion_ends_query = {.webgl = 1};

static bool is_any_samples(GLenum target)
{
    return target == GL_ANY_SAMPLES_PASSED || target == GL_ANY_SAMPLES_PASSED_CONSERVATIVE;
}

static bool is_occlusion(GLenum target)
{
    return target == GL_SAMPLES_PASSED || is_any_samples(target);
}

/* Where the active query for the call's target and index is, or active_count. Occlusion queries of all three
 * targets take turns. */
static size_t find_active(const Check *check)
{
    const QueryState *state = &check->context->queries;
    GLenum target = arg_uint(check, ARG_target);
    size_t at = 0;
    for (; at < state->active_count; at++) {
        const Query *query = state->active[at];
        if (query->index == arg_uint(check, ARG_index) &&
            (query->target == target || (is_occlusion(query->target) && is_occlusion(target))))
            break;
    }
    return at;
}

/* A deleted query stays active until it is ended, but drivers such as Mesa end it at once. */
static const Query *active_query(Check *check)
{
    const QueryState *state = &check->context->queries;
    size_t at = find_active(check);
    const Query *query = at < state->active_count ? state->active[at] : NULL;
    if (!query || !query->object.deleted_at)
        return query;
    doubt(check);
    return has(check, &deletion_ends_query) ? NULL : query;
}

static void mention_active(Check *check, const Query *query)
{
    mention(check, query);
    note(check, "query %u was begun at call %" PRIu64 ", and has not been ended", query->object.name,
         query->begun_at);
}

void check_query_inactive(Check *check, const Query *query)
{
    if (!query || !query->begun_at)
        return;
    report(check, RULE_QUERY_ACTIVE, "query %u is still active as %s", query->object.name,
           enum_text(query->target).text);
    mention_active(check, query);
}

static void report_name(Check *check, const char *what, Codes codes)
{
    report(check, RULE_QUERY_NAME, "%u is not %s", arg_uint(check, ARG_id), what);
    name_codes(check, codes);
    explain_name(check, OBJECT_QUERY, arg_uint(check, ARG_id));
}

const Query *check_query_exists(Check *check, Codes codes)
{
    const Query *query = object_find(check->context, OBJECT_QUERY, arg_uint(check, ARG_id));
    if (!query && check->context->queries.has_foreign_queries)
        doubt(check);
    else if (!query)
        report_name(check, "the name of a query object", codes);
    return query;
}

static void check_target_kept(Check *check, const Query *query)
{
    static const Feature any_samples_interchange = {
        .gl = 43, .es = 31, .extensions = {EXTENSION_ARB_ES3_compatibility}};
    GLenum target = arg_uint(check, ARG_target);
    if (query->target == target)
        return;
    if (is_any_samples(query->target) && is_any_samples(target) && has(check, &any_samples_interchange)) {
        doubt(check); /* drivers refuse it all the same */
        return;
    }
    report(check, RULE_QUERY_TARGET_MISMATCH, "query %u is a %s query, and cannot be used for %s",
           query->object.name, enum_text(query->target).text, enum_text(target).text);
    mention(check, query);
    note(check, "it got its target at call %" PRIu64, query->object.created_at);
}

/* For glBeginQuery and glQueryCounter, which make the object if the name has none. */
static void check_query_to_start(Check *check)
{
    const QueryState *state = &check->context->queries;
    GLuint name = arg_uint(check, ARG_id);
    const Query *query = object_find(check->context, OBJECT_QUERY, name);
    if (!name || (has(check, &generated_names_only) && !name_is_used(check->context, OBJECT_QUERY, name)))
        report_name(check, "a name from glGenQueries", INVALID_OPERATION);
    else if (!name_is_used(check->context, OBJECT_QUERY, name) || state->has_foreign_queries)
        doubt(check);
    if (!query)
        return;
    check_query_inactive(check, query);
    check_target_kept(check, query);
    if (query == state->condition) {
        report(check, RULE_QUERY_ACTIVE, "query %u is the condition of conditional rendering", name);
        mention(check, query);
        note(check, "conditional rendering was begun at call %" PRIu64, state->conditional_since);
        advise(check, "call glEndConditionalRender first, or take turns between two queries");
    }
}

static void check_begin(Check *check)
{
    check_query_to_start(check);
    const Query *active = active_query(check);
    if (!active || active == object_find(check->context, OBJECT_QUERY, arg_uint(check, ARG_id)))
        return;
    if (active->object.deleted_at)
        await_driver(check, FOR_AUTO);
    report(check, RULE_QUERY_ORDER, "a %s query is active already", enum_text(active->target).text);
    mention_active(check, active);
    if (active->target != arg_uint(check, ARG_target))
        note(check, "only one occlusion query can be active at a time, whatever its target");
    if (active->object.deleted_at)
        note(check, "its deletion at call %" PRIu64 " did not end it", active->object.deleted_at);
    advise(check, "call glEndQuery first: queries of one target do not nest");
}

static void check_end(Check *check)
{
    const QueryState *state = &check->context->queries;
    GLenum target = arg_uint(check, ARG_target);
    const Query *active = active_query(check);
    if ((active && active->target == target) || !set_has(check, &set_QueryToBegin, target))
        return;
    if (state->has_foreign_queries) {
        doubt(check);
        return;
    }
    report(check, RULE_QUERY_ORDER, "no %s query is active", enum_text(target).text);
    if (!active && state->active_count)
        active = state->active[state->active_count - 1];
    if (state->last_ended == target)
        note(check, "the last one was ended at call %" PRIu64, state->last_ended_at);
    if (active && !active->object.deleted_at)
        note(check, "%s is active since call %" PRIu64 ", but as %s with index %u", object_text(active).text,
             active->begun_at, enum_text(active->target).text, active->index);
    else if (active)
        note(check, "query %u was deleted at call %" PRIu64, active->object.name, active->object.deleted_at);
}

/* Null for name 0. */
static Query *query_for_name(Check *check, GLuint name)
{
    Query *query = object_find(check->context, OBJECT_QUERY, name);
    if (!query && name)
        query = object_create(check, OBJECT_QUERY, name, sizeof *query, NULL);
    if (query && !query->begun_at)
        query->target = arg_uint(check, ARG_target);
    return query;
}

static void deactivate(QueryState *state, size_t at)
{
    if (at == state->active_count)
        return;
    state->active[at]->begun_at = 0;
    object_drop(state->active[at]);
    state->active[at] = state->active[--state->active_count];
}

static void apply_begin(Check *check)
{
    QueryState *state = &check->context->queries;
    deactivate(state, find_active(check));
    Query *query = query_for_name(check, arg_uint(check, ARG_id));
    if (!query || query->begun_at || state->active_count == MAX_ACTIVE_QUERIES)
        return;
    query->index = arg_uint(check, ARG_index);
    query->begun_at = check->call->n;
    state->active[state->active_count++] = object_hold(query);
}

static void apply_end(Check *check)
{
    QueryState *state = &check->context->queries;
    deactivate(state, find_active(check));
    state->last_ended = arg_uint(check, ARG_target);
    state->last_ended_at = check->call->n;
}

static void apply_counter(Check *check)
{
    query_for_name(check, arg_uint(check, ARG_id));
}

static void apply_create(Check *check)
{
    for (size_t i = 0, count = name_count(check); i < count; i++)
        query_for_name(check, name_at(check, i));
}

static void apply_delete(Check *check)
{
    for (size_t i = 0, count = name_count(check); i < count; i++)
        object_delete(check, OBJECT_QUERY, name_at(check, i));
}

/* GL 2.1 §4.1.7. GL 3.0 dropped this error, and drivers with it, whichever version they report. */
static void check_none_active(Check *check)
{
    static const Feature names_are_frozen = {.gl = 10, .gl_until = 21};
    const QueryState *state = &check->context->queries;
    if (!state->active_count || state->active[0]->object.deleted_at || !has(check, &names_are_frozen))
        return;
    await_driver(check, FOR_AUTO);
    report(check, RULE_QUERY_ACTIVE, "%s cannot generate or delete queries while one is active",
           check->target->name);
    mention_active(check, state->active[0]);
}

static void apply_foreign(Check *check)
{
    check->context->queries.has_foreign_queries = true;
}

const Handler query_object_handlers[] = {
    {FOR(FN_glGenQueries, FN_glGenQueriesEXT), check_none_active, apply_generate_names},
    {FOR(FN_glCreateQueries), NULL, apply_create},
    {FOR(FN_glDeleteQueries, FN_glDeleteQueriesEXT), check_none_active, apply_delete},
    {FOR(FN_glBeginQuery, FN_glBeginQueryEXT, FN_glBeginQueryIndexed), check_begin, apply_begin},
    {FOR(FN_glEndQuery, FN_glEndQueryEXT, FN_glEndQueryIndexed), check_end, apply_end},
    {FOR(FN_glQueryCounter), check_query_to_start, apply_counter},
    {FOR(FN_glBeginOcclusionQueryNV, FN_glPresentFrameKeyedNV, FN_glPresentFrameDualFillNV), NULL,
     apply_foreign},
    {0},
};
