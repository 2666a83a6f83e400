/* The program's EGL and GLX displays, contexts and surfaces, as its calls alone show them. The validator owns
 * them. What happened out of sight is simply not there, so a missing handle proves nothing. */
#pragma once

#include "api/hash.h"
#include "validators/validator.h"

typedef enum HandleKind { HANDLE_NONE, HANDLE_DISPLAY, HANDLE_CONTEXT, HANDLE_SURFACE } HandleKind;

/* Which arguments of a function are handles. Each is a position plus one, or 0. */
typedef struct HandleUse {
    uint8_t display; /* EGL's; Xlib closes its own unseen */
    uint8_t config, context, surface;
    uint8_t read;   /* a second surface */
    uint8_t window; /* the native one */
    uint8_t makes;  /* the HandleKind of the result */
    bool destroys;
    bool zero_fails; /* the result tells whether it worked */
} HandleUse;

extern const HandleUse handle_uses[FUNCTION_COUNT];

/* 0 when the function has no such argument. */
static inline uint64_t handle_at(const Call *call, uint8_t place)
{
    return place ? call->args[place - 1].u : 0;
}

/* A call, of which there is none while `n` is 0. */
typedef struct Deed {
    uint64_t n;
    FunctionId function;
} Deed;

typedef struct HandleKey {
    uint64_t value;
    uint32_t api, kind;
} HandleKey;

typedef struct Handle {
    HandleKey key;
    uint64_t display, config, window; /* from the call that made it, or 0 */
    uint64_t accepted_config;         /* of a context: that of the last surface it was made current with */
    Deed made, ended;                 /* a display has ended when it is terminated */
    bool awaits_initialize;           /* a display for which nobody has even tried that */
    bool is_ambiguous; /* it was made again with no end in between, so the next end may be late */
    Deed bound;        /* the call that made it current, while it is, */
    int64_t holder;    /* on this thread, */
    bool is_abandoned; /* which has lost its context since with no call, as by ending */
    UT_hash_handle hh;
} Handle;

Handles *handles_create(void);
void handles_destroy(Handles *handles);

static inline bool is_current_on(const Handle *handle, const ValidatorThread *thread)
{
    return handle->bound.n && handle->holder == thread->id && !handle->is_abandoned;
}

/* Of the call's window system. Null for one that is not known. */
Handle *handle_find(const ValidatorThread *thread, const Call *call, HandleKind kind, uint8_t place);

/* The thread's context of that window system, or null. */
const Handle *current_context(const ValidatorThread *thread, Api api);

/* The surface of EGL's that lives on a native window, or null. */
const Handle *surface_of_window(const Handles *handles, uint64_t window);

/* EGL 1.5 §3.2 and §3.7.3. */
bool needs_initialized_display(const Call *call);

/* Follow a call, with or without a context, once the rules have looked at it. */
void handles_before(ValidatorThread *thread, const Call *call);
void handles_after(ValidatorThread *thread, const Call *call);

/* The thread has no context any more, whatever its calls said. */
void handles_abandon(const ValidatorThread *thread);
