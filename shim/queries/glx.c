#include "shim/queries/glx.h"

#include <dlfcn.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "shim/runtime/modules.h"

/* X Window System Protocol, "GetGeometry". */
typedef struct GeometryReply {
    uint8_t kind, depth;
    uint16_t sequence;
    uint32_t length, root;
    int16_t x, y;
    uint16_t width, height;
} GeometryReply;

typedef struct Cookie {
    unsigned sequence;
} Cookie;

void *glx_connection(uintptr_t display)
{
    static atomic_bool tried_loading;
    void *(*get)(uintptr_t) = symbol_recall(NULL, "XGetXCBConnection");
    if (!get && !tried_loading) {
        /* Mesa has loaded it already. Other drivers do without. */
        tried_loading = true;
        if (!dlopen("libX11-xcb.so.1", RTLD_LAZY | RTLD_LOCAL))
            dlerror();
        get = symbol_recall(NULL, "XGetXCBConnection");
    }
    return get ? get(display) : NULL;
}

/* This goes past Xlib, whose error handler is the program's. To send Xlib's queued requests first, XCB takes
 * the display's lock. */
bool glx_drawable_size(uintptr_t display, uintptr_t drawable, int64_t *width, int64_t *height)
{
    void *connection = display ? glx_connection(display) : NULL;
    Cookie (*request)(void *, uint32_t) = symbol_recall(NULL, "xcb_get_geometry");
    GeometryReply *(*await)(void *, Cookie, void **) = symbol_recall(NULL, "xcb_get_geometry_reply");
    if (!connection || !request || !await)
        return false;
    void *error = NULL;
    GeometryReply *reply = await(connection, request(connection, drawable), &error);
    free(error);
    if (!reply)
        return false;
    *width = reply->width;
    *height = reply->height;
    free(reply);
    return true;
}

static uintptr_t current(const void *library, const char *name)
{
    uintptr_t (*get)(void) = symbol_recall(library, name);
    return get ? get() : 0;
}

Binding glx_current(void)
{
    Binding binding = {.system = SYSTEM_GLX, .library = symbol_recall(NULL, "glXGetCurrentContext")};
    binding.context = binding.library ? current(binding.library, "glXGetCurrentContext") : 0;
    if (binding.context) {
        binding.display = current(binding.library, "glXGetCurrentDisplay");
        binding.draw = current(binding.library, "glXGetCurrentDrawable");
        binding.read = current(binding.library, "glXGetCurrentReadDrawable");
    }
    return binding;
}
