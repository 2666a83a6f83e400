#include "validators/shader/replacements.h"

#include <string.h>

// clang-format off
/* GLSL 1.40 §1.2.5 removes the fixed-function state. 4.20 §1.2 moves what 1.30 deprecated to the compatibility
 * profile, and GLSL ES 3.00 §1.1.6 removes it. */
#define FIXED(name, replacement) {name, {110, 130}, EXTENSION_ARB_compatibility, replacement}
#define DEPRECATED(name, es, extension, replacement) {name, {110, 410, es, es}, EXTENSION_##extension, replacement}
#define SINCE(name, gl, es, extension, replacement) {name, {gl, 0, es}, EXTENSION_##extension, replacement}
#define ONLY_WITH(name, extension, replacement) {name, {0}, EXTENSION_##extension, replacement}

static const char as_attribute[] = "declare a vertex input for it, and feed that with glVertexAttribPointer";
static const char as_uniform[] = "declare a uniform for it, and set that with glUniform";
static const char as_varying[] = "declare a variable of your own that the vertex shader passes on";
static const char as_constant[] = "define the number yourself";
static const char as_function[] = "write the function yourself";
static const char as_texture[] = "write texture, textureProj or textureLod, which take any sampler";
static const char as_old_texture[] = "write texture2D, textureCube or the like, after the sampler's type";
static const char as_nothing[] = "leave it out, or define it as an empty macro for this version";
static const char as_signed[] = "use int or float";

/* The first row that matches holds. */
static const GlslWord words[] = {
    FIXED("gl_Vertex", as_attribute),
    FIXED("gl_Normal", as_attribute),
    FIXED("gl_MultiTexCoord*", as_attribute),
    FIXED("gl_FogCoord", as_attribute),
    FIXED("gl_Color", "declare a vertex input of your own, and pass it on to the fragment shader"),
    FIXED("gl_SecondaryColor", "declare a vertex input of your own, and pass it on to the fragment shader"),
    FIXED("gl_TexCoord", as_varying),
    FIXED("gl_FogFragCoord", as_varying),
    FIXED("gl_FrontColor", as_varying),
    FIXED("gl_BackColor", as_varying),
    FIXED("gl_FrontSecondaryColor", as_varying),
    FIXED("gl_BackSecondaryColor", as_varying),
    FIXED("gl_ClipVertex", "write gl_ClipDistance, or discard in the fragment shader"),
    FIXED("ftransform", "multiply your own position input by a uniform matrix"),
    FIXED("gl_ModelView*", as_uniform),
    FIXED("gl_ProjectionMatrix*", as_uniform),
    FIXED("gl_TextureMatrix*", as_uniform),
    FIXED("gl_NormalMatrix", as_uniform),
    FIXED("gl_NormalScale", as_uniform),
    FIXED("gl_ClipPlane", as_uniform),
    FIXED("gl_Point", as_uniform),
    FIXED("gl_PointParameters", as_uniform),
    FIXED("gl_FrontMaterial", as_uniform),
    FIXED("gl_BackMaterial", as_uniform),
    FIXED("gl_MaterialParameters", as_uniform),
    FIXED("gl_Light*", as_uniform),
    FIXED("gl_FrontLight*", as_uniform),
    FIXED("gl_BackLight*", as_uniform),
    FIXED("gl_TextureEnvColor", as_uniform),
    FIXED("gl_EyePlane*", as_uniform),
    FIXED("gl_ObjectPlane*", as_uniform),
    FIXED("gl_Fog", as_uniform),
    FIXED("gl_FogParameters", as_uniform),
    FIXED("gl_MaxLights", as_constant),
    FIXED("gl_MaxClipPlanes", as_constant),
    FIXED("gl_MaxTextureUnits", as_constant),
    FIXED("gl_MaxTextureCoords", as_constant),

    DEPRECATED("attribute", 100, NONE, "write `in`"),
    DEPRECATED("varying", 100, NONE, "write `out` in the vertex shader, and `in` in the fragment shader"),
    DEPRECATED("gl_FragColor", 100, NONE, "declare `out vec4 color;` and write to that"),
    DEPRECATED("gl_FragData", 100, NONE, "declare `layout(location = N) out vec4 color;` for each draw buffer"),
    DEPRECATED("texture2D", 100, NONE, "write texture"),
    DEPRECATED("textureCube", 100, NONE, "write texture"),
    DEPRECATED("texture2DProj", 100, NONE, "write textureProj"),
    DEPRECATED("texture2DLod", 100, NONE, "write textureLod"),
    DEPRECATED("textureCubeLod", 100, NONE, "write textureLod"),
    DEPRECATED("texture2DProjLod", 100, NONE, "write textureProjLod"),
    DEPRECATED("texture3D", 0, OES_texture_3D, as_texture),
    DEPRECATED("texture3DProj", 0, OES_texture_3D, as_texture),
    DEPRECATED("texture3DLod", 0, OES_texture_3D, as_texture),
    DEPRECATED("texture1D", 0, NONE, as_texture),
    DEPRECATED("texture1DProj", 0, NONE, as_texture),
    DEPRECATED("texture1DLod", 0, NONE, as_texture),
    DEPRECATED("shadow1D", 0, NONE, "write texture, which gives a float for a shadow sampler"),
    DEPRECATED("shadow2D", 0, NONE, "write texture, which gives a float for a shadow sampler"),
    DEPRECATED("shadow2DProj", 0, NONE, "write textureProj, which gives a float for a shadow sampler"),

    /* The first two count only at global scope. */
    SINCE("in", 130, 300, NONE, "write `attribute` in the vertex shader, and `varying` in the fragment shader"),
    SINCE("out", 130, 300, NONE, "write `varying` in the vertex shader, and use gl_FragColor in the fragment shader"),
    SINCE("layout", 140, 300, NONE, "leave it out, and bind locations with glBindAttribLocation"),
    SINCE("flat", 130, 300, NONE, "leave it out, and give each vertex of a primitive the same value"),
    SINCE("smooth", 130, 300, NONE, as_nothing),
    SINCE("noperspective", 130, 0, NV_shader_noperspective_interpolation,
          "multiply the value by gl_Position.w, and by gl_FragCoord.w in the fragment shader"),
    SINCE("centroid", 120, 300, NONE, as_nothing),
    SINCE("precision", 130, 100, NONE, "put the statement between #ifdef GL_ES and #endif"),
    SINCE("lowp", 130, 100, NONE, as_nothing),
    SINCE("mediump", 130, 100, NONE, as_nothing),
    SINCE("highp", 130, 100, NONE, as_nothing),
    SINCE("switch", 130, 300, NONE, "write `if` and `else`"),
    SINCE("uint", 130, 300, NONE, as_signed),
    SINCE("uvec2", 130, 300, NONE, as_signed),
    SINCE("uvec3", 130, 300, NONE, as_signed),
    SINCE("uvec4", 130, 300, NONE, as_signed),
    SINCE("double", 400, 0, ARB_gpu_shader_fp64, "use float"),
    SINCE("sampler1D", 110, 0, NONE, "use a sampler2D, and a texture one texel high"),
    SINCE("sampler3D", 110, 300, OES_texture_3D, "lay the slices out in a 2D texture"),
    SINCE("sampler2DShadow", 110, 300, EXT_shadow_samplers, "sample the depth, and compare it yourself"),
    SINCE("samplerBuffer", 140, 320, EXT_texture_buffer, "keep the data in a 2D texture"),
    SINCE("sampler2DArray", 130, 300, EXT_texture_array, "lay the layers out in a 2D texture"),
    SINCE("gl_VertexID", 130, 300, EXT_gpu_shader4, "pass the index as an attribute"),
    SINCE("gl_InstanceID", 140, 300, ARB_draw_instanced, "pass the index as an attribute or a uniform"),
    SINCE("gl_FragDepth", 110, 300, NONE, "write gl_FragDepthEXT, with GL_EXT_frag_depth"),
    SINCE("gl_ClipDistance", 130, 0, EXT_clip_cull_distance, "pass the distance on, and discard below zero"),
    SINCE("texture", 130, 300, NONE, as_old_texture),
    SINCE("textureProj", 130, 300, NONE, "write texture2DProj"),
    SINCE("textureLod", 130, 300, NONE, "write texture2DLod or textureCubeLod, in the vertex shader"),
    SINCE("textureSize", 130, 300, NONE, "pass the size in a uniform"),
    SINCE("texelFetch", 130, 300, NONE, "write texture2D at the texel's center, with GL_NEAREST"),
    SINCE("textureGather", 400, 310, ARB_texture_gather, "fetch the four texels one by one"),
    SINCE("dFdx", 110, 300, OES_standard_derivatives, "work the slope out in the vertex shader"),
    SINCE("dFdy", 110, 300, OES_standard_derivatives, "work the slope out in the vertex shader"),
    SINCE("fwidth", 110, 300, OES_standard_derivatives, "pass the size of a pixel in a uniform"),
    SINCE("round", 130, 300, NONE, "write floor(x + 0.5)"),
    SINCE("trunc", 130, 300, NONE, "write sign(x) * floor(abs(x))"),
    SINCE("fma", 400, 320, ARB_gpu_shader5, "write a * b + c"),
    SINCE("transpose", 120, 300, NONE, as_function),
    SINCE("determinant", 150, 300, NONE, as_function),
    SINCE("inverse", 140, 300, NONE, "invert the matrix in the program, and pass it in a uniform"),

    ONLY_WITH("texture2DGradARB", ARB_shader_texture_lod, "write textureGrad, from GLSL 1.30 on"),
    ONLY_WITH("textureCubeGradARB", ARB_shader_texture_lod, "write textureGrad, from GLSL 1.30 on"),
    ONLY_WITH("texture2DArray", EXT_texture_array, "write texture, from GLSL 1.30 on"),
    ONLY_WITH("texelFetch2D", EXT_gpu_shader4, "write texelFetch, from GLSL 1.30 on"),
    ONLY_WITH("textureSize2D", EXT_gpu_shader4, "write textureSize, from GLSL 1.30 on"),
    ONLY_WITH("gl_InstanceIDARB", ARB_draw_instanced, "write gl_InstanceID, from GLSL 1.40 on"),
    ONLY_WITH("gl_FragDepthEXT", EXT_frag_depth, "write gl_FragDepth, from GLSL ES 3.00 on"),
    ONLY_WITH("texture2DLodEXT", EXT_shader_texture_lod, "write textureLod, from GLSL ES 3.00 on"),
    ONLY_WITH("textureCubeLodEXT", EXT_shader_texture_lod, "write textureLod, from GLSL ES 3.00 on"),
    ONLY_WITH("texture2DGradEXT", EXT_shader_texture_lod, "write textureGrad, from GLSL ES 3.00 on"),
};
// clang-format on

const GlslWord *glsl_word(const char *name, size_t length)
{
    for (const GlslWord *word = words; length && word < words + COUNT_OF(words); word++) {
        if (word->name[0] != name[0])
            continue;
        size_t fixed = strcspn(word->name, "*");
        if ((word->name[fixed] ? length >= fixed : length == fixed) && memcmp(word->name, name, fixed) == 0)
            return word;
    }
    return NULL;
}

const char *glsl_replacement(const char *name, size_t length)
{
    const GlslWord *word = glsl_word(name, length);
    return word ? word->replacement : NULL;
}
