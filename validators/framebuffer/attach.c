/* Attaching images to framebuffer objects. GL 4.6 compatibility §9.2.7 and §9.2.8; ES 2.0 §4.4.3. */
#include <inttypes.h>

#include "validators/framebuffer/addressing.h"
#include "validators/framebuffer/handlers.h"

/* The first three are the call's dimensions. */
typedef enum Form { FORM_1D = 1, FORM_2D, FORM_3D, FORM_WHOLE, FORM_LAYER, FORM_FACE } Form;

/* A Handler.variant: further arguments give views or implicit samples. */
enum { ELABORATE = 1 };

typedef struct Request {
    Form form;
    GLenum textarget; /* or 0 */
    GLuint name;
    Texture *texture;
    GLint level, layer;
} Request;

static const Feature rendering_to_mipmaps = {
    .gl = 10, .es = 30, .extensions = {EXTENSION_OES_fbo_render_mipmap}};
static const Feature immutable_level_limit = {
    .gl = 45, .es = 32, .extensions = {EXTENSION_ARB_direct_state_access}};
static const Feature cube_faces_as_layers = {
    .gl = 45, .es = 32, .extensions = {EXTENSION_ARB_direct_state_access}};

static Request read_request(const Check *check)
{
    return (Request){
        .form = check->does->dimensions     ? (Form)check->does->dimensions
                : has_arg(check, ARG_layer) ? FORM_LAYER
                : has_arg(check, ARG_face)  ? FORM_FACE
                                            : FORM_WHOLE,
        .textarget = (GLenum)arg_or(check, ARG_textarget, arg_uint(check, ARG_face)),
        .name = arg_uint(check, ARG_texture),
        .texture = object_find(check->context, OBJECT_TEXTURE, arg_uint(check, ARG_texture)),
        .level = arg_int(check, ARG_level),
        .layer = arg_int(check, ARG_layer),
    };
}

static void report_missing_object(Check *check, ObjectKind kind, GLuint name, Codes codes)
{
    report(check, RULE_ATTACHMENT_OBJECT, "%u is not the name of a %s object", name, object_kind_name(kind));
    name_codes(check, codes);
    explain_name(check, kind, name);
}

static bool form_takes(Form form, const TextureTarget *shape, GLenum textarget)
{
    if (form == FORM_1D || form == FORM_3D)
        return shape->kind == (form == FORM_1D ? TEXTURE_1D : TEXTURE_3D);
    return is_cube_face(textarget) ||
           (form == FORM_2D && (shape->kind == TEXTURE_2D || shape->kind == TEXTURE_RECTANGLE ||
                                shape->kind == TEXTURE_2D_MULTISAMPLE));
}

static bool check_textarget(Check *check, const Request *request)
{
    const TextureTarget *shape = texture_target_of_image(request->textarget);
    if (!shape || !has(check, &shape->feature) || !form_takes(request->form, shape, request->textarget)) {
        report(check, RULE_ATTACHMENT_TEXTURE_TARGET, "this function cannot attach a %s image in %s",
               enum_text(request->textarget).text, check->target->name);
        if (request->textarget == GL_TEXTURE_CUBE_MAP)
            advise(check, "name one face, such as GL_TEXTURE_CUBE_MAP_POSITIVE_X");
        return false;
    }
    if (!request->texture || request->texture->shape == shape)
        return true;
    report(check, RULE_ATTACHMENT_TEXTURE_TARGET, "textarget is %s, but %s is a %s texture",
           enum_text(request->textarget).text, object_text(request->texture).text,
           enum_text(request->texture->target).text);
    name_codes(check, INVALID_OPERATION);
    mention(check, request->texture);
    return false;
}

static bool has_layers(const TextureTarget *shape)
{
    return shape->array || shape->kind == TEXTURE_3D;
}

static bool check_texture_kind(Check *check, const Request *request)
{
    const TextureTarget *shape = request->texture->shape;
    bool fits = request->form == FORM_WHOLE
                    ? shape->kind != TEXTURE_BUFFER && shape->kind != TEXTURE_EXTERNAL
                    : has_layers(shape) || (shape->cube && has(check, &cube_faces_as_layers));
    if (fits)
        return true;
    report(check, RULE_ATTACHMENT_TEXTURE_TARGET,
           "%s is a %s texture, which this function cannot attach in %s", object_text(request->texture).text,
           enum_text(shape->name).text, check->target->name);
    name_codes(check, INVALID_OPERATION);
    mention(check, request->texture);
    return false;
}

static void check_level(Check *check, const Request *request)
{
    const Texture *texture = request->texture;
    int last = texture->shape->mipmapped ? log2_floor(check->context->limits[texture->shape->size_limit]) : 0;
    if (request->level == 0)
        return;
    if (!has(check, &rendering_to_mipmaps)) {
        report(check, RULE_ATTACHMENT_LEVEL, "level is %d, but %s attaches level 0 only", request->level,
               check->target->name);
    } else if (request->level < 0 || request->level > last) {
        report(check, RULE_ATTACHMENT_LEVEL, "level %d is not from 0 to %d, the levels of a %s texture",
               request->level, last, enum_text(texture->target).text);
    } else if (texture->immutable && request->level >= texture->immutable_levels) {
        doubt(check);
        if (!has(check, &immutable_level_limit))
            return;
        report(check, RULE_ATTACHMENT_LEVEL, "level is %d, but the last level of %s is %d", request->level,
               object_text(texture).text, texture->immutable_levels - 1);
        note(check, "its storage was fixed at call %" PRIu64, texture->immutable_at);
    } else {
        return;
    }
    mention(check, texture);
}

static void check_layer(Check *check, const Request *request)
{
    const TextureTarget *shape = request->texture->shape;
    LimitId limit = shape->array ? LIMIT_ARRAY_TEXTURE_LAYERS : LIMIT_3D_TEXTURE_SIZE;
    bool faces = !has_layers(shape);
    if (request->layer >= 0 &&
        (faces ? request->layer < CUBE_FACES : within_limit(check, limit, (int64_t)request->layer + 1)))
        return;
    report(check, RULE_ATTACHMENT_LAYER,
           "layer %d is not from 0 to %d, the layers that a %s texture can have", request->layer,
           (faces ? CUBE_FACES : check->context->limits[limit]) - 1, enum_text(shape->name).text);
    mention(check, request->texture);
}

static void check_attach_texture(Check *check)
{
    Request request = read_request(check);
    check_addressed_object(check);
    check_attachment_point(check, arg_uint(check, ARG_attachment));
    if (check->variant == ELABORATE)
        doubt(check);
    if (!request.name)
        return;
    if (!request.texture)
        report_missing_object(check, OBJECT_TEXTURE, request.name,
                              request.form == FORM_WHOLE ? INVALID_VALUE | INVALID_OPERATION
                                                         : INVALID_OPERATION);
    bool by_kind = request.form == FORM_WHOLE || request.form == FORM_LAYER;
    bool fits =
        by_kind ? request.texture && check_texture_kind(check, &request) : check_textarget(check, &request);
    if (!request.texture)
        return;
    check_level(check, &request);
    if (fits && (request.form == FORM_3D || request.form == FORM_LAYER))
        check_layer(check, &request);
}

static void attach(Check *check, Attachment attachment)
{
    Framebuffer *framebuffer = addressed_framebuffer(check);
    if (!framebuffer || !framebuffer->object.name)
        return;
    GLenum point = attachment.point = arg_uint(check, ARG_attachment);
    int color = color_attachment_index(point);
    if (color >= MAX_COLOR_ATTACHMENTS || is_overruled(check)) {
        framebuffer->opaque = true;
        framebuffer_changed(check, framebuffer);
    }
    if (color >= 0 && color < MAX_COLOR_ATTACHMENTS)
        framebuffer_attach(check, framebuffer, color, &attachment);
    if (point == GL_DEPTH_ATTACHMENT || point == GL_DEPTH_STENCIL_ATTACHMENT)
        framebuffer_attach(check, framebuffer, SLOT_DEPTH, &attachment);
    if (point == GL_STENCIL_ATTACHMENT || point == GL_DEPTH_STENCIL_ATTACHMENT)
        framebuffer_attach(check, framebuffer, SLOT_STENCIL, &attachment);
}

/* The driver has taken an object that glvet never saw made, as through another API. */
static void lose_track(Check *check)
{
    Framebuffer *framebuffer = addressed_framebuffer(check);
    if (framebuffer && framebuffer->object.name)
        framebuffer->opaque = true;
}

static void apply_attach_texture(Check *check)
{
    Request request = read_request(check);
    if (!request.texture) {
        if (request.name)
            lose_track(check);
        attach(check, (Attachment){0});
        return;
    }
    const TextureTarget *shape = request.texture->shape;
    bool face_as_layer = request.form == FORM_LAYER && shape->kind == TEXTURE_CUBE_MAP;
    attach(check, (Attachment){
                      .texture = request.texture,
                      .face = face_as_layer ? request.layer : cube_face_index(request.textarget),
                      .level = request.level,
                      .layer = face_as_layer ? 0 : request.layer,
                      .layered = request.form == FORM_WHOLE && (has_layers(shape) || shape->cube),
                      .elaborate = check->variant == ELABORATE,
                  });
}

static void check_attach_renderbuffer(Check *check)
{
    GLuint name = arg_uint(check, ARG_renderbuffer);
    check_addressed_object(check);
    check_attachment_point(check, arg_uint(check, ARG_attachment));
    if (arg_uint(check, ARG_renderbuffertarget) != GL_RENDERBUFFER)
        report(check, RULE_RENDERBUFFER_TARGET, "renderbuffertarget is %s, not GL_RENDERBUFFER",
               enum_text(arg_uint(check, ARG_renderbuffertarget)).text);
    /* An image of another format only makes the framebuffer incomplete, but Mesa refuses it. */
    if (arg_uint(check, ARG_attachment) == GL_DEPTH_STENCIL_ATTACHMENT)
        doubt(check);
    if (name && !object_find(check->context, OBJECT_RENDERBUFFER, name))
        report_missing_object(check, OBJECT_RENDERBUFFER, name, INVALID_OPERATION);
}

static void apply_attach_renderbuffer(Check *check)
{
    Renderbuffer *renderbuffer =
        object_find(check->context, OBJECT_RENDERBUFFER, arg_uint(check, ARG_renderbuffer));
    if (arg_uint(check, ARG_renderbuffer) && !renderbuffer)
        lose_track(check);
    attach(check, (Attachment){.renderbuffer = renderbuffer});
}

const Handler attachment_handlers[] = {
    {FOR(FN_glFramebufferRenderbuffer, FN_glFramebufferRenderbufferOES, FN_glNamedFramebufferRenderbuffer,
         FN_glNamedFramebufferRenderbufferEXT),
     check_attach_renderbuffer, apply_attach_renderbuffer},
    {FOR(FN_glFramebufferTexture, FN_glFramebufferTexture1D, FN_glFramebufferTexture2D,
         FN_glFramebufferTexture2DOES, FN_glFramebufferTexture3D, FN_glFramebufferTexture3DOES,
         FN_glFramebufferTextureLayer, FN_glFramebufferTextureFaceARB, FN_glNamedFramebufferTexture,
         FN_glNamedFramebufferTextureLayer, FN_glNamedFramebufferTextureEXT,
         FN_glNamedFramebufferTexture1DEXT, FN_glNamedFramebufferTexture2DEXT,
         FN_glNamedFramebufferTexture3DEXT, FN_glNamedFramebufferTextureLayerEXT,
         FN_glNamedFramebufferTextureFaceEXT),
     check_attach_texture, apply_attach_texture},
    {FOR(FN_glFramebufferTexture2DMultisampleEXT, FN_glFramebufferTexture2DMultisampleIMG,
         FN_glFramebufferTexture2DDownsampleIMG, FN_glFramebufferTextureLayerDownsampleIMG,
         FN_glFramebufferTextureMultiviewOVR, FN_glFramebufferTextureMultisampleMultiviewOVR),
     check_attach_texture, apply_attach_texture, ELABORATE},
    {0},
};
