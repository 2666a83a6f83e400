/* Plays a trace's events on the real driver, with no display, and takes pictures of what they draw. The
 * events are untrusted. A process has one player at a time, on one thread. The driver may crash on a call, as
 * it did in the traced program: a caller that must outlive that plays in a child process. */
#pragma once

#include "api/facts.h"
#include "tools/replay/pictures/picture.h"

typedef struct Player Player;

typedef enum PlayProblem {
    PLAY_NOTE,      /* the driver differs from the recorded one, perhaps harmlessly */
    PLAY_DEPARTURE, /* something was left out or came out otherwise, so pictures may be wrong */
    PLAY_FAILURE,   /* the player cannot go on */
} PlayProblem;

typedef struct PlayerOptions {
    /* Hears of each problem with the event being played, once for each cause and function. May be null. */
    void (*complain)(void *listener, PlayProblem problem, const char *message);
    void *listener;
    bool verify; /* compare the pixels that calls read back with the recorded ones */
} PlayerOptions;

typedef struct PlayerCounts {
    uint64_t calls, skipped_calls, calls_without_context, frames;
    uint64_t compared_reads, differing_reads; /* under `verify` */
} PlayerCounts;

/* Loads EGL. On failure returns null, and `error` gets one line with the cause. */
Player *player_create(PlayerOptions options, Text *error);
void player_destroy(Player *player);

typedef enum Played {
    PLAYED_EVENT,
    PLAYED_FRAME, /* the call ended frame number `frames - 1` */
    PLAYED_FAILURE,
} Played;

/* Give the player every fact and call, in order. */
Played player_fact(Player *player, const Fact *fact);
Played player_call(Player *player, const Call *call);

const PlayerCounts *player_counts(const Player *player);

/* That on which the last frame ended, or null. Borrowed. */
const SurfaceFact *player_shown_surface(const Player *player);

/* Pictures. They leave the traced program's GL state alone. On failure, `error` gets the cause. */

/* What the window shows, just after PLAYED_FRAME. Opaque. */
bool player_read_frame(Player *player, Picture *picture, Text *error);

/* The buffer that the current context reads from, or the first that it draws to. A window is opaque, and a
 * framebuffer with no colour shows its depth. */
typedef enum FramebufferUse { FRAMEBUFFER_DRAWN, FRAMEBUFFER_READ } FramebufferUse;
bool player_read_framebuffer(Player *player, FramebufferUse use, Picture *picture, Text *error);

/* One image of a texture, by its name in the trace, with row 0 at the bottom as in a framebuffer. `layer` is
 * a slice, an array's layer or a cube's face from 0 to 5. */
typedef struct TextureImage {
    GLuint name;
    int level, layer;
} TextureImage;
bool player_read_texture(Player *player, TextureImage image, Picture *picture, Text *error);
