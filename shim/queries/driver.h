/* The shim's own calls to a context, which must be current on the calling thread and not inside glBegin. They
 * are made without the lock, are not traced, and leave the program its errors. */
#pragma once

#include "shim/runtime/routes.h"
#include "validators/target.h"

/* What to put back after the shim's own calls. */
typedef struct Silence {
    bool is_on;
    void (*set_callback)(const void *callback, const void *user);
    void *callback, *user;
    bool switched_on[2], has_group; /* see driver_messages.c */
} Silence;

typedef struct Driver {
    Target target;             /* what is valid on this context */
    GLenum (*get_error)(void); /* null on a context that reports no errors */
    GLenum kept_error;         /* the first that the shim has read and the program has not */

    const void *library;                         /* an address in the library that made the context current */
    void *(*get_proc_address)(const char *name); /* or null */
    Silence silence;
    char message[512]; /* on the latest error that was listened to */
    DriverFunction functions[FUNCTION_COUNT];
} Driver;

/* The function of exactly this name, which may be a stub when the context lacks it; or null. */
DriverFunction driver_function(Driver *driver, FunctionId function);

/* The spelling of a function that the context has, be it core, KHR, ARB, EXT or OES; or null. */
DriverFunction driver_spelling(Driver *driver, FunctionId function);

/* Keeps an error for the program's own glGetError, and returns it. */
GLenum driver_keep(Driver *driver, GLenum error);

/* Reads the driver's error and keeps it. */
static inline GLenum driver_keep_error(Driver *driver)
{
    GLenum error = driver->get_error ? driver->get_error() : GL_NO_ERROR;
    return error ? driver_keep(driver, error) : error;
}

/* Between these two, nothing reaches the program's glGetError, its debug callback or its message log. Each
 * does nothing the second time in a row. */
void driver_silence(Driver *driver);
void driver_end_silence(Driver *driver);

/* glGetIntegerv, or `otherwise` when the context has no such state. */
GLint driver_integer(Driver *driver, GLenum name, GLint otherwise);

/* glGetString. The driver owns it. Never null. */
const char *driver_string(Driver *driver, GLenum name);

/* A framebuffer that is bound for the time of some queries. */
typedef struct Borrowed {
    GLenum target; /* to use in them */
    GLuint name, previous;
} Borrowed;

/* `target` is GL_DRAW_FRAMEBUFFER or GL_READ_FRAMEBUFFER, also on a context that has only one binding. */
Borrowed driver_borrow_framebuffer(Driver *driver, GLenum target, GLuint name);
void driver_return_framebuffer(Driver *driver, Borrowed borrowed);

/* glGetFramebufferAttachmentParameteriv, or 0. */
GLint driver_attachment(Driver *driver, GLenum target, GLenum attachment, GLenum name);
