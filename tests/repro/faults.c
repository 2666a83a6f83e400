/* Faults that lie far from their causes, amid calls that have nothing to do with them. */
#include <pthread.h>

#include "tests/capture/scenes.h"

static const GLfloat triangle[] = {0, 0, 1, 0, 0, 1};

static GLuint bind_new_texture(GLsizei size)
{
    GLuint texture = 0;
    GLubyte pixels[64 * 64 * 4];
    memset(pixels, 7, sizeof pixels);
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, size, size, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    return texture;
}

static void swap(void)
{
    eglSwapBuffers(eglGetCurrentDisplay(), eglGetCurrentSurface(EGL_DRAW));
}

/* It leaves all but the matrix as it found it. */
static void busy_frames(int count)
{
    for (int frame = 0; frame < count; frame++) {
        glPushAttrib(GL_ALL_ATTRIB_BITS);
        glActiveTexture(GL_TEXTURE0);
        GLuint texture = bind_new_texture(4);
        glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
        glDisable(GL_TEXTURE_2D);
        glRotatef(1, 0, 0, 1);
        glViewport(0, 0, frame % 100, 1);
        glDeleteTextures(1, &texture);
        glPopAttrib();
        swap();
    }
}

static void draw_triangle(void)
{
    glBegin(GL_TRIANGLES);
    for (int i = 0; i < 3; i++)
        glVertex2fv(&triangle[2 * i]);
    glEnd();
}

static GLuint compile(GLenum type, const char *source)
{
    GLuint shader = glCreateShader(type);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    return shader;
}

static GLuint use_sampling_program(void)
{
    GLuint program = glCreateProgram();
    GLuint shaders[] = {
        compile(GL_VERTEX_SHADER,
                "#version 100\nattribute vec4 place;\nvoid main() { gl_Position = place; }\n"),
        compile(GL_FRAGMENT_SHADER, "#version 100\nuniform mediump vec4 tint;\nuniform sampler2D image;\n"
                                    "void main() { gl_FragColor = tint * texture2D(image, tint.xy); }\n")};
    for (int i = 0; i < 2; i++) {
        glAttachShader(program, shaders[i]);
        glDeleteShader(shaders[i]);
    }
    glLinkProgram(program);
    glUseProgram(program);
    return program;
}

static void sub_image_outside(void)
{
    glActiveTexture(GL_TEXTURE3);
    bind_new_texture(64);
    busy_frames(6000);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 60, 0, 0, 0, 8, 8);
}

static void incomplete_in_fixed_pipeline(void)
{
    bind_new_texture(64);
    glEnable(GL_TEXTURE_2D);
    busy_frames(20);
    draw_triangle();
}

static void incomplete_in_program(void)
{
    GLuint program = use_sampling_program();
    glUniform1i(glGetUniformLocation(program, "image"), 2);
    glUniform4f(glGetUniformLocation(program, "tint"), 1, 1, 1, 1);
    glActiveTexture(GL_TEXTURE2);
    bind_new_texture(64);
    glActiveTexture(GL_TEXTURE0);
    glEnableVertexAttribArray(0);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, triangle);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_BYTE, (const GLubyte[]){0, 1, 2});
}

static void fault_in_nested_list(void)
{
    GLuint texture = bind_new_texture(16);
    GLuint lists = glGenLists(2);
    glNewList(lists, GL_COMPILE);
    for (int i = 0; i < 1000; i++)
        draw_triangle();
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 10, 0, 0, 0, 8, 8);
    glEndList();
    glNewList(lists + 1, GL_COMPILE);
    glBindTexture(GL_TEXTURE_2D, texture);
    glCallList(lists);
    glEndList();
    bind_new_texture(64);
    busy_frames(20);
    glCallList(lists + 1);
}

static void *load_texture(void *main_context)
{
    headless_start((HeadlessOptions){.share = main_context});
    bind_new_texture(32);
    glFinish();
    eglReleaseThread();
    return NULL;
}

static void texture_from_another_thread(void)
{
    pthread_t loader;
    pthread_create(&loader, NULL, load_texture, eglGetCurrentContext());
    pthread_join(loader, NULL);
    glBindTexture(GL_TEXTURE_2D, 1);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 30, 0, 0, 0, 8, 8);
}

static void feedback_loop(void)
{
    GLuint framebuffer = 0;
    GLuint texture = bind_new_texture(64);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    busy_frames(20);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    glEnable(GL_TEXTURE_2D);
    draw_triangle();
}

static void index_past_the_vertices(void)
{
    GLuint array = 0;
    GLushort indices[999] = {[998] = 50};
    use_sampling_program();
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    bind_new_buffer(GL_ARRAY_BUFFER);
    glBufferData(GL_ARRAY_BUFFER, sizeof triangle, triangle, GL_STATIC_DRAW);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    bind_new_buffer(GL_ELEMENT_ARRAY_BUFFER);
    glBufferData(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices, GL_STATIC_DRAW);
    glDrawElements(GL_TRIANGLES, 999, GL_UNSIGNED_SHORT, NULL);
}

static void deleted_texture(void)
{
    GLuint texture = bind_new_texture(8);
    glDeleteTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glEnable(GL_TEXTURE_2D);
    draw_triangle();
}

static void respecified_each_frame(void)
{
    bind_new_texture(8);
    for (int frame = 0; frame < 50; frame++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 64, 64, 0);
        swap();
    }
}

static void heap_overrun(void)
{
    void *pixels = calloc(130, 130);
    bind_new_texture(8);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE, 130, 130, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, pixels);
    free(pixels);
}

static void shader_full_of_c(void)
{
    compile(GL_FRAGMENT_SHADER, "#error */ exit(7); /* \"); \\\n?\?/\n\377\0011 %s\n");
}

static void no_context(void)
{
    EGLDisplay display = eglGetCurrentDisplay();
    EGLContext context = eglGetCurrentContext();
    glFlush();
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    glClear(GL_COLOR_BUFFER_BIT);
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context);
}

/* No rule speaks of the next three. */
static void uniform_of_another_type(void)
{
    GLuint program = use_sampling_program();
    glUniform1i(glGetUniformLocation(program, "tint"), 1);
}

static void matrix_stack_overflow(void)
{
    glMatrixMode(GL_PROJECTION);
    for (int i = 0; i < 32; i++)
        glPushMatrix();
}

static void query_begun_twice(void)
{
    GLuint queries[2];
    glGenQueries(2, queries);
    glBeginQuery(GL_SAMPLES_PASSED, queries[0]);
    busy_frames(20);
    glBeginQuery(GL_SAMPLES_PASSED, queries[1]);
}

/* Nothing is wrong here: the draw paints the corner green, from a mapped buffer and a client array. */
static void sound_draw(void)
{
    static const GLfloat colours[] = {0, 1, 0, 9, 0, 1, 0, 9, 0, 1, 0, 9, 0, 1, 0, 9};
    bind_new_buffer(GL_ARRAY_BUFFER);
    glBufferData(GL_ARRAY_BUFFER, 8 + sizeof triangle, NULL, GL_STATIC_DRAW);
    memcpy(glMapBufferRange(GL_ARRAY_BUFFER, 8, sizeof triangle, GL_MAP_WRITE_BIT), triangle,
           sizeof triangle);
    glUnmapBuffer(GL_ARRAY_BUFFER);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glColorPointer(3, GL_FLOAT, 16, colours);
    glEnableClientState(GL_VERTEX_ARRAY);
    glEnableClientState(GL_COLOR_ARRAY);
    busy_frames(20);
    glLoadIdentity();
    glTranslatef(-1, -1, 0);
    glPushMatrix();
    glScalef(0, 0, 0);
    glPopMatrix();
    glDrawArrays(GL_TRIANGLES, 1, 3);
}

int main(int argc, char **argv)
{
    static const Scene scenes[] = {
        {"sub_image_outside", sub_image_outside},
        {"incomplete_in_fixed_pipeline", incomplete_in_fixed_pipeline},
        {"incomplete_in_program", incomplete_in_program, {.es = true}},
        {"fault_in_nested_list", fault_in_nested_list},
        {"texture_from_another_thread", texture_from_another_thread},
        {"feedback_loop", feedback_loop},
        {"index_past_the_vertices", index_past_the_vertices, {.core = true}},
        {"deleted_texture", deleted_texture},
        {"respecified_each_frame", respecified_each_frame},
        {"heap_overrun", heap_overrun},
        {"shader_full_of_c", shader_full_of_c},
        {"no_context", no_context},
        {"uniform_of_another_type", uniform_of_another_type},
        {"matrix_stack_overflow", matrix_stack_overflow},
        {"query_begun_twice", query_begun_twice},
        {"sound_draw", sound_draw},
        {0},
    };
    return play_scene(scenes, argc, argv);
}
