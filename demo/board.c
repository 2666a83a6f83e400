/* The program of docs/tutorial.md. It is meant to draw a chessboard. */
#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stddef.h>

#include "window.h"

static void load_board(void)
{
    GLubyte squares[8][8][3];
    for (int i = 0; i < 8 * 8 * 3; i++)
        squares[i / 24][i / 3 % 8][i % 3] = (i / 24 + i / 3) % 2 ? 240 : 90;
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB, 8, 8, 0, GL_RGB, GL_UNSIGNED_BYTE, squares);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
}

static void load_shader(void)
{
    const char *source = "uniform sampler2D board;\n"
                         "void main() { gl_FragColor = texture2D(board, (gl_FragCoord.xy - 16.0) / 96.0); }";
    GLuint program = glCreateProgram(), shader = glCreateShader(GL_FRAGMENT_SHADER);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);
    glLinkProgram(program);
    glUseProgram(program);
}

static void draw_board(void)
{
    glClearColor(0.2F, 0.5F, 0.3F, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glRectf(-0.75F, -0.75F, 0.75F, 0.75F);
}

int main(void)
{
    open_window(128, 128);
    load_board();
    load_shader();
    for (int frame = 0; frame < 3; frame++) {
        draw_board();
        swap_buffers();
    }
    return 0;
}
