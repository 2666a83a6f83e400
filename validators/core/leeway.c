#include "validators/core/leeway.h"

#include <string.h>

#include "api/describe.h"
#include "validators/check.h"

/* Extensions that lift a restriction without a value of their own, from the "Overview" or "Errors" of each.
 * They are strings, so that a row does not depend on the age of the registry. */
static const struct {
    const char *extension;
    RuleId rule;
    GLenum argument; /* only for a call that has this one, or 0 */
} lifts[] = {
    {"GL_AMD_sparse_texture", RULE_IMAGE_SIZE_LIMIT},
    {"GL_ARB_sparse_texture", RULE_IMAGE_SIZE_LIMIT},
    {"GL_EXT_sparse_texture", RULE_IMAGE_SIZE_LIMIT},
    {"GL_NV_deep_texture3D", RULE_IMAGE_SIZE_LIMIT},
    {"GL_NV_deep_texture3D", RULE_IMAGE_LEVEL, GL_TEXTURE_3D},
    {"GL_NV_deep_texture3D", RULE_ATTACHMENT_LAYER},
    {"GL_ARB_internalformat_query", RULE_IMAGE_SAMPLES},
    {"GL_ARB_internalformat_query", RULE_RENDERBUFFER_SAMPLES},
    {"GL_NV_internalformat_sample_query", RULE_IMAGE_SAMPLES},
    {"GL_NV_internalformat_sample_query", RULE_RENDERBUFFER_SAMPLES},
    {"GL_NV_texture_rectangle_compressed", RULE_IMAGE_TARGET},
    {"GL_NV_texture_rectangle_compressed", RULE_IMAGE_FORMAT_TARGET},
    {"GL_NV_texture_compression_s3tc_update", RULE_IMAGE_NOT_COMPRESSIBLE},
    {"GL_OES_compressed_ETC1_RGB8_sub_texture", RULE_IMAGE_REGION_INDIVISIBLE},
    {"GL_EXT_texture_format_BGRA8888", RULE_IMAGE_INTERNAL_FORMAT, GL_BGRA8_EXT},
    {"GL_EXT_texture_format_BGRA8888", RULE_RENDERBUFFER_FORMAT, GL_BGRA8_EXT},
    {"GL_EXT_EGL_image_external_wrap_modes", RULE_TEXTURE_PARAMETER_TARGET, GL_TEXTURE_EXTERNAL_OES},
    {"GL_EXT_YUV_target", RULE_ATTACHMENT_TEXTURE_TARGET, GL_TEXTURE_EXTERNAL_OES},
    {"GL_APPLE_color_buffer_packed_float", RULE_RENDERBUFFER_FORMAT},
    {"GL_APPLE_color_buffer_packed_float", RULE_MIPMAP_FORMAT},
    {"GL_QCOM_render_shared_exponent", RULE_RENDERBUFFER_FORMAT, GL_RGB9_E5},
    {"GL_QCOM_render_shared_exponent", RULE_MIPMAP_FORMAT},
    {"GL_QCOM_render_sRGB_R8_RG8", RULE_MIPMAP_FORMAT},
    {"GL_NV_read_buffer_front", RULE_COLOR_BUFFER_ENUM, GL_FRONT},
    {"GL_NV_framebuffer_multisample", RULE_BLIT_MULTISAMPLE},
    {"GL_ARB_fragment_program", RULE_FIXED_TEXTURE_UNIT},
};

_Static_assert(COUNT_OF(lifts) <= 32, "Leeway.lifts has a bit for each row");

/* The rules that refuse a value for being on no list, with the arguments that they
 * judge. An extension may lengthen any such list. */
static const struct {
    RuleId rule;
    ArgumentRole role;
} lists[] = {
    {RULE_FUNCTION_MISSING, ARG_array}, /* NV_vertex_buffer_unified_memory's glEnableClientState */
    {RULE_TEXTURE_TARGET, ARG_target},
    {RULE_TEXTURE_PARAMETER_NAME, ARG_pname},
    {RULE_TEXTURE_PARAMETER_VALUE, ARG_param},
    {RULE_IMAGE_TARGET, ARG_target},
    {RULE_IMAGE_INTERNAL_FORMAT, ARG_format},
    {RULE_IMAGE_INTERNAL_FORMAT, ARG_internalformat},
    {RULE_IMAGE_FORMAT_TARGET, ARG_format},
    {RULE_IMAGE_FORMAT_TARGET, ARG_internalformat},
    {RULE_IMAGE_PIXEL_FORMAT, ARG_format},
    {RULE_IMAGE_PIXEL_FORMAT, ARG_internalformat},
    {RULE_IMAGE_PIXEL_TYPE, ARG_type},
    {RULE_IMAGE_PIXEL_PAIR, ARG_format},
    {RULE_IMAGE_PIXEL_PAIR, ARG_internalformat},
    {RULE_IMAGE_PIXEL_CONVERSION, ARG_format},
    {RULE_IMAGE_PIXEL_CONVERSION, ARG_internalformat},
    {RULE_IMAGE_PIXEL_CONVERSION, ARG_type},
    {RULE_IMAGE_VIEW_TARGET, ARG_target},
    {RULE_IMAGE_VIEW_FORMAT, ARG_internalformat},
    {RULE_IMAGE_COPY_TARGET, ARG_srcTarget},
    {RULE_IMAGE_COPY_TARGET, ARG_dstTarget},
    {RULE_FRAMEBUFFER_TARGET, ARG_target},
    {RULE_FRAMEBUFFER_PARAMETER, ARG_pname},
    {RULE_ATTACHMENT_POINT, ARG_attachment},
    {RULE_ATTACHMENT_POINT, ARG_attachments},
    {RULE_ATTACHMENT_TEXTURE_TARGET, ARG_textarget},
    {RULE_RENDERBUFFER_FORMAT, ARG_internalformat},
    {RULE_COLOR_BUFFER_ENUM, ARG_buf},
    {RULE_COLOR_BUFFER_ENUM, ARG_bufs},
    {RULE_BLIT_FILTER, ARG_filter},
    {RULE_READ_FORMAT, ARG_format},
    {RULE_READ_FORMAT, ARG_type},
    {RULE_PIXELS_COPY_TYPE, ARG_type},
    {RULE_PIXEL_STORE_NAME, ARG_pname},
    {RULE_PIXEL_TRANSFER_NAME, ARG_pname},
};

static bool concerns_images(const char *name, size_t length)
{
    static const char *const words[] = {"texture", "image", "format", "buffer",
                                        "pixel",   "pack",  "rgb",    "bgr"};
    for (size_t i = 0; i < COUNT_OF(words); i++)
        for (size_t at = 0; at + strlen(words[i]) <= length; at++)
            if (strncasecmp(name + at, words[i], strlen(words[i])) == 0)
                return true;
    return false;
}

Leeway leeway_of(const char *extensions)
{
    Leeway leeway = {0};
    while (*(extensions += strspn(extensions, " "))) {
        size_t length = strcspn(extensions, " ");
        for (size_t i = 0; i < COUNT_OF(lifts); i++)
            if (strncmp(extensions, lifts[i].extension, length) == 0 && !lifts[i].extension[length])
                leeway.lifts |= UINT32_C(1) << i;
        if (!extension_find(extensions, length)) {
            leeway.unknown_extension = true;
            leeway.unknown_on_images |= concerns_images(extensions, length);
        }
        extensions += length;
        leeway.extension_count++;
    }
    return leeway;
}

/* Khronos gives out new values from this range. */
static bool is_vendor_value(GLenum value)
{
    enum { FIRST_VENDOR_VALUE = 0x6000, LAST_VENDOR_VALUE = 0x9FFF };
    return value >= FIRST_VENDOR_VALUE && value <= LAST_VENDOR_VALUE;
}

/* Whether the context's version lacks a value, and one of its extensions may have it. */
static bool may_be_extension_value(const Context *context, GLenum value)
{
    enum { FIRST_DISTINCT_VALUE = 0x100 }; /* below it, every number has a name */
    const Leeway *leeway = &context->core.leeway;
    size_t count = 0;
    if (!enum_entries(API_GL, value, &count))
        return leeway->unknown_extension && is_vendor_value(value);
    /* What a core profile has removed, no extension brings back. */
    const Target version = {.es = context->live.es, .version = context->live.version};
    if (value < FIRST_DISTINCT_VALUE || target_has_enum(&version, value))
        return false;
    return leeway->unknown_on_images || target_has_enum(&context->live, value);
}

bool extension_may_add(const Context *context, GLenum value)
{
    size_t count = 0;
    const Enum *names = enum_entries(API_GL, value, &count);
    for (size_t i = 0; i < count; i++)
        for (const uint16_t *extension = names[i].availability.extensions; *extension; extension++)
            if (target_has_extension(&context->live, *extension))
                return true;
    const Target version = {.es = context->live.es, .version = context->live.version};
    return context->core.leeway.unknown_extension && !target_has_enum(&version, value) &&
           (names || is_vendor_value(value));
}

/* An argument as an enum, also from a float or as an element of an array. 0 when it can be none. */
static GLenum enum_at(const Check *check, int index, size_t element)
{
    const Parameter *parameter = &functions[check->call->function].parameters[index];
    Value value =
        parameter->indirection ? call_element(check->call, index, element) : check->call->args[index];
    if (parameter->type == TYPE_FLOAT)
        return value.f >= 0 && value.f < (float)INT32_MAX ? (GLenum)value.f : 0;
    return (GLenum)value.u;
}

static bool has_extension_value(const Check *check, ArgumentRole role)
{
    int index = role_position(check->call->function, role);
    if (index < 0)
        return false;
    const Parameter *parameter = &functions[check->call->function].parameters[index];
    size_t count = parameter->indirection ? call_length(check->call, index) : 1;
    for (size_t i = 0; !parameter->object && i < count; i++)
        if (may_be_extension_value(check->context, enum_at(check, index, i)))
            return true;
    return false;
}

static bool has_argument(const Call *call, GLenum value)
{
    for (int index = 0; index < functions[call->function].parameter_count; index++)
        if (argument_is_enum(call, index) && (GLenum)call->args[index].u == value)
            return true;
    return false;
}

bool extension_may_allow(const Check *check, RuleId rule)
{
    if (check->awaits_driver == FOR_ALL_TARGETS)
        return true;
    if (rule == RULE_TEXTURE_NAME || rule == RULE_ATTACHMENT_OBJECT || rule == RULE_IMAGE_COPY_NAME)
        return check->context->shared->has_foreign_textures;
    if (!check->target->live)
        return false;
    if (check->awaits_driver)
        return true;
    for (size_t i = 0; i < COUNT_OF(lifts); i++)
        if (lifts[i].rule == rule && check->context->core.leeway.lifts >> i & 1 &&
            (!lifts[i].argument || has_argument(check->call, lifts[i].argument)))
            return true;
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        if (lists[i].rule == rule && has_extension_value(check, lists[i].role))
            return true;
    return false;
}
