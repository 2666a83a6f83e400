/* Mistakes and probes in EGL. The argument names one, and the program prints what eglGetError says after it.
 */
#include <GL/gl.h>
#include <pthread.h>
#include <stdio.h>

#include "tests/support/headless.h"
#include "tests/support/scenes.h"

static Headless gl;

static void bind(void)
{
    eglMakeCurrent(gl.display, gl.surface, gl.surface, gl.context);
}

static void release(void)
{
    eglMakeCurrent(gl.display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
}

static void print_error(void)
{
    printf("%#x\n", eglGetError());
}

static void *work(void *job)
{
    ((void (*)(void))job)();
    print_error();
    return NULL;
}

static void on_worker(void (*job)(void))
{
    pthread_t worker;
    pthread_create(&worker, NULL, work, (void *)job);
    pthread_join(worker, NULL);
}

static void swap(void)
{
    eglSwapBuffers(gl.display, gl.surface);
}

static void context_on_two_threads(void)
{
    on_worker(bind);
}

static void surface_on_two_threads(void)
{
    gl.context = eglCreateContext(gl.display, gl.config, gl.context, NULL);
    on_worker(bind);
}

static void thread_ends_with_context(void)
{
    release();
    on_worker(bind);
    bind();
}

static void other_config(void)
{
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
                             EGL_NONE};
    EGLConfig plain;
    EGLint count;
    eglChooseConfig(gl.display, wanted, &plain, 1, &count);
    gl.surface =
        eglCreatePbufferSurface(gl.display, plain, (EGLint[]){EGL_WIDTH, 4, EGL_HEIGHT, 4, EGL_NONE});
    bind();
}

static void release_with_surface(void)
{
    gl.context = EGL_NO_CONTEXT;
    bind();
}

static void destroyed_context(void)
{
    release();
    eglDestroyContext(gl.display, gl.context);
    bind();
}

static void surface_destroyed_twice(void)
{
    release();
    eglDestroySurface(gl.display, gl.surface);
    eglDestroySurface(gl.display, gl.surface);
}

static void terminated_display(void)
{
    release();
    eglTerminate(gl.display);
    bind();
}

static void initialized_again(void)
{
    release();
    eglTerminate(gl.display);
    eglInitialize(gl.display, NULL, NULL);
    bind();
}

static void swap_on_worker(void)
{
    on_worker(swap);
}

static void swap_after_release(void)
{
    release();
    swap();
}

static void early_interval(void)
{
    release();
    eglSwapInterval(gl.display, 0);
}

static void probes(void)
{
    EGLint value;
    eglCreateContext(gl.display, gl.config, gl.context, (EGLint[]){EGL_CONTEXT_MAJOR_VERSION, 9, EGL_NONE});
    eglChooseConfig(gl.display, (EGLint[]){0x7777, 1, EGL_NONE}, NULL, 0, &value);
    eglCreatePbufferSurface(gl.display, gl.config, (EGLint[]){EGL_WIDTH, -1, EGL_NONE});
    eglQueryString(gl.display, 0x7777);
    eglQuerySurface(gl.display, gl.surface, 0x7777, &value);
}

static void borrow(void)
{
    bind();
    swap();
    eglReleaseThread();
}

static void hand_over(void)
{
    release();
    on_worker(borrow);
    bind();
    eglDestroyContext(gl.display, gl.context);
    eglTerminate(gl.display);
    release();
    eglTerminate(gl.display);
    gl = headless_start((HeadlessOptions){0});
    swap();
}

int main(int argc, char **argv)
{
    static const Scene scenes[] = {SCENE(context_on_two_threads),
                                   SCENE(surface_on_two_threads),
                                   SCENE(thread_ends_with_context),
                                   SCENE(other_config),
                                   SCENE(release_with_surface),
                                   SCENE(destroyed_context),
                                   SCENE(surface_destroyed_twice),
                                   SCENE(terminated_display),
                                   SCENE(initialized_again),
                                   SCENE(swap_on_worker),
                                   SCENE(swap_after_release),
                                   SCENE(early_interval),
                                   SCENE(probes),
                                   SCENE(hand_over),
                                   {0}};
    gl = headless_start((HeadlessOptions){0});
    glClear(GL_COLOR_BUFFER_BIT);
    if (argc != 2 || !play_scene(scenes, argv[1]))
        return 2;
    print_error();
    return 0;
}
