/* What the parts of the player have in common. The player owns all of it. */
#pragma once

#include "tools/replay/driver.h"
#include "tools/replay/plan.h"
#include "tools/replay/player.h"
#include "tools/replay/translate/arrays.h"
#include "tools/replay/translate/renaming.h"
#include "trace/arena.h"
#include "validators/target.h"

/* A window, pixmap or pbuffer of the trace. A pbuffer has one colour buffer, so a front buffer is a second
 * pbuffer, made when the program first names it. */
typedef struct PlayedSurface {
    SurfaceFact fact;
    EglHandle config, main, front;
    EglHandle helper;      /* a context of the player's own, which reads and copies the pbuffers */
    int16_t *accumulation; /* RGBA for each pixel, once the program uses it */
    bool has_been_drawn;   /* whether a context has had it as its draw surface */
    bool destroyed;        /* it lives on while a thread has it current */
    struct PlayedSurface *next;
} PlayedSurface;

typedef struct PlayedGroup {
    int64_t id;
    int members;
    Renaming names[OBJECT_KIND_COUNT];
    NumberMap syncs, texture_handles;
    NumberMap programs; /* from the driver's name to a NumberMap of the slots that moved, where any did */
    bool has_pinned;    /* some buffer stands in for pinned memory */
} PlayedGroup;

/* Which of a double-buffered surface's buffers a context has selected. */
typedef struct BufferChoice {
    bool draws_front, draws_both, reads_front;
} BufferChoice;

typedef struct PlayedContext {
    int64_t id;
    PlayedGroup *group;
    Target recorded;
    bool forward_compatible, robust, recorded_on_mesa;
    bool ended; /* and kept for a while, since a context that shares with it may be yet to come */

    /* From when it is first made current. */
    EglHandle handle, config;
    Target actual;
    bool lesser;           /* the recorded context had a version or an extension that this one has not */
    NumberMap known_enums; /* those that have been looked up for that reason */

    Renaming names[OBJECT_KIND_COUNT]; /* of the kinds that are not shared */
    Arrays arrays;
    bool has_had_surface, names_front;
    BufferChoice buffers;
    GLuint listed_program; /* of the last glUseProgram since glNewList */
    GLuint
        pinned_binding; /* the driver's name of what the trace has at GL_EXTERNAL_VIRTUAL_MEMORY_BUFFER_AMD */
    void *feedback_buffer, *select_buffer;
    struct PlayedContext *next;
} PlayedContext;

typedef struct Thread {
    int64_t id;
    CurrentFact current;
    struct Thread *next;
} Thread;

struct Player {
    PlayerOptions options;
    PlayerCounts counts;
    EglHandle display;
    bool failed;

    PlayedContext *contexts; /* the newest first */
    PlayedSurface *surfaces;
    Thread *threads; /* those that have a context */
    int64_t thread;

    /* That thread's context and surfaces, once `bound`. The driver is told only when a call needs them. */
    bool bound;
    PlayedContext *context;
    PlayedSurface *draw, *read;
    bool direct; /* a call with nothing to translate can go straight to the driver */

    int64_t shown;    /* the id of the surface on which the last frame ended */
    const Call *call; /* being played, or null for a fact */
    NumberMap egl_images;
    NumberMap complaints;
    Mirror mirrors[ARRAY_SLOTS];
    uint64_t mirrors_given; /* a bit for each slot with a fact since the last draw */
    Arena scratch;          /* for one call: copies of its inputs, and room for its outputs */
    Plan plans[FUNCTION_COUNT];
};

/* Tells the listener, once for each format and function. */
__attribute__((format(printf, 3, 4))) void complain(Player *player, PlayProblem problem, const char *format,
                                                    ...);

/* Gives the reason why the call is left out, and returns false. No reason is given for a call that the
 * recorded driver refused too, since leaving that out changes nothing. */
__attribute__((format(printf, 2, 3))) bool refuse(Player *player, const char *format, ...);

static inline Renaming *context_names(PlayedContext *context, ObjectKind kind)
{
    return &(object_is_shared(kind) ? context->group->names : context->names)[object_name_pool(kind)];
}
