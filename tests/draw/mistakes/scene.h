/* Small programs with one common mistake each, and what they share. Each gets a new context, which owns all
 * that it makes. */
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stddef.h>

#include "tests/support/headless.h"

enum { FIXED = 1, CORE = 2, ES2 = 4, ES3 = 8 };
enum { DESKTOP = FIXED | CORE, MODERN = CORE | ES3, SHADERS = MODERN | ES2, ALL = FIXED | SHADERS };
enum { WINDOW_SIZE = 160 };

typedef struct Mistake {
    const char *name;
    void (*make)(bool repaired);
    unsigned contexts;
} Mistake;

/* The program's tables, up to a null. Each ends with a row of zeros. */
extern const Mistake *const all_mistakes[];

extern unsigned context_kind;
extern Headless window;

/* Enough for any image that is not about the size of its memory. */
extern const GLubyte texels[256 * 256 * 4];

/* Uses a program whose fragment shader has these declarations, and this expression for its colour. */
GLuint use_program(const char *declarations, const char *color);

/* Makes draws sample unit 0's GL_TEXTURE_2D or GL_TEXTURE_CUBE_MAP, in the way of the context. */
void sample(GLenum target);

/* Makes and binds a texture, with the label "wall". */
GLuint new_texture(GLenum target);

/* The same for a GL_TEXTURE_2D that is complete. */
GLuint complete_texture(GLsizei size);

void define_level(GLenum target, GLint level, GLsizei size);
void set_filters(GLenum target, GLint filter);

/* Makes and binds a framebuffer, with the label "scene", that draws into the texture. */
GLuint draw_into(GLuint texture);

/* Draws the three vertices of the bound array buffer, which has the label "mesh". */
void draw(void);

void swap(void);
