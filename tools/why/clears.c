#include "tools/why/clears.h"

#include <sys/param.h>

#include "api/draws.h"
#include "validators/subject.h"

enum { MAX_ENTRIES = 4096 };

typedef struct ClearKey {
    ImageKey image;
    uint64_t buffer;
} ClearKey;

typedef struct ClearEntry {
    ClearKey key;
    Cleared cleared;
    UT_hash_handle hh;
} ClearEntry;

static Rect destination_of(const Call *call)
{
    int64_t x0 = call_argument(call, ARG_dstX0, 0), x1 = call_argument(call, ARG_dstX1, INT32_MAX);
    int64_t y0 = call_argument(call, ARG_dstY0, 0), y1 = call_argument(call, ARG_dstY1, INT32_MAX);
    return rect_make(MIN(x0, x1), MIN(y0, y1), llabs(x1 - x0), llabs(y1 - y0));
}

static bool is_set(const Follower *follower, GLenum name)
{
    return follower_setting(follower, name, 0).numbers[0] != 0;
}

static void stop(Wipe *wipe, GLbitfield buffers, GLenum setting)
{
    if (wipe->done & buffers)
        wipe->stopped_by = setting;
    wipe->done &= ~buffers;
}

/* Masks hold for clears and not for blits. GL 4.6 core §17.4.3 and §18.3.1. */
static void choose_colors(const Follower *follower, const Call *call, bool is_clear, Wipe *wipe)
{
    for (int i = 0; wipe->done & GL_COLOR_BUFFER_BIT && i < wipe->canvas.color_count; i++) {
        int index = wipe->canvas.colors[i].index;
        if (call_argument(call, ARG_drawbuffer, index) != index)
            continue;
        Piece mask = follower_setting(follower, GL_COLOR_WRITEMASK, index);
        int open = is_clear ? (mask.numbers[0] != 0) + (mask.numbers[1] != 0) + (mask.numbers[2] != 0) : 3;
        wipe->colors |= (unsigned)(open > 0) << i;
        wipe->whole_colors |= (unsigned)(open == 3) << i;
    }
    if (!wipe->colors)
        stop(wipe, GL_COLOR_BUFFER_BIT, GL_COLOR_WRITEMASK);
}

bool wipe_of(const Follower *follower, const Call *call, Wipe *wipe)
{
    const Context *context = follower_context(follower);
    const Semantics *does = &semantics[call->function];
    const Framebuffer *framebuffer =
        does->subject >= 0 ? call_subject(context, call) : context->framebuffer.draw;
    if (!framebuffer ||
        !(function_takes(call->function, ARG_mask) || function_takes(call->function, ARG_buffer)))
        return false;
    *wipe = (Wipe){canvas_of(context, framebuffer), .asked = call_cleared_buffers(call)};
    wipe->aim = wipe->rect = rect_intersection(destination_of(call), wipe->canvas.bounds);
    wipe->done = call->error ? 0 : wipe->asked;
    if (is_set(follower, GL_SCISSOR_TEST)) {
        Piece box = follower_setting(follower, GL_SCISSOR_BOX, 0);
        const double *at = box.numbers;
        wipe->rect = rect_intersection(
            wipe->aim, rect_make((int64_t)at[0], (int64_t)at[1], (int64_t)at[2], (int64_t)at[3]));
        if (rect_is_empty(wipe->rect))
            stop(wipe, wipe->asked, GL_SCISSOR_BOX);
    }
    bool is_clear = does->effect == EFFECT_CLEAR;
    if (is_clear && is_set(follower, GL_RASTERIZER_DISCARD))
        stop(wipe, wipe->asked, GL_RASTERIZER_DISCARD);
    choose_colors(follower, call, is_clear, wipe);
    if (is_clear && !is_set(follower, GL_STENCIL_WRITEMASK))
        stop(wipe, GL_STENCIL_BUFFER_BIT, GL_STENCIL_WRITEMASK);
    if (is_clear && !is_set(follower, GL_DEPTH_WRITEMASK))
        stop(wipe, GL_DEPTH_BUFFER_BIT, GL_DEPTH_WRITEMASK);
    return true;
}

static ClearEntry *find_entry(const Clears *clears, const ClearKey *key)
{
    ClearEntry *entry = NULL;
    HASH_FIND(hh, clears->table, key, sizeof *key, entry);
    return entry;
}

/* The table is in the order of use, so that the images which are gone leave it. */
static Cleared *touch(Clears *clears, ImageKey image, GLbitfield buffer)
{
    ClearKey key = {image, buffer};
    ClearEntry *entry = find_entry(clears, &key);
    Cleared known = entry ? entry->cleared : (Cleared){0};
    if (!entry && HASH_COUNT(clears->table) == MAX_ENTRIES)
        entry = clears->table;
    if (entry)
        HASH_DEL(clears->table, entry);
    else
        entry = allocate(1, sizeof *entry);
    *entry = (ClearEntry){key, known};
    HASH_ADD(hh, clears->table, key, sizeof key, entry);
    return &entry->cleared;
}

static void add_tested(Clears *clears, const Follower *follower, const Wipe *wipe, Author by,
                       GLbitfield buffer)
{
    ImageKey image = buffer == GL_DEPTH_BUFFER_BIT ? wipe->canvas.depth : wipe->canvas.stencil;
    if (!image.identity)
        return;
    Cleared *cleared = touch(clears, image, buffer);
    if (wipe->done & buffer) {
        *cleared = (Cleared){by};
    } else if (semantics[by.function].effect == EFFECT_CLEAR) {
        cleared->missed = by;
        cleared->stopped_by = wipe->asked & buffer ? wipe->stopped_by : 0;
        cleared->stopped_at =
            cleared->stopped_by ? follower_setting(follower, cleared->stopped_by, 0).by : (Author){0};
    }
}

void clears_add(Clears *clears, const Follower *follower, const Wipe *wipe, Author by)
{
    for (int i = 0; i < wipe->canvas.color_count; i++)
        if (wipe->colors >> i & 1)
            *touch(clears, wipe->canvas.colors[i].key, GL_COLOR_BUFFER_BIT) = (Cleared){by};
    add_tested(clears, follower, wipe, by, GL_DEPTH_BUFFER_BIT);
    add_tested(clears, follower, wipe, by, GL_STENCIL_BUFFER_BIT);
}

Cleared clears_find(const Clears *clears, ImageKey image, GLbitfield buffer)
{
    const ClearEntry *entry = find_entry(clears, &(ClearKey){image, buffer});
    return entry ? entry->cleared : (Cleared){0};
}

void clears_free(Clears *clears)
{
    HASH_FREE(clears->table, free);
}
