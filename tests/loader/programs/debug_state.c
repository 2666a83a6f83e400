/* Makes a mistake that only the driver knows of under each use of KHR_debug, and prints all that it can see.
 */
#include <dlfcn.h>
#include <stdio.h>

#include "tests/loader/scene.h"

static void print_message(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                          const GLchar *message, const void *user)
{
    (void)source, (void)type, (void)id, (void)severity, (void)length;
    printf("%s: %s\n", (const char *)user, message);
}

static void make_mistake(void)
{
    glActiveStencilFaceEXT(GL_RGBA);
    GLint logged = 0, depth = 0;
    void *callback = NULL;
    glGetIntegerv(GL_DEBUG_LOGGED_MESSAGES, &logged);
    glGetIntegerv(GL_DEBUG_GROUP_STACK_DEPTH, &depth);
    glGetPointerv(GL_DEBUG_CALLBACK_FUNCTION, &callback);
    printf("error %#x, logged %d, depth %d, callback %d, on %d, synchronous %d\n", glGetError(), logged,
           depth, callback != NULL, glIsEnabled(GL_DEBUG_OUTPUT), glIsEnabled(GL_DEBUG_OUTPUT_SYNCHRONOUS));
}

/* The next call is right, and must not be made twice. */
static void make_mistake_past_layer(void)
{
    void *library = dlopen("libbound_deeply.so", RTLD_NOW | RTLD_DEEPBIND);
    require(library);
    void (*point_size)(float) = find_symbol(library, "point_size");
    point_size(-1);
    glPushMatrix();
    GLint depth = 0;
    glGetIntegerv(GL_MODELVIEW_STACK_DEPTH, &depth);
    printf("error %#x, matrices %d\n", glGetError(), depth);
}

int main(void)
{
    headless_start((HeadlessOptions){0});
    make_mistake();
    glEnable(GL_DEBUG_OUTPUT);
    make_mistake();
    glDebugMessageCallback(print_message, "callback");
    make_mistake();
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_FALSE);
    make_mistake();
    make_mistake_past_layer();
    return 0;
}
