/* Mistakes and probes in GLX. The argument names one. Xlib's own handler ends the program at an X error. */
#include <GL/glx.h>
#include <pthread.h>
#include <stdio.h>

#include "tests/support/scenes.h"

static Display *display;
static GLXFBConfig config;
static GLXPbuffer pbuffer;
static GLXContext context;

static void connect_to_server(void)
{
    int count;
    display = XOpenDisplay(NULL);
    const int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT | GLX_WINDOW_BIT, None};
    config = *glXChooseFBConfig(display, DefaultScreen(display), wanted, &count);
    context = glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True);
}

static void bind(void)
{
    glXMakeContextCurrent(display, pbuffer, pbuffer, context);
}

static void release(void)
{
    glXMakeContextCurrent(display, None, None, NULL);
}

static void *work(void *job)
{
    ((void (*)(void))job)();
    return NULL;
}

static void on_worker(void (*job)(void))
{
    pthread_t worker;
    pthread_create(&worker, NULL, work, (void *)job);
    pthread_join(worker, NULL);
}

static void context_on_two_threads(void)
{
    on_worker(bind);
}

static void destroyed_context(void)
{
    release();
    glXDestroyContext(display, context);
    bind();
}

static void destroyed_drawable(void)
{
    release();
    glXDestroyPbuffer(display, pbuffer);
    bind();
}

static void release_with_drawable(void)
{
    context = NULL;
    bind();
}

static int print_error(Display *connection, XErrorEvent *event)
{
    (void)connection;
    printf("X error %d\n", event->error_code);
    return 0;
}

static void probes(void)
{
    XSetErrorHandler(print_error);
    PFNGLXCREATECONTEXTATTRIBSARBPROC create =
        (PFNGLXCREATECONTEXTATTRIBSARBPROC)glXGetProcAddress((const GLubyte *)"glXCreateContextAttribsARB");
    create(display, config, context, True, (int[]){GLX_CONTEXT_MAJOR_VERSION_ARB, 9, None});
}

static void borrow(void)
{
    bind();
    release();
}

static void hand_over(void)
{
    release();
    on_worker(borrow);
    bind();
    glXDestroyContext(display, context);
    glXSwapBuffers(display, pbuffer);
    release();
}

/* The window has the id that the pbuffer had on the first connection. */
static void second_connection(void)
{
    release();
    glXDestroyPbuffer(display, pbuffer);
    XCloseDisplay(display);
    connect_to_server();
    XVisualInfo *visual = glXGetVisualFromFBConfig(display, config);
    Window root = DefaultRootWindow(display);
    XSetWindowAttributes attributes = {.colormap = XCreateColormap(display, root, visual->visual, AllocNone)};
    for (int i = 0; i < 4; i++) {
        Window window = XCreateWindow(display, root, 0, 0, 8, 8, 0, visual->depth, InputOutput,
                                      visual->visual, CWColormap | CWBorderPixel, &attributes);
        glXMakeCurrent(display, window, context);
        glXSwapBuffers(display, window);
    }
}

int main(int argc, char **argv)
{
    static const Scene scenes[] = {SCENE(context_on_two_threads),
                                   SCENE(destroyed_context),
                                   SCENE(destroyed_drawable),
                                   SCENE(release_with_drawable),
                                   SCENE(probes),
                                   SCENE(hand_over),
                                   SCENE(second_connection),
                                   {0}};
    XInitThreads();
    connect_to_server();
    pbuffer = glXCreatePbuffer(display, config, (int[]){GLX_PBUFFER_WIDTH, 8, GLX_PBUFFER_HEIGHT, 8, None});
    bind();
    glClear(GL_COLOR_BUFFER_BIT);
    if (argc != 2 || !play_scene(scenes, argv[1]))
        return 2;
    XSync(display, False);
    return 0;
}
