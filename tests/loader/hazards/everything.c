/* A right program but for a few mistakes, which has the layer do each kind of thing that it does. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/loader/window.h"

enum { SIZE = 128 };

static void link_program(void)
{
    GLuint program = glCreateProgram(), shader = glCreateShader(GL_FRAGMENT_SHADER);
    glShaderSource(shader, 1, &(const char *){"uniform vec4 ink; void main() { gl_FragColor = ink; }"}, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glLinkProgram(program);
    GLfloat ink[4];
    glGetUniformfv(program, glGetUniformLocation(program, "ink"), ink);
}

static void draw_into_texture(GLubyte *pixels)
{
    GLuint framebuffer = 0;
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);

    /* Indices that only the driver has, into an array in memory. */
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, 1);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, 3, NULL, GL_STATIC_DRAW);
    glClearBufferData(GL_ELEMENT_ARRAY_BUFFER, GL_R8UI, GL_RED_INTEGER, GL_UNSIGNED_BYTE, NULL);
    glVertexPointer(2, GL_FLOAT, 0, (const GLfloat[]){0, 0});
    glEnableClientState(GL_VERTEX_ARRAY);
    glColor3f(0, 1, 0);
    glDrawElements(GL_POINTS, 3, GL_UNSIGNED_BYTE, NULL);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

static void draw_and_err(void)
{
    GLubyte *pixels = calloc(SIZE * SIZE, 4);
    require(pixels);
    link_program();
    draw_into_texture(pixels);
    unsigned sum = 0;
    for (size_t i = 0; i < 4 * SIZE * SIZE; i++)
        sum += pixels[i];
    glCopyTexImage2D(FAULTY_COPY);
    glBlendFunc(GL_TEXTURE_2D, GL_ONE);
    glReadPixels(0, 0, 8, 8, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    void *callback = NULL;
    glGetPointerv(GL_DEBUG_CALLBACK_FUNCTION, &callback);
    printf("sum %u, error %#x, callback %d\n", sum, glGetError(), callback != NULL);
    free(pixels);
}

int main(void)
{
    TestWindow window = window_open(true);
    draw_and_err();
    glXUseXFont(XLoadFont(window.display, "fixed"), 'a', 2, 1);
    glXSwapBuffers(window.display, window.window);
    glXMakeCurrent(window.display, None, NULL);
    require(glXGetProcAddress((const GLubyte *)"glFlush"));
    glFlush();

    Headless gl = headless_start((HeadlessOptions){0});
    draw_and_err();
    headless_stop(&gl);
    return 0;
}
