#include "shim/queries/surface_format.h"

#include "shim/queries/egl.h"

static const Feature default_attachments = {.gl = 30, .es = 30};

static GLint bits(Driver *driver, GLenum target, GLenum attachment, GLenum name)
{
    bool exists = driver_attachment(driver, target, attachment, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE);
    return exists ? driver_attachment(driver, target, attachment, name) : 0;
}

/* GL 4.6 core §9.2.3; ES 3.0 §6.1.13. */
static void read_attachments(Driver *driver, GLenum target, SurfaceFact *fact)
{
    GLenum colour = driver->target.es ? GL_BACK : fact->double_buffered ? GL_BACK_LEFT : GL_FRONT_LEFT;
    fact->red_bits = bits(driver, target, colour, GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE);
    fact->green_bits = bits(driver, target, colour, GL_FRAMEBUFFER_ATTACHMENT_GREEN_SIZE);
    fact->blue_bits = bits(driver, target, colour, GL_FRAMEBUFFER_ATTACHMENT_BLUE_SIZE);
    fact->alpha_bits = bits(driver, target, colour, GL_FRAMEBUFFER_ATTACHMENT_ALPHA_SIZE);
    fact->depth_bits = bits(driver, target, GL_DEPTH, GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE);
    fact->stencil_bits = bits(driver, target, GL_STENCIL, GL_FRAMEBUFFER_ATTACHMENT_STENCIL_SIZE);
    fact->srgb = bits(driver, target, colour, GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) == GL_SRGB;
    fact->floating_point = bits(driver, target, colour, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) == GL_FLOAT;
}

static void read_bits(Driver *driver, SurfaceFact *fact)
{
    fact->red_bits = driver_integer(driver, GL_RED_BITS, 0);
    fact->green_bits = driver_integer(driver, GL_GREEN_BITS, 0);
    fact->blue_bits = driver_integer(driver, GL_BLUE_BITS, 0);
    fact->alpha_bits = driver_integer(driver, GL_ALPHA_BITS, 0);
    fact->depth_bits = driver_integer(driver, GL_DEPTH_BITS, 0);
    fact->stencil_bits = driver_integer(driver, GL_STENCIL_BITS, 0);
}

static void read_viewport(Driver *driver, SurfaceFact *fact)
{
    void (*get)(GLenum, GLint *) = (void *)driver_function(driver, FN_glGetIntegerv);
    GLint viewport[4] = {0};
    if (get)
        get(GL_VIEWPORT, viewport);
    fact->width = viewport[2];
    fact->height = viewport[3];
}

static void read_from_egl(const Binding *binding, SurfaceFact *fact)
{
    /* EGL 1.5 §3.5.6: only a pbuffer answers this one. */
    if (egl_surface_value(binding, fact->handle, EGL_LARGEST_PBUFFER, -1) != -1)
        fact->window = false;
    fact->double_buffered =
        fact->window && egl_surface_value(binding, fact->handle, EGL_RENDER_BUFFER, 0) != EGL_SINGLE_BUFFER;
    /* A context before GL 3.0 or ES 3.0 cannot be asked for this. */
    fact->srgb = egl_surface_value(binding, fact->handle, EGL_GL_COLORSPACE, 0) == EGL_GL_COLORSPACE_SRGB;
    fact->preserved |= egl_surface_value(binding, fact->handle, EGL_SWAP_BEHAVIOR, 0) == EGL_BUFFER_PRESERVED;
}

void surface_read_format(Driver *driver, const Binding *binding, GLenum target, SurfaceFact *fact)
{
    fact->window &= binding->system != SYSTEM_OTHER;
    fact->double_buffered = fact->window;
    if (binding->system == SYSTEM_EGL)
        read_from_egl(binding, fact);

    driver_silence(driver);
    Borrowed draw = driver_borrow_framebuffer(driver, GL_DRAW_FRAMEBUFFER, 0);
    Borrowed asked = driver_borrow_framebuffer(driver, target, 0);
    if (!driver->target.es) {
        fact->double_buffered = driver_integer(driver, GL_DOUBLEBUFFER, fact->double_buffered);
        fact->stereo = driver_integer(driver, GL_STEREO, 0);
        fact->accum_bits = driver_integer(driver, GL_ACCUM_RED_BITS, 0);
        fact->aux_buffers = driver_integer(driver, GL_AUX_BUFFERS, 0);
    }
    fact->samples = driver_integer(driver, GL_SAMPLES, 0);
    if (target_has(&driver->target, &default_attachments))
        read_attachments(driver, asked.target, fact);
    else
        read_bits(driver, fact);
    if (!fact->width && binding->system != SYSTEM_EGL)
        read_viewport(driver, fact);
    driver_return_framebuffer(driver, asked);
    driver_return_framebuffer(driver, draw);
    driver_end_silence(driver);
}

bool surface_facts_equal(const SurfaceFact *one, const SurfaceFact *other)
{
    return one->window == other->window && one->width == other->width && one->height == other->height &&
           one->red_bits == other->red_bits && one->green_bits == other->green_bits &&
           one->blue_bits == other->blue_bits && one->alpha_bits == other->alpha_bits &&
           one->depth_bits == other->depth_bits && one->stencil_bits == other->stencil_bits &&
           one->accum_bits == other->accum_bits && one->aux_buffers == other->aux_buffers &&
           one->samples == other->samples && one->double_buffered == other->double_buffered &&
           one->stereo == other->stereo && one->srgb == other->srgb &&
           one->floating_point == other->floating_point && one->preserved == other->preserved;
}
