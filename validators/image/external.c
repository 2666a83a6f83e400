/* Calls that give a texture images of which glvet knows nothing, so that no rule speaks of them. */
#include "validators/image/calls.h"
#include "validators/subject.h"

static void make_opaque(Check *check, Texture *texture)
{
    texture->opaque = true;
    texture_changed(check, texture);
}

/* OES_EGL_image and EXT_EGL_image_storage free all the levels that the texture had. */
static void apply_unknown_storage(Check *check)
{
    Destination to;
    if (!find_destination(check, USE_STORAGE, &to))
        return;
    texture_clear_images(check, to.texture);
    if (check->variant == IMMUTABLE) {
        to.texture->immutable = true;
        to.texture->immutable_at = check->call->n;
    }
    make_opaque(check, to.texture);
}

/* GLX_EXT_texture_from_pixmap; EGL 1.5 §3.6.1. Which target gets the image is an attribute of the drawable.
 */
static void apply_bind_drawable(Check *check)
{
    make_opaque(check, object_bound(check->context, OBJECT_TEXTURE, GL_TEXTURE_2D));
    if (check->call->function == FN_glXBindTexImageEXT)
        make_opaque(check, object_bound(check->context, OBJECT_TEXTURE, GL_TEXTURE_RECTANGLE));
}

/* NV_vdpau_interop. */
static void apply_register_surface(Check *check)
{
    for (size_t i = 0, count = arg_length(check, ARG_textures); i < count; i++) {
        Texture *texture = texture_for_target(check, (GLuint)arg_element(check, ARG_textures, i).u,
                                              arg_uint(check, ARG_target));
        if (texture)
            make_opaque(check, texture);
    }
}

const Handler image_external_handlers[] = {
    {FOR(FN_glEGLImageTargetTexture2DOES, FN_glTexImage2DMultisampleCoverageNV,
         FN_glTexImage3DMultisampleCoverageNV, FN_glTextureImage2DMultisampleNV,
         FN_glTextureImage3DMultisampleNV, FN_glTextureImage2DMultisampleCoverageNV,
         FN_glTextureImage3DMultisampleCoverageNV),
     doubt, apply_unknown_storage},
    {FOR(FN_glEGLImageTargetTexStorageEXT, FN_glEGLImageTargetTextureStorageEXT, FN_glTexStorageSparseAMD,
         FN_glTextureStorageSparseAMD),
     doubt, apply_unknown_storage, IMMUTABLE},
    {FOR(FN_glXBindTexImageEXT, FN_eglBindTexImage), NULL, apply_bind_drawable},
    {FOR(FN_glVDPAURegisterVideoSurfaceNV, FN_glVDPAURegisterVideoSurfaceWithPictureStructureNV,
         FN_glVDPAURegisterOutputSurfaceNV),
     NULL, apply_register_surface},
    {0},
};
