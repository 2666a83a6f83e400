/* Calls that give a texture images of which glvet knows nothing, so that no rule speaks of them. */
#include "validators/image/calls.h"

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
    if (check->variant & IMMUTABLE) {
        to.texture->immutable = true;
        to.texture->immutable_at = check->call->n;
    }
    make_opaque(check, to.texture);
}

/* GLX_EXT_texture_from_pixmap; EGL 1.5 §3.6.1. Which target gets the image is an attribute of the drawable.
 */
static void apply_bind_drawable(Check *check)
{
    make_opaque(check, texture_bound(check->context, GL_TEXTURE_2D));
    if (check->call->function == FN_glXBindTexImageEXT)
        make_opaque(check, texture_bound(check->context, GL_TEXTURE_RECTANGLE));
}

/* NV_vdpau_interop: glVDPAURegister*SurfaceNV(surface, target, count, names). */
static void apply_register_surface(Check *check)
{
    for (size_t i = 0, count = arg_length(check, 3); i < count; i++) {
        Texture *texture = texture_for_target(check, (GLuint)arg_element(check, 3, i).u, arg_uint(check, 1));
        if (texture)
            make_opaque(check, texture);
    }
}

const Handler image_external_handlers[] = {
    {FN_glEGLImageTargetTexture2DOES, doubt, apply_unknown_storage, .only_doubts = true},
    {FN_glEGLImageTargetTexStorageEXT, doubt, apply_unknown_storage, IMMUTABLE, .only_doubts = true},
    {FN_glEGLImageTargetTextureStorageEXT, doubt, apply_unknown_storage, BY_NAME | IMMUTABLE,
     .only_doubts = true},
    {FN_glTexStorageSparseAMD, doubt, apply_unknown_storage, IMMUTABLE, .only_doubts = true},
    {FN_glTextureStorageSparseAMD, doubt, apply_unknown_storage, BY_NAME_EXT | IMMUTABLE,
     .only_doubts = true},
    {FN_glTexImage2DMultisampleCoverageNV, doubt, apply_unknown_storage, .only_doubts = true},
    {FN_glTexImage3DMultisampleCoverageNV, doubt, apply_unknown_storage, .only_doubts = true},
    {FN_glTextureImage2DMultisampleNV, doubt, apply_unknown_storage, BY_NAME_EXT, .only_doubts = true},
    {FN_glTextureImage3DMultisampleNV, doubt, apply_unknown_storage, BY_NAME_EXT, .only_doubts = true},
    {FN_glTextureImage2DMultisampleCoverageNV, doubt, apply_unknown_storage, BY_NAME_EXT,
     .only_doubts = true},
    {FN_glTextureImage3DMultisampleCoverageNV, doubt, apply_unknown_storage, BY_NAME_EXT,
     .only_doubts = true},
    {FN_glXBindTexImageEXT, NULL, apply_bind_drawable},
    {FN_eglBindTexImage, NULL, apply_bind_drawable},
    {FN_glVDPAURegisterVideoSurfaceNV, NULL, apply_register_surface},
    {FN_glVDPAURegisterVideoSurfaceWithPictureStructureNV, NULL, apply_register_surface},
    {FN_glVDPAURegisterOutputSurfaceNV, NULL, apply_register_surface},
    END_OF_HANDLERS,
};
