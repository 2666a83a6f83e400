/* content_scenes SCENE: undefined contents and leaks on the real driver, and right uses that look like them.
 */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <dlfcn.h>
#include <stdint.h>
#include <stdlib.h>

#include "tests/support/headless.h"
#include "tests/support/scenes.h"
#include "tests/support/shaders.h"

enum { SIZE = 16, FRAMES = 300 };

static Headless headless;

static GLuint use_fragment_shader(const char *body)
{
    const char *vertex = "void main() { gl_Position = vec4(gl_VertexID, 0, 0, 1); }";
    return link_and_use(attach_vertex_and_fragment("#version 330 core\n", vertex, body));
}

static GLuint use_sampling(void)
{
    return use_fragment_shader("uniform sampler2D map; out vec4 color;"
                               "void main() { color = texture(map, vec2(0)); }");
}

static GLuint new_texture(const void *pixels)
{
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    return texture;
}

static void draw(void)
{
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

static void never_written(void)
{
    new_texture(NULL);
    use_sampling();
    draw();
}

static void passed_over(void)
{
    new_texture(NULL);
    use_fragment_shader("uniform sampler2D map; uniform bool has_map = false; out vec4 color;"
                        "void main() { color = has_map ? texture(map, vec2(0)) : vec4(1); }");
    draw();
}

static void exported(void)
{
    GLuint texture = new_texture(NULL);
    // NOLINTNEXTLINE(performance-no-int-to-ptr): EGL takes the name as a pointer.
    eglCreateImage(headless.display, headless.context, EGL_GL_TEXTURE_2D, (EGLClientBuffer)(uintptr_t)texture,
                   NULL);
    use_sampling();
    draw();
}

static void beside_opencl(void)
{
    if (!dlopen(getenv("OPENCL_LIBRARY"), RTLD_NOW | RTLD_LOCAL))
        exit(EXIT_FAILURE);
    never_written();
}

/* Two places make a texture in each frame, and one of them deletes it. */
static void leak(void)
{
    use_sampling();
    for (int frame = 0; frame < FRAMES; frame++) {
        GLuint scratch = 0;
        glGenTextures(1, &scratch);
        new_texture((const GLubyte[4]){0});
        draw();
        glDeleteTextures(1, &scratch);
        eglSwapBuffers(headless.display, headless.surface);
    }
}

static void rebuild(void)
{
    for (int frame = 0; frame < FRAMES / 2; frame++) {
        glDeleteProgram(use_sampling());
        eglSwapBuffers(headless.display, headless.surface);
    }
}

int main(int argc, char **argv)
{
    static const Scene scenes[] = {SCENE(never_written),
                                   SCENE(passed_over),
                                   SCENE(exported),
                                   SCENE(beside_opencl),
                                   SCENE(leak),
                                   SCENE(rebuild),
                                   {0}};
    headless = headless_start((HeadlessOptions){.core = true, .major = 3, .minor = 3, SIZE, SIZE});
    GLuint array = 0;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    return argc == 2 && play_scene(scenes, argv[1]) ? EXIT_SUCCESS : EXIT_FAILURE;
}
