#include "tools/replay/winsys/contexts.h"

#include <EGL/egl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <utlist.h>

#include "api/memory.h"
#include "tools/replay/driver_gaps.h"
#include "tools/replay/translate/programs.h"
#include "tools/replay/winsys/pbuffer.h"
#include "tools/replay/winsys/surfaces.h"

enum { MAX_CONTEXTS = 1024, MAX_ENDED_CONTEXTS = 8 };

static PlayedContext *find_context(const Player *player, int64_t id)
{
    PlayedContext *context = NULL;
    LL_SEARCH_SCALAR(player->contexts, context, id, id);
    return context;
}

static Thread *find_thread(const Player *player)
{
    Thread *thread = NULL;
    LL_SEARCH_SCALAR(player->threads, thread, id, player->thread);
    return thread;
}

void contexts_unbind(Player *player)
{
    player->bound = player->direct = false;
    player->context = NULL;
    player->draw = player->read = NULL;
}

static void leave_group(PlayedGroup *group)
{
    if (--group->members)
        return;
    for (int kind = 0; kind < OBJECT_KIND_COUNT; kind++)
        renaming_clear(&group->names[kind]);
    number_map_clear(&group->syncs, NULL);
    number_map_clear(&group->texture_handles, NULL);
    programs_free(group);
    free(group);
}

static void destroy_context(Player *player, PlayedContext *context)
{
    REAL(eglMakeCurrent, player->display, 0, 0, 0);
    contexts_unbind(player);
    if (context->handle)
        REAL(eglDestroyContext, player->display, context->handle);
    LL_DELETE(player->contexts, context);
    leave_group(context->group);
    for (int kind = 0; kind < OBJECT_KIND_COUNT; kind++)
        renaming_clear(&context->names[kind]);
    number_map_clear(&context->known_enums, NULL);
    free(context->feedback_buffer);
    free(context->select_buffer);
    free(context);
}

void contexts_add(Player *player, const ContextFact *fact)
{
    PlayedContext *other = find_context(player, fact->id);
    if (other)
        destroy_context(player, other);
    PlayedGroup *group = NULL;
    int count = 0;
    LL_FOREACH (player->contexts, other) {
        if (other->group->id == fact->share_group)
            group = other->group;
        count++;
    }
    if (count == MAX_CONTEXTS) {
        complain(player, PLAY_FAILURE, "the trace has more than %d contexts at once", MAX_CONTEXTS);
        return;
    }
    PlayedContext *context = allocate(1, sizeof *context);
    context->id = fact->id;
    context->group = group ? group : allocate(1, sizeof *group);
    context->group->id = fact->share_group;
    context->group->members++;
    context->recorded = target_of_context(fact);
    context->forward_compatible = fact->forward_compatible;
    context->robust = fact->robust;
    context->recorded_on_mesa = fact->version && strstr(fact->version, "Mesa");
    LL_PREPEND(player->contexts, context);
    contexts_unbind(player);
}

void contexts_end(Player *player, int64_t id)
{
    PlayedContext *context = find_context(player, id), *oldest = NULL;
    if (!context)
        return;
    context->ended = true;
    int ended = 0;
    LL_FOREACH (player->contexts, context) {
        if (context->ended) {
            oldest = context;
            ended++;
        }
    }
    if (oldest && ended > MAX_ENDED_CONTEXTS)
        destroy_context(player, oldest);
}

void contexts_set_current(Player *player, const CurrentFact *fact)
{
    Thread *thread = find_thread(player);
    int count = 0;
    if (thread) {
        LL_DELETE(player->threads, thread);
        free(thread);
    }
    LL_COUNT(player->threads, thread, count);
    if (count == MAX_CONTEXTS) {
        complain(player, PLAY_FAILURE, "more than %d threads have a context at once", MAX_CONTEXTS);
    } else if (fact->context) {
        thread = allocate(1, sizeof *thread);
        *thread = (Thread){.id = player->thread, .current = *fact};
        LL_PREPEND(player->threads, thread);
    }
    contexts_unbind(player);
    surfaces_collect(player);
}

void contexts_free(Player *player)
{
    while (player->contexts)
        destroy_context(player, player->contexts);
    while (player->threads) {
        Thread *thread = player->threads;
        player->threads = thread->next;
        free(thread);
    }
}

typedef struct ContextRequest {
    bool es, core, forward_compatible, robust;
    int version;
    EglHandle config, share;
} ContextRequest;

static EglHandle request_context(const Player *player, const ContextRequest *request)
{
    EGLint attributes[12] = {EGL_CONTEXT_MAJOR_VERSION, request->version / 10, EGL_CONTEXT_MINOR_VERSION,
                             request->version % 10};
    EGLint *next = attributes + 4;
    if (!request->es && request->version >= 32) {
        *next++ = EGL_CONTEXT_OPENGL_PROFILE_MASK;
        *next++ = request->core ? EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT
                                : EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT;
    }
    /* Before 3.2 there are no profiles, and this is the way to be sure of a context without legacy GL. */
    if (!request->es && request->version >= 30 &&
        (request->forward_compatible || (request->core && request->version < 32))) {
        *next++ = EGL_CONTEXT_OPENGL_FORWARD_COMPATIBLE;
        *next++ = EGL_TRUE;
    }
    if (request->robust) {
        *next++ = EGL_CONTEXT_OPENGL_ROBUST_ACCESS;
        *next++ = EGL_TRUE;
    }
    *next = EGL_NONE;
    if (!REAL(eglBindAPI, request->es ? EGL_OPENGL_ES_API : EGL_OPENGL_API))
        return 0;
    return REAL(eglCreateContext, player->display, request->config, request->share, attributes);
}

/* A trace records the version that its driver gave, which is seldom the one that the program needs. So this
 * settles for less, and what the calls then miss is named when they are played. */
static EglHandle negotiate_context(const Player *player, ContextRequest request)
{
    int lowest = request.es ? (request.version >= 20 ? 20 : 10) : request.core ? 30 : 10;
    bool robust = request.robust;
    for (; request.version >= lowest; request.version--) {
        request.robust = robust;
        EglHandle handle = request_context(player, &request);
        request.robust = false;
        if (handle || (robust && (handle = request_context(player, &request))))
            return handle;
    }
    return 0;
}

EglHandle context_create_helper(const Player *player, EglHandle config, EglHandle share)
{
    ContextRequest request = {.version = 10, .config = config, .share = share};
    EglHandle handle = request_context(player, &request);
    request.es = true;
    request.version = 30;
    return handle ? handle : negotiate_context(player, request);
}

static bool create_context(Player *player, PlayedContext *context, const PlayedSurface *surface)
{
    if (!display_has_extension(player->display, "EGL_KHR_no_config_context"))
        context->config = surface ? surface->config : surfaces_plain_config(player);
    const Target *wanted = &context->recorded;
    ContextRequest request = {wanted->es,      wanted->core,    context->forward_compatible,
                              context->robust, wanted->version, context->config};
    const PlayedContext *other = NULL;
    LL_FOREACH (player->contexts, other)
        if (other->group == context->group && other->handle)
            request.share = other->handle;
    context->handle = negotiate_context(player, request);
    if (!context->handle)
        complain(player, PLAY_FAILURE,
                 "the trace needs %s %d.%d%s, and this driver cannot make such a context",
                 wanted->es ? "OpenGL ES" : "OpenGL", wanted->version / 10, wanted->version % 10,
                 wanted->core ? " core" : "");
    return context->handle != 0;
}

static bool has_made_nothing(const Player *player)
{
    const PlayedContext *context = NULL;
    LL_FOREACH (player->contexts, context)
        if (context->handle)
            return false;
    const PlayedSurface *surface = NULL;
    LL_FOREACH (player->surfaces, surface)
        if (surface->main)
            return false;
    return true;
}

static bool bind_context(Player *player, const CurrentFact *current)
{
    PlayedContext *context = find_context(player, current->context);
    if (!context) {
        complain(player, PLAY_FAILURE, "the trace uses context %" PRId64 " without a line that describes it",
                 current->context);
        return false;
    }
    /* ES encodes only into a surface that was made as sRGB. */
    const PlayedSurface *first = context->recorded.es ? surfaces_find(player, current->draw) : NULL;
    if (first && first->fact.srgb && has_made_nothing(player))
        pbuffer_seek_srgb(player);
    PlayedSurface *draw = surfaces_open(player, current->draw), *read = surfaces_open(player, current->read);
    bool is_new = !context->handle;
    if (player->failed || (is_new && !create_context(player, context, draw)))
        return false;
    if (!surfaces_make_current(player, context, draw, read)) {
        complain(player, PLAY_FAILURE, "the driver cannot make context %" PRId64 " current (EGL error 0x%x)",
                 context->id, REAL(eglGetError));
        return false;
    }
    if (is_new)
        gaps_compare_context(player, context);
    player->context = context;
    player->draw = draw;
    player->read = read;
    player->direct = !context->lesser;
    return true;
}

bool contexts_bind(Player *player)
{
    if (player->bound)
        return player->context != NULL;
    const Thread *thread = find_thread(player);
    bool has_context = thread && bind_context(player, &thread->current);
    player->bound = true;
    return has_context;
}
