/* GL's scalar types and every GL and GLX constant, without the system's GL headers. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "generated/constants.h"
#include "generated/ids.h"

typedef unsigned int GLenum;
typedef unsigned int GLbitfield;
typedef unsigned int GLuint;
typedef int GLint;
typedef int GLsizei;
typedef unsigned char GLboolean;
typedef unsigned char GLubyte;
typedef float GLfloat;
typedef double GLdouble;
typedef char GLchar;

enum { FIXED_ONE = 65536 }; /* 1.0 as a GLfixed */

/* In the order of their names, which is the order of the enum table. */
typedef enum Api { API_EGL, API_GL, API_GLX } Api;

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

static inline size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}
