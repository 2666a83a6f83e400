#include "tools/replay/driver.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <dlfcn.h>
#include <string.h>

enum { MAX_DEVICES = 16, MAX_ERROR_FLAGS = 8 };

static void *library;
static DriverFunction found[FUNCTION_COUNT];

DriverFunction driver_function(FunctionId function)
{
    if (found[function] || !library)
        return found[function];
    /* Before EGL 1.5, eglGetProcAddress knows only the functions of extensions. */
    if (functions[function].api == API_EGL)
        found[function] = (DriverFunction)dlsym(library, functions[function].name);
    if (!found[function] && function != FN_eglGetProcAddress)
        found[function] = (DriverFunction)REAL(eglGetProcAddress, functions[function].name);
    return found[function];
}

static uintptr_t do_nothing(void)
{
    return 0;
}

DriverFunction driver_function_or_nothing(FunctionId function)
{
    DriverFunction real = driver_function(function);
    return real ? real : (DriverFunction)do_nothing;
}

bool display_has_extension(EglHandle display, const char *name)
{
    const char *names = REAL(eglQueryString, display, EGL_EXTENSIONS);
    size_t length = strlen(name);
    for (const char *at = names; at && (at = strstr(at, name)); at += length)
        if (at[length] == ' ' || !at[length])
            return true;
    return false;
}

static EglHandle initialized(EglHandle display)
{
    return display && REAL(eglInitialize, display, NULL, NULL) ? display : 0;
}

static EglHandle open_device(void)
{
    void *devices[MAX_DEVICES] = {0};
    EGLint count = 0;
    EglHandle display = 0;
    if (display_has_extension(0, "EGL_EXT_platform_device"))
        REAL(eglQueryDevicesEXT, MAX_DEVICES, devices, &count);
    for (EGLint i = 0; i < count && !display; i++)
        display = initialized(REAL(eglGetPlatformDisplayEXT, EGL_PLATFORM_DEVICE_EXT, devices[i], NULL));
    return display;
}

EglHandle driver_open(Text *error)
{
    if (!library)
        library = dlopen("libEGL.so.1", RTLD_LAZY);
    if (!library) {
        text_printf(error, "replay needs an OpenGL driver with EGL: %s", dlerror());
        return 0;
    }
    EglHandle display = 0;
    if (display_has_extension(0, "EGL_MESA_platform_surfaceless"))
        display = initialized(REAL(eglGetPlatformDisplayEXT, EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL));
    if (!display)
        display = open_device();
    if (!display)
        display = initialized(REAL(eglGetDisplay, 0));
    if (!display)
        text_add(error, "replay needs an OpenGL driver, and EGL found none; Mesa's llvmpipe needs no GPU");
    return display;
}

GLint driver_integer(GLenum name)
{
    GLint value = 0;
    REAL(glGetIntegerv, name, &value);
    return value;
}

bool driver_answers(void)
{
    return driver_integer(GL_UNPACK_ALIGNMENT) != 0;
}

void driver_clear_errors(void)
{
    for (int i = 0; i < MAX_ERROR_FLAGS && REAL(glGetError) != GL_NO_ERROR; i++)
        continue;
}
