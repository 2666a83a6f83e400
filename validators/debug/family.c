/* Debug messages, groups and labels. GL 4.6 core §20.5 to §20.9; ES 3.2 §18.5 to §18.9; EXT_debug_label. */
#include <inttypes.h>

#include "validators/arguments/sets.h"
#include "validators/query/handlers.h"
#include "validators/subject.h"

static void check_length(Check *check, ArgumentRole role, LimitId limit)
{
    int64_t length = arg_int(check, ARG_length);
    if (length < 0)
        length = (int64_t)arg_length(check, role);
    if (check->context->limits[limit] == LIMIT_UNKNOWN || within_limit(check, limit, length + 1))
        return;
    report(check, RULE_DEBUG_LENGTH,
           "the text has %" PRId64 " characters, but must have fewer than %s, which is %d", length,
           enum_text(limit_names[limit]).text, check->context->limits[limit]);
}

static void check_insert(Check *check)
{
    check_length(check, ARG_buf, LIMIT_DEBUG_MESSAGE_LENGTH);
}

static bool depth_is_known(Check *check)
{
    if (check->in_list || check->context->debug.depth_unknown)
        doubt(check);
    return !check->in_list && !check->context->debug.depth_unknown;
}

static void check_push(Check *check)
{
    const DebugState *state = &check->context->debug;
    check_length(check, ARG_message, LIMIT_DEBUG_MESSAGE_LENGTH);
    /* The default group takes up one place. */
    if (!depth_is_known(check) || within_limit(check, LIMIT_DEBUG_GROUP_STACK_DEPTH, state->groups + 2))
        return;
    report(check, RULE_DEBUG_GROUP_OVERFLOW,
           "%" PRId64 " groups are open beside the default one, and GL_MAX_DEBUG_GROUP_STACK_DEPTH is %d",
           state->groups, check->context->limits[LIMIT_DEBUG_GROUP_STACK_DEPTH]);
    if (state->groups)
        note(check, "the outermost was pushed at call %" PRIu64 ", and the latest push was call %" PRIu64,
             state->outermost_pushed_at, state->pushed_at);
}

static void check_pop(Check *check)
{
    const DebugState *state = &check->context->debug;
    if (!depth_is_known(check) || state->groups)
        return;
    report(check, RULE_DEBUG_GROUP_UNDERFLOW, "no debug group is open");
    if (state->popped_at)
        note(check, "the last one was popped at call %" PRIu64, state->popped_at);
}

static void apply_push(Check *check)
{
    DebugState *state = &check->context->debug;
    state->depth_unknown |= check->in_list;
    state->pushed_at = check->call->n;
    if (!state->groups++)
        state->outermost_pushed_at = check->call->n;
}

static void apply_pop(Check *check)
{
    DebugState *state = &check->context->debug;
    state->depth_unknown |= check->in_list;
    state->popped_at = check->call->n;
    state->groups -= state->groups > 0;
}

static void forget_depth(Check *check)
{
    check->context->debug.depth_unknown = true;
}

/* Whether a name that has no object here may have one for the driver. */
static bool may_exist(const Context *context, ObjectKind kind, GLuint name)
{
    switch (kind) {
    case OBJECT_TEXTURE:
        return !name || context->shared->has_foreign_textures;
    case OBJECT_VERTEX_ARRAY:
    case OBJECT_TRANSFORM_FEEDBACK:
        return !name;
    case OBJECT_QUERY:
        return context->queries.has_foreign_queries;
    case OBJECT_DISPLAY_LIST: /* glGenLists makes empty lists, which are not followed */
        return name;
    default:
        return false;
    }
}

/* A Handler.variant. */
enum { OF_KHR_DEBUG, OF_EXT_DEBUG_LABEL };

static void check_labelled_object(Check *check)
{
    bool is_ext = check->variant == OF_EXT_DEBUG_LABEL;
    ObjectKind kind = argument_object(check->call, check->does->subject);
    GLuint name = subject_name(check);
    if (!set_has(check, is_ext ? &set_LabelType : &set_LabelIdentifier, arg_uint(check, ARG_identifier)) ||
        object_find(check->context, kind, name))
        return;
    if (may_exist(check->context, kind, name)) {
        doubt(check);
        return;
    }
    report(check, RULE_LABEL_OBJECT, "there is no %s %u", object_kind_name(kind), name);
    name_codes(check, is_ext ? INVALID_VALUE | INVALID_OPERATION : INVALID_VALUE);
    explain_name(check, kind, name);
}

static void check_labelled_sync(Check *check)
{
    check_sync_exists(check, arg(check, ARG_ptr).u);
}

/* A null label takes the label away, whatever the length. */
static void check_label_length(Check *check)
{
    if (arg(check, ARG_label).u)
        check_length(check, ARG_label, LIMIT_LABEL_LENGTH);
}

static const Handler handlers[] = {
    {FOR(FN_glDebugMessageInsert), check_insert},
    {FOR(FN_glPushDebugGroup), check_push, apply_push, .compile = forget_depth},
    {FOR(FN_glPopDebugGroup), check_pop, apply_pop, .compile = forget_depth},
    {FOR(FN_glObjectLabel, FN_glGetObjectLabel), check_labelled_object, NULL, OF_KHR_DEBUG},
    {FOR(FN_glLabelObjectEXT, FN_glGetObjectLabelEXT), check_labelled_object, NULL, OF_EXT_DEBUG_LABEL},
    {FOR(FN_glObjectPtrLabel, FN_glGetObjectPtrLabel), check_labelled_sync},
    {FOR(FN_glObjectLabel, FN_glObjectPtrLabel), check_label_length},
    {0},
};

const Family debug_family = {.tables = (const Handler *const[]){handlers, NULL}};
