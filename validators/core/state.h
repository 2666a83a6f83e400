/* The state that every family depends on: glBegin, display lists and the attribute stacks. */
#pragma once

#include "api/call.h"
#include "validators/object.h"

typedef struct DisplayList DisplayList;

/* Who saves something in a frame of an attribute stack. */
typedef enum AttribOwner {
    ATTRIB_TEXTURE,
    ATTRIB_FRAMEBUFFER,
    ATTRIB_PIXEL,
    ATTRIB_BUFFER,
    ATTRIB_DRAW,
    ATTRIB_OWNER_COUNT
} AttribOwner;

typedef struct AttribFrame {
    GLbitfield mask;
    void *saved[ATTRIB_OWNER_COUNT];
    void (*release[ATTRIB_OWNER_COUNT])(void *saved);
} AttribFrame;

typedef struct AttribStack {
    AttribFrame *frames;
    size_t depth, capacity;
} AttribStack;

/* Which calls matter depends on these two things. */
enum { MODE_BEGUN = 1, MODE_COMPILING = 2, MODE_COUNT = 4 };

typedef struct CoreState {
    uint64_t begun_at;      /* the glBegin that is open, or 0 */
    DisplayList *compiling; /* or null */
    bool compile_and_execute;
    GLuint list_base;
    AttribStack server_attribs, client_attribs;
    bool ended; /* destroyed, and kept only until no thread has it current */
    int current_on;
    uint8_t interest[MODE_COUNT][FUNCTION_COUNT];
} CoreState;

/* For an `apply` of glPushAttrib or glPushClientAttrib: zeroed room in the new frame. When the frame goes,
 * `release`, if any, frees what that holds. */
void *attrib_save(Check *check, AttribOwner owner, size_t size, void (*release)(void *saved));

/* For an `apply` of glPopAttrib or glPopClientAttrib: what was saved, or null, and the frame's mask. */
void *attrib_saved(Check *check, AttribOwner owner, GLbitfield *mask);
