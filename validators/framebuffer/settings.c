/* A framebuffer's parameters (GL 4.6 compatibility §9.2.1), status (§9.4.2) and invalidation (§17.4.4). */
#include "validators/framebuffer/addressing.h"
#include "validators/framebuffer/handlers.h"

static const Feature default_sizes = {
    .gl = 43, .es = 31, .extensions = {EXTENSION_ARB_framebuffer_no_attachments}};
static const Feature default_layers = {.gl = 43,
                                       .es = 32,
                                       .extensions = {EXTENSION_ARB_framebuffer_no_attachments,
                                                      EXTENSION_EXT_geometry_shader,
                                                      EXTENSION_OES_geometry_shader}};
static const Feature flipping = {.extensions = {EXTENSION_MESA_framebuffer_flip_y}};
static const Feature flipping_x = {.extensions = {EXTENSION_MESA_framebuffer_flip_x}};
static const Feature swapping_axes = {.extensions = {EXTENSION_MESA_framebuffer_swap_xy}};
static const Feature sample_locations = {
    .extensions = {EXTENSION_ARB_sample_locations, EXTENSION_NV_sample_locations}};
static const Feature desktop_buffers = {.gl = 10};
static const Feature legacy_buffers = {.gl = 10, .legacy = true};

typedef struct FramebufferParameter {
    const Feature *feature;
    GLenum name;
    LimitId limit; /* LIMIT_COUNT for a boolean */
} FramebufferParameter;

static const FramebufferParameter parameters[] = {
    {&default_sizes, GL_FRAMEBUFFER_DEFAULT_WIDTH, LIMIT_FRAMEBUFFER_WIDTH},
    {&default_sizes, GL_FRAMEBUFFER_DEFAULT_HEIGHT, LIMIT_FRAMEBUFFER_HEIGHT},
    {&default_layers, GL_FRAMEBUFFER_DEFAULT_LAYERS, LIMIT_FRAMEBUFFER_LAYERS},
    {&default_sizes, GL_FRAMEBUFFER_DEFAULT_SAMPLES, LIMIT_FRAMEBUFFER_SAMPLES},
    {&default_sizes, GL_FRAMEBUFFER_DEFAULT_FIXED_SAMPLE_LOCATIONS, LIMIT_COUNT},
    {&flipping, GL_FRAMEBUFFER_FLIP_Y_MESA, LIMIT_COUNT},
    {&flipping_x, GL_FRAMEBUFFER_FLIP_X_MESA, LIMIT_COUNT},
    {&swapping_axes, GL_FRAMEBUFFER_SWAP_XY_MESA, LIMIT_COUNT},
    {&sample_locations, GL_FRAMEBUFFER_PROGRAMMABLE_SAMPLE_LOCATIONS_ARB, LIMIT_COUNT},
    {&sample_locations, GL_FRAMEBUFFER_SAMPLE_LOCATION_PIXEL_GRID_ARB, LIMIT_COUNT},
};

static void check_parameter(Check *check)
{
    GLenum name = arg_uint(check, ARG_pname);
    GLint value = arg_int(check, ARG_param);
    const FramebufferParameter *parameter = NULL;
    for (size_t i = 0; i < COUNT_OF(parameters); i++)
        if (parameters[i].name == name && has(check, parameters[i].feature))
            parameter = &parameters[i];
    /* ARB_sample_locations has the only parameters that framebuffer 0 takes. */
    if (parameter && parameter->feature == &sample_locations)
        check_addressed_framebuffer(check);
    else
        check_addressed_object(check);
    if (!parameter)
        report(check, RULE_FRAMEBUFFER_PARAMETER, "%s is not a framebuffer parameter in %s",
               enum_text(name).text, check->target->name);
    else if (parameter->limit != LIMIT_COUNT && (value < 0 || !within_limit(check, parameter->limit, value)))
        report(check, RULE_FRAMEBUFFER_PARAMETER_VALUE, "%s is %d, which is not from 0 to %s, %d",
               enum_text(name).text, value, enum_text(limit_names[parameter->limit]).text,
               check->context->limits[parameter->limit]);
}

static void apply_parameter(Check *check)
{
    Framebuffer *framebuffer = addressed_framebuffer(check);
    if (!framebuffer)
        return;
    GLenum name = arg_uint(check, ARG_pname);
    if (name == GL_FRAMEBUFFER_DEFAULT_WIDTH)
        framebuffer->defaults.width = arg_int(check, ARG_param);
    else if (name == GL_FRAMEBUFFER_DEFAULT_HEIGHT)
        framebuffer->defaults.height = arg_int(check, ARG_param);
    else if (name == GL_FRAMEBUFFER_DEFAULT_SAMPLES)
        framebuffer->defaults.samples = arg_int(check, ARG_param);
    framebuffer_changed(check, framebuffer);
}

static void check_status(Check *check)
{
    check_addressed_framebuffer(check);
    if (check->does->subject >= 0)
        check_framebuffer_target(check, arg_uint(check, ARG_target));
}

/* EXT_direct_state_access makes the object even in a query. */
static void apply_status(Check *check)
{
    addressed_framebuffer(check);
}

static bool is_surface_buffer(const Check *check, GLenum name)
{
    if (name >= GL_FRONT_LEFT && name <= GL_BACK_RIGHT)
        return has(check, &desktop_buffers);
    if (name == GL_ACCUM || (name >= GL_AUX0 && name <= GL_AUX3))
        return has(check, &legacy_buffers);
    return name == GL_COLOR || name == GL_DEPTH || name == GL_STENCIL;
}

/* EXT_discard_framebuffer knows only three attachments. */
static void check_invalidated_buffer(Check *check, const Framebuffer *framebuffer, GLenum name)
{
    if (!framebuffer->object.name) {
        if (is_surface_buffer(check, name))
            return;
        report(check, RULE_ATTACHMENT_POINT, "%s is not a buffer of framebuffer 0 in %s",
               enum_text(name).text, check->target->name);
        advise(check, "for framebuffer 0, name GL_COLOR, GL_DEPTH or GL_STENCIL");
    } else if (check->call->function != FN_glDiscardFramebufferEXT) {
        check_attachment_point(check, name);
    } else if (name != GL_COLOR_ATTACHMENT0 && name != GL_DEPTH_ATTACHMENT && name != GL_STENCIL_ATTACHMENT) {
        report(check, RULE_ATTACHMENT_POINT, "%s is not one of the three attachments that can be discarded",
               enum_text(name).text);
    }
}

static void check_invalidated_list(Check *check, const Framebuffer *framebuffer)
{
    GLsizei count = arg_int(check, ARG_numAttachments);
    if (count < 0)
        report(check, RULE_FRAMEBUFFER_COUNT, "numAttachments is %d, which is negative", count);
    for (GLsizei i = 0; framebuffer && i < count && (size_t)i < arg_length(check, ARG_attachments); i++)
        check_invalidated_buffer(check, framebuffer, (GLenum)arg_element(check, ARG_attachments, i).u);
}

static void check_invalidate(Check *check)
{
    check_invalidated_list(check, check_addressed_framebuffer(check));
    if (arg_int(check, ARG_width) < 0 || arg_int(check, ARG_height) < 0)
        report(check, RULE_RECTANGLE_SIZE, "the size %dx%d is negative", arg_int(check, ARG_width),
               arg_int(check, ARG_height));
}

/* EXT_discard_framebuffer. */
static void check_discard(Check *check)
{
    GLenum target = arg_uint(check, ARG_target);
    if (target != GL_FRAMEBUFFER)
        report(check, RULE_FRAMEBUFFER_TARGET, "target is %s, not GL_FRAMEBUFFER", enum_text(target).text);
    check_invalidated_list(check, target == GL_FRAMEBUFFER ? check->context->framebuffer.draw : NULL);
}

const Handler framebuffer_setting_handlers[] = {
    {FOR(FN_glFramebufferParameteri, FN_glFramebufferParameteriMESA, FN_glNamedFramebufferParameteri,
         FN_glNamedFramebufferParameteriEXT),
     check_parameter, apply_parameter},
    {FOR(FN_glCheckFramebufferStatus, FN_glCheckFramebufferStatusOES, FN_glCheckNamedFramebufferStatus),
     check_status},
    {FOR(FN_glCheckNamedFramebufferStatusEXT), check_status, apply_status},
    {FOR(FN_glInvalidateFramebuffer, FN_glInvalidateSubFramebuffer, FN_glInvalidateNamedFramebufferData,
         FN_glInvalidateNamedFramebufferSubData),
     check_invalidate},
    {FOR(FN_glDiscardFramebufferEXT), check_discard},
    {0},
};
