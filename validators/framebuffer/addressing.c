#include "validators/framebuffer/addressing.h"

#include <inttypes.h>
#include <stdio.h>

const Feature framebuffer_objects = {.gl = 30,
                                     .es = 20,
                                     .extensions = {EXTENSION_ARB_framebuffer_object,
                                                    EXTENSION_EXT_framebuffer_object,
                                                    EXTENSION_OES_framebuffer_object}};

const Feature separate_bindings = {
    .gl = 30,
    .es = 30,
    .extensions = {EXTENSION_ARB_framebuffer_object, EXTENSION_EXT_framebuffer_blit,
                   EXTENSION_ANGLE_framebuffer_blit, EXTENSION_NV_framebuffer_blit,
                   EXTENSION_APPLE_framebuffer_multisample}};

static const Feature several_color_attachments = {
    .gl = 10, .es = 30, .extensions = {EXTENSION_EXT_draw_buffers, EXTENSION_NV_fbo_color_attachments}};

static const Feature depth_stencil_point = {
    .gl = 30, .es = 30, .webgl = 1, .extensions = {EXTENSION_ARB_framebuffer_object}};

/* Earlier texts and WebGL count a colour attachment past the last as no attachment at all. */
static const Feature attachment_range_is_operation = {.gl = 45, .es = 30, .webgl = NO_WEBGL};

/* Stands for an object that EXT_direct_state_access is about to make. Nothing holds it. */
static const Framebuffer unmade = {.object = {.kind = OBJECT_FRAMEBUFFER, .name = UINT32_MAX}};

/* GL 4.6 compatibility §9.2; ES 2.0 §4.4.1. */
bool check_framebuffer_target(Check *check, GLenum target)
{
    bool separate = target == GL_DRAW_FRAMEBUFFER || target == GL_READ_FRAMEBUFFER;
    if (target == GL_FRAMEBUFFER || (separate && has(check, &separate_bindings)))
        return true;
    report(check, RULE_FRAMEBUFFER_TARGET, "%s is not a framebuffer target of %s", enum_text(target).text,
           check->target->name);
    return false;
}

Framebuffer *check_framebuffer_name(Check *check, GLuint name)
{
    Framebuffer *framebuffer = object_named(check->context, OBJECT_FRAMEBUFFER, name);
    if (framebuffer)
        return framebuffer;
    report(check, RULE_FRAMEBUFFER_NAME, "%u is not the name of a framebuffer object", name);
    explain_name(check, OBJECT_FRAMEBUFFER, name);
    return NULL;
}

const Framebuffer *check_addressed_framebuffer(Check *check)
{
    const Framebuffer *framebuffer = call_subject(check->context, check->call);
    if (check->does->subject < 0)
        return check->does->target || check_framebuffer_target(check, arg_uint(check, ARG_target))
                   ? framebuffer
                   : NULL;
    return !framebuffer && creates_subject(check->call->function)
               ? &unmade
               : check_framebuffer_name(check, subject_name(check));
}

/* GL 4.6 compatibility §9.2.1, §9.2.7 and §9.2.8. */
const Framebuffer *check_addressed_object(Check *check)
{
    const Framebuffer *framebuffer = check_addressed_framebuffer(check);
    if (!framebuffer || framebuffer->object.name)
        return framebuffer;
    if (check->does->subject >= 0) {
        report(check, RULE_FRAMEBUFFER_DEFAULT,
               "framebuffer 0 belongs to the window system, and cannot be changed");
        return NULL;
    }
    const FramebufferState *state = &check->context->framebuffer;
    GLenum target = arg_uint(check, ARG_target);
    uint64_t bound_at = target == GL_READ_FRAMEBUFFER ? state->read_bound_at : state->draw_bound_at;
    report(check, RULE_FRAMEBUFFER_DEFAULT, "no framebuffer object is bound to %s", enum_text(target).text);
    if (bound_at)
        note(check, "framebuffer 0 has been bound since call %" PRIu64, bound_at);
    return NULL;
}

Framebuffer *addressed_framebuffer(Check *check)
{
    Framebuffer *framebuffer = call_subject(check->context, check->call);
    return !framebuffer && creates_subject(check->call->function)
               ? framebuffer_create(check, subject_name(check))
               : framebuffer;
}

int color_attachment_index(GLenum value)
{
    return value >= GL_COLOR_ATTACHMENT0 && value <= GL_COLOR_ATTACHMENT31
               ? (int)(value - GL_COLOR_ATTACHMENT0)
               : -1;
}

/* GL 4.6 compatibility §9.2.7; ES 2.0 §4.4.3. */
bool check_color_attachment(Check *check, GLenum point)
{
    int index = color_attachment_index(point);
    if (index > 0 && !has(check, &several_color_attachments)) {
        report(check, RULE_ATTACHMENT_POINT, "%s has GL_COLOR_ATTACHMENT0 alone, and no %s",
               check->target->name, enum_text(point).text);
        return false;
    }
    if (within_limit(check, LIMIT_COLOR_ATTACHMENTS, index + 1))
        return true;
    report(check, RULE_ATTACHMENT_LIMIT, "%s is past the last of the driver's %d colour attachments",
           enum_text(point).text, check->context->limits[LIMIT_COLOR_ATTACHMENTS]);
    if (has(check, &attachment_range_is_operation))
        name_codes(check, INVALID_OPERATION);
    return false;
}

bool check_attachment_point(Check *check, GLenum point)
{
    if (color_attachment_index(point) >= 0)
        return check_color_attachment(check, point);
    bool combined = point == GL_DEPTH_STENCIL_ATTACHMENT;
    if (point == GL_DEPTH_ATTACHMENT || point == GL_STENCIL_ATTACHMENT ||
        (combined && has(check, &depth_stencil_point)))
        return true;
    report(check, RULE_ATTACHMENT_POINT, "%s is not an attachment point of a framebuffer object in %s",
           enum_text(point).text, check->target->name);
    if (combined)
        advise(check, "attach the image to GL_DEPTH_ATTACHMENT, and again to GL_STENCIL_ATTACHMENT");
    return false;
}

ObjectText framebuffer_text(const Framebuffer *framebuffer, const Surface *surface)
{
    if (framebuffer == &unmade)
        return (ObjectText){"a new framebuffer object"};
    if (framebuffer->object.name)
        return object_text(framebuffer);
    ObjectText text;
    snprintf(text.text, sizeof text.text, "framebuffer 0 (%s)",
             !surface               ? "the default one"
             : surface->fact.window ? "the window"
                                    : "the off-screen surface");
    return text;
}
