#include "shim/queries/driver.h"

#include <stdio.h>

#include "api/enums.h"
#include "shim/queries/egl.h"
#include "shim/runtime/modules.h"
#include "validators/framebuffer/addressing.h"

enum { MAX_ERROR_FLAGS = 8 };

static const Feature debug_output = {
    .gl = 43, .es = 32, .extensions = {EXTENSION_KHR_debug, EXTENSION_ARB_debug_output}};

DriverFunction driver_function(Driver *driver, FunctionId function)
{
    if (driver->functions[function])
        return driver->functions[function];
    const char *name = functions[function].name;
    void *found = NULL;
    if (driver->get_proc_address) {
        egl_keep_error();
        found = driver->get_proc_address(name);
    }
    if (!found || address_is_in_layer(found))
        found = symbol_beside(driver->library, name);
    return driver->functions[function] = (DriverFunction)found;
}

DriverFunction driver_spelling(Driver *driver, FunctionId function)
{
    static const char *const suffixes[] = {"KHR", "OES", "ARB", "EXT"};
    const Target *target = &driver->target;
    /* An extension of ES never provides the plain name, though its desktop twin may. */
    Availability plain = functions[function].availability;
    if (target->es)
        plain.extensions = (const uint16_t[]){EXTENSION_NONE};
    if (target_provides(target, &plain))
        return driver_function(driver, function);
    for (size_t i = 0; i < COUNT_OF(suffixes); i++) {
        char name[96];
        snprintf(name, sizeof name, "%s%s", functions[function].name, suffixes[i]);
        FunctionId other = function_find(name);
        if (other != FUNCTION_COUNT && target_has_function(target, other))
            return driver_function(driver, other);
    }
    return NULL;
}

/* A driver may have several flags, and each call clears one. */
static void discard_errors(Driver *driver)
{
    for (int i = 0; driver->get_error && i < MAX_ERROR_FLAGS && driver->get_error(); i++)
        continue;
}

GLenum driver_keep(Driver *driver, GLenum error)
{
    if (!driver->kept_error)
        driver->kept_error = error;
    discard_errors(driver);
    return error;
}

static void ignore_message(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                           const char *message, const void *user)
{
    (void)source, (void)type, (void)id, (void)severity, (void)length, (void)message, (void)user;
}

/* Even a valid query may send a message, as Mesa's glCheckFramebufferStatus does. glDisable(GL_DEBUG_OUTPUT)
 * would be simpler, but could end up in a display list. */
void driver_silence(Driver *driver)
{
    Silence *silence = &driver->silence;
    if (silence->is_on)
        return;
    driver_keep_error(driver);
    *silence = (Silence){.is_on = true};
    if (!target_has(&driver->target, &debug_output))
        return;
    void (*get_pointer)(GLenum, void **) = (void *)driver_spelling(driver, FN_glGetPointerv);
    silence->set_callback = get_pointer ? (void *)driver_spelling(driver, FN_glDebugMessageCallback) : NULL;
    if (silence->set_callback) {
        get_pointer(GL_DEBUG_CALLBACK_FUNCTION, &silence->callback);
        get_pointer(GL_DEBUG_CALLBACK_USER_PARAM, &silence->user);
        silence->set_callback((void *)ignore_message, NULL);
    }
}

void driver_end_silence(Driver *driver)
{
    Silence *silence = &driver->silence;
    if (!silence->is_on)
        return;
    if (silence->set_callback)
        silence->set_callback(silence->callback, silence->user);
    discard_errors(driver);
    silence->is_on = false;
}

/* A core profile lacks what 3.1 removed, although it lists some of the extensions that brought it. */
static bool has_state(const Target *target, GLenum name)
{
    size_t count = 0;
    const Enum *names = enum_entries(API_GL, name, &count);
    bool removed = false;
    for (size_t i = 0; target->core && i < count; i++) {
        if (names[i].availability.core)
            return target_has_enum(target, name);
        removed |= names[i].availability.gl != 0;
    }
    return !removed && target_has_enum(target, name);
}

GLint driver_integer(Driver *driver, GLenum name, GLint otherwise)
{
    void (*get)(GLenum, GLint *) = (void *)driver_function(driver, FN_glGetIntegerv);
    GLint value = otherwise;
    if (get && has_state(&driver->target, name))
        get(name, &value);
    return value;
}

const char *driver_string(Driver *driver, GLenum name)
{
    const char *(*get)(GLenum) = (void *)driver_function(driver, FN_glGetString);
    const char *string = get ? get(name) : NULL;
    return string ? string : "";
}

static void bind_framebuffer(Driver *driver, GLenum target, GLuint name)
{
    void (*bind)(GLenum, GLuint) = (void *)driver_spelling(driver, FN_glBindFramebuffer);
    if (bind)
        bind(target, name);
}

Borrowed driver_borrow_framebuffer(Driver *driver, GLenum target, GLuint name)
{
    if (!target_has(&driver->target, &separate_bindings))
        target = GL_FRAMEBUFFER;
    GLenum binding = target == GL_READ_FRAMEBUFFER ? GL_READ_FRAMEBUFFER_BINDING : GL_FRAMEBUFFER_BINDING;
    Borrowed borrowed = {target, name, driver_integer(driver, binding, 0)};
    if (borrowed.previous != name)
        bind_framebuffer(driver, target, name);
    return borrowed;
}

void driver_return_framebuffer(Driver *driver, Borrowed borrowed)
{
    if (borrowed.previous != borrowed.name)
        bind_framebuffer(driver, borrowed.target, borrowed.previous);
}

GLint driver_attachment(Driver *driver, GLenum target, GLenum attachment, GLenum name)
{
    void (*get)(GLenum, GLenum, GLenum, GLint *) =
        (void *)driver_spelling(driver, FN_glGetFramebufferAttachmentParameteriv);
    GLint value = 0;
    if (get)
        get(target, attachment, name, &value);
    return value;
}
