#include "tools/why/lab/undo.h"

#include <stdlib.h>

#include "api/formats.h"
#include "api/memory.h"

void undo_note(Undo *undo, UndoCall call)
{
    undo->calls = grow_array(undo->calls, &undo->capacity, undo->count + 1, sizeof call);
    undo->calls[undo->count++] = call;
}

void undo_all(Undo *undo)
{
    while (undo->count) {
        const UndoCall *call = &undo->calls[--undo->count];
        invokers[call->function](driver_function_or_nothing(call->function), call->args);
    }
    free(undo->calls);
    *undo = (Undo){0};
}

static const Feature indexed_buffers = {
    .gl = 30, .es = 32, .extensions = {EXTENSION_OES_draw_buffers_indexed}};
static const Feature indexed_viewports = {
    .gl = 41, .extensions = {EXTENSION_ARB_viewport_array, EXTENSION_OES_viewport_array}};

/* 0 when the context has just one of it. */
static int index_count(const Target *target, GLenum name)
{
    if (name == GL_SCISSOR_TEST)
        return target_has(target, &indexed_viewports) ? driver_integer(GL_MAX_VIEWPORTS) : 0;
    bool is_of_buffers = name == GL_BLEND || name == GL_COLOR_WRITEMASK;
    return is_of_buffers && target_has(target, &indexed_buffers) ? driver_integer(GL_MAX_DRAW_BUFFERS) : 0;
}

bool capability_is_enabled(const Target *target, GLenum capability)
{
    for (int i = index_count(target, capability); i-- > 1;)
        if (REAL(glIsEnabledi, capability, i))
            return true;
    return REAL(glIsEnabled, capability);
}

void change_to_disabled(Undo *undo, const Target *target, GLenum capability)
{
    if (!capability_is_enabled(target, capability))
        return;
    int count = index_count(target, capability);
    for (int i = 0; i < count; i++)
        if (REAL(glIsEnabledi, capability, i))
            UNDO(undo, glEnablei, {capability}, {i});
    if (!count)
        UNDO(undo, glEnable, {capability});
    REAL(glDisable, capability);
}

Rect driver_rect(GLenum name)
{
    GLint box[4] = {0};
    REAL(glGetIntegerv, name, box);
    return rect_make(box[0], box[1], box[2], box[3]);
}

unsigned driver_color_mask(const Target *target, int index)
{
    GLboolean mask[4] = {0};
    if (index && target_has(target, &indexed_buffers))
        REAL(glGetBooleani_v, GL_COLOR_WRITEMASK, index, mask);
    else
        REAL(glGetBooleanv, GL_COLOR_WRITEMASK, mask);
    return (mask[0] ? CHANNEL_RED : 0) | (mask[1] ? CHANNEL_GREEN : 0) | (mask[2] ? CHANNEL_BLUE : 0) |
           (mask[3] ? CHANNEL_ALPHA : 0);
}

void change_color_masks(Undo *undo, const Target *target, bool open)
{
    int count = index_count(target, GL_COLOR_WRITEMASK);
    for (int i = 0; i < count || !i; i++) {
        unsigned mask = driver_color_mask(target, i);
        Value red = {mask & CHANNEL_RED}, green = {mask & CHANNEL_GREEN}, blue = {mask & CHANNEL_BLUE},
              alpha = {mask & CHANNEL_ALPHA};
        if (count)
            UNDO(undo, glColorMaski, {i}, red, green, blue, alpha);
        else
            UNDO(undo, glColorMask, red, green, blue, alpha);
    }
    REAL(glColorMask, open, open, open, open);
}

void change_viewport(Undo *undo, const Target *target, Rect rect)
{
    GLfloat old[4] = {0};
    REAL(glGetFloatv, GL_VIEWPORT, old);
    if (target_has(target, &indexed_viewports)) {
        UNDO(undo, glViewportIndexedf, {0}, {.f = old[0]}, {.f = old[1]}, {.f = old[2]}, {.f = old[3]});
        REAL(glViewportIndexedf, 0, (float)rect.x, (float)rect.y, (float)rect.width, (float)rect.height);
    } else {
        UNDO(undo, glViewport, {(int64_t)old[0]}, {(int64_t)old[1]}, {(int64_t)old[2]}, {(int64_t)old[3]});
        REAL(glViewport, rect.x, rect.y, rect.width, rect.height);
    }
}

void change_scissor(Undo *undo, const Target *target, Rect rect)
{
    GLint old[4] = {0};
    REAL(glGetIntegerv, GL_SCISSOR_BOX, old);
    bool was_enabled = REAL(glIsEnabled, GL_SCISSOR_TEST);
    if (target_has(target, &indexed_viewports)) {
        UNDO(undo, glScissorIndexed, {0}, {old[0]}, {old[1]}, {old[2]}, {old[3]});
        if (!was_enabled)
            UNDO(undo, glDisablei, {GL_SCISSOR_TEST}, {0});
        REAL(glScissorIndexed, 0, rect.x, rect.y, rect.width, rect.height);
        REAL(glEnablei, GL_SCISSOR_TEST, 0);
    } else {
        UNDO(undo, glScissor, {old[0]}, {old[1]}, {old[2]}, {old[3]});
        if (!was_enabled)
            UNDO(undo, glDisable, {GL_SCISSOR_TEST});
        REAL(glScissor, rect.x, rect.y, rect.width, rect.height);
        REAL(glEnable, GL_SCISSOR_TEST);
    }
}

void change_framebuffer(Undo *undo, GLenum binding_point, GLuint name)
{
    GLenum binding =
        binding_point == GL_READ_FRAMEBUFFER ? GL_READ_FRAMEBUFFER_BINDING : GL_DRAW_FRAMEBUFFER_BINDING;
    UNDO(undo, glBindFramebuffer, {binding_point}, {(GLuint)driver_integer(binding)});
    REAL(glBindFramebuffer, binding_point, name);
}

void change_buffer(Undo *undo, GLenum binding_point, GLenum binding, GLuint name)
{
    UNDO(undo, glBindBuffer, {binding_point}, {(GLuint)driver_integer(binding)});
    REAL(glBindBuffer, binding_point, name);
}

GLuint change_feedback(Undo *undo)
{
    GLuint feedback = 0, bound = driver_integer(GL_TRANSFORM_FEEDBACK_BINDING);
    UNDO(undo, glBindTransformFeedback, {GL_TRANSFORM_FEEDBACK}, {bound});
    REAL(glGenTransformFeedbacks, 1, &feedback);
    REAL(glBindTransformFeedback, GL_TRANSFORM_FEEDBACK, feedback);
    return feedback;
}
