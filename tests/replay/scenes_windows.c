/* Scenes about windows, their buffers, contexts and threads. */
#include <pthread.h>

#include "tests/replay/scenes.h"

static void plain(const Stage *stage)
{
    draw_triangle(1);
    swap(stage);
}

static void single_buffered(const Stage *stage)
{
    (void)stage;
    draw_triangle(0);
    glFlush();
    draw_triangle(3);
    glFinish();
}

static void srgb(const Stage *stage)
{
    draw_triangle(0);
    glEnable(GL_FRAMEBUFFER_SRGB);
    draw_triangle(3);
    swap(stage);
}

static void resized(const Stage *stage)
{
    static const int sizes[][2] = {{150, 70}, {40, 130}, {121, 83}};
    for (int i = 0; i < 3; i++) {
        plain(stage);
        XResizeWindow(stage->display, stage->window, sizes[i][0], sizes[i][1]);
        XSync(stage->display, False);
        glViewport(0, 0, sizes[i][0], sizes[i][1]);
        glClear(GL_COLOR_BUFFER_BIT);
    }
    plain(stage);
}

/* The last frame holds what was in the front buffer, drawn there with the back buffer's depth. */
static void front_buffer(const Stage *stage)
{
    glEnable(GL_DEPTH_TEST);
    plain(stage);
    glPushAttrib(GL_COLOR_BUFFER_BIT);
    glScissor(0, 0, 1, 1); /* which must not clip the depth that the player carries over */
    glEnable(GL_SCISSOR_TEST);
    glDrawBuffer(GL_FRONT);
    glDisable(GL_SCISSOR_TEST);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_triangle(4);
    glFlush();
    glPopAttrib();
    glDisable(GL_DEPTH_TEST);
    glClearColor(1, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glReadBuffer(GL_FRONT);
    glWindowPos2i(10, 10);
    glCopyPixels(0, 0, 70, 70, GL_COLOR);
    swap(stage);
}

static void accumulation(const Stage *stage)
{
    glClearAccum(0.1F, 0, 0, 0);
    glClear(GL_ACCUM_BUFFER_BIT);
    for (int i = 0; i < 4; i++) {
        glClear(GL_COLOR_BUFFER_BIT);
        draw_triangle(i);
        glAccum(GL_ACCUM, 0.25F);
    }
    glAccum(GL_MULT, 0.8F);
    glAccum(GL_ADD, 0.05F);
    glEnable(GL_SCISSOR_TEST);
    glScissor(5, 9, 80, 60);
    glAccum(GL_RETURN, 1);
    swap(stage);
}

static void x_font(const Stage *stage)
{
    static const char text[] = "Quaffy jig_|";
    const XFontStruct *font = XLoadQueryFont(stage->display, "fixed");
    GLuint lists = glGenLists(128);
    glXUseXFont(font->fid, ' ', 128 - ' ', (int)lists + ' ');
    glGetError(); /* Mesa 22 raises GL_OUT_OF_MEMORY for a character that the font lacks */
    glWindowPos2i(4, 40);
    glListBase(lists);
    glCallLists(sizeof text - 1, GL_UNSIGNED_BYTE, text);
    swap(stage);
}

static void draw_texture(GLuint texture)
{
    glEnable(GL_TEXTURE_2D);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glEnable(GL_TEXTURE_GEN_S);
    glEnable(GL_TEXTURE_GEN_T);
    glRectf(-0.8F, -0.8F, 0.8F, 0.8F);
}

static GLXPbuffer create_pbuffer(const Stage *stage)
{
    return glXCreatePbuffer(stage->display, stage->config,
                            (const int[]){GLX_PBUFFER_WIDTH, 32, GLX_PBUFFER_HEIGHT, 32, None});
}

/* Makes texture 1 in a context of its own, on a pbuffer. */
static void *make_texture(void *given)
{
    const Stage *stage = given;
    GLXPbuffer pbuffer = create_pbuffer(stage);
    glXMakeContextCurrent(stage->display, pbuffer, pbuffer, stage->context);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_triangle(2);
    glBindTexture(GL_TEXTURE_2D, 1);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 0, 0, 32, 32, 0);
    glFinish();
    glXMakeContextCurrent(stage->display, None, None, NULL);
    glXDestroyPbuffer(stage->display, pbuffer);
    return NULL;
}

static void make_texture_on_thread(Stage stage, GLXContext context)
{
    pthread_t thread;
    stage.context = context;
    pthread_create(&thread, NULL, make_texture, &stage);
    pthread_join(thread, NULL);
}

/* The other thread works in the midst of a primitive. An unshared context then has a texture 1 of its own. */
static void threads(const Stage *stage)
{
    GLXContext shared =
        glXCreateNewContext(stage->display, stage->config, GLX_RGBA_TYPE, stage->context, True);
    GLXContext apart = glXCreateNewContext(stage->display, stage->config, GLX_RGBA_TYPE, NULL, True);
    glBegin(GL_LINES);
    glVertex2f(-1, -0.9F);
    make_texture_on_thread(*stage, shared);
    glVertex2f(1, -0.85F);
    glEnd();
    glXMakeCurrent(stage->display, stage->window, apart);
    glBindTexture(GL_TEXTURE_2D, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 1, 1, 0, GL_RGB, GL_UNSIGNED_BYTE, "abc");
    glXMakeCurrent(stage->display, stage->window, stage->context);
    draw_texture(1);
    swap(stage);
}

/* The objects outlive the only context that has been current in their group. */
static void inherited(const Stage *stage)
{
    GLXContext first = glXCreateNewContext(stage->display, stage->config, GLX_RGBA_TYPE, NULL, True);
    GLXContext heir = glXCreateNewContext(stage->display, stage->config, GLX_RGBA_TYPE, first, True);
    make_texture_on_thread(*stage, first);
    glXDestroyContext(stage->display, first);
    glXMakeCurrent(stage->display, stage->window, heir);
    glClear(GL_COLOR_BUFFER_BIT);
    draw_texture(1);
    swap(stage);
}

const Scene window_scenes[] = {
    {"single-buffered", single_buffered, {GLX_DOUBLEBUFFER, False}},
    {"multisampled", plain, {GLX_SAMPLES, 4}},
    {"srgb-unasked", srgb},
    {"srgb", srgb, {GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, True}},
    {"multisampled-srgb", srgb, {GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, True, GLX_SAMPLES, 4}},
    {"alpha", plain, {GLX_ALPHA_SIZE, 8}},
    {"resized", resized},
    {"front-buffer", front_buffer},
    {"accumulation", accumulation, {GLX_ACCUM_RED_SIZE, 16}},
    {"x-font", x_font},
    {"threads", threads},
    {"inherited", inherited},
    {NULL},
};
