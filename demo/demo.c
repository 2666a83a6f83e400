/* A program that misbehaves, for `./dev demo`. It draws a scene and gives it a glow by copying the frame into
 * a texture, with four common mistakes. The driver complains of one, and only to those who ask. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stdlib.h>

#include "window.h"

enum { WIDTH = 320, HEIGHT = 240, GLOW_SIZE = 256, FONT_SIZE = 130, FRAMES = 60 };

static GLuint new_texture(const char *label)
{
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glObjectLabel(GL_TEXTURE, texture, -1, label);
    return texture;
}

static GLuint load_font(void)
{
    GLuint font = new_texture("font");
    GLubyte *pixels = calloc(FONT_SIZE, FONT_SIZE);
    /* Mistake: the rows are tightly packed, but GL_UNPACK_ALIGNMENT is still 4. */
    glTexImage2D(GL_TEXTURE_2D, 0, GL_ALPHA, FONT_SIZE, FONT_SIZE, 0, GL_ALPHA, GL_UNSIGNED_BYTE, pixels);
    /* Mistake: there are no mipmaps, and the default filter needs them. */
    free(pixels);
    return font;
}

static GLuint create_glow(void)
{
    GLuint glow = new_texture("glow");
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, GLOW_SIZE, GLOW_SIZE, 0, GL_RGB, GL_UNSIGNED_BYTE, NULL);
    return glow;
}

static void draw_scene(int frame)
{
    glClearColor(0.05F, 0.08F, 0.2F, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glLoadIdentity();
    glRotatef(3.0F * (float)frame, 0, 0, 1);
    glBegin(GL_TRIANGLES);
    glColor3f(1, 0.3F, 0.2F);
    glVertex2f(0, 0.8F);
    glColor3f(0.2F, 1, 0.4F);
    glVertex2f(-0.7F, -0.5F);
    glColor3f(0.3F, 0.4F, 1);
    glVertex2f(0.7F, -0.5F);
    glEnd();
}

static void glow_pass(GLuint glow)
{
    glBindTexture(GL_TEXTURE_2D, glow);
    /* Mistake: the frame is wider than the texture, so the driver copies nothing. */
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, WIDTH, HEIGHT);
    /* Mistake: the texture is taller than the frame, so its top rows are undefined. */
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 32, 0, GLOW_SIZE, GLOW_SIZE);
}

static void draw_score(GLuint font)
{
    glLoadIdentity();
    glBindTexture(GL_TEXTURE_2D, font);
    glEnable(GL_TEXTURE_2D);
    glRectf(-0.95F, 0.8F, -0.6F, 0.95F);
    glDisable(GL_TEXTURE_2D);
}

int main(void)
{
    open_window(WIDTH, HEIGHT);
    GLuint font = load_font();
    GLuint glow = create_glow();
    for (int frame = 0; frame < FRAMES; frame++) {
        draw_scene(frame);
        glow_pass(glow);
        draw_score(font);
        swap_buffers();
    }
    return EXIT_SUCCESS;
}
