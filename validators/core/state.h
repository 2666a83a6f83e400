/* The state that every family depends on: glBegin, display lists and the attribute stacks. */
#pragma once

#include "api/call.h"
#include "validators/core/leeway.h"
#include "validators/object.h"

typedef struct DisplayList DisplayList;

/* Who saves something in a frame of an attribute stack. */
typedef enum AttribOwner {
    ATTRIB_TEXTURE,
    ATTRIB_FRAMEBUFFER,
    ATTRIB_PIXEL,
    ATTRIB_BUFFER,
    ATTRIB_DRAW,
    ATTRIB_BLENDING,
    ATTRIB_MATRIX,
    ATTRIB_LIMITERS,
    ATTRIB_OWNER_COUNT
} AttribOwner;

typedef struct AttribFrame {
    GLbitfield mask;
    GLuint list_base;
    void *saved[ATTRIB_OWNER_COUNT];
    void (*release[ATTRIB_OWNER_COUNT])(void *saved);
} AttribFrame;

typedef struct AttribStack {
    AttribFrame *frames;
    size_t depth, capacity;
} AttribStack;

/* A call that has passed every rule: see routine.c. */
typedef struct Routine {
    FunctionId function;
    GLuint arguments[3];
    uint16_t kind, setting; /* for its Shortcut */
    bool changes_state;
} Routine;

enum { ROUTINE_BITS = 8, FAMILIAR_BITS = 11 };

/* What set_has (validators/arguments/sets.h) has said under the live context. */
typedef struct SetAnswer {
    const void *set;
    GLenum value;
    bool is_member;
} SetAnswer;

enum { SET_ANSWERS = 512 };

/* The last draw or dispatch that broke no rule. */
typedef struct CleanDraw {
    FunctionId function;
    bool in_list;
    uint64_t changes; /* its share group's */
} CleanDraw;

typedef struct CoreState {
    uint64_t begun_at; /* the glBegin that is open, or 0 */
    /* A call since then had an error finding, or was expected to fail. The driver can say so only after
     * glEnd. */
    bool faulted_since_begin, predicted_since_begin;
    DisplayList *compiling; /* or null */
    bool compile_and_execute;
    GLuint list_base;
    AttribStack server_attribs, client_attribs;
    bool ended; /* destroyed, and kept only until no thread has it current */
    int current_on;
    uint8_t interest[2][FUNCTION_COUNT]; /* usually, and inside glBegin or glNewList */
    Leeway leeway;
    Codes deferred; /* of the current call's errors that wait for the driver's answer: see leeway.h */
    bool live_lacks[FUNCTION_COUNT];
    uint32_t list_depth, listed_calls; /* of the lists that are being executed */
    bool stacks_uncertain; /* a list was too long to follow, or a push or pop failed unexpectedly */
    CleanDraw clean_draw;
    Routine routines[(1 << ROUTINE_BITS) + 1];
    uint64_t familiar[1 << FAMILIAR_BITS]; /* keys of calls: see familiar.c */
    SetAnswer set_answers[SET_ANSWERS];
} CoreState;

/* For an `apply` of glPushAttrib or glPushClientAttrib: zeroed room in the new frame. When the frame goes,
 * `release`, if any, frees what that holds. */
void *attrib_save(Check *check, AttribOwner owner, size_t size, void (*release)(void *saved));

/* For an `apply` of glPopAttrib or glPopClientAttrib: what was saved, or null, and the frame's mask. */
void *attrib_saved(Check *check, AttribOwner owner, GLbitfield *mask);
