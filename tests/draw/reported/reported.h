/* Mistakes that no driver reports, each rebuilt from the public bug report that its comment names on GitHub.
 */
#pragma once

#include "tests/draw/mistakes/scene.h"

/* Each ends with a row of zeros. */
extern const Mistake ordering_mistakes[], waste_mistakes[], state_mistakes[], crashing_mistakes[];

#define PLAIN_VERTEX "layout(location = 0) in vec4 position; void main() { gl_Position = position; }"
#define WHITE_FRAGMENT "out vec4 color; void main() { color = vec4(1); }"

/* These link and use a program in GLSL 4.30. */
GLuint use_stages(const char *vertex, const char *fragment);
GLuint use_compute(const char *source);

/* Makes and binds a buffer of zeros. */
GLuint new_buffer(GLenum target, GLsizeiptr size);

/* Makes and binds a 16x16 GL_TEXTURE_2D with immutable storage, which nothing has written. */
GLuint new_storage(GLenum format);

/* Plays five seconds of frames, each with a clear, the step and a swap. */
void play_frames(void (*step)(bool repaired), bool repaired);
