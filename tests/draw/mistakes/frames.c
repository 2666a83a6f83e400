/* Mistakes about what is drawn when, where and by whom. */
#include <pthread.h>

#include "tests/draw/mistakes/scene.h"

static void read_pixel(GLint x)
{
    GLubyte pixel[4];
    glReadPixels(x, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
}

/* ES cannot copy into a texture with alpha from a window without. */
static void opaque_texture(GLsizei size)
{
    new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, size, size, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
}

static void read_one_past_the_edge(bool repaired)
{
    glClear(GL_COLOR_BUFFER_BIT);
    read_pixel(WINDOW_SIZE - repaired);
}

static void small_framebuffer_left_bound(bool repaired)
{
    draw_into(complete_texture(16));
    opaque_texture(128);
    if (repaired)
        glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 128, 128);
}

static void blit_with_the_windows_size(bool repaired)
{
    GLint size = repaired ? 16 : WINDOW_SIZE;
    draw_into(complete_texture(16));
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, size, size, 0, 0, WINDOW_SIZE, WINDOW_SIZE, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

static void *load_texture(void *context)
{
    if (context)
        eglMakeCurrent(window.display, EGL_NO_SURFACE, EGL_NO_SURFACE, context);
    GLuint texture = 0;
    glGenTextures(1, &texture);
    eglReleaseThread();
    return NULL;
}

static void loader_thread(bool repaired)
{
    pthread_t thread;
    if (repaired)
        eglMakeCurrent(window.display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    pthread_create(&thread, NULL, load_texture, repaired ? window.context : NULL);
    pthread_join(thread, NULL);
}

static void cleanup_after_the_context(bool repaired)
{
    GLuint texture = complete_texture(16);
    if (!repaired)
        eglMakeCurrent(window.display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    glDeleteTextures(1, &texture);
}

static void misspelled_shader(bool repaired)
{
    use_program("uniform vec4 tint;", repaired ? "tint" : "tnit");
}

static void undefined_function(bool repaired)
{
    use_program(repaired ? "vec4 shade() { return vec4(1.0); }" : "vec4 shade();", "shade()");
}

static void video_frames(bool repaired)
{
    complete_texture(64);
    sample(GL_TEXTURE_2D);
    for (int frame = 0; frame < 10; frame++) {
        if (repaired)
            glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 64, 64, GL_RGBA, GL_UNSIGNED_BYTE, texels);
        else
            define_level(GL_TEXTURE_2D, 0, 64);
        draw();
        swap();
    }
}

/* The repair is a window that is being resized. */
static void copied_frames(bool repaired)
{
    new_texture(GL_TEXTURE_2D);
    for (int frame = 0; frame < 10; frame++) {
        glClear(GL_COLOR_BUFFER_BIT);
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, repaired ? 64 + frame : 64, 64, 0);
        swap();
    }
}

static void double_buffered_video(bool repaired)
{
    const GLuint textures[] = {complete_texture(64), complete_texture(64)};
    for (int frame = 0; frame < 20; frame++) {
        glBindTexture(GL_TEXTURE_2D, textures[frame % 2]);
        if (repaired)
            glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 64, 64, GL_RGBA, GL_UNSIGNED_BYTE, texels);
        else
            define_level(GL_TEXTURE_2D, 0, 64);
        swap();
    }
}

static void screenshot_after_swap(bool repaired)
{
    glClear(GL_COLOR_BUFFER_BIT);
    if (!repaired)
        swap();
    read_pixel(0);
}

static void only_depth_cleared_after_swap(bool repaired)
{
    opaque_texture(16);
    swap();
    glClear(GL_DEPTH_BUFFER_BIT | (repaired ? GL_COLOR_BUFFER_BIT : 0));
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 16, 16);
}

const Mistake frame_mistakes[] = {
    {"read one past the edge", read_one_past_the_edge, ALL},
    {"small framebuffer left bound", small_framebuffer_left_bound, ALL},
    {"blit with the window's size", blit_with_the_windows_size, FIXED | MODERN},
    {"loader thread", loader_thread, ALL},
    {"cleanup after the context", cleanup_after_the_context, ALL},
    {"misspelled shader", misspelled_shader, ALL},
    {"undefined function", undefined_function, ALL},
    {"video frames", video_frames, ALL},
    {"copied frames", copied_frames, ALL},
    {"double-buffered video", double_buffered_video, ALL},
    {"screenshot after swap", screenshot_after_swap, ALL},
    {"only depth cleared after swap", only_depth_cleared_after_swap, ALL},
    {0},
};
