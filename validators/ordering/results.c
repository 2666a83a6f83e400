/* Asking for the result of a query or a fence. WebGL 2.0 "Queries' results must not be made available in the
 * current frame" and "Sync objects' results must not be made available in the current frame". */
#include <inttypes.h>

#include "validators/ordering/handlers.h"

uint64_t poll_count(const Check *check, const Awaited *awaited)
{
    return 1 + (awaited->polled_tick == check->context->ordering.command.tick ? awaited->polls : 0);
}

void follow_poll(Check *check, Awaited *awaited)
{
    awaited->polls = poll_count(check, awaited);
    awaited->polled_tick = check->context->ordering.command.tick;
}

static bool is_of_this_frame(const Check *check, const Awaited *awaited)
{
    return awaited->issue.tick && awaited->issue.frame == current_frame(check);
}

/* One look is harmless: a program may well start to poll at once, and go on in later frames. */
void check_webgl_poll(Check *check, const Awaited *awaited, const char *what)
{
    const Stamp *finish = &check->context->ordering.finish;
    if (!check->target->webgl || !is_of_this_frame(check, awaited))
        return;
    if (poll_count(check, awaited) > 1)
        report(check, RULE_WEBGL_POLLED_SAME_FRAME,
               "%s is polled in a loop in the frame that issued it, which never ends on %s", what,
               check->target->name);
    else if (is_own(check, &awaited->issue) && finish->tick > awaited->issue.tick)
        report(check, RULE_WEBGL_POLLED_SAME_FRAME,
               "%s is from this frame, so on %s it is not done even after %s", what, check->target->name,
               stamp_text(finish).text);
    else
        return;
    note(check, "it was issued by %s", stamp_text(&awaited->issue).text);
}

static Query *named_query(const Check *check)
{
    return object_find(check->context, OBJECT_QUERY, arg_uint(check, ARG_id));
}

static void apply_issue(Check *check)
{
    Query *query = named_query(check);
    if (query)
        query->result = (Awaited){stamp_call(check)};
}

static void check_result(Check *check)
{
    const Query *query = check->target->webgl && !has_error(check) ? named_query(check) : NULL;
    if (query && arg_uint(check, ARG_pname) == GL_QUERY_RESULT_AVAILABLE) {
        check_webgl_poll(check, &query->result, "the query");
    } else if (query && arg_uint(check, ARG_pname) == GL_QUERY_RESULT &&
               is_of_this_frame(check, &query->result)) {
        report(check, RULE_WEBGL_QUERY_SAME_FRAME,
               "query %u was begun in this frame, at call %" PRIu64 ", and %s does not wait for its result",
               query->object.name, query->result.issue.n, check->target->name);
        mention(check, query);
    }
}

/* GL 4.6 core §4.2.3: either question makes the query complete, for which a driver must flush. */
static void apply_result(Check *check)
{
    Query *query = named_query(check);
    GLenum pname = arg_uint(check, ARG_pname);
    if (!query || buffer_bound(check->context, GL_QUERY_BUFFER))
        return;
    if (pname == GL_QUERY_RESULT_AVAILABLE)
        follow_poll(check, &query->result);
    else if (pname == GL_QUERY_RESULT)
        follow_query_stall(check, query);
    else
        return;
    OrderingState *state = &check->context->ordering;
    if (query->result.issue.tick > state->flushed)
        apply_flush(check);
}

const Handler result_handlers[] = {
    {FOR(FN_glBeginQuery, FN_glBeginQueryEXT, FN_glBeginQueryIndexed, FN_glQueryCounter), NULL, apply_issue},
    {FOR(FN_glGetQueryObjectiv, FN_glGetQueryObjectuiv, FN_glGetQueryObjectuivEXT, FN_glGetQueryObjecti64v,
         FN_glGetQueryObjectui64v),
     check_result, apply_result},
    {0},
};
