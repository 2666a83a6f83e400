#include "shim/queries/driver_messages.h"

#include <stdio.h>
#include <string.h>

#include "api/draws.h"

static const Feature debug_groups = {.gl = 43, .es = 32, .extensions = {EXTENSION_KHR_debug}};

static const GLenum switches[] = {GL_DEBUG_OUTPUT_SYNCHRONOUS, GL_DEBUG_OUTPUT};

/* Those that stand for several calls may have made some, and running out of memory leaves state undefined. */
static bool had_no_effect(const Call *call)
{
    if (call->error < GL_INVALID_ENUM || call->error > GL_INVALID_FRAMEBUFFER_OPERATION ||
        call->error == GL_OUT_OF_MEMORY || semantics[call->function].effect == EFFECT_UNKNOWN)
        return false;
    switch (functions[call->function].canonical) {
    case FN_glCallList:
    case FN_glCallLists:
    case FN_glPopAttrib:
    case FN_glPopClientAttrib:
    case FN_glPopDebugGroup: /* it would take the layer's own group */
        return false;
    default:
        return !function_draws_arrays(call->function) || !function_takes(call->function, ARG_drawcount);
    }
}

static void keep_message(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                         const char *message, const void *user)
{
    (void)id, (void)severity, (void)length;
    Driver *driver = (Driver *)user;
    if (source == GL_DEBUG_SOURCE_API && type == GL_DEBUG_TYPE_ERROR && message && !*driver->message)
        snprintf(driver->message, sizeof driver->message, "%s", message);
}

static void set_switch(Driver *driver, GLenum name, bool on)
{
    ((void (*)(GLenum))driver_function(driver, on ? FN_glEnable : FN_glDisable))(name);
}

/* A group's filters begin as a copy of the program's, and go with the group. GL 4.6 core §20.6. */
static bool lift_filters(Driver *driver)
{
    void (*push)(GLenum, GLuint, GLsizei, const char *) =
        (void *)driver_spelling(driver, FN_glPushDebugGroup);
    void (*control)(GLenum, GLenum, GLenum, GLsizei, const GLuint *, GLboolean) =
        (void *)driver_spelling(driver, FN_glDebugMessageControl);
    if (!push || !control || !driver_spelling(driver, FN_glPopDebugGroup) ||
        driver_integer(driver, GL_DEBUG_GROUP_STACK_DEPTH, 0) >=
            driver_integer(driver, GL_MAX_DEBUG_GROUP_STACK_DEPTH, 0))
        return false;
    push(GL_DEBUG_SOURCE_THIRD_PARTY, 0, -1, "glvet");
    control(GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_ERROR, GL_DONT_CARE, 0, NULL, GL_TRUE);
    return true;
}

bool driver_listen(Driver *driver, const Call *call)
{
    if (!target_has(&driver->target, &debug_groups) || !had_no_effect(call))
        return false;
    GLboolean (*is_enabled)(GLenum) = (void *)driver_function(driver, FN_glIsEnabled);
    driver_silence(driver);
    if (!is_enabled || !driver->silence.set_callback) {
        driver_end_silence(driver);
        return false;
    }
    for (size_t i = 0; i < COUNT_OF(switches); i++) {
        driver->silence.switched_on[i] = !is_enabled(switches[i]);
        if (driver->silence.switched_on[i])
            set_switch(driver, switches[i], true);
    }
    driver->silence.has_group = lift_filters(driver);
    driver->message[0] = '\0';
    driver->silence.set_callback((void *)keep_message, driver);
    return true;
}

bool driver_stop_listening(Driver *driver)
{
    if (driver->silence.has_group)
        driver_spelling(driver, FN_glPopDebugGroup)();
    for (size_t i = COUNT_OF(switches); i-- > 0;)
        if (driver->silence.switched_on[i])
            set_switch(driver, switches[i], false);
    driver_end_silence(driver);
    for (size_t end = strlen(driver->message); end && strchr(" \n", driver->message[end - 1]); end--)
        driver->message[end - 1] = '\0';
    return *driver->message;
}
