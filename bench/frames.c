/* Preloaded into a real game, to time its frames below any layer: Mesa's software driver shows each one with
 * one of these two Xlib calls. After BENCH_FRAMES frames it writes the microseconds that the second half of
 * them took into the file BENCH_RESULT, and asks the game to quit. */
#include <X11/Xlib.h>
#include <dlfcn.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

typedef int PutImage(Display *, Drawable, GC, XImage *, int, int, int, int, unsigned, unsigned);
typedef Bool PutSharedImage(Display *, Drawable, GC, XImage *, int, int, int, int, unsigned, unsigned, Bool);

static void count_frame(unsigned width)
{
    enum { WIDEST_ICON = 256 };
    static long frames;
    static double start;
    const char *wanted = getenv("BENCH_FRAMES");
    const char *path = getenv("BENCH_RESULT");
    if (!wanted || !path || width <= WIDEST_ICON)
        return;
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    double now = (double)time.tv_sec + (double)time.tv_nsec / 1e9;
    long last = strtol(wanted, NULL, 10);
    if (++frames == last / 2)
        start = now;
    FILE *result = frames == last ? fopen(path, "w") : NULL;
    if (result) {
        fprintf(result, "%ld\n", (long)((now - start) * 1e6));
        fclose(result);
        kill(getpid(), SIGTERM);
    }
}

/* The game may have opened the library for itself alone, where RTLD_NEXT does not look. */
static void *find(const char *library, const char *name)
{
    return dlsym(dlopen(library, RTLD_LAZY), name);
}

__attribute__((visibility("default"))) int XPutImage(Display *display, Drawable drawable, GC gc,
                                                     XImage *image, int from_x, int from_y, int x, int y,
                                                     unsigned width, unsigned height)
{
    static PutImage *real;
    if (!real)
        real = find("libX11.so.6", "XPutImage");
    count_frame(width);
    return real(display, drawable, gc, image, from_x, from_y, x, y, width, height);
}

__attribute__((visibility("default"))) Bool XShmPutImage(Display *display, Drawable drawable, GC gc,
                                                         XImage *image, int from_x, int from_y, int x, int y,
                                                         unsigned width, unsigned height, Bool send_event)
{
    static PutSharedImage *real;
    if (!real)
        real = find("libXext.so.6", "XShmPutImage");
    count_frame(width);
    return real(display, drawable, gc, image, from_x, from_y, x, y, width, height, send_event);
}
