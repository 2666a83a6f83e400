/* The player's pictures. They are read through contexts of its own, so that no state of the program's needs
 * saving, and none of it, such as pixel transfer or a display list being compiled, can get in the way. */

#include "tools/replay/pictures/image_reader.h"
#include "tools/replay/winsys/contexts.h"
#include "tools/replay/winsys/surfaces.h"

static bool fail(Text *error, const char *cause)
{
    text_add(error, cause);
    return false;
}

static bool read_surface(Player *player, PlayedSurface *surface, bool front, Picture *picture, Text *error)
{
    if (!surface || !surface->main)
        return fail(error, "there is no surface that anything was drawn on");
    if (!surfaces_inspect(player, surface, front))
        return fail(error, "the driver cannot make a context to read the surface with");
    if (!picture_create(picture, surface->fact.width, surface->fact.height))
        return fail(error, "the surface is empty, or too large for memory");
    surfaces_read_pixels(surface, picture->pixels);
    picture_flip(picture);
    picture_make_opaque(picture);
    return true;
}

bool player_read_frame(Player *player, Picture *picture, Text *error)
{
    return read_surface(player, surfaces_open(player, player->shown), false, picture, error);
}

static bool ready_to_ask(Player *player, Text *error)
{
    if (!contexts_bind(player))
        return fail(error, "the thread has no current context");
    return driver_answers() || fail(error, "nothing can be read between glBegin and glEnd");
}

static bool read_shared(Player *player, const SharedImage *image, Picture *picture, Text *error)
{
    const PlayedContext *context = player->context;
    EglHandle surface = player->draw ? player->draw->main : 0;
    EglHandle helper = context_create_helper(player, context->config, context->handle);
    REAL(glFinish);
    contexts_unbind(player);
    bool read = helper && REAL(eglMakeCurrent, player->display, surface, surface, helper)
                    ? image_read(image, picture, error)
                    : fail(error, "the driver cannot make a context to read it with");
    REAL(eglMakeCurrent, player->display, 0, 0, 0);
    if (helper)
        REAL(eglDestroyContext, player->display, helper);
    return read;
}

static GLint attachment_integer(GLenum target, GLenum attachment, GLenum name)
{
    GLint value = 0;
    REAL(glGetFramebufferAttachmentParameteriv, target, attachment, name, &value);
    return value;
}

static bool find_attachment(GLenum target, GLenum attachment, SharedImage *image)
{
    GLenum type = attachment_integer(target, attachment, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE);
    if (type != GL_TEXTURE && type != GL_RENDERBUFFER)
        return false;
    GLint face = attachment_integer(target, attachment, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_CUBE_MAP_FACE);
    *image = (SharedImage){
        .is_renderbuffer = type == GL_RENDERBUFFER,
        .name = attachment_integer(target, attachment, GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME),
        .level = attachment_integer(target, attachment, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LEVEL),
        .layer = face ? face - GL_TEXTURE_CUBE_MAP_POSITIVE_X
                      : attachment_integer(target, attachment, GL_FRAMEBUFFER_ATTACHMENT_TEXTURE_LAYER),
    };
    return true;
}

bool player_read_framebuffer(Player *player, FramebufferUse use, Picture *picture, Text *error)
{
    if (!ready_to_ask(player, error))
        return false;
    const PlayedContext *context = player->context;
    bool reads = use == FRAMEBUFFER_READ, has_both = context->actual.version >= 30;
    if (!driver_integer(reads && has_both ? GL_READ_FRAMEBUFFER_BINDING : GL_DRAW_FRAMEBUFFER_BINDING))
        return read_surface(player, reads ? player->read : player->draw,
                            reads ? context->buffers.reads_front : context->buffers.draws_front, picture,
                            error);

    GLenum target = reads && has_both ? GL_READ_FRAMEBUFFER : GL_FRAMEBUFFER;
    GLenum chosen = driver_integer(reads ? GL_READ_BUFFER : GL_DRAW_BUFFER0);
    SharedImage image = {0};
    if (!find_attachment(target, chosen ? chosen : GL_COLOR_ATTACHMENT0, &image) &&
        !find_attachment(target, GL_DEPTH_ATTACHMENT, &image))
        return fail(error, "the framebuffer has no colour or depth image");
    return read_shared(player, &image, picture, error);
}

bool player_read_texture(Player *player, TextureImage image, Picture *picture, Text *error)
{
    if (!ready_to_ask(player, error))
        return false;
    if (!image.name)
        return fail(error, "texture 0 belongs to its context alone, and cannot be read");
    GLuint name = renaming_use(context_names(player->context, OBJECT_TEXTURE), image.name);
    if (!REAL(glIsTexture, name)) {
        text_printf(error, "there is no texture %u", image.name);
        return false;
    }
    return read_shared(player, &(SharedImage){false, name, image.level, image.layer}, picture, error);
}
