#include "tools/state/follower.h"

#include "api/lists.h"
#include "tools/state/follow/changes.h"
#include "tools/state/numbers.h"
#include "validators/fixed/matrices.h"
#include "validators/offline.h"
#include "validators/subject.h"

struct Follower {
    FollowerHost host;
    Offline *offline;
};

static Context *current_context(const Follower *follower)
{
    return offline_thread(follower->offline)->context;
}

const Context *follower_context(const Follower *follower)
{
    return current_context(follower);
}

/* What settings.txt lacks is kept as a call, with the object that it sets if that has a place in a listing.
 */
static void follow_setting(const Change *change)
{
    const Semantics *does = change->does;
    if (assign_settings(change))
        return;
    if (does->effect == EFFECT_BIND)
        reconcile_bindings(change);
    if (assignments[change->call->function].sets_nothing || does->object == OBJECT_VERTEX_ARRAY ||
        function_has(change->call->function, FLAG_CHOOSES_BUFFERS))
        return;
    bool is_listed = does->object == OBJECT_TEXTURE || does->object == OBJECT_SAMPLER ||
                     does->object == OBJECT_FRAMEBUFFER;
    void *subject = is_listed ? call_subject(change->context, change->call) : NULL;
    keep_call(change, subject ? entry_table_of(subject) : &context_annex(change->context)->table, MARK_OTHER);
}

static void follow_stack(const Change *change)
{
    FunctionId family = change->does->family;
    bool is_of_attribs = family == FN_glPushAttrib || family == FN_glPushClientAttrib;
    if (family == FN_glPushMatrix) {
        change_matrix(change);
    } else if (is_of_attribs && change->does->effect == EFFECT_PUSH) {
        push_attribs(change);
    } else if (is_of_attribs) {
        pop_attribs(change);
        reconcile_bindings(change);
    }
}

static void follow_change(const Change *change)
{
    EntryTable *own = &context_annex(change->context)->table;
    switch (change->does->effect) {
    case EFFECT_QUERY:
    case EFFECT_VERTEX:
    case EFFECT_CALL:
        return;
    case EFFECT_UNKNOWN:
    case EFFECT_BIND:
    case EFFECT_SELECT:
    case EFFECT_SET:
    case EFFECT_ENABLE:
    case EFFECT_DISABLE:
    case EFFECT_PIXEL_STORE:
        follow_setting(change);
        break;
    case EFFECT_PUSH:
    case EFFECT_POP:
    case EFFECT_LOAD:
    case EFFECT_MULTIPLY:
        follow_stack(change);
        break;
    case EFFECT_DELETE:
        reconcile_bindings(change);
        return;
    case EFFECT_BEGIN:
        keep_call(change, own, MARK_UNDER_WAY);
        break;
    case EFFECT_END:
        forget_call(change, own, MARK_UNDER_WAY);
        return;
    case EFFECT_BUILD:
        follow_build(change);
        return;
    case EFFECT_UNIFORM:
        follow_uniform(change);
        return;
    default:
        break;
    }
    mark_objects(change);
}

static Change change_of(Context *context, const Call *call, uint64_t run_at)
{
    return (Change){context,
                    call,
                    &semantics[call->function],
                    {call->n, run_at, .function = call->function, .site = call->site}};
}

static void hear_listed_call(void *user, const Call *call, const Call *caller)
{
    Follower *follower = user;
    Change change = change_of(current_context(follower), call, caller->n);
    follow_change(&change);
    if (follower->host.ran_from_list)
        follower->host.ran_from_list(follower->host.user, call, caller);
}

static bool admit(void *user, const Call *call, RuleId rule)
{
    const FollowerHost *host = &((Follower *)user)->host;
    return host->admit && host->admit(host->user, call, rule);
}

static void pass_finding(void *user, const Finding *finding)
{
    const FollowerHost *host = &((Follower *)user)->host;
    if (host->report)
        (host->report)(host->user, finding);
}

Follower *follower_create(FollowerHost host)
{
    Follower *follower = allocate(1, sizeof *follower);
    TargetList live = {{{.live = true}}, 1};
    follower->host = host;
    follower->offline =
        offline_create(&live, &(ValidatorHost){follower, admit, pass_finding,
                                               .ran_from_list = hear_listed_call, .driver_errors = true});
    return follower;
}

void follower_destroy(Follower *follower)
{
    offline_destroy(follower->offline);
    free(follower);
}

static void destroy_context_annex(Annex *annex)
{
    ContextAnnex *own = (ContextAnnex *)annex;
    entry_table_clear(&own->table);
    for (size_t i = 0; i < COUNT_OF(own->frames); i++)
        saved_frames_free(own->frames[i]);
    for (size_t i = 0; i < STACK_COUNT; i++)
        free(own->matrices[i].items);
    free(own);
}

void follower_fact(Follower *follower, const Fact *fact)
{
    offline_fact(follower->offline, fact);
    Context *context = current_context(follower);
    if (!context)
        return;
    if (!context->annex) {
        context->annex = allocate(1, sizeof(ContextAnnex));
        context->annex->destroy = destroy_context_annex;
    }
    ContextAnnex *own = context_annex(context);
    if (!own->has_surface && context->draw_surface) {
        own->has_surface = true;
        own->surface_size[0] = (double)context->draw_surface->fact.width;
        own->surface_size[1] = (double)context->draw_surface->fact.height;
    }
}

void follower_call(Follower *follower, const Call *call)
{
    ValidatorThread *thread = offline_thread(follower->offline);
    Context *context = functions[call->function].api == API_GL ? thread->context : NULL;
    bool is_compiled = context && context->core.compiling && call_is_compiled(call);
    bool is_executed = context && (!is_compiled || context->core.compile_and_execute);
    thread->without_effect = thread->predicted = false;
    offline_call(follower->offline, call);
    if (!is_executed || thread->without_effect || call->unfinished)
        return;

    Change change = change_of(context, call, 0);
    /* The error of a glEnd is that of a call before it, and a multi-bind still binds its valid entries. */
    if (!call->error || call->function == FN_glEnd || (call->error_predicted && !thread->predicted))
        follow_change(&change);
    else if (change.does->effect == EFFECT_BIND)
        reconcile_bindings(&change);
}

Piece follower_setting(const Follower *follower, GLenum name, GLuint index)
{
    const Context *context = current_context(follower);
    bool of_light = index >= GL_LIGHT0;
    const Setting *setting = setting_named(name, of_light);
    if (!setting)
        return (Piece){0};
    if (of_light)
        index -= GL_LIGHT0;
    else if (setting->scope == PER_CONTEXT || setting->scope >= PER_TEXTURE)
        index = 0;
    return setting_value(context, setting, setting->scope == PER_ARRAY ? context->arrays.bound : NULL,
                         setting->back == name ? 1 : index);
}

void follower_describe(const Follower *follower, GLenum name, GLuint index, Text *text)
{
    const Setting *setting = setting_named(name, index >= GL_LIGHT0);
    Piece piece = follower_setting(follower, name, index);
    if (setting)
        describe_numbers(text, setting->form, piece.numbers, piece.count);
}

Piece follower_clip_plane(const Follower *follower, GLuint plane)
{
    for (const Setting *setting = gl_settings; setting < gl_settings + gl_setting_count; setting++)
        if (setting->eye_plane && setting->name == GL_CLIP_PLANE0 + plane)
            return setting_value(current_context(follower), setting, NULL, 0);
    return (Piece){0};
}

const Matrix *follower_matrix(const Follower *follower, GLenum mode)
{
    const Context *context = current_context(follower);
    return top_matrix(context, stack_of_mode(context, mode));
}
