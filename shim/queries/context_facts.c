#include "shim/queries/context_facts.h"

#include <stdlib.h>
#include <string.h>

#include "shim/runtime/lock.h"
#include "shim/runtime/modules.h"
#include "validators/limits.h"

/* "4.5 (Core Profile) Mesa", "OpenGL ES 3.2 Mesa" or "OpenGL ES-CM 1.1 Mesa". */
static void read_version(Driver *driver, ContextFact *fact)
{
    fact->version = driver_string(driver, GL_VERSION);
    fact->es = strncmp(fact->version, "OpenGL ES", strlen("OpenGL ES")) == 0;
    char *end = NULL;
    fact->major = strtol(fact->version + strcspn(fact->version, "0123456789"), &end, 10);
    fact->minor = *end == '.' ? strtol(end + 1, NULL, 10) : 0;
}

static void read_extensions(Driver *driver, Text *extensions)
{
    const char *(*get)(GLenum, GLuint) =
        driver->target.version >= 30 ? (void *)driver_function(driver, FN_glGetStringi) : NULL;
    if (!get) {
        text_add(extensions, driver_string(driver, GL_EXTENSIONS));
        return;
    }
    GLint count = driver_integer(driver, GL_NUM_EXTENSIONS, 0);
    for (GLint i = 0; i < count; i++) {
        const char *name = get(GL_EXTENSIONS, i);
        if (name)
            text_printf(extensions, "%s%s", extensions->length ? " " : "", name);
    }
}

/* GL 4.6 core §22.2. 3.1 has no profiles, and 3.0 only deprecates. */
static void read_profile(Driver *driver, ContextFact *fact)
{
    const Target *target = &driver->target;
    GLint flags = driver_integer(driver, GL_CONTEXT_FLAGS, 0);
    fact->forward_compatible = flags & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT;
    fact->debug = flags & GL_CONTEXT_FLAG_DEBUG_BIT;
    fact->robust = flags & GL_CONTEXT_FLAG_ROBUST_ACCESS_BIT;
    fact->no_error = flags & GL_CONTEXT_FLAG_NO_ERROR_BIT;
    if (target->es)
        fact->core = false;
    else if (target->version >= 32)
        fact->core = driver_integer(driver, GL_CONTEXT_PROFILE_MASK, 0) & GL_CONTEXT_CORE_PROFILE_BIT;
    else if (target->version == 31)
        fact->core = !target_has_extension(target, EXTENSION_ARB_compatibility);
    else
        fact->core = fact->forward_compatible;
}

static size_t read_limits(Driver *driver, Limit *limits)
{
    size_t count = 0;
    void (*get_indexed)(GLenum, GLuint, GLint *) = (void *)driver_spelling(driver, FN_glGetIntegeri_v);
    for (LimitId i = 0; i < LIMIT_COUNT; i++) {
        GLint value = limit_index(i) < 0 ? driver_integer(driver, limit_names[i], -1) : -1;
        if (limit_index(i) >= 0 && get_indexed && target_has_enum(&driver->target, limit_names[i]))
            get_indexed(limit_names[i], limit_index(i), &value);
        if (value >= 0)
            limits[count++] = (Limit){limit_names[i], value};
    }
    return count;
}

static void find_functions(Driver *driver, const Binding *binding)
{
    static const char *const lookups[SYSTEM_COUNT] = {"glXGetProcAddressARB", "eglGetProcAddress"};
    const char *lookup = lookups[binding->system];
    driver->library = binding->library;
    driver->get_proc_address = lookup ? symbol_beside(binding->library, lookup) : NULL;
}

/* Each step learns what the next one may ask. */
void context_describe(Driver *driver, Binding binding, ContextFact fact, void (*tell)(const Fact *fact))
{
    lock_step_out();
    if (!driver->library)
        find_functions(driver, &binding);
    driver->get_error = (void *)driver_function(driver, FN_glGetError);
    read_version(driver, &fact);
    driver->target = target_of_context(&fact);

    Text extensions = {0};
    read_extensions(driver, &extensions);
    fact.extensions = text_string(&extensions);
    driver->target = target_of_context(&fact);

    driver_silence(driver);
    read_profile(driver, &fact);
    driver->target = target_of_context(&fact);

    Limit limits[LIMIT_COUNT];
    fact.limits = (List){limits, read_limits(driver, limits)};
    fact.vendor = driver_string(driver, GL_VENDOR);
    fact.renderer = driver_string(driver, GL_RENDERER);
    if (target_has_enum(&driver->target, GL_SHADING_LANGUAGE_VERSION))
        fact.shading_language = driver_string(driver, GL_SHADING_LANGUAGE_VERSION);
    driver_end_silence(driver);
    if (fact.no_error)
        driver->get_error = NULL;

    lock_step_in();
    tell(&(Fact){.kind = FACT_CONTEXT, .context = fact});
    text_free(&extensions);
}
