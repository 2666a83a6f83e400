/* What each function does, to which object, and which of its arguments is which. All static. The table is
 * generated from the registry and api/generator/semantics.txt. */
#pragma once

#include "api/call.h"
#include "generated/roles.h"

typedef enum Effect {
    EFFECT_UNKNOWN, /* of an extension that the table lacks: it may do anything */
    EFFECT_QUERY,
    EFFECT_CHECK, /* has the driver judge a framebuffer or a program */
    EFFECT_CREATE,
    EFFECT_DELETE,
    EFFECT_BIND,
    EFFECT_SELECT, /* the active texture, the matrix mode and the like */
    EFFECT_SET,
    EFFECT_ENABLE,
    EFFECT_DISABLE,
    EFFECT_PIXEL_STORE,
    EFFECT_PUSH,
    EFFECT_POP,
    EFFECT_LOAD, /* of a matrix, like the next */
    EFFECT_MULTIPLY,
    EFFECT_BEGIN,
    EFFECT_END,
    EFFECT_ALLOCATE, /* gives an object its storage, and perhaps content */
    EFFECT_STORE,    /* writes into storage that is there */
    EFFECT_MIPMAP,
    EFFECT_INVALIDATE,
    EFFECT_MAP,
    EFFECT_FLUSH, /* of a mapped range */
    EFFECT_UNMAP,
    EFFECT_ATTACH,
    EFFECT_DETACH,
    EFFECT_SOURCE, /* sets what the next compile or link reads */
    EFFECT_BUILD,
    EFFECT_UNIFORM, /* sets what a link resets */
    EFFECT_VERTEX,
    EFFECT_DRAW,
    EFFECT_DRAW_PIXELS,
    EFFECT_READ_PIXELS,
    EFFECT_DISPATCH,
    EFFECT_CLEAR,
    EFFECT_BLIT,
    EFFECT_CALL, /* of display lists; its flags say what they may do */
    EFFECT_SYNCHRONIZE,
    EFFECT_HINT, /* changes nothing that is drawn */
    EFFECT_SWAP,
    EFFECT_MAKE_CURRENT,
    EFFECT_WINDOW_SYSTEM, /* the rest of GLX and EGL */
    EFFECT_COUNT
} Effect;

typedef enum ObjectAddressing {
    ADDRESSED_NOT,                /* the state is the context's own */
    ADDRESSED_BY_BINDING,         /* glTexImage2D(target, ...), glUniform1f(...) */
    ADDRESSED_BY_NAME,            /* glTextureSubImage2D(texture, ...) */
    ADDRESSED_BY_NAME_AND_TARGET, /* glTextureImage2DEXT(texture, target, ...) */
    ADDRESSED_BY_UNIT,            /* glMultiTexImage2DEXT(texunit, target, ...) */
} ObjectAddressing;

typedef enum FunctionFlag {
    FLAG_RUNS_SHADERS = 1 << 0, /* or the fixed pipeline */
    FLAG_READS_ARRAYS = 1 << 1, /* the enabled vertex arrays: see api/draws.h */
    FLAG_READS_FRAMEBUFFER = 1 << 2,
    FLAG_WRITES_FRAMEBUFFER = 1 << 3,
    FLAG_CHOOSES_BUFFERS = 1 << 4, /* the draw or read buffer may be another afterwards */
    FLAG_READS_BACK = 1 << 5,      /* an image or a buffer's content */
    FLAG_WAITS = 1 << 6,           /* afterwards the program may know that earlier commands are done */
    FLAG_IMMEDIATE = 1 << 7,       /* it is not compiled into display lists */
    FLAG_TAKES_PROXY = 1 << 8,     /* nor is this, when its target is a proxy */
    FLAG_IN_BEGIN_END = 1 << 9,    /* it is legal between glBegin and glEnd */
    FLAG_CLIENT_STATE = 1 << 10,   /* it is not, but need not raise an error there */
    FLAG_SETS_ATTRIBUTE = 1 << 11, /* one current vertex attribute, or the position */
    FLAG_SETS_TEX_COORD = 1 << 12, /* that of unit 0 */
    FLAG_PER_UNIT = 1 << 13,       /* the state is the active texture unit's */
    FLAG_LENDS_MEMORY = 1 << 14,   /* a hint about the program's memory, or a callback */
} FunctionFlag;

/* A position is an argument's, or parameter_count for the result, or -1. */
typedef struct Semantics {
    uint8_t effect; /* an Effect */
    uint8_t object; /* the ObjectKind that it acts on or binds; none also where argument_object must tell */
    uint8_t addressing; /* an ObjectAddressing */
    uint8_t dimensions; /* 2 for glTexImage2D; or 0 */
    int8_t subject; /* the position of that object's name, unless the function binds, makes or deletes it */
    int8_t creates, deletes; /* of such names; with ARG_range, of the first of so many */
    int8_t slot_at;          /* of the number of a program's part, */
    uint8_t slot;            /* and its SlotKind */
    uint16_t target;         /* the binding that it uses without saying so, or 0 */
    uint16_t family;    /* a FunctionId, shared by those that work on one state: glEnable for glDisable */
    uint16_t signature; /* its row of role_positions */
    uint32_t flags;     /* FunctionFlag */
    uint32_t keys;      /* a bit for each argument that says which piece of the state is meant */
} Semantics;

extern const Semantics semantics[FUNCTION_COUNT];
extern const uint8_t role_positions[][ARG_COUNT];

/* Whether it is known to have any of the flags. */
static inline bool function_has(FunctionId function, uint32_t flags)
{
    return semantics[function].flags & flags;
}

/* The same, or it is unknown. */
static inline bool function_may_have(FunctionId function, uint32_t flags)
{
    return function_has(function, flags) || semantics[function].effect == EFFECT_UNKNOWN;
}

/* The position of a GL function's argument, or -1. A role is the name that core GL gives the parameter. */
static inline int role_position(FunctionId function, ArgumentRole role)
{
    return role_positions[semantics[function].signature][role] - 1;
}

static inline bool function_takes(FunctionId function, ArgumentRole role)
{
    return role_position(function, role) >= 0;
}

/* An integer, enum or pointer argument, or `otherwise` when the function has none in that role. */
static inline int64_t call_argument(const Call *call, ArgumentRole role, int64_t otherwise)
{
    int position = role_position(call->function, role);
    return position < 0 ? otherwise : call->args[position].i;
}

/* What a parameter or the result numbers. It belongs to the function's first argument if that is a program,
 * and otherwise to the program in use. */
static inline SlotKind parameter_slot(FunctionId function, int index)
{
    return index == semantics[function].slot_at ? semantics[function].slot : SLOT_NONE;
}

/* The kind of object that it reaches through a binding, if it does. A bind itself does not. */
static inline ObjectKind function_bound_kind(FunctionId function)
{
    const Semantics *does = &semantics[function];
    bool is_bound = does->addressing == ADDRESSED_BY_BINDING || does->addressing == ADDRESSED_BY_UNIT;
    return is_bound && does->effect != EFFECT_BIND ? does->object : OBJECT_NONE;
}

/* The target that leads to the object, or 0. */
static inline GLenum call_target(const Call *call)
{
    return (GLenum)call_argument(call, ARG_target, semantics[call->function].target);
}
