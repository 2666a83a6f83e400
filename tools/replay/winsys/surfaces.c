#include "tools/replay/winsys/surfaces.h"

#include <EGL/egl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <utlist.h>

#include "api/memory.h"
#include "tools/replay/winsys/contexts.h"
#include "tools/replay/winsys/pbuffer.h"

enum { MAX_SURFACES = 4096 };

PlayedSurface *surfaces_find(const Player *player, int64_t id)
{
    PlayedSurface *surface = NULL;
    LL_SEARCH_SCALAR(player->surfaces, surface, fact.id, id);
    return surface;
}

PlayedSurface *surfaces_find_handle(const Player *player, uint64_t handle)
{
    PlayedSurface *surface = NULL;
    LL_SEARCH_SCALAR(player->surfaces, surface, fact.handle, handle);
    return surface;
}

EglHandle surfaces_plain_config(Player *player)
{
    const SurfaceFact plain = {.red_bits = 8, .green_bits = 8, .blue_bits = 8, .alpha_bits = 8};
    return pbuffer_choose_config(player, &plain);
}

PlayedSurface *surfaces_open(Player *player, int64_t id)
{
    PlayedSurface *surface = id ? surfaces_find(player, id) : NULL;
    if (id && !surface)
        complain(player, PLAY_FAILURE, "the trace uses surface %" PRId64 " without a line that describes it",
                 id);
    if (surface && !surface->main) {
        surface->config = pbuffer_choose_config(player, &surface->fact);
        surface->main = pbuffer_create(player, surface->config, &surface->fact);
    }
    return surface;
}

static bool use_helper(Player *player, PlayedSurface *surface, EglHandle draw, EglHandle read)
{
    if (player->context)
        REAL(glFinish);
    contexts_unbind(player);
    if (!surface->helper)
        surface->helper = context_create_helper(player, surface->config, 0);
    return surface->helper && draw && REAL(eglMakeCurrent, player->display, draw, read, surface->helper);
}

bool surfaces_inspect(Player *player, PlayedSurface *surface, bool front)
{
    EglHandle pbuffer = front && surface->front ? surface->front : surface->main;
    return use_helper(player, surface, pbuffer, pbuffer);
}

/* Some drivers read just one sample of each pixel, so samples are resolved by a blit, as at a swap. */
void surfaces_read_pixels(const PlayedSurface *surface, uint8_t *pixels)
{
    GLint width = (GLint)surface->fact.width, height = (GLint)surface->fact.height;
    GLuint framebuffer = 0, renderbuffer = 0;
    if (surface->fact.samples > 1) {
        REAL(glGenRenderbuffers, 1, &renderbuffer);
        REAL(glBindRenderbuffer, GL_RENDERBUFFER, renderbuffer);
        REAL(glRenderbufferStorage, GL_RENDERBUFFER, surface->fact.alpha_bits ? GL_RGBA8 : GL_RGB8, width,
             height);
        REAL(glGenFramebuffers, 1, &framebuffer);
        REAL(glBindFramebuffer, GL_DRAW_FRAMEBUFFER, framebuffer);
        REAL(glFramebufferRenderbuffer, GL_DRAW_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER,
             renderbuffer);
        driver_clear_errors();
        REAL(glBlitFramebuffer, 0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
        if (REAL(glGetError) == GL_NO_ERROR)
            REAL(glBindFramebuffer, GL_READ_FRAMEBUFFER, framebuffer);
    }
    REAL(glReadPixels, 0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    REAL(glDeleteFramebuffers, 1, &framebuffer);
    REAL(glDeleteRenderbuffers, 1, &renderbuffer);
}

/* Copies all of the surface, `rise` rows further up. */
static void copy(Player *player, PlayedSurface *surface, EglHandle to, EglHandle from, GLbitfield buffers,
                 int rise)
{
    if (!use_helper(player, surface, to, from))
        return;
    GLint width = (GLint)surface->fact.width, height = (GLint)surface->fact.height;
    REAL(glBlitFramebuffer, 0, 0, width, height, 0, rise, width, height + rise, buffers, GL_NEAREST);
    REAL(glFinish);
}

/* A window keeps its picture in its top left corner. */
static void resize(Player *player, PlayedSurface *surface, EglHandle *pbuffer, const SurfaceFact *fact)
{
    EglHandle old = *pbuffer, resized = old ? pbuffer_create(player, surface->config, fact) : 0;
    if (!resized)
        return;
    copy(player, surface, resized, old, GL_COLOR_BUFFER_BIT, (int)(fact->height - surface->fact.height));
    REAL(eglDestroySurface, player->display, old);
    *pbuffer = resized;
}

void surfaces_describe(Player *player, const SurfaceFact *fact)
{
    PlayedSurface *surface = surfaces_find(player, fact->id);
    if (surface) {
        if (fact->width != surface->fact.width || fact->height != surface->fact.height) {
            resize(player, surface, &surface->main, fact);
            resize(player, surface, &surface->front, fact);
            free(surface->accumulation);
            surface->accumulation = NULL;
        }
        surface->fact = *fact;
        return;
    }
    int count = 0;
    LL_COUNT(player->surfaces, surface, count);
    if (count == MAX_SURFACES) {
        complain(player, PLAY_FAILURE, "the trace has more than %d surfaces at once", MAX_SURFACES);
        return;
    }
    surface = allocate(1, sizeof *surface);
    surface->fact = *fact;
    LL_PREPEND(player->surfaces, surface);
}

static void destroy_surface(Player *player, PlayedSurface *surface)
{
    REAL(eglMakeCurrent, player->display, 0, 0, 0);
    contexts_unbind(player);
    if (surface->helper)
        REAL(eglDestroyContext, player->display, surface->helper);
    if (surface->front)
        REAL(eglDestroySurface, player->display, surface->front);
    if (surface->main)
        REAL(eglDestroySurface, player->display, surface->main);
    LL_DELETE(player->surfaces, surface);
    free(surface->accumulation);
    free(surface);
}

static bool is_current(const Player *player, const PlayedSurface *surface)
{
    const Thread *thread = NULL;
    LL_FOREACH (player->threads, thread)
        if (thread->current.draw == surface->fact.id || thread->current.read == surface->fact.id)
            return true;
    return false;
}

void surfaces_collect(Player *player)
{
    PlayedSurface *surface = NULL, *next = NULL;
    LL_FOREACH_SAFE (player->surfaces, surface, next)
        if (surface->destroyed && !is_current(player, surface))
            destroy_surface(player, surface);
}

void surfaces_free(Player *player)
{
    while (player->surfaces)
        destroy_surface(player, player->surfaces);
}

/* The main buffer still holds the last frame, unless the program has drawn since. */
static EglHandle pbuffer_of(Player *player, PlayedSurface *surface, bool front)
{
    if (!surface)
        return 0;
    if (!front || !surface->fact.double_buffered)
        return surface->main;
    if (!surface->front) {
        surface->front = pbuffer_create(player, surface->config, &surface->fact);
        copy(player, surface, surface->front, surface->main, GL_COLOR_BUFFER_BIT, 0);
    }
    return surface->front;
}

/* Desktop GL may be able to encode into a pbuffer that EGL calls linear, as Mesa's is. */
static bool encodes_srgb(const Player *player, const PlayedContext *context, const PlayedSurface *current)
{
    EGLint space = 0;
    REAL(eglQuerySurface, player->display, current->main, EGL_GL_COLORSPACE, &space);
    if (space == EGL_GL_COLORSPACE_SRGB)
        return true;
    if (context->recorded.es || context->recorded.version < 30)
        return false;
    GLint framebuffer = driver_integer(GL_DRAW_FRAMEBUFFER_BINDING), encoding = 0;
    REAL(glBindFramebuffer, GL_DRAW_FRAMEBUFFER, 0);
    REAL(glGetFramebufferAttachmentParameteriv, GL_DRAW_FRAMEBUFFER, GL_BACK_LEFT,
         GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING, &encoding);
    REAL(glBindFramebuffer, GL_DRAW_FRAMEBUFFER, framebuffer);
    driver_clear_errors();
    return encoding == GL_SRGB;
}

bool surfaces_make_current(Player *player, PlayedContext *context, PlayedSurface *draw, PlayedSurface *read)
{
    EglHandle drawn = pbuffer_of(player, draw, context->buffers.draws_front);
    EglHandle source = pbuffer_of(player, read, context->buffers.reads_front);
    if (!REAL(eglMakeCurrent, player->display, drawn, source, context->handle))
        return false;
    /* A context on a pbuffer may begin with GL_FRONT selected, which would then pass for the program's wish.
     */
    if (draw && !context->has_had_surface && draw->fact.double_buffered && !context->recorded.es) {
        if (!driver_integer(GL_DRAW_FRAMEBUFFER_BINDING))
            REAL(glDrawBuffer, GL_BACK);
        if (!driver_integer(GL_READ_FRAMEBUFFER_BINDING))
            REAL(glReadBuffer, GL_BACK);
    }
    if (draw && !draw->has_been_drawn && draw->fact.srgb && !encodes_srgb(player, context, draw))
        complain(player, PLAY_NOTE, "the trace has a surface that can encode sRGB, and this one cannot");
    if (draw)
        context->has_had_surface = draw->has_been_drawn = true;
    return true;
}

bool surfaces_lend_drawn(Player *player, EglHandle context)
{
    const BufferChoice *buffers = &player->context->buffers;
    EglHandle drawn = pbuffer_of(player, player->draw, buffers->draws_front);
    if (context == player->context->handle && drawn == pbuffer_of(player, player->read, buffers->reads_front))
        return false;
    REAL(eglMakeCurrent, player->display, drawn, drawn, context);
    return true;
}

void surfaces_present(Player *player, PlayedSurface *surface)
{
    if (surface->front)
        copy(player, surface, surface->front, surface->main, GL_COLOR_BUFFER_BIT, 0);
}

static bool is_front(GLenum buffer)
{
    return buffer == GL_FRONT || buffer == GL_FRONT_LEFT;
}

static bool is_both(GLenum buffer)
{
    return buffer == GL_FRONT_AND_BACK || buffer == GL_LEFT;
}

static bool names_front(const Call *call)
{
    const Function *function = &functions[call->function];
    if (call->function == FN_glCallLists || !function->parameter_count)
        return false;
    int last = function->parameter_count - 1;
    const Data *list = call_data(call, last);
    Value buffer = list && list->size >= sizeof(GLenum) ? data_element(list, TYPE_ENUM, 0) : call->args[last];
    return function->parameters[last].type == TYPE_ENUM && (is_front(buffer.u) || is_both(buffer.u));
}

/* The driver is asked, since display lists and glPopAttrib choose buffers too. */
static BufferChoice chosen_buffers(BufferChoice choice)
{
    if (!driver_integer(GL_DRAW_FRAMEBUFFER_BINDING)) {
        GLenum buffer = driver_integer(GL_DRAW_BUFFER);
        choice.draws_front = is_front(buffer);
        choice.draws_both = is_both(buffer);
    }
    if (!driver_integer(GL_READ_FRAMEBUFFER_BINDING)) {
        GLenum buffer = driver_integer(GL_READ_BUFFER);
        choice.reads_front = is_front(buffer) || is_both(buffer);
    }
    return choice;
}

/* The one that bears on a blit. GL 4.1 has one for each viewport. */
static void set_first_scissor_test(const PlayedContext *context, bool enabled)
{
    if (context->actual.version >= 41 && enabled)
        REAL(glEnablei, GL_SCISSOR_TEST, 0);
    else if (context->actual.version >= 41)
        REAL(glDisablei, GL_SCISSOR_TEST, 0);
    else if (enabled)
        REAL(glEnable, GL_SCISSOR_TEST);
    else
        REAL(glDisable, GL_SCISSOR_TEST);
}

/* By the trace's own context where it can, since Mesa 25 gives each context a depth buffer of its own. */
static void copy_depth_and_stencil(Player *player, PlayedContext *context, PlayedSurface *surface,
                                   EglHandle to, EglHandle from)
{
    const GLbitfield buffers = GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT;
    if (!to || !from || !contexts_bind(player))
        return;
    if (context->actual.version < 30 || (!context->actual.core && driver_integer(GL_LIST_INDEX))) {
        copy(player, surface, to, from, buffers, 0);
        return;
    }
    contexts_unbind(player);
    if (!REAL(eglMakeCurrent, player->display, to, from, context->handle))
        return;
    GLint width = (GLint)surface->fact.width, height = (GLint)surface->fact.height;
    GLint draw = driver_integer(GL_DRAW_FRAMEBUFFER_BINDING),
          read = driver_integer(GL_READ_FRAMEBUFFER_BINDING);
    bool scissors = REAL(glIsEnabled, GL_SCISSOR_TEST);
    set_first_scissor_test(context, false);
    REAL(glBindFramebuffer, GL_FRAMEBUFFER, 0);
    REAL(glBlitFramebuffer, 0, 0, width, height, 0, 0, width, height, buffers, GL_NEAREST);
    REAL(glBindFramebuffer, GL_DRAW_FRAMEBUFFER, draw);
    REAL(glBindFramebuffer, GL_READ_FRAMEBUFFER, read);
    set_first_scissor_test(context, scissors);
}

void surfaces_follow_buffers(Player *player, const Call *call)
{
    PlayedContext *context = player->context;
    PlayedSurface *surface = player->draw;
    context->names_front |= names_front(call);
    if (!context->names_front || context->recorded.es || !surface || !surface->fact.double_buffered ||
        !driver_answers())
        return;
    BufferChoice before = context->buffers, after = chosen_buffers(before);
    if (before.draws_front == after.draws_front && before.draws_both == after.draws_both &&
        before.reads_front == after.reads_front)
        return;
    context->buffers = after;

    /* Drawing to both buffers goes to the back one, which is copied afterwards. */
    EglHandle front = pbuffer_of(player, surface, true);
    if (before.draws_both)
        surfaces_present(player, surface);
    /* The two pbuffers stand for one depth and stencil buffer. */
    copy_depth_and_stencil(player, context, surface, before.draws_front ? surface->main : front,
                           before.draws_front ? front : surface->main);
}

void surfaces_copy_to_texture(Player *player, PlayedSurface *surface)
{
    if (!contexts_bind(player) || !player->draw)
        return;
    GLenum target = player->context->actual.version >= 30 ? GL_READ_FRAMEBUFFER : GL_FRAMEBUFFER;
    GLint framebuffer =
        driver_integer(target == GL_FRAMEBUFFER ? GL_FRAMEBUFFER_BINDING : GL_READ_FRAMEBUFFER_BINDING);
    if (REAL(eglMakeCurrent, player->display, player->draw->main, surface->main, player->context->handle)) {
        REAL(glBindFramebuffer, target, 0);
        REAL(glCopyTexImage2D, GL_TEXTURE_2D, 0, surface->fact.alpha_bits ? GL_RGBA : GL_RGB, 0, 0,
             (GLsizei)surface->fact.width, (GLsizei)surface->fact.height, 0);
        REAL(glBindFramebuffer, target, framebuffer);
    }
    contexts_unbind(player);
}
