#include "shim/queries/framebuffer_facts.h"

#include "validators/framebuffer/addressing.h"

static const Feature read_buffers = {.gl = 10, .es = 30, .extensions = {EXTENSION_NV_read_buffer}};

/* The preferred format is defined only for a colour buffer that can be read. */
static void read_preferred_format(Driver *driver, FramebufferFact *fact)
{
    Borrowed borrowed = driver_borrow_framebuffer(driver, GL_READ_FRAMEBUFFER, fact->name);
    GLenum buffer = GL_COLOR_ATTACHMENT0;
    if (target_has(&driver->target, &read_buffers))
        buffer = driver_integer(driver, GL_READ_BUFFER, buffer);
    if (buffer != GL_NONE && (!fact->name || driver_attachment(driver, borrowed.target, buffer,
                                                               GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE))) {
        fact->read_format = driver_integer(driver, GL_IMPLEMENTATION_COLOR_READ_FORMAT, 0);
        fact->read_type = driver_integer(driver, GL_IMPLEMENTATION_COLOR_READ_TYPE, 0);
    }
    driver_return_framebuffer(driver, borrowed);
}

bool framebuffer_describe(Driver *driver, GLuint name, bool is_bound, FramebufferFact *fact)
{
    /* A driver may take GL_READ_FRAMEBUFFER without listing the extension. That binding cannot be asked for,
     * and so could not be put back. */
    if (is_bound && !target_has(&driver->target, &separate_bindings) &&
        (GLuint)driver_integer(driver, GL_FRAMEBUFFER_BINDING, (GLint)name) != name)
        return false;
    GLenum (*check_status)(GLenum) = (void *)driver_spelling(driver, FN_glCheckFramebufferStatus);
    GLboolean (*is_framebuffer)(GLuint) = (void *)driver_spelling(driver, FN_glIsFramebuffer);
    /* Binding a name that is not an object would make it one. */
    if (name && (!check_status || !is_framebuffer || !is_framebuffer(name)))
        return false;

    *fact = (FramebufferFact){.name = name};
    Borrowed borrowed = driver_borrow_framebuffer(driver, GL_DRAW_FRAMEBUFFER, name);
    fact->status = check_status ? check_status(borrowed.target) : GL_FRAMEBUFFER_COMPLETE;
    if (fact->status == GL_FRAMEBUFFER_COMPLETE)
        fact->samples = driver_integer(driver, GL_SAMPLES, 0);
    driver_return_framebuffer(driver, borrowed);
    if (fact->status == GL_FRAMEBUFFER_COMPLETE)
        read_preferred_format(driver, fact);
    return fact->status;
}
