/* Changes to the current context's state, which are taken back afterwards. Start from {0}, and end with
 * undo_all. */
#pragma once

#include "tools/replay/state.h"
#include "tools/why/coverage.h"

enum { MAX_UNDO_ARGUMENTS = 5 };

typedef struct UndoCall {
    FunctionId function;
    Value args[MAX_UNDO_ARGUMENTS];
} UndoCall;

typedef struct Undo {
    UndoCall *calls;
    size_t count, capacity;
} Undo;

/* Notes the call that takes a change back: UNDO(undo, glDepthMask, {GL_TRUE}). */
#define UNDO(undo, name, ...) undo_note(undo, (UndoCall){FN_##name, {__VA_ARGS__}})
void undo_note(Undo *undo, UndoCall call);

/* The last change first. */
void undo_all(Undo *undo);

/* ES 1 and 2 have no blits, queries or draw buffers, and a single binding for framebuffers. */
static inline bool is_modern(const Target *target)
{
    return target->version >= 30;
}

/* Whether it is enabled for any draw buffer or viewport. False for what the context lacks. */
bool capability_is_enabled(const Target *target, GLenum capability);

/* GL_VIEWPORT or GL_SCISSOR_BOX: the first, and the part of it that an image could have. */
Rect driver_rect(GLenum name);

/* The channels that a draw buffer's mask lets through, as Channels. */
unsigned driver_color_mask(const Target *target, int index);

/* Each makes a change and notes how to take it back. */
void change_to_disabled(Undo *undo, const Target *target, GLenum capability);
void change_color_masks(Undo *undo, const Target *target, bool open);
void change_viewport(Undo *undo, const Target *target, Rect rect);
void change_scissor(Undo *undo, const Target *target, Rect rect); /* and enables the test */
void change_framebuffer(Undo *undo, GLenum binding_point, GLuint name);
void change_buffer(Undo *undo, GLenum binding_point, GLenum binding, GLuint name);

/* Binds a new transform feedback object, which the caller deletes after the undo. */
GLuint change_feedback(Undo *undo);
