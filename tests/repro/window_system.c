/* repro_window_system SCENE: findings on EGL's calls that need a window, a second display or many frames. */
#include <EGL/egl.h>
#include <GL/gl.h>
#include <X11/Xlib.h>
#include <stdint.h>

#include "tests/support/headless.h"
#include "tests/support/scenes.h"

enum { SIZE = 8, FRAMES = 300 };

static Headless gl;
static Window window;

static void open_window(void)
{
    Display *server = XOpenDisplay(NULL);
    gl.display = eglGetDisplay(server);
    eglInitialize(gl.display, NULL, NULL);
    eglChooseConfig(gl.display, (EGLint[]){EGL_RED_SIZE, 8, EGL_NONE}, &gl.config, 1, (EGLint[1]){0});
    window = XCreateSimpleWindow(server, DefaultRootWindow(server), 0, 0, SIZE, SIZE, 0, 0, 0);
    gl.surface = eglCreateWindowSurface(gl.display, gl.config, window, NULL);
}

static void second_surface(void)
{
    open_window();
    eglCreateWindowSurface(gl.display, gl.config, window, NULL);
}

static void other_display(void)
{
    open_window();
    eglMakeCurrent(gl.display, gl.surface, gl.surface, gl.context);
}

static void config_before_initialize(void)
{
    eglChooseConfig(eglGetDisplay(EGL_DEFAULT_DISPLAY), NULL, &gl.config, 1, (EGLint[1]){0});
}

static void context_before_initialize(void)
{
    eglCreateContext(eglGetDisplay(EGL_DEFAULT_DISPLAY), gl.config, EGL_NO_CONTEXT, (EGLint[]){EGL_NONE});
}

static void swapped_twice(void)
{
    open_window();
    gl.context = eglCreateContext(gl.display, gl.config, EGL_NO_CONTEXT, NULL);
    eglMakeCurrent(gl.display, gl.surface, gl.surface, gl.context);
    for (int frame = 0; frame < FRAMES / 10; frame++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glRecti(0, 0, 1, 1);
        eglSwapBuffers(gl.display, gl.surface);
        eglSwapBuffers(gl.display, gl.surface);
    }
}

static void leaks(void)
{
    for (GLuint frame = 1; frame < FRAMES; frame++) {
        eglCreateSync(gl.display, EGL_SYNC_FENCE, NULL);
        eglCreatePbufferSurface(gl.display, gl.config, NULL);
        glBindTexture(GL_TEXTURE_2D, frame);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        // NOLINTNEXTLINE(performance-no-int-to-ptr): EGL takes the name as a pointer.
        eglCreateImage(gl.display, gl.context, EGL_GL_TEXTURE_2D, (EGLClientBuffer)(uintptr_t)frame, NULL);
        glDeleteTextures(1, &frame);
        eglSwapBuffers(gl.display, gl.surface);
    }
}

int main(int argc, char **argv)
{
    static const Scene scenes[] = {SCENE(second_surface),
                                   SCENE(other_display),
                                   SCENE(config_before_initialize),
                                   SCENE(context_before_initialize),
                                   SCENE(swapped_twice),
                                   SCENE(leaks),
                                   {0}};
    gl = headless_start((HeadlessOptions){.width = SIZE, .height = SIZE});
    return argc != 2 || !play_scene(scenes, argv[1]);
}
