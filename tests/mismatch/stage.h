/* Scenes with one mistake each that no driver reports, or with its repair; and what they share. */
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/gl.h>
#include <stdbool.h>
#include <stddef.h>

#include "tests/support/scenes.h"

extern const Scene draw_scenes[], resource_scenes[];
extern bool wrong;

#define PLAIN_VERTEX "layout(location = 0) in vec4 p; void main() { gl_Position = p; }"
#define WHITE_FRAGMENT "out vec4 color; void main() { color = vec4(1); }"

/* Each source is GLSL 4.30 without its #version. Attribute 0 has a triangle from the start. */
GLuint use_stages(const char *vertex, const char *fragment);
GLuint use_compute(const char *source);

/* Each is bound, and filled with zeros or `data`. */
GLuint new_buffer(GLenum target, GLsizeiptr size, const void *data);
GLuint new_texture(GLenum target, GLenum internal_format);

/* Binds a framebuffer with this many colour buffers, all of them draw buffers. */
void draw_into(GLenum internal_format, int count);

void draw(void);
void swap(void);
