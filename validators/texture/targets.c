#include "validators/texture/targets.h"

/* GL 4.6 compatibility §8.1, §8.5.3 and §8.11.3; ES 3.2 §8.1. */
const TextureTarget texture_targets[TEXTURE_KIND_COUNT] = {
    {TEXTURE_EXTERNAL,
     GL_TEXTURE_EXTERNAL_OES,
     0,
     {.extensions = {EXTENSION_OES_EGL_image_external}},
     .dimensions = 2,
     .faces = 1,
     .size_limit = LIMIT_TEXTURE_SIZE},
    {TEXTURE_CUBE_MAP,
     GL_TEXTURE_CUBE_MAP,
     GL_PROXY_TEXTURE_CUBE_MAP,
     {.gl = 13,
      .es = 20,
      .extensions = {EXTENSION_ARB_texture_cube_map, EXTENSION_EXT_texture_cube_map,
                     EXTENSION_OES_texture_cube_map}},
     .dimensions = 2,
     .cube = true,
     .mipmapped = true,
     .faces = CUBE_FACES,
     .size_limit = LIMIT_CUBE_MAP_TEXTURE_SIZE},
    {TEXTURE_3D,
     GL_TEXTURE_3D,
     GL_PROXY_TEXTURE_3D,
     {.gl = 12, .es = 30, .extensions = {EXTENSION_EXT_texture3D, EXTENSION_OES_texture_3D}},
     .dimensions = 3,
     .mipmapped = true,
     .faces = 1,
     .size_limit = LIMIT_3D_TEXTURE_SIZE},
    {TEXTURE_RECTANGLE,
     GL_TEXTURE_RECTANGLE,
     GL_PROXY_TEXTURE_RECTANGLE,
     {.gl = 31,
      .extensions = {EXTENSION_ARB_texture_rectangle, EXTENSION_EXT_texture_rectangle,
                     EXTENSION_NV_texture_rectangle}},
     .dimensions = 2,
     .faces = 1,
     .size_limit = LIMIT_RECTANGLE_TEXTURE_SIZE},
    {TEXTURE_2D,
     GL_TEXTURE_2D,
     GL_PROXY_TEXTURE_2D,
     {.gl = 10, .es = 10},
     .dimensions = 2,
     .mipmapped = true,
     .faces = 1,
     .size_limit = LIMIT_TEXTURE_SIZE},
    {TEXTURE_1D,
     GL_TEXTURE_1D,
     GL_PROXY_TEXTURE_1D,
     {.gl = 10},
     .dimensions = 1,
     .mipmapped = true,
     .faces = 1,
     .size_limit = LIMIT_TEXTURE_SIZE},
    {TEXTURE_1D_ARRAY,
     GL_TEXTURE_1D_ARRAY,
     GL_PROXY_TEXTURE_1D_ARRAY,
     {.gl = 30, .extensions = {EXTENSION_EXT_texture_array}},
     .dimensions = 2,
     .array = true,
     .mipmapped = true,
     .faces = 1,
     .size_limit = LIMIT_TEXTURE_SIZE},
    {TEXTURE_2D_ARRAY,
     GL_TEXTURE_2D_ARRAY,
     GL_PROXY_TEXTURE_2D_ARRAY,
     {.gl = 30, .es = 30, .extensions = {EXTENSION_EXT_texture_array}},
     .dimensions = 3,
     .array = true,
     .mipmapped = true,
     .faces = 1,
     .size_limit = LIMIT_TEXTURE_SIZE},
    {TEXTURE_CUBE_MAP_ARRAY,
     GL_TEXTURE_CUBE_MAP_ARRAY,
     GL_PROXY_TEXTURE_CUBE_MAP_ARRAY,
     {.gl = 40,
      .es = 32,
      .extensions = {EXTENSION_ARB_texture_cube_map_array, EXTENSION_EXT_texture_cube_map_array,
                     EXTENSION_OES_texture_cube_map_array}},
     .dimensions = 3,
     .array = true,
     .cube = true,
     .mipmapped = true,
     .faces = 1,
     .size_limit = LIMIT_CUBE_MAP_TEXTURE_SIZE},
    {TEXTURE_2D_MULTISAMPLE,
     GL_TEXTURE_2D_MULTISAMPLE,
     GL_PROXY_TEXTURE_2D_MULTISAMPLE,
     {.gl = 32, .es = 31, .extensions = {EXTENSION_ARB_texture_multisample}},
     .dimensions = 2,
     .multisample = true,
     .faces = 1,
     .size_limit = LIMIT_TEXTURE_SIZE},
    {TEXTURE_2D_MULTISAMPLE_ARRAY,
     GL_TEXTURE_2D_MULTISAMPLE_ARRAY,
     GL_PROXY_TEXTURE_2D_MULTISAMPLE_ARRAY,
     {.gl = 32,
      .es = 32,
      .extensions = {EXTENSION_ARB_texture_multisample, EXTENSION_OES_texture_storage_multisample_2d_array}},
     .dimensions = 3,
     .array = true,
     .multisample = true,
     .faces = 1,
     .size_limit = LIMIT_TEXTURE_SIZE},
    {TEXTURE_BUFFER,
     GL_TEXTURE_BUFFER,
     0,
     {.gl = 31,
      .es = 32,
      .extensions = {EXTENSION_ARB_texture_buffer_object, EXTENSION_EXT_texture_buffer_object,
                     EXTENSION_EXT_texture_buffer, EXTENSION_OES_texture_buffer}},
     .dimensions = 1,
     .faces = 1,
     .size_limit = LIMIT_TEXTURE_BUFFER_SIZE},
};

const TextureTarget *texture_target(GLenum name)
{
    if (name == GL_TEXTURE_2D)
        return &texture_targets[TEXTURE_2D];
    for (TextureKind kind = 0; kind < TEXTURE_KIND_COUNT; kind++)
        if (texture_targets[kind].name == name)
            return &texture_targets[kind];
    return NULL;
}

const TextureTarget *texture_target_of_image(GLenum name)
{
    return is_cube_face(name) ? &texture_targets[TEXTURE_CUBE_MAP] : texture_target(name);
}

const TextureTarget *texture_target_of_proxy(GLenum name)
{
    for (TextureKind kind = 0; name && kind < TEXTURE_KIND_COUNT; kind++)
        if (texture_targets[kind].proxy == name)
            return &texture_targets[kind];
    return NULL;
}
