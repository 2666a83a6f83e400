#include "validators/texture/parameter_table.h"

#include "validators/texture/completeness.h"

/* The Features that several rows have. They are macros because C cannot copy a constant into a table. */
/* clang-format off */
#define EVERYWHERE {.gl = 10, .es = 10}
#define LEGACY(version, ...) {.gl = (version), .legacy = true, .extensions = {__VA_ARGS__}}
#define ONLY_WITH(...) {.extensions = {__VA_ARGS__}}
#define LEVEL_OF_DETAIL {.gl = 12, .es = 30, .extensions = {EXTENSION_SGIS_texture_lod}}
#define SHADOWS {.gl = 14, .es = 30, .extensions = {EXTENSION_ARB_shadow, EXTENSION_EXT_shadow_samplers}}
#define ALL_COMPARISONS {.gl = 15, .es = 30, .extensions = {EXTENSION_EXT_shadow_funcs, EXTENSION_EXT_shadow_samplers}}
#define SWIZZLES {.gl = 33, .es = 30, .webgl = NO_WEBGL, .extensions = {EXTENSION_ARB_texture_swizzle, EXTENSION_EXT_texture_swizzle}}
#define BORDER_EXTENSIONS EXTENSION_OES_texture_border_clamp, EXTENSION_EXT_texture_border_clamp, EXTENSION_NV_texture_border_clamp
#define VIEWS {.gl = 43, .extensions = {EXTENSION_ARB_texture_view, EXTENSION_OES_texture_view, EXTENSION_EXT_texture_view}}
#define LEVEL_QUERIES {.gl = 10, .es = 31}
#define TYPE_QUERIES {.gl = 30, .es = 31, .extensions = {EXTENSION_ARB_texture_float}}
#define MULTISAMPLE {.gl = 32, .es = 31, .extensions = {EXTENSION_ARB_texture_multisample}}
#define BUFFER_RANGES {.gl = 43, .es = 32, .extensions = {EXTENSION_ARB_texture_buffer_range, EXTENSION_OES_texture_buffer, EXTENSION_EXT_texture_buffer}}
/* clang-format on */

static const Choice min_filters[] = {
    {GL_LINEAR, EVERYWHERE},
    {GL_NEAREST, EVERYWHERE},
    {GL_LINEAR_MIPMAP_LINEAR, EVERYWHERE},
    {GL_LINEAR_MIPMAP_NEAREST, EVERYWHERE},
    {GL_NEAREST_MIPMAP_LINEAR, EVERYWHERE},
    {GL_NEAREST_MIPMAP_NEAREST, EVERYWHERE},
    {GL_CUBIC_IMG, ONLY_WITH(EXTENSION_IMG_texture_filter_cubic)},
    {GL_CUBIC_MIPMAP_NEAREST_IMG, ONLY_WITH(EXTENSION_IMG_texture_filter_cubic)},
    {GL_CUBIC_MIPMAP_LINEAR_IMG, ONLY_WITH(EXTENSION_IMG_texture_filter_cubic)},
    END_OF_CHOICES,
};

static const Choice mag_filters[] = {
    {GL_LINEAR, EVERYWHERE},
    {GL_NEAREST, EVERYWHERE},
    {GL_CUBIC_IMG, ONLY_WITH(EXTENSION_IMG_texture_filter_cubic)},
    END_OF_CHOICES,
};

static const Choice wrap_modes[] = {
    {GL_CLAMP_TO_EDGE, {.gl = 12, .es = 10, .extensions = {EXTENSION_SGIS_texture_edge_clamp}}},
    {GL_REPEAT, EVERYWHERE},
    {GL_CLAMP, LEGACY(10, 0)},
    {GL_CLAMP_TO_BORDER,
     {.gl = 13,
      .es = 32,
      .extensions = {EXTENSION_ARB_texture_border_clamp, EXTENSION_SGIS_texture_border_clamp,
                     BORDER_EXTENSIONS}}},
    {GL_MIRRORED_REPEAT,
     {.gl = 14,
      .es = 20,
      .extensions = {EXTENSION_ARB_texture_mirrored_repeat, EXTENSION_IBM_texture_mirrored_repeat,
                     EXTENSION_OES_texture_mirrored_repeat}}},
    {GL_MIRROR_CLAMP_TO_EDGE,
     {.gl = 44,
      .extensions = {EXTENSION_ARB_texture_mirror_clamp_to_edge, EXTENSION_EXT_texture_mirror_clamp_to_edge,
                     EXTENSION_EXT_texture_mirror_clamp, EXTENSION_ATI_texture_mirror_once}}},
    {GL_MIRROR_CLAMP_EXT, ONLY_WITH(EXTENSION_EXT_texture_mirror_clamp, EXTENSION_ATI_texture_mirror_once)},
    {GL_MIRROR_CLAMP_TO_BORDER_EXT, ONLY_WITH(EXTENSION_EXT_texture_mirror_clamp)},
    END_OF_CHOICES,
};

static const Choice compare_modes[] = {
    {GL_NONE, EVERYWHERE}, {GL_COMPARE_REF_TO_TEXTURE, EVERYWHERE}, END_OF_CHOICES};

static const Choice comparisons[] = {
    {GL_LEQUAL, EVERYWHERE},       {GL_GEQUAL, EVERYWHERE},     {GL_LESS, ALL_COMPARISONS},
    {GL_GREATER, ALL_COMPARISONS}, {GL_EQUAL, ALL_COMPARISONS}, {GL_NOTEQUAL, ALL_COMPARISONS},
    {GL_ALWAYS, ALL_COMPARISONS},  {GL_NEVER, ALL_COMPARISONS}, END_OF_CHOICES,
};

static const Choice depth_modes[] = {
    {GL_LUMINANCE, EVERYWHERE},
    {GL_INTENSITY, EVERYWHERE},
    {GL_ALPHA, EVERYWHERE},
    {GL_RED, {.gl = 30, .extensions = {EXTENSION_ARB_texture_rg}}},
    END_OF_CHOICES,
};

static const Choice depth_stencil_modes[] = {
    {GL_DEPTH_COMPONENT, EVERYWHERE}, {GL_STENCIL_INDEX, EVERYWHERE}, END_OF_CHOICES};

static const Choice channels[] = {
    {GL_RED, EVERYWHERE},  {GL_GREEN, EVERYWHERE}, {GL_BLUE, EVERYWHERE}, {GL_ALPHA, EVERYWHERE},
    {GL_ZERO, EVERYWHERE}, {GL_ONE, EVERYWHERE},   END_OF_CHOICES,
};

static const Choice decodings[] = {
    {GL_DECODE_EXT, EVERYWHERE}, {GL_SKIP_DECODE_EXT, EVERYWHERE}, END_OF_CHOICES};

static const Choice reductions[] = {
    {GL_WEIGHTED_AVERAGE_ARB, EVERYWHERE}, {GL_MIN, EVERYWHERE}, {GL_MAX, EVERYWHERE}, END_OF_CHOICES};

/* GL 4.6 compatibility table 8.25 and §8.11.2; ES 3.2 §8.10; WebGL 2.0 "No texture swizzles". The ones that
 * programs set most often come first. */
static const TextureParameter parameters[] = {
    {GL_TEXTURE_MIN_FILTER, EVERYWHERE, min_filters, .of_samplers = true},
    {GL_TEXTURE_MAG_FILTER, EVERYWHERE, mag_filters, .of_samplers = true},
    {GL_TEXTURE_WRAP_S, EVERYWHERE, wrap_modes, .of_samplers = true},
    {GL_TEXTURE_WRAP_T, EVERYWHERE, wrap_modes, .of_samplers = true},
    {GL_TEXTURE_WRAP_R,
     {.gl = 12, .es = 30, .extensions = {EXTENSION_EXT_texture3D, EXTENSION_OES_texture_3D}},
     wrap_modes,
     .of_samplers = true},
    {GL_TEXTURE_MAX_ANISOTROPY,
     {.gl = 46,
      .extensions = {EXTENSION_EXT_texture_filter_anisotropic, EXTENSION_ARB_texture_filter_anisotropic}},
     .range = AT_LEAST_ONE,
     .of_samplers = true},
    {GL_TEXTURE_BASE_LEVEL, LEVEL_OF_DETAIL, .range = NOT_NEGATIVE},
    {GL_TEXTURE_MAX_LEVEL,
     {.gl = 12, .es = 30, .extensions = {EXTENSION_SGIS_texture_lod, EXTENSION_APPLE_texture_max_level}},
     .range = NOT_NEGATIVE},
    {GL_TEXTURE_MIN_LOD, LEVEL_OF_DETAIL, .of_samplers = true},
    {GL_TEXTURE_MAX_LOD, LEVEL_OF_DETAIL, .of_samplers = true},
    {GL_TEXTURE_LOD_BIAS, {.gl = 14}, .of_samplers = true},
    {GL_TEXTURE_COMPARE_MODE, SHADOWS, compare_modes, .of_samplers = true},
    {GL_TEXTURE_COMPARE_FUNC, SHADOWS, comparisons, .of_samplers = true},
    {GL_TEXTURE_BORDER_COLOR,
     {.gl = 10, .es = 32, .extensions = {BORDER_EXTENSIONS}},
     .of_samplers = true,
     .four_values = true},
    {GL_TEXTURE_SWIZZLE_R, SWIZZLES, channels},
    {GL_TEXTURE_SWIZZLE_G, SWIZZLES, channels},
    {GL_TEXTURE_SWIZZLE_B, SWIZZLES, channels},
    {GL_TEXTURE_SWIZZLE_A, SWIZZLES, channels},
    {GL_TEXTURE_SWIZZLE_RGBA,
     {.gl = 33, .extensions = {EXTENSION_ARB_texture_swizzle, EXTENSION_EXT_texture_swizzle}},
     channels,
     .four_values = true},
    {GL_GENERATE_MIPMAP,
     {.gl = 14, .legacy = true, .es = 11, .es_until = 11, .extensions = {EXTENSION_SGIS_generate_mipmap}}},
    {GL_TEXTURE_PRIORITY, LEGACY(11, EXTENSION_EXT_texture_object)},
    {GL_DEPTH_TEXTURE_MODE, LEGACY(14, EXTENSION_ARB_depth_texture), depth_modes},
    {GL_DEPTH_STENCIL_TEXTURE_MODE,
     {.gl = 43, .es = 31, .extensions = {EXTENSION_ARB_stencil_texturing}},
     depth_stencil_modes},
    {GL_TEXTURE_SRGB_DECODE_EXT, ONLY_WITH(EXTENSION_EXT_texture_sRGB_decode), decodings,
     .of_samplers = true},
    {GL_TEXTURE_REDUCTION_MODE_ARB,
     ONLY_WITH(EXTENSION_ARB_texture_filter_minmax, EXTENSION_EXT_texture_filter_minmax), reductions,
     .of_samplers = true},
    {GL_TEXTURE_CUBE_MAP_SEAMLESS,
     ONLY_WITH(EXTENSION_ARB_seamless_cubemap_per_texture, EXTENSION_AMD_seamless_cubemap_per_texture),
     .range = DRIVER_DECIDES, .of_samplers = true},
    {GL_TEXTURE_CROP_RECT_OES, ONLY_WITH(EXTENSION_OES_draw_texture), .four_values = true},
    {GL_TEXTURE_RESIDENT, LEGACY(11, EXTENSION_EXT_texture_object), .read_only = true},
    {GL_TEXTURE_IMMUTABLE_FORMAT,
     {.gl = 42, .es = 30, .extensions = {EXTENSION_ARB_texture_storage, EXTENSION_EXT_texture_storage}},
     .read_only = true},
    {GL_TEXTURE_IMMUTABLE_LEVELS,
     {.gl = 43, .es = 30, .extensions = {EXTENSION_ARB_texture_view}},
     .read_only = true},
    {GL_TEXTURE_VIEW_MIN_LEVEL, VIEWS, .read_only = true},
    {GL_TEXTURE_VIEW_NUM_LEVELS, VIEWS, .read_only = true},
    {GL_TEXTURE_VIEW_MIN_LAYER, VIEWS, .read_only = true},
    {GL_TEXTURE_VIEW_NUM_LAYERS, VIEWS, .read_only = true},
    {GL_IMAGE_FORMAT_COMPATIBILITY_TYPE,
     {.gl = 42, .es = 31, .extensions = {EXTENSION_ARB_shader_image_load_store}},
     .read_only = true},
    {GL_TEXTURE_TARGET, {.gl = 45, .extensions = {EXTENSION_ARB_direct_state_access}}, .read_only = true},
};

/* GL 4.6 compatibility tables 23.21 and 23.22; ES 3.2 §8.11.3. */
const Choice level_parameters[] = {
    {GL_TEXTURE_WIDTH, LEVEL_QUERIES},
    {GL_TEXTURE_HEIGHT, LEVEL_QUERIES},
    {GL_TEXTURE_DEPTH, {.gl = 12, .es = 31, .extensions = {EXTENSION_EXT_texture3D}}},
    {GL_TEXTURE_BORDER, LEGACY(10, 0)},
    {GL_TEXTURE_INTERNAL_FORMAT, LEVEL_QUERIES},
    {GL_TEXTURE_RED_SIZE, LEVEL_QUERIES},
    {GL_TEXTURE_GREEN_SIZE, LEVEL_QUERIES},
    {GL_TEXTURE_BLUE_SIZE, LEVEL_QUERIES},
    {GL_TEXTURE_ALPHA_SIZE, LEVEL_QUERIES},
    {GL_TEXTURE_LUMINANCE_SIZE, LEGACY(10, 0)},
    {GL_TEXTURE_INTENSITY_SIZE, LEGACY(10, 0)},
    {GL_TEXTURE_DEPTH_SIZE, {.gl = 14, .es = 31, .extensions = {EXTENSION_ARB_depth_texture}}},
    {GL_TEXTURE_STENCIL_SIZE,
     {.gl = 30,
      .es = 31,
      .extensions = {EXTENSION_EXT_packed_depth_stencil, EXTENSION_ARB_framebuffer_object}}},
    {GL_TEXTURE_SHARED_SIZE, {.gl = 30, .es = 31, .extensions = {EXTENSION_EXT_texture_shared_exponent}}},
    {GL_TEXTURE_RED_TYPE, TYPE_QUERIES},
    {GL_TEXTURE_GREEN_TYPE, TYPE_QUERIES},
    {GL_TEXTURE_BLUE_TYPE, TYPE_QUERIES},
    {GL_TEXTURE_ALPHA_TYPE, TYPE_QUERIES},
    {GL_TEXTURE_DEPTH_TYPE, TYPE_QUERIES},
    {GL_TEXTURE_LUMINANCE_TYPE, LEGACY(30, EXTENSION_ARB_texture_float)},
    {GL_TEXTURE_INTENSITY_TYPE, LEGACY(30, EXTENSION_ARB_texture_float)},
    {GL_TEXTURE_COMPRESSED, {.gl = 13, .es = 31, .extensions = {EXTENSION_ARB_texture_compression}}},
    {GL_TEXTURE_COMPRESSED_IMAGE_SIZE, {.gl = 13, .extensions = {EXTENSION_ARB_texture_compression}}},
    {GL_TEXTURE_SAMPLES, MULTISAMPLE},
    {GL_TEXTURE_FIXED_SAMPLE_LOCATIONS, MULTISAMPLE},
    {GL_TEXTURE_BUFFER_DATA_STORE_BINDING,
     {.gl = 31,
      .es = 32,
      .extensions = {EXTENSION_ARB_texture_buffer_object, EXTENSION_OES_texture_buffer,
                     EXTENSION_EXT_texture_buffer}}},
    {GL_TEXTURE_BUFFER_OFFSET, BUFFER_RANGES},
    {GL_TEXTURE_BUFFER_SIZE, BUFFER_RANGES},
    END_OF_CHOICES,
};

const Choice *choice_find(const Choice *choices, GLenum value)
{
    for (; choices->value != GL_INVALID_INDEX; choices++)
        if (choices->value == value)
            return choices;
    return NULL;
}

const TextureParameter *texture_parameter_find(GLenum name)
{
    for (size_t i = 0; i < COUNT_OF(parameters); i++)
        if (parameters[i].name == name)
            return &parameters[i];
    return NULL;
}

SettingId setting_find(GLenum name)
{
    SettingId setting = 0;
    while (setting < SETTING_COUNT && setting_names[setting] != name)
        setting++;
    return setting;
}
