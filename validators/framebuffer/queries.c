/* Questions about attachments, samples and formats. GL 4.6 core §9.2.3, §14.3.1 and §22.3; ES 2.0 §6.1.3;
 * ES 3.2 §9.2.3 and §20.3. */
#include <inttypes.h>

#include "validators/arguments/sets.h"
#include "validators/format/support.h"
#include "validators/framebuffer/addressing.h"
#include "validators/framebuffer/handlers.h"
#include "validators/framebuffer/read_source.h"

/* Before, framebuffer 0 could not be asked about, and an empty attachment had only a type. */
static const Feature full_queries = {.gl = 30, .es = 30, .extensions = {EXTENSION_ARB_framebuffer_object}};

/* WebGL 1.0 "Framebuffer Object Attachments": GL_DEPTH_STENCIL_ATTACHMENT is a point of its own. */
static bool has_three_points(const Check *check)
{
    return check->target->webgl == 1;
}

static void report_parameter(Check *check, const char *holder, Codes codes)
{
    report(check, RULE_ATTACHMENT_QUERY, "%s is %s, which has no %s",
           enum_text(arg_uint(check, ARG_attachment)).text, holder,
           enum_text(arg_uint(check, ARG_pname)).text);
    name_codes(check, codes);
}

static void check_empty_attachment(Check *check, const Framebuffer *framebuffer)
{
    GLenum name = arg_uint(check, ARG_pname);
    if (name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE ||
        (name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME && has(check, &full_queries)))
        return;
    report_parameter(check, "empty", has(check, &full_queries) ? INVALID_OPERATION : INVALID_ENUM);
    note(check, "the call asks about %s", framebuffer_text(framebuffer, check->context->draw_surface).text);
}

static void check_surface_buffer(Check *check, const Framebuffer *framebuffer)
{
    GLenum buffer = arg_uint(check, ARG_attachment);
    GLenum name = arg_uint(check, ARG_pname);
    if (!require_member(check, RULE_ATTACHMENT_QUERY, "attachment", buffer, &set_SurfaceAttachment)) {
        name_codes(check, check->target->es ? INVALID_ENUM | INVALID_OPERATION : INVALID_ENUM);
        note(check, "the call asks about framebuffer 0");
        return;
    }
    Side side =
        side_of(check->context, arg_uint(check, ARG_target) == GL_READ_FRAMEBUFFER ? ROLE_READ : ROLE_DRAW,
                check->context->framebuffer.window);
    if (!side.surface)
        return;
    bool is_color = buffer != GL_DEPTH && buffer != GL_STENCIL;
    /* Whether the surface has the other colour buffers is not known. */
    bool is_there =
        is_color ? check->context->live.es || buffer == GL_FRONT_LEFT ||
                       (buffer == GL_BACK_LEFT && side.surface->fact.double_buffered)
                 : depth_stencil_plane(check, &side, buffer == GL_DEPTH ? SLOT_DEPTH : SLOT_STENCIL).present;
    if (!is_there && !is_color)
        check_empty_attachment(check, framebuffer);
    else if (set_has(check, &set_TextureAttachmentParameter, name) ||
             (is_there && name == GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME))
        report_parameter(check, "a buffer of framebuffer 0",
                         is_there ? INVALID_ENUM : INVALID_ENUM | INVALID_OPERATION);
}

static void check_depth_and_stencil(Check *check, const Framebuffer *framebuffer)
{
    const Attachment *depth = &framebuffer->attachments[SLOT_DEPTH];
    const Attachment *stencil = &framebuffer->attachments[SLOT_STENCIL];
    if (attached_object(depth) != attached_object(stencil)) {
        report(check, RULE_ATTACHMENT_QUERY, "the depth and the stencil attachment are not one object");
        mention(check, framebuffer);
        mention(check, attached_object(depth));
        mention(check, attached_object(stencil));
    } else if (arg_uint(check, ARG_pname) == GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE) {
        report(check, RULE_ATTACHMENT_QUERY, "depth and stencil together have no one type of component");
    } else {
        return;
    }
    name_codes(check, INVALID_OPERATION);
    advise(check, "ask about GL_DEPTH_ATTACHMENT and GL_STENCIL_ATTACHMENT in turn");
}

static void check_attachment_query(Check *check)
{
    const Framebuffer *framebuffer =
        has(check, &full_queries) ? check_addressed_framebuffer(check) : check_addressed_object(check);
    GLenum point = arg_uint(check, ARG_attachment);
    if (framebuffer && !framebuffer->object.name) {
        check_surface_buffer(check, framebuffer);
        return;
    }
    /* Where framebuffer 0 cannot be asked about, its buffers are no attachments either. */
    if (!framebuffer && has(check, &full_queries))
        return;
    if (!check_attachment_point(check, point) || !framebuffer || framebuffer->opaque ||
        color_attachment_index(point) >= MAX_COLOR_ATTACHMENTS)
        return;
    if (point == GL_DEPTH_STENCIL_ATTACHMENT && !has_three_points(check))
        check_depth_and_stencil(check, framebuffer);
    int slot = color_attachment_index(point) >= 0 ? color_attachment_index(point)
               : point == GL_STENCIL_ATTACHMENT   ? SLOT_STENCIL
                                                  : SLOT_DEPTH;
    const Attachment *attachment = &framebuffer->attachments[slot];
    if (!attached_object(attachment) || (has_three_points(check) && attachment->point != point)) {
        check_empty_attachment(check, framebuffer);
    } else if (attachment->renderbuffer &&
               set_has(check, &set_TextureAttachmentParameter, arg_uint(check, ARG_pname))) {
        report_parameter(check, "a renderbuffer", INVALID_ENUM);
        mention(check, framebuffer);
        mention(check, attachment->renderbuffer);
        note(check, "it was attached at call %" PRIu64, attachment->set_at);
    }
}

/* GL 4.6 core §18.2.2; WebGL 1.0 §5.14.3. Older versions have no such error, and drivers differ. */
static void check_read_format_query(Check *check, const Framebuffer *framebuffer)
{
    static const Feature needs_read_buffer = {.gl = 41, .es = 30, .webgl = 1};
    GLenum name = arg_uint(check, ARG_pname);
    if (name != GL_IMPLEMENTATION_COLOR_READ_FORMAT && name != GL_IMPLEMENTATION_COLOR_READ_TYPE)
        return;
    Side side = side_of(check->context, ROLE_READ, (Framebuffer *)framebuffer);
    doubt(check);
    if (!has(check, &needs_read_buffer) || framebuffer->opaque)
        return;
    if (!color_plane(check, &side, framebuffer->read_buffer).present) {
        await_driver(check, FOR_AUTO);
        report_missing_read_buffer(check, &side);
    } else if (!check->target->live) {
        check_complete(check, &side);
    }
    if (has_error(check))
        name_codes(check, INVALID_OPERATION);
}

static void check_state_query(Check *check)
{
    check_read_format_query(check, check->context->framebuffer.read);
}

static void check_parameter_query(Check *check)
{
    const Framebuffer *framebuffer = check_addressed_framebuffer(check);
    GLenum name = arg_uint(check, ARG_pname);
    if (framebuffer)
        check_read_format_query(check, framebuffer);
    if (!framebuffer || framebuffer->object.name || !set_has(check, &set_FramebufferObjectParameter, name))
        return;
    report(check, RULE_FRAMEBUFFER_DEFAULT, "framebuffer 0 has no %s", enum_text(name).text);
    advise(check, "ask this of a framebuffer object only");
}

/* EXT_direct_state_access makes the object even in a query. */
static void apply_first_use(Check *check)
{
    addressed_framebuffer(check);
}

static void check_sample_position(Check *check)
{
    Side side = draw_side(check->context);
    const Framebuffer *framebuffer = side.framebuffer;
    GLuint index = arg_uint(check, ARG_index);
    if (arg_uint(check, ARG_pname) != GL_SAMPLE_POSITION || framebuffer->opaque)
        return;
    int64_t samples = framebuffer->object.name ? framebuffer->defaults.samples
                      : side.surface           ? side.surface->fact.samples
                                               : 0;
    if (framebuffer->attached)
        samples = attachment_image(&framebuffer->attachments[__builtin_ctz(framebuffer->attached)])->samples;
    /* A driver may give an image more samples than were asked for, so only its refusal tells. */
    if (index < samples || (!check->target->live && framebuffer->object.name))
        return;
    await_driver(check, FOR_AUTO);
    report(check, RULE_SAMPLE_INDEX, "index is %u, but %s has %" PRId64 " samples", index,
           side_text(&side).text, samples);
    mention_side(check, &side);
}

static void check_format_query(Check *check)
{
    static const Feature any_format = {.gl = 43, .extensions = {EXTENSION_ARB_internalformat_query2}};
    const Target *target = check->target;
    GLenum name = arg_uint(check, ARG_internalformat);
    const Format *format = format_find(name);
    /* What a named target does not even define has a rule of its own. */
    if (has(check, &any_format) || (!target->live && !target_has_enum(target, name)))
        return;
    if (format ? format_is_renderbuffer(target, format) || format_is_color_renderable(target, format)
               : format_may_be_unlisted(target, name))
        return;
    report(check, RULE_RENDERBUFFER_FORMAT,
           "%s is not renderable in %s, which tells only of formats that are", enum_text(name).text,
           target->name);
}

const Handler framebuffer_query_handlers[] = {
    {FOR(FN_glGetFramebufferAttachmentParameteriv, FN_glGetFramebufferAttachmentParameterivOES,
         FN_glGetNamedFramebufferAttachmentParameteriv),
     check_attachment_query},
    {FOR(FN_glGetNamedFramebufferAttachmentParameterivEXT), check_attachment_query, apply_first_use,
     .partial = true},
    {FOR(FN_glGetFramebufferParameteriv, FN_glGetNamedFramebufferParameteriv), check_parameter_query},
    {FOR(FN_glGetFramebufferParameterivEXT, FN_glGetNamedFramebufferParameterivEXT), NULL, apply_first_use,
     .partial = true},
    {FOR(FN_glGetBooleanv, FN_glGetIntegerv, FN_glGetInteger64v, FN_glGetFloatv, FN_glGetDoublev),
     check_state_query},
    {FOR(FN_glGetMultisamplefv), check_sample_position},
    {FOR(FN_glGetInternalformativ), check_format_query},
    {0},
};
