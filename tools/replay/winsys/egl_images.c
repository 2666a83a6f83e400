#include "tools/replay/winsys/egl_images.h"

#include <EGL/egl.h>

#include "tools/replay/winsys/contexts.h"

enum { DISPLAY, CONTEXT, TARGET, BUFFER, ATTRIBUTES };

static EGLint recorded_attribute(const Call *call, EGLint name)
{
    const Data *list = call_data(call, ATTRIBUTES);
    Type type = functions[call->function].parameters[ATTRIBUTES].type;
    for (size_t i = 0; list && i + 1 < list->size / type_size(type); i += 2)
        if (data_element(list, type, i).i == name)
            return (EGLint)data_element(list, type, i + 1).i;
    return 0;
}

static ObjectKind source_kind(EGLenum target)
{
    if (target == EGL_GL_RENDERBUFFER)
        return OBJECT_RENDERBUFFER;
    return target >= EGL_GL_TEXTURE_2D && target <= EGL_GL_TEXTURE_CUBE_MAP_NEGATIVE_Z ? OBJECT_TEXTURE
                                                                                       : OBJECT_NONE;
}

/* A trace cannot say which context the call names, so it is taken to share with the current one. */
void egl_images_create(Player *player, const Call *call)
{
    EGLenum target = (EGLenum)call->args[TARGET].u;
    egl_images_destroy(player, call->result.u);
    if (!call->result.u || !source_kind(target) || !contexts_bind(player))
        return;
    GLuint name =
        renaming_use(context_names(player->context, source_kind(target)), (GLuint)call->args[BUFFER].u);
    const EGLint attributes[] = {EGL_IMAGE_PRESERVED,
                                 EGL_TRUE,
                                 EGL_GL_TEXTURE_LEVEL,
                                 recorded_attribute(call, EGL_GL_TEXTURE_LEVEL),
                                 EGL_GL_TEXTURE_ZOFFSET,
                                 recorded_attribute(call, EGL_GL_TEXTURE_ZOFFSET),
                                 EGL_NONE};
    EglHandle image =
        REAL(eglCreateImageKHR, player->display, player->context->handle, target, name, attributes);
    if (image)
        number_map_set(&player->egl_images, call->result.u, image);
}

void egl_images_destroy(Player *player, uint64_t recorded)
{
    EglHandle image = egl_images_find(player, recorded);
    if (image)
        REAL(eglDestroyImageKHR, player->display, image);
    number_map_remove(&player->egl_images, recorded);
}

EglHandle egl_images_find(const Player *player, uint64_t recorded)
{
    return number_map_get(&player->egl_images, recorded, 0);
}
