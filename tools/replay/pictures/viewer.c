#include "tools/replay/pictures/viewer.h"

#include <X11/Xlib.h>
#include <X11/keysym.h>
#include <dlfcn.h>
#include <stdlib.h>

#include "api/memory.h"

enum { TRUE_COLOUR_DEPTH = 24, PIXEL_BITS = 32 };

struct Viewer {
    void *library;
    Display *display;
    Window window;
    Atom close_request;
    int width, height;
};

/* Calls a function of Xlib. */
#define XLIB(viewer, name, ...) ((__typeof__(&(name)))dlsym((viewer)->library, #name))(__VA_ARGS__)

static bool connect_to_server(Viewer *viewer, Text *error)
{
    viewer->library = dlopen("libX11.so.6", RTLD_LAZY);
    if (!viewer->library) {
        text_printf(error, "a window needs Xlib: %s", dlerror());
        return false;
    }
    Display *display = viewer->display = XLIB(viewer, XOpenDisplay, NULL);
    if (!display)
        text_printf(error, "cannot open the X display \"%s\" for a window", XLIB(viewer, XDisplayName, NULL));
    else if (DefaultDepth(display, DefaultScreen(display)) != TRUE_COLOUR_DEPTH)
        text_printf(error, "a window needs an X display of depth %d", TRUE_COLOUR_DEPTH);
    else
        return true;
    return false;
}

Viewer *viewer_open(const char *title, Text *error)
{
    Viewer *viewer = allocate(1, sizeof *viewer);
    if (!connect_to_server(viewer, error)) {
        viewer_close(viewer);
        return NULL;
    }
    Display *display = viewer->display;
    viewer->window =
        XLIB(viewer, XCreateSimpleWindow, display, DefaultRootWindow(display), 0, 0, 1, 1, 0, 0, 0);
    viewer->close_request = XLIB(viewer, XInternAtom, display, "WM_DELETE_WINDOW", False);
    XLIB(viewer, XSetWMProtocols, display, viewer->window, &viewer->close_request, 1);
    XLIB(viewer, XStoreName, display, viewer->window, title);
    XLIB(viewer, XSelectInput, display, viewer->window, KeyPressMask);
    return viewer;
}

void viewer_close(Viewer *viewer)
{
    if (viewer && viewer->display)
        XLIB(viewer, XCloseDisplay, viewer->display);
    free(viewer);
}

static bool is_still_wanted(Viewer *viewer)
{
    while (XLIB(viewer, XPending, viewer->display)) {
        XEvent event;
        XLIB(viewer, XNextEvent, viewer->display, &event);
        if ((event.type == ClientMessage && (Atom)event.xclient.data.l[0] == viewer->close_request) ||
            (event.type == KeyPress && XLIB(viewer, XLookupKeysym, &event.xkey, 0) == XK_Escape))
            return false;
    }
    return true;
}

static void draw(Viewer *viewer, const Picture *picture)
{
    Display *display = viewer->display;
    const Visual *visual = DefaultVisual(display, DefaultScreen(display));
    int red = __builtin_ctzl(visual->red_mask), green = __builtin_ctzl(visual->green_mask),
        blue = __builtin_ctzl(visual->blue_mask);
    size_t count = (size_t)picture->width * (size_t)picture->height;
    uint32_t *pixels = allocate(count, sizeof *pixels);
    for (size_t i = 0; i < count; i++) {
        const uint8_t *pixel = picture->pixels + 4 * i;
        pixels[i] = (uint32_t)pixel[0] << red | (uint32_t)pixel[1] << green | (uint32_t)pixel[2] << blue;
    }
    XImage image = {.width = picture->width,
                    .height = picture->height,
                    .format = ZPixmap,
                    .data = (char *)pixels,
                    .byte_order = LSBFirst,
                    .bitmap_unit = PIXEL_BITS,
                    .bitmap_pad = PIXEL_BITS,
                    .depth = TRUE_COLOUR_DEPTH,
                    .bits_per_pixel = PIXEL_BITS};
    if (XLIB(viewer, XInitImage, &image))
        XLIB(viewer, XPutImage, display, viewer->window, DefaultGC(display, DefaultScreen(display)), &image,
             0, 0, 0, 0, picture->width, picture->height);
    free(pixels);
}

bool viewer_show(Viewer *viewer, const Picture *picture)
{
    if (picture->width != viewer->width || picture->height != viewer->height) {
        viewer->width = picture->width;
        viewer->height = picture->height;
        XLIB(viewer, XResizeWindow, viewer->display, viewer->window, viewer->width, viewer->height);
        XLIB(viewer, XMapWindow, viewer->display, viewer->window);
    }
    draw(viewer, picture);
    return is_still_wanted(viewer);
}
