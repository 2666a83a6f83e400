/* Choosing the colour buffers to draw to and to read. GL 4.6 compatibility §17.4.1 and §18.2.1; ES 3.2
 * §15.2.1 and §16.1.1. */
#include <string.h>

#include "validators/framebuffer/addressing.h"
#include "validators/framebuffer/handlers.h"

static const Feature desktop_buffers = {.gl = 10};
static const Feature auxiliary_buffers = {.gl = 10, .legacy = true};
static const Feature back_in_lists = {.gl = 45, .es = 20};
static const Feature lists_in_any_order = {.gl = 10};
/* Before GL 4.0, a name for several buffers in a list was an invalid operation. */
static const Feature ambiguity_is_enum = {.gl = 40};

/* A surface's colour buffers, as bits. */
enum {
    FRONT_LEFT = 1,
    FRONT_RIGHT = 2,
    BACK_LEFT = 4,
    BACK_RIGHT = 8,
    FIRST_AUXILIARY = 16,
    AUXILIARY_COUNT = 4
};

/* GL 4.6 compatibility table 17.4. */
static unsigned buffers_named(GLenum name)
{
    switch (name) {
    case GL_FRONT_LEFT:
        return FRONT_LEFT;
    case GL_FRONT_RIGHT:
        return FRONT_RIGHT;
    case GL_BACK_LEFT:
        return BACK_LEFT;
    case GL_BACK_RIGHT:
        return BACK_RIGHT;
    case GL_FRONT:
        return FRONT_LEFT | FRONT_RIGHT;
    case GL_BACK:
        return BACK_LEFT | BACK_RIGHT;
    case GL_LEFT:
        return FRONT_LEFT | BACK_LEFT;
    case GL_RIGHT:
        return FRONT_RIGHT | BACK_RIGHT;
    case GL_FRONT_AND_BACK:
        return FRONT_LEFT | FRONT_RIGHT | BACK_LEFT | BACK_RIGHT;
    default:
        return name - GL_AUX0 < AUXILIARY_COUNT ? FIRST_AUXILIARY << (name - GL_AUX0) : 0;
    }
}

/* ES calls a lone buffer the back one, and window systems differ on what a pbuffer's is called. */
static unsigned buffers_present(const Check *check, const SurfaceFact *surface)
{
    bool back = surface->double_buffered || !surface->window || !has(check, &desktop_buffers);
    unsigned left = back ? FRONT_LEFT | BACK_LEFT : FRONT_LEFT;
    unsigned present = surface->stereo ? left | left << 1 : left;
    for (int i = 0; i < AUXILIARY_COUNT && i < surface->aux_buffers; i++)
        present |= FIRST_AUXILIARY << i;
    return present;
}

static bool is_buffer_name(const Check *check, GLenum name)
{
    if (color_attachment_index(name) >= 0)
        return has(check, &framebuffer_objects);
    if (buffers_named(name) >= FIRST_AUXILIARY)
        return has(check, &auxiliary_buffers);
    return name == GL_NONE || name == GL_BACK || (buffers_named(name) && has(check, &desktop_buffers));
}

/* Returns whether the buffer is fine. `framebuffer` may be null. */
static bool check_buffer(Check *check, const Framebuffer *framebuffer, const Surface *surface, GLenum name)
{
    if (!is_buffer_name(check, name)) {
        report(check, RULE_COLOR_BUFFER_ENUM, "%s is not a colour buffer in %s", enum_text(name).text,
               check->target->name);
        /* A buffer that core lacks, and one out of place in a list of ES, are invalid operations too. */
        bool in_es_list = has_arg(check, ARG_bufs) && !has(check, &lists_in_any_order);
        if (buffers_named(name) < FIRST_AUXILIARY && !in_es_list)
            name_codes(check, INVALID_ENUM);
        return false;
    }
    if (name == GL_NONE || !framebuffer)
        return true;
    bool is_attachment = color_attachment_index(name) >= 0;
    bool is_object = framebuffer->object.name;
    bool in_range = is_attachment && check_color_attachment(check, name);
    if (is_attachment && is_object)
        return in_range;
    if (!is_attachment && !is_object &&
        (!surface || buffers_named(name) & buffers_present(check, &surface->fact))) {
        if (!surface || !surface->fact.window)
            doubt(check);
        return true;
    }
    report(check, RULE_COLOR_BUFFER_ABSENT, "%s has no buffer %s",
           framebuffer_text(framebuffer, surface).text, enum_text(name).text);
    if (is_object) {
        mention(check, framebuffer->object.references ? framebuffer : NULL);
        advise(check, "bind framebuffer 0 first, or choose a GL_COLOR_ATTACHMENTi");
    } else if (is_attachment) {
        advise(check, "bind the framebuffer object first, or choose GL_BACK");
    }
    return false;
}

static void check_draw_buffer(Check *check)
{
    const Framebuffer *framebuffer = check_addressed_framebuffer(check);
    check_buffer(check, framebuffer, check->context->draw_surface, arg_uint(check, ARG_buf));
}

static void check_read_buffer(Check *check)
{
    const Framebuffer *framebuffer = check_addressed_framebuffer(check);
    GLenum name = arg_uint(check, ARG_buf);
    /* GL 2.1 §4.3.2 lacks these two, which came with framebuffer objects. */
    if ((name == GL_NONE || name == GL_FRONT_AND_BACK) && !has(check, &framebuffer_objects)) {
        report(check, RULE_COLOR_BUFFER_ENUM, "%s cannot be the read buffer in %s",
               name ? "GL_FRONT_AND_BACK" : "GL_NONE", check->target->name);
        name_codes(check, INVALID_ENUM);
    } else {
        check_buffer(check, framebuffer, check->context->read_surface, name);
    }
}

static size_t list_length(const Check *check)
{
    size_t count = arg_int(check, ARG_n) > 0 ? (size_t)arg_int(check, ARG_n) : 0;
    return count < arg_length(check, ARG_bufs) ? count : arg_length(check, ARG_bufs);
}

static GLenum list_entry(const Check *check, size_t index)
{
    return (GLenum)arg_element(check, ARG_bufs, index).u;
}

static void check_list_entry(Check *check, const Framebuffer *framebuffer, size_t index)
{
    GLenum name = list_entry(check, index);
    bool lone_back = name == GL_BACK && has(check, &back_in_lists);
    bool on_object = framebuffer && framebuffer->object.name;
    if (has(check, &desktop_buffers) && __builtin_popcount(buffers_named(name)) > 1 &&
        (!lone_back || on_object)) {
        report(check, RULE_COLOR_BUFFER_ENUM, "entry %zu is %s, which may stand for several buffers", index,
               enum_text(name).text);
        if (has(check, &ambiguity_is_enum) && !on_object)
            name_codes(check, INVALID_ENUM);
        advise(check, "name one buffer in each entry, such as GL_BACK_LEFT or GL_COLOR_ATTACHMENT0");
        return;
    }
    if (!check_buffer(check, framebuffer, check->context->draw_surface, name) || name == GL_NONE)
        return;
    if (lone_back && arg_int(check, ARG_n) != 1)
        report(check, RULE_DRAW_BUFFERS_LIST, "GL_BACK must be the only entry, but there are %d",
               arg_int(check, ARG_n));
    else if (on_object && name != GL_COLOR_ATTACHMENT0 + index && !has(check, &lists_in_any_order))
        report(check, RULE_DRAW_BUFFERS_LIST,
               "entry %zu is %s, but in %s it must be GL_COLOR_ATTACHMENT%zu or GL_NONE", index,
               enum_text(name).text, check->target->name, index);
    for (size_t earlier = 0; earlier < index; earlier++)
        if (list_entry(check, earlier) == name)
            report(check, RULE_DRAW_BUFFERS_LIST, "entries %zu and %zu are both %s", earlier, index,
                   enum_text(name).text);
}

static void check_draw_buffers(Check *check)
{
    const Framebuffer *framebuffer = check_addressed_framebuffer(check);
    GLsizei count = arg_int(check, ARG_n);
    if (count < 0 || !within_limit(check, LIMIT_DRAW_BUFFERS, count))
        report(check, RULE_FRAMEBUFFER_COUNT, "n is %d, which is not from 0 to GL_MAX_DRAW_BUFFERS, %d",
               count, check->context->limits[LIMIT_DRAW_BUFFERS]);
    else if (framebuffer && !framebuffer->object.name && count != 1 && !has(check, &lists_in_any_order))
        report(check, RULE_DRAW_BUFFERS_LIST, "n is %d, but in %s framebuffer 0 takes one entry", count,
               check->target->name);
    for (size_t i = 0; i < list_length(check) && i < MAX_COLOR_ATTACHMENTS; i++)
        check_list_entry(check, framebuffer, i);
}

/* Programs repeat these calls in each frame, which should not cost a new verdict. */
static void set_draw_buffers(Check *check, Framebuffer *framebuffer,
                             const GLenum buffers[MAX_COLOR_ATTACHMENTS])
{
    if (!framebuffer)
        return;
    framebuffer->draw_buffers_at = check->call->n;
    if (memcmp(framebuffer->draw_buffers, buffers, sizeof framebuffer->draw_buffers) != 0) {
        memcpy(framebuffer->draw_buffers, buffers, sizeof framebuffer->draw_buffers);
        framebuffer_changed(check, framebuffer);
    }
}

static void set_read_buffer(Check *check, Framebuffer *framebuffer, GLenum buffer)
{
    if (!framebuffer)
        return;
    framebuffer->read_buffer_at = check->call->n;
    if (framebuffer->read_buffer != buffer) {
        framebuffer->read_buffer = buffer;
        framebuffer_changed(check, framebuffer);
    }
}

static void apply_draw_buffer(Check *check)
{
    const GLenum buffers[MAX_COLOR_ATTACHMENTS] = {arg_uint(check, ARG_buf)};
    set_draw_buffers(check, addressed_framebuffer(check), buffers);
}

static void apply_draw_buffers(Check *check)
{
    GLenum buffers[MAX_COLOR_ATTACHMENTS] = {GL_NONE};
    for (size_t i = 0; i < list_length(check) && i < MAX_COLOR_ATTACHMENTS; i++)
        buffers[i] = list_entry(check, i);
    set_draw_buffers(check, addressed_framebuffer(check), buffers);
}

static void apply_read_buffer(Check *check)
{
    set_read_buffer(check, addressed_framebuffer(check), arg_uint(check, ARG_buf));
}

typedef struct SavedBuffers {
    GLenum read, draw[MAX_COLOR_ATTACHMENTS];
} SavedBuffers;

static void apply_push_attrib(Check *check)
{
    const FramebufferState *state = &check->context->framebuffer;
    if (!(arg_uint(check, ARG_mask) & (GL_COLOR_BUFFER_BIT | GL_PIXEL_MODE_BIT)))
        return;
    SavedBuffers *saved = attrib_save(check, ATTRIB_FRAMEBUFFER, sizeof *saved, NULL);
    if (saved) {
        saved->read = state->read->read_buffer;
        memcpy(saved->draw, state->draw->draw_buffers, sizeof saved->draw);
    }
}

static bool suits(const Framebuffer *framebuffer, GLenum buffer)
{
    return buffer == GL_NONE || (color_attachment_index(buffer) >= 0) == (framebuffer->object.name != 0);
}

/* Bindings are not on the stack, so the values go to whichever framebuffers are bound now, if they fit. */
static void apply_pop_attrib(Check *check)
{
    FramebufferState *state = &check->context->framebuffer;
    GLbitfield mask = 0;
    const SavedBuffers *saved = attrib_saved(check, ATTRIB_FRAMEBUFFER, &mask);
    if (saved && mask & GL_COLOR_BUFFER_BIT && suits(state->draw, saved->draw[0]))
        set_draw_buffers(check, state->draw, saved->draw);
    if (saved && mask & GL_PIXEL_MODE_BIT && suits(state->read, saved->read))
        set_read_buffer(check, state->read, saved->read);
}

const Handler buffer_choice_handlers[] = {
    {FOR(FN_glDrawBuffer, FN_glNamedFramebufferDrawBuffer, FN_glFramebufferDrawBufferEXT), check_draw_buffer,
     apply_draw_buffer},
    {FOR(FN_glDrawBuffers, FN_glDrawBuffersNV, FN_glNamedFramebufferDrawBuffers,
         FN_glFramebufferDrawBuffersEXT),
     check_draw_buffers, apply_draw_buffers},
    {FOR(FN_glReadBuffer, FN_glReadBufferNV, FN_glNamedFramebufferReadBuffer, FN_glFramebufferReadBufferEXT),
     check_read_buffer, apply_read_buffer},
    {FOR(FN_glPushAttrib), NULL, apply_push_attrib},
    {FOR(FN_glPopAttrib), NULL, apply_pop_attrib},
    {0},
};
