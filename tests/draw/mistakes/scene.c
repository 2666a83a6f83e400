/* Usage: PROGRAM fixed|core|es2|es3 broken|repaired. Prints each scene's name before its findings. */
#include "tests/draw/mistakes/scene.h"

#include <X11/Xlib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

unsigned context_kind;
Headless window;
const GLubyte texels[256 * 256 * 4] = {1};

static void attach(GLuint program, GLenum type, const char *body)
{
    const char *header = context_kind == CORE  ? "#version 330\n"
                         : context_kind == ES3 ? "#version 300 es\nprecision mediump float;\n"
                         : context_kind == ES2 ? "precision mediump float;\n"
                                               : "";
    const char *spellings = !(context_kind & MODERN) ? "#define color gl_FragColor\n"
                            : type == GL_VERTEX_SHADER
                                ? "#define attribute in\n"
                                : "#define texture2D texture\n#define textureCube texture\nout vec4 color;\n";
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 3, (const char *[]){header, spellings, body}, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
}

GLuint use_program(const char *declarations, const char *color)
{
    char fragment[512];
    snprintf(fragment, sizeof fragment, "%s void main() { color = %s; }", declarations, color);
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER,
           "attribute vec4 position; void main() { gl_Position = position; gl_PointSize = 1.0; }");
    attach(program, GL_FRAGMENT_SHADER, fragment);
    glBindAttribLocation(program, 0, "position");
    glLinkProgram(program);
    GLint linked = 0;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked)
        glUseProgram(program);
    return program;
}

void sample(GLenum target)
{
    if (context_kind == FIXED)
        glEnable(target);
    else if (target == GL_TEXTURE_2D)
        use_program("uniform sampler2D image;", "texture2D(image, vec2(0.5))");
    else
        use_program("uniform samplerCube image;", "textureCube(image, vec3(1.0))");
}

static void label(GLenum kind, GLuint name, const char *text)
{
    if (context_kind != ES2)
        glObjectLabel(kind, name, -1, text);
}

GLuint new_texture(GLenum target)
{
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    label(GL_TEXTURE, texture, "wall");
    return texture;
}

GLuint complete_texture(GLsizei size)
{
    GLuint texture = new_texture(GL_TEXTURE_2D);
    define_level(GL_TEXTURE_2D, 0, size);
    set_filters(GL_TEXTURE_2D, GL_LINEAR);
    return texture;
}

void define_level(GLenum target, GLint level, GLsizei size)
{
    glTexImage2D(target, level, GL_RGBA, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

void set_filters(GLenum target, GLint filter)
{
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filter);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filter);
}

GLuint draw_into(GLuint texture)
{
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    label(GL_FRAMEBUFFER, framebuffer, "scene");
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    return framebuffer;
}

void draw(void)
{
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

void swap(void)
{
    eglSwapBuffers(window.display, window.surface);
}

static void set_up_triangle(void)
{
    static const GLfloat corners[] = {0, 0, 1, 0, 0, 1};
    GLuint name = 0;
    if (context_kind == CORE) {
        glGenVertexArrays(1, &name);
        glBindVertexArray(name);
    }
    glGenBuffers(1, &name);
    glBindBuffer(GL_ARRAY_BUFFER, name);
    label(GL_BUFFER, name, "mesh");
    glBufferData(GL_ARRAY_BUFFER, sizeof corners, corners, GL_STATIC_DRAW);
    if (context_kind == FIXED) {
        glVertexPointer(2, GL_FLOAT, 0, NULL);
        glTexCoordPointer(2, GL_FLOAT, 0, NULL);
        glEnableClientState(GL_VERTEX_ARRAY);
        glEnableClientState(GL_TEXTURE_COORD_ARRAY);
    } else {
        glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
        glEnableVertexAttribArray(0);
    }
}

/* A real window, since a swap does nothing to a pbuffer. */
static void open_window(EGLint renderable)
{
    const EGLint wanted[] = {EGL_RED_SIZE, 8, EGL_DEPTH_SIZE, 16, EGL_RENDERABLE_TYPE, renderable, EGL_NONE};
    Display *server = XOpenDisplay(NULL);
    EGLint found = 0;
    window.display = eglGetDisplay(server);
    if (!server || !eglInitialize(window.display, NULL, NULL) ||
        !eglChooseConfig(window.display, wanted, &window.config, 1, &found) || !found)
        abort();
    Window native =
        XCreateSimpleWindow(server, DefaultRootWindow(server), 0, 0, WINDOW_SIZE, WINDOW_SIZE, 0, 0, 0);
    window.surface = eglCreateWindowSurface(window.display, window.config, native, NULL);
    eglBindAPI(renderable == EGL_OPENGL_BIT ? EGL_OPENGL_API : EGL_OPENGL_ES_API);
}

static void run_scenes(const Mistake *mistakes, const EGLint *attributes, bool repaired)
{
    for (const Mistake *mistake = mistakes; mistake->name; mistake++) {
        if (!(mistake->contexts & context_kind))
            continue;
        fprintf(stderr, "scene: %s\n", mistake->name);
        window.context = eglCreateContext(window.display, window.config, EGL_NO_CONTEXT, attributes);
        if (!eglMakeCurrent(window.display, window.surface, window.surface, window.context))
            abort();
        glClear(GL_COLOR_BUFFER_BIT);
        set_up_triangle();
        mistake->make(repaired);
        eglMakeCurrent(window.display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
        eglDestroyContext(window.display, window.context);
    }
}

int main(int count, char **arguments)
{
    static const struct {
        const char *name;
        unsigned kind;
        EGLint attributes[5];
    } contexts[] = {
        {"fixed", FIXED, {EGL_NONE}},
        {"core", CORE, {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE}},
        {"es2", ES2, {EGL_CONTEXT_MAJOR_VERSION, 2, EGL_NONE}},
        {"es3", ES3, {EGL_CONTEXT_MAJOR_VERSION, 3, EGL_NONE}},
    };
    for (size_t i = 0; count == 3 && i < sizeof contexts / sizeof *contexts; i++) {
        if (strcmp(arguments[1], contexts[i].name) != 0)
            continue;
        bool repaired = strcmp(arguments[2], "repaired") == 0;
        context_kind = contexts[i].kind;
        open_window(context_kind & DESKTOP ? EGL_OPENGL_BIT : EGL_OPENGL_ES2_BIT);
        for (const Mistake *const *table = all_mistakes; *table; table++)
            run_scenes(*table, contexts[i].attributes, repaired);
        return 0;
    }
    return 2;
}
