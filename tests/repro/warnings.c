/* repro_warnings RULE: breaks one rule, of those that no other test program does. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>

#include "tests/support/headless.h"
#include "tests/support/scenes.h"

enum { SIZE = 8, FRAMES = 32 };

static Headless gl;
static char memory[SIZE * SIZE * 4];

static GLuint attach(GLuint program, GLenum stage, const char *text)
{
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 2, (const char *[]){"#version 450 compatibility\n", text}, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    return shader;
}

static void use_vertex_shader(const char *text)
{
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, text);
    glLinkProgram(program);
    glUseProgram(program);
}

static void draw(void)
{
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

static void bind_buffer(GLenum target, GLuint name, const void *content)
{
    glBindBuffer(target, name);
    glBufferData(target, sizeof memory, content, GL_DYNAMIC_DRAW);
}

static void use_vertices(const void *content)
{
    bind_buffer(GL_ARRAY_BUFFER, 1, content);
    glVertexPointer(2, GL_FLOAT, 0, NULL);
    glEnableClientState(GL_VERTEX_ARRAY);
}

static void bind_texture(GLenum format)
{
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexStorage2D(GL_TEXTURE_2D, 2, format, SIZE, SIZE);
}

static void bind_framebuffer(void)
{
    GLuint framebuffer = 0;
    bind_texture(GL_RGBA8);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, 1, 0);
}

static void play_frames(void (*frame)(void), int times_in_each)
{
    for (int i = 0; i < FRAMES; i++) {
        for (int time = 0; time < times_in_each; time++) {
            glClear(GL_COLOR_BUFFER_BIT);
            frame();
        }
        eglSwapBuffers(gl.display, gl.surface);
    }
}

static void client_state_inside_begin_end(void)
{
    glBegin(GL_POINTS);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glEnd();
}

static void delete_wrong_kind(void)
{
    GLuint array = 0;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glBindVertexArray(0);
    glDeleteBuffers(1, &array);
}

static void image_copy_overlap(void)
{
    bind_texture(GL_RGBA8);
    glCopyImageSubData(1, GL_TEXTURE_2D, 0, 0, 0, 0, 1, GL_TEXTURE_2D, 0, 1, 1, 0, 4, 4, 1);
}

static void mipmap_no_effect(void)
{
    glBindTexture(GL_TEXTURE_2D, 1);
    glGenerateMipmap(GL_TEXTURE_2D);
}

static void mipmap_unfilterable(void)
{
    bind_texture(GL_RGBA8UI);
    glGenerateMipmap(GL_TEXTURE_2D);
}

static void copy_srgb_unconverted(void)
{
    bind_framebuffer();
    glBindTexture(GL_TEXTURE_2D, 2);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, 0, 0, 1, 1, 0);
}

static void copy_in_list(void)
{
    glNewList(1, GL_COMPILE);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, SIZE, SIZE, 0);
    glEndList();
}

static void blit_overlap(void)
{
    glBlitFramebuffer(0, 0, 4, 4, 1, 1, 5, 5, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

static void draw_first_negative(void)
{
    glDrawArrays(GL_POINTS, -1, 0);
}

static void attribute_type_loose(void)
{
    use_vertex_shader("layout(location = 1) in ivec4 bones; void main() { gl_Position = vec4(bones); }");
    glVertexAttrib1f(1, 0);
    draw();
}

static void index_outside_range(void)
{
    use_vertices(memory);
    glDrawRangeElements(GL_TRIANGLES, 0, 2, 3, GL_UNSIGNED_BYTE, (const GLubyte[]){1, 2, 3});
}

static void compile_needed(void)
{
    GLuint program = glCreateProgram();
    GLuint shader = attach(program, GL_VERTEX_SHADER, "void main() { gl_Position = vec4(0); }");
    glShaderSource(shader, 1, (const char *[]){"void main() { gl_Position = vec4(1); }"}, NULL);
    glLinkProgram(program);
}

static void uniform_never_set(void)
{
    use_vertex_shader("uniform vec4 place; void main() { gl_Position = place; }");
    draw();
}

static void limit_unportable(void)
{
    bind_buffer(GL_UNIFORM_BUFFER, 1, memory);
    glBindBufferRange(GL_UNIFORM_BUFFER, 0, 1, 128, 16);
}

static void depth_test_no_buffer(void)
{
    bind_framebuffer();
    glEnable(GL_DEPTH_TEST);
    draw();
}

static void define_image(void)
{
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, SIZE, SIZE, 0, GL_RGBA, GL_UNSIGNED_BYTE, memory);
}

static void image_respecified(void)
{
    play_frames(define_image, 1);
}

static void bind_again(void)
{
    glBindTexture(GL_TEXTURE_2D, 1);
}

static void state_redundant(void)
{
    play_frames(bind_again, 12);
}

static void barrier_between_writes(void)
{
    bind_buffer(GL_SHADER_STORAGE_BUFFER, 1, memory);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, 1);
    for (int i = 0; i < 2; i++) {
        use_vertex_shader("buffer B { uint n; }; void main() { n = 1u; gl_Position = vec4(0); }");
        draw();
    }
}

static void shared_not_awaited(void)
{
    bind_buffer(GL_ARRAY_BUFFER, 1, memory);
    glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    headless_start((HeadlessOptions){.share = gl.context});
    glGetNamedBufferSubData(1, 0, sizeof memory, memory);
}

static void webgl_polled_same_frame(void)
{
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    for (int i = 0; i < 2; i++)
        glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, 0);
}

static void await_query(void)
{
    static GLuint query, result;
    if (!query)
        glGenQueries(1, &query);
    glBeginQuery(GL_ANY_SAMPLES_PASSED, query);
    glEndQuery(GL_ANY_SAMPLES_PASSED);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
}

static void read_back(void)
{
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, memory);
}

static void read_through_buffer(void)
{
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, 4, memory);
}

static void rewrite(void)
{
    draw();
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof memory, memory);
}

static void stalls(void)
{
    play_frames(glFinish, 1);
    play_frames(await_query, 1);
    play_frames(read_back, 1);
    bind_buffer(GL_PIXEL_PACK_BUFFER, 2, NULL);
    play_frames(read_through_buffer, 1);
    use_vertices(memory);
    play_frames(rewrite, 1);
}

static void stall_finish_between_draws(void)
{
    play_frames(glFinish, 8);
}

static void image_partly_written(void)
{
    bind_texture(GL_RGBA8);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 2, 2, GL_RGBA, GL_UNSIGNED_BYTE, memory);
    glEnable(GL_TEXTURE_2D);
    glRecti(0, 0, 1, 1);
}

static void blend_undefined(void)
{
    bind_framebuffer();
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glRecti(0, 0, 1, 1);
}

static void buffer_never_written(void)
{
    use_vertices(NULL);
    draw();
}

static void buffer_invalidated(void)
{
    use_vertices(memory);
    glInvalidateBufferData(1);
    draw();
}

int main(int argc, char **argv)
{
    static const Scene scenes[] = {SCENE(client_state_inside_begin_end),
                                   SCENE(delete_wrong_kind),
                                   SCENE(image_copy_overlap),
                                   SCENE(mipmap_no_effect),
                                   SCENE(mipmap_unfilterable),
                                   SCENE(copy_srgb_unconverted),
                                   SCENE(copy_in_list),
                                   SCENE(blit_overlap),
                                   SCENE(draw_first_negative),
                                   SCENE(attribute_type_loose),
                                   SCENE(index_outside_range),
                                   SCENE(compile_needed),
                                   SCENE(uniform_never_set),
                                   SCENE(limit_unportable),
                                   SCENE(depth_test_no_buffer),
                                   SCENE(image_respecified),
                                   SCENE(state_redundant),
                                   SCENE(barrier_between_writes),
                                   SCENE(shared_not_awaited),
                                   SCENE(webgl_polled_same_frame),
                                   SCENE(await_query),
                                   SCENE(stalls),
                                   SCENE(stall_finish_between_draws),
                                   SCENE(image_partly_written),
                                   SCENE(blend_undefined),
                                   SCENE(buffer_never_written),
                                   SCENE(buffer_invalidated),
                                   {0}};
    gl = headless_start((HeadlessOptions){.width = SIZE, .height = SIZE});
    glClear(GL_COLOR_BUFFER_BIT);
    return argc != 2 || !play_scene(scenes, argv[1]);
}
