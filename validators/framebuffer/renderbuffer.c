/* The storage of renderbuffers. GL 4.6 compatibility §9.2.4; ES 3.0 §4.4.2.1. */
#include "validators/format/support.h"
#include "validators/framebuffer/addressing.h"
#include "validators/framebuffer/handlers.h"

/* From this many pixels on, storage may well fail for lack of memory. */
enum { LARGE_AREA = 4096 * 4096 };

static const Feature multisampled_integers = {
    .gl = 30, .es = 31, .extensions = {EXTENSION_EXT_texture_integer}};
static const Feature samples_by_format = {.gl = 42, .es = 30, .webgl = NO_WEBGL};
static const Feature emulated_depth_stencil = {.webgl = 1};

static Image requested_image(const Check *check)
{
    return (Image){
        .defined = true,
        .internal_format = arg_uint(check, ARG_internalformat),
        .format = format_find(arg_uint(check, ARG_internalformat)),
        .width = arg_int(check, ARG_width),
        .height = arg_int(check, ARG_height),
        .depth = 1,
        .samples = arg_int(check, ARG_samples),
        .fixed_sample_locations = true,
        .defined_at = check->call->n,
    };
}

static void check_addressed_renderbuffer(Check *check)
{
    GLuint name = subject_name(check);
    GLenum target = arg_uint(check, ARG_target);
    if (call_subject(check->context, check->call) || (creates_subject(check->call->function) && name))
        return;
    if (check->does->subject >= 0) {
        report(check, RULE_RENDERBUFFER_NAME, "%u is not the name of a renderbuffer object", name);
        explain_name(check, OBJECT_RENDERBUFFER, name);
    } else if (target != GL_RENDERBUFFER) {
        report(check, RULE_RENDERBUFFER_TARGET, "target is %s, not GL_RENDERBUFFER", enum_text(target).text);
    } else {
        report(check, RULE_RENDERBUFFER_UNBOUND, "no renderbuffer is bound to GL_RENDERBUFFER");
    }
}

static void check_size(Check *check, const Image *image)
{
    int32_t longest = image->width > image->height ? image->width : image->height;
    if (image->width < 0 || image->height < 0)
        report(check, RULE_RENDERBUFFER_SIZE, "the size %dx%d is negative", image->width, image->height);
    else if (!within_limit(check, LIMIT_RENDERBUFFER_SIZE, longest))
        report(check, RULE_RENDERBUFFER_SIZE, "the size %dx%d is above GL_MAX_RENDERBUFFER_SIZE, which is %d",
               image->width, image->height, check->context->limits[LIMIT_RENDERBUFFER_SIZE]);
    else if ((int64_t)image->width * image->height >= LARGE_AREA)
        doubt(check);
}

static void check_samples(Check *check, const Image *image)
{
    const int32_t *limits = check->context->limits;
    bool integer = image->format && format_is_integer(image->format);
    if (image->samples < 0) {
        report(check, RULE_RENDERBUFFER_SAMPLES, "samples is %d, which is negative", image->samples);
        name_codes(check, INVALID_VALUE);
    } else if (!within_limit(check, LIMIT_SAMPLES, image->samples)) {
        report(check, RULE_RENDERBUFFER_SAMPLES, "samples is %d, but GL_MAX_SAMPLES is %d", image->samples,
               limits[LIMIT_SAMPLES]);
        if (has(check, &samples_by_format))
            name_codes(check, INVALID_OPERATION);
    } else if ((integer && !has(check, &multisampled_integers)) ||
               (image->internal_format == GL_DEPTH_STENCIL && has(check, &emulated_depth_stencil))) {
        report(check, RULE_RENDERBUFFER_SAMPLES, "samples is %d, but %s cannot be multisampled in %s",
               image->samples, enum_text(image->internal_format).text, check->target->name);
        name_codes(check, INVALID_OPERATION);
    } else if (integer && !within_limit(check, LIMIT_INTEGER_SAMPLES, image->samples)) {
        report(check, RULE_RENDERBUFFER_SAMPLES, "samples is %d for %s, but GL_MAX_INTEGER_SAMPLES is %d",
               image->samples, enum_text(image->internal_format).text, limits[LIMIT_INTEGER_SAMPLES]);
        name_codes(check, INVALID_OPERATION);
    }
    /* Each format has a limit of its own. */
    doubt(check);
}

/* EXT_texture_shared_exponent gives renderbuffers its format, although nothing can be rendered to it. */
static bool takes_format(const Check *check, const Format *format)
{
    return format_is_renderbuffer(check->target, format) ||
           (format->set == FORMATS_SHARED_EXPONENT &&
            target_has_extension(check->target, EXTENSION_EXT_texture_shared_exponent));
}

static void check_storage(Check *check)
{
    Image image = requested_image(check);
    check_addressed_renderbuffer(check);
    if (!image.format && format_may_be_unlisted(check->target, image.internal_format)) {
        doubt(check);
    } else if (!image.format || !takes_format(check, image.format)) {
        report(check, RULE_RENDERBUFFER_FORMAT, "%s is not a format for renderbuffers in %s",
               enum_text(image.internal_format).text, check->target->name);
        mention(check, call_subject(check->context, check->call));
    }
    check_size(check, &image);
    if (image.samples)
        check_samples(check, &image);
}

/* EXT_direct_state_access makes the object even in a query. */
static void apply_first_use(Check *check)
{
    if (!call_subject(check->context, check->call) && creates_subject(check->call->function) &&
        subject_name(check))
        object_create(check, OBJECT_RENDERBUFFER, subject_name(check), sizeof(Renderbuffer), NULL);
}

static void apply_storage(Check *check)
{
    apply_first_use(check);
    Renderbuffer *renderbuffer = call_subject(check->context, check->call);
    if (!renderbuffer)
        return;
    FunctionId function = check->call->function;
    renderbuffer->image = requested_image(check);
    if (is_overruled(check))
        renderbuffer->image.format = NULL;
    renderbuffer->opaque = false;
    renderbuffer->implicit_samples =
        function == FN_glRenderbufferStorageMultisampleIMG ||
        (function == FN_glRenderbufferStorageMultisampleEXT && check->target->es);
    check->context->shared->epoch++;
}

static void apply_foreign_storage(Check *check)
{
    Renderbuffer *renderbuffer = call_subject(check->context, check->call);
    if (!renderbuffer)
        return;
    renderbuffer->image = (Image){.defined_at = check->call->n};
    renderbuffer->opaque = true;
    check->context->shared->epoch++;
}

const Handler renderbuffer_handlers[] = {
    {FOR(FN_glRenderbufferStorage, FN_glRenderbufferStorageOES, FN_glNamedRenderbufferStorage,
         FN_glNamedRenderbufferStorageEXT, FN_glRenderbufferStorageMultisample,
         FN_glRenderbufferStorageMultisampleANGLE, FN_glRenderbufferStorageMultisampleAPPLE,
         FN_glRenderbufferStorageMultisampleIMG, FN_glNamedRenderbufferStorageMultisample,
         FN_glNamedRenderbufferStorageMultisampleEXT),
     check_storage, apply_storage},
    /* These extensions have limits of their own, which the driver judges. */
    {FOR(FN_glRenderbufferStorageMultisampleAdvancedAMD, FN_glRenderbufferStorageMultisampleCoverageNV,
         FN_glNamedRenderbufferStorageMultisampleAdvancedAMD,
         FN_glNamedRenderbufferStorageMultisampleCoverageEXT),
     doubt, apply_storage},
    {FOR(FN_glGetRenderbufferParameteriv, FN_glGetRenderbufferParameterivOES,
         FN_glGetNamedRenderbufferParameteriv),
     check_addressed_renderbuffer},
    {FOR(FN_glGetNamedRenderbufferParameterivEXT), check_addressed_renderbuffer, apply_first_use},
    {FOR(FN_glEGLImageTargetRenderbufferStorageOES), doubt, apply_foreign_storage},
    {0},
};
