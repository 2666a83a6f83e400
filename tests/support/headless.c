#include "tests/support/headless.h"

#include <EGL/eglext.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_ATTRIBUTES = 64, MAX_CONFIGS = 512, DEFAULT_SIZE = 256 };

static void require(bool succeeded, const char *what)
{
    if (!succeeded) {
        fprintf(stderr, "headless: %s failed with EGL error 0x%x\n", what, eglGetError());
        exit(EXIT_FAILURE);
    }
}

/* EGL sorts the deepest colour first, so look for the channel sizes that were asked for. */
static bool has_exact_colour(EGLDisplay display, EGLConfig config, const EGLint *wanted)
{
    for (; wanted[0] != EGL_NONE; wanted += 2) {
        EGLint value = 0;
        eglGetConfigAttrib(display, config, wanted[0], &value);
        if (wanted[0] >= EGL_ALPHA_SIZE && wanted[0] <= EGL_RED_SIZE && value != wanted[1])
            return false;
    }
    return true;
}

static EGLConfig choose_config(EGLDisplay display, const HeadlessOptions *options)
{
    static const EGLint usual[] = {EGL_RED_SIZE,     8, EGL_ALPHA_SIZE, 8, EGL_DEPTH_SIZE, 24,
                                   EGL_STENCIL_SIZE, 8, EGL_NONE};
    const EGLint *wanted = options->config ? options->config : usual;
    EGLint api = !options->es ? EGL_OPENGL_BIT : options->major == 1 ? EGL_OPENGL_ES_BIT : EGL_OPENGL_ES2_BIT;
    EGLint attributes[MAX_ATTRIBUTES] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, api};
    size_t used = 4;
    for (const EGLint *next = wanted; *next != EGL_NONE && used + 1 < MAX_ATTRIBUTES; next++)
        attributes[used++] = *next;
    attributes[used] = EGL_NONE;

    EGLConfig configs[MAX_CONFIGS];
    EGLint count = 0;
    require(eglChooseConfig(display, attributes, configs, MAX_CONFIGS, &count) && count, "eglChooseConfig");
    for (EGLint i = 0; i < count; i++)
        if (has_exact_colour(display, configs[i], wanted))
            return configs[i];
    return configs[0];
}

Headless headless_start(HeadlessOptions options)
{
    Headless result = {.display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL)};
    require(eglInitialize(result.display, NULL, NULL), "eglInitialize");
    require(eglBindAPI(options.es ? EGL_OPENGL_ES_API : EGL_OPENGL_API), "eglBindAPI");
    result.config = choose_config(result.display, &options);

    EGLint size[] = {EGL_WIDTH,
                     options.width ? options.width : DEFAULT_SIZE,
                     EGL_HEIGHT,
                     options.height ? options.height : DEFAULT_SIZE,
                     options.srgb ? EGL_GL_COLORSPACE : EGL_NONE,
                     EGL_GL_COLORSPACE_SRGB,
                     EGL_NONE};
    result.surface = eglCreatePbufferSurface(result.display, result.config, size);
    if (result.surface == EGL_NO_SURFACE && options.srgb) {
        size[4] = EGL_NONE;
        result.surface = eglCreatePbufferSurface(result.display, result.config, size);
    }
    require(result.surface != EGL_NO_SURFACE, "eglCreatePbufferSurface");

    EGLint default_major = options.core ? 3 : options.es ? 2 : 1;
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION,
                              options.major ? options.major : default_major,
                              EGL_CONTEXT_MINOR_VERSION,
                              options.core && !options.major ? 3 : options.minor,
                              options.es ? EGL_NONE : EGL_CONTEXT_OPENGL_PROFILE_MASK,
                              options.core ? EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT
                                           : EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT,
                              EGL_NONE};
    result.context = eglCreateContext(result.display, result.config, options.share, version);
    require(result.context != EGL_NO_CONTEXT, "eglCreateContext");
    require(eglMakeCurrent(result.display, result.surface, result.surface, result.context), "eglMakeCurrent");
    return result;
}

void headless_stop(const Headless *headless)
{
    eglMakeCurrent(headless->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(headless->display, headless->context);
    eglDestroySurface(headless->display, headless->surface);
}

bool headless_has_es1(void)
{
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    require(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_ES_API), "eglInitialize");
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 1, EGL_NONE};
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    return context != EGL_NO_CONTEXT && eglDestroyContext(display, context);
}
