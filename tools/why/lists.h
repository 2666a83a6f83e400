/* Takes display lists apart, so that each draw in them can be tried by itself, in the state that it meets.
 *
 * A list is kept as steps. Most are copies of its calls. What reads the program's memory when it is compiled,
 * as a draw does, goes into a private list that the step calls; neighbouring draws share one. Start from {0}
 * and a host, and end with lists_free. */
#pragma once

#include "tools/state/piece.h"
#include "tools/why/primitives.h"
#include "validators/context.h"

typedef struct ListHost {
    void *user;

    /* Gets the calls that make and delete lists, and those between, to play as they are. */
    void (*emit)(void *user, const Call *call);

    /* Gets all the others, with each glCallList replaced by its steps. `listed` is what a step that calls a
     * private list draws, or null. `by` is the call of the trace to which it is owed. */
    void (*run)(void *user, const Call *call, const Primitives *listed, Author by);
} ListHost;

typedef struct SteppedList SteppedList;
typedef struct Compilation Compilation;

typedef struct Lists {
    ListHost host;
    SteppedList *table;
    Compilation *open; /* one for each context that is between glNewList and glEndList */
    GLuint private_count;
    GLuint *spare_names; /* private ones that can be used again */
    size_t spare_count, spare_capacity;
} Lists;

/* Give it every call, and the context that is current before it, or null. */
void lists_call(Lists *lists, const Context *context, const Call *call);

/* After each call, whether the context's next one will go into a list, and only there. */
bool lists_only_compile(const Lists *lists, const Context *context);

bool lists_have(const Lists *lists, const Context *context, GLuint name);

/* For a list that the player makes by itself. */
void lists_add_glyph(Lists *lists, const Context *context, const GlyphFact *glyph);

void lists_free(Lists *lists);

static inline Author author_of(const Call *call)
{
    return (Author){call->n, .function = call->function, .site = call->site};
}
