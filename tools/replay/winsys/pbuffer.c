#include "tools/replay/winsys/pbuffer.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <inttypes.h>
#include <stdlib.h>

#include "api/memory.h"
#include "tools/replay/winsys/contexts.h"

enum { LONGEST_SIDE = 16384 };

static EGLint attribute(const Player *player, EglHandle config, EGLint name)
{
    EGLint value = 0;
    REAL(eglGetConfigAttrib, player->display, config, name, &value);
    return value;
}

/* 0 for the same format. A buffer that is missing or too shallow counts for more than one that is too deep.
 */
static int distance(const Player *player, EglHandle config, const SurfaceFact *surface)
{
    const struct {
        EGLint name;
        int weight;
        int64_t wanted;
    } wishes[] = {
        {EGL_RED_SIZE, 8, surface->red_bits},
        {EGL_GREEN_SIZE, 8, surface->green_bits},
        {EGL_BLUE_SIZE, 8, surface->blue_bits},
        {EGL_ALPHA_SIZE, 4, surface->alpha_bits},
        {EGL_DEPTH_SIZE, 2, surface->depth_bits},
        {EGL_STENCIL_SIZE, 2, surface->stencil_bits},
        {EGL_SAMPLES, 1, surface->samples > 1 ? surface->samples : 0},
    };
    bool is_float =
        attribute(player, config, EGL_COLOR_COMPONENT_TYPE_EXT) == EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT;
    int sum = is_float == surface->floating_point ? 0 : 1000;
    for (size_t i = 0; i < COUNT_OF(wishes); i++) {
        int value = attribute(player, config, wishes[i].name), wanted = (uint8_t)wishes[i].wanted;
        sum += wishes[i].weight * (value >= wanted ? value - wanted : (value ? 2 : 16) * (wanted - value));
    }
    return sum;
}

static void name_difference(Player *player, EglHandle config, const SurfaceFact *surface)
{
    complain(player, PLAY_DEPARTURE,
             "the trace needs a surface with RGBA bits %" PRId64 "/%" PRId64 "/%" PRId64 "/%" PRId64
             ", depth %" PRId64 ", stencil %" PRId64 " and %" PRId64
             " samples; this driver's nearest has %d/%d/%d/%d, %d, %d and %d",
             surface->red_bits, surface->green_bits, surface->blue_bits, surface->alpha_bits,
             surface->depth_bits, surface->stencil_bits, surface->samples,
             attribute(player, config, EGL_RED_SIZE), attribute(player, config, EGL_GREEN_SIZE),
             attribute(player, config, EGL_BLUE_SIZE), attribute(player, config, EGL_ALPHA_SIZE),
             attribute(player, config, EGL_DEPTH_SIZE), attribute(player, config, EGL_STENCIL_SIZE),
             attribute(player, config, EGL_SAMPLES));
}

static EglHandle nearest_config(const Player *player, const SurfaceFact *surface)
{
    EGLint count = 0;
    REAL(eglGetConfigs, player->display, NULL, 0, &count);
    EglHandle *configs = allocate(count + 1, sizeof *configs), best = 0;
    REAL(eglGetConfigs, player->display, configs, count, &count);
    int least = INT32_MAX;
    for (EGLint i = 0; i < count && least; i++) {
        if (!(attribute(player, configs[i], EGL_SURFACE_TYPE) & EGL_PBUFFER_BIT) ||
            !(attribute(player, configs[i], EGL_RENDERABLE_TYPE) & (EGL_OPENGL_BIT | EGL_OPENGL_ES2_BIT)))
            continue;
        int each = distance(player, configs[i], surface);
        if (each < least) {
            least = each;
            best = configs[i];
        }
    }
    free(configs);
    return best;
}

/* Mesa 25.0 offers pbuffers with samples on its surfaceless platform, and gives them no colour buffer. */
static bool loses_pixels(Player *player, EglHandle config)
{
    static const EGLint size[] = {EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_NONE};
    EglHandle pbuffer = REAL(eglCreatePbufferSurface, player->display, config, size);
    EglHandle context = context_create_helper(player, config, 0);
    bool loses = false;
    if (pbuffer && context && REAL(eglMakeCurrent, player->display, pbuffer, pbuffer, context)) {
        uint8_t pixel[4] = {0};
        REAL(glClearColor, 1, 1, 1, 1);
        REAL(glClear, GL_COLOR_BUFFER_BIT);
        REAL(glReadPixels, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
        loses = pixel[0] == 0;
        REAL(eglMakeCurrent, player->display, 0, 0, 0);
        contexts_unbind(player);
    }
    REAL(eglDestroyContext, player->display, context);
    REAL(eglDestroySurface, player->display, pbuffer);
    return loses;
}

EglHandle pbuffer_choose_config(Player *player, const SurfaceFact *surface)
{
    EglHandle best = nearest_config(player, surface);
    if (best && attribute(player, best, EGL_SAMPLES) > 1 && loses_pixels(player, best)) {
        SurfaceFact single = *surface;
        single.samples = 0;
        best = nearest_config(player, &single);
    }
    if (best && distance(player, best, surface))
        name_difference(player, best, surface);
    return best;
}

EglHandle pbuffer_create(Player *player, EglHandle config, const SurfaceFact *surface)
{
    EglHandle pbuffer = 0;
    if (surface->width >= 0 && surface->width <= LONGEST_SIDE && surface->height >= 0 &&
        surface->height <= LONGEST_SIDE) {
        EGLint attributes[] = {EGL_WIDTH,         surface->width ? (EGLint)surface->width : 1,
                               EGL_HEIGHT,        surface->height ? (EGLint)surface->height : 1,
                               EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB,
                               EGL_NONE};
        if (surface->srgb)
            pbuffer = REAL(eglCreatePbufferSurface, player->display, config, attributes);
        attributes[4] = EGL_NONE;
        if (!pbuffer)
            pbuffer = REAL(eglCreatePbufferSurface, player->display, config, attributes);
    }
    if (!pbuffer)
        complain(player, PLAY_FAILURE, "the driver cannot make a surface of %" PRId64 "x%" PRId64 " pixels",
                 surface->width, surface->height);
    return pbuffer;
}

static bool has_srgb_pbuffers(EglHandle display)
{
    static const EGLint any[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_ES2_BIT,
                                 EGL_NONE};
    static const EGLint srgb[] = {EGL_WIDTH, 1, EGL_HEIGHT, 1, EGL_GL_COLORSPACE, EGL_GL_COLORSPACE_SRGB,
                                  EGL_NONE};
    EGLint count = 0;
    REAL(eglChooseConfig, display, any, NULL, 0, &count);
    EglHandle *configs = allocate(count + 1, sizeof *configs), pbuffer = 0;
    REAL(eglChooseConfig, display, any, configs, count, &count);
    for (EGLint i = 0; i < count && !pbuffer; i++)
        pbuffer = REAL(eglCreatePbufferSurface, display, configs[i], srgb);
    free(configs);
    return pbuffer && REAL(eglDestroySurface, display, pbuffer);
}

/* Mesa 25.0 has none on its surfaceless and device platforms. */
void pbuffer_seek_srgb(Player *player)
{
    EglHandle other = has_srgb_pbuffers(player->display) ? 0 : REAL(eglGetDisplay, 0);
    if (!other || other == player->display || !REAL(eglInitialize, other, NULL, NULL))
        return;
    bool is_better = has_srgb_pbuffers(other);
    REAL(eglTerminate, is_better ? player->display : other);
    if (is_better)
        player->display = other;
}
