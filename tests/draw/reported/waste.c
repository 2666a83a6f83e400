/* What goes wrong frame after frame. */
#include "tests/draw/reported/reported.h"

static void fence_frame(bool repaired)
{
    GLsync fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glClientWaitSync(fence, GL_SYNC_FLUSH_COMMANDS_BIT, 0);
    if (repaired)
        glDeleteSync(fence);
}

/* gnif/LookingGlass, pull request 521. */
static void fence_leak(bool repaired)
{
    play_frames(fence_frame, repaired);
}

static void draw_overlay(bool repaired)
{
    GLuint array = 0;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    draw();
    if (repaired)
        glDeleteVertexArrays(1, &array);
}

/* flyinghead/flycast, pull request 2463. */
static void vertex_array_leak(bool repaired)
{
    use_program("", "vec4(1.0)");
    play_frames(draw_overlay, repaired);
}

static void restyle(bool repaired)
{
    GLint program = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    if (!repaired) {
        GLuint shaders[2];
        glGetAttachedShaders(program, 2, NULL, shaders);
        GLuint again = glCreateProgram();
        glAttachShader(again, shaders[0]);
        glAttachShader(again, shaders[1]);
        glLinkProgram(again);
        glUseProgram(again);
        glDeleteProgram(program);
    }
    draw();
}

/* CartoDB/carto-vl, issue 382: the shaders are cached, but not their program. */
static void linked_again(bool repaired)
{
    use_program("", "vec4(1.0)");
    play_frames(restyle, repaired);
}

static void draw_in_viewport(bool repaired)
{
    glViewport(0, 0, repaired ? WINDOW_SIZE : 0, repaired ? WINDOW_SIZE : 0);
    draw();
}

/* james-knippes/openlgr, issue 7. */
static void size_never_set(bool repaired)
{
    play_frames(draw_in_viewport, repaired);
}

const Mistake waste_mistakes[] = {
    {"fence leak", fence_leak, ES3},
    {"vertex array leak", vertex_array_leak, CORE},
    {"linked again", linked_again, ES2},
    {"size never set", size_never_set, FIXED},
    {0},
};
