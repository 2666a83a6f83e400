#include "validators/target.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/enums.h"
#include "api/memory.h"
#include "api/names.h"

static const Target known_targets[] = {
    {"auto", .live = true},
    {"gl1.1", .version = 11},
    {"gl2.1", .version = 21},
    {"gl3.3-core", .version = 33, .core = true},
    {"gl4.6-core", .version = 46, .core = true},
    {"gl4.6-compat", .version = 46},
    {"gles1.1", .version = 11, .es = true},
    {"gles2.0", .version = 20, .es = true},
    {"gles3.0", .version = 30, .es = true},
    {"gles3.2", .version = 32, .es = true},
    {"webgl1", .version = 20, .es = true, .webgl = 1},
    {"webgl2", .version = 30, .es = true, .webgl = 2},
};

/* ES 1.1 appendix C makes these a part of every implementation. */
static const char required_by_es1[] =
    "GL_OES_compressed_paletted_texture GL_OES_read_format GL_OES_point_size_array GL_OES_point_sprite";

static bool in_range(uint8_t version, uint8_t first, uint8_t last)
{
    return first && version >= first && (!last || version <= last);
}

/* WebGL's own name for an extension that it mirrors, or EXTENSION_NONE. */
static ExtensionId webgl_twin(ExtensionId extension)
{
    switch (extension) {
    case EXTENSION_ANGLE_depth_texture:
        return EXTENSION_WEBGL_depth_texture;
    case EXTENSION_EXT_draw_buffers:
        return EXTENSION_WEBGL_draw_buffers;
    case EXTENSION_EXT_texture_compression_s3tc:
        return EXTENSION_WEBGL_compressed_texture_s3tc;
    case EXTENSION_EXT_texture_compression_s3tc_srgb:
        return EXTENSION_WEBGL_compressed_texture_s3tc_srgb;
    case EXTENSION_KHR_texture_compression_astc_ldr:
        return EXTENSION_WEBGL_compressed_texture_astc;
    case EXTENSION_OES_compressed_ETC1_RGB8_texture:
        return EXTENSION_WEBGL_compressed_texture_etc1;
    default:
        return EXTENSION_NONE;
    }
}

static bool has_extension_or_twin(const Target *target, ExtensionId extension)
{
    ExtensionId twin = target->webgl ? webgl_twin(extension) : EXTENSION_NONE;
    return target_has_extension(target, extension) || (twin && target_has_extension(target, twin));
}

bool target_has(const Target *target, const Feature *feature)
{
    if (!target->es && (target->core ? feature->legacy : feature->core_only))
        return false;
    bool standard = target->webgl && feature->webgl ? target->webgl >= feature->webgl
                    : target->es ? in_range(target->version, feature->es, feature->es_until)
                                 : in_range(target->version, feature->gl, feature->gl_until);
    for (size_t i = 0; !standard && i < COUNT_OF(feature->extensions) && feature->extensions[i]; i++)
        standard = has_extension_or_twin(target, feature->extensions[i]);
    return standard;
}

bool target_provides(const Target *target, const Availability *availability)
{
    uint8_t first = target->es ? (target->version < 20 ? availability->gles1 : availability->gles2)
                               : (target->core ? availability->core : availability->gl);
    if (in_range(target->version, first, 0))
        return true;
    for (const uint16_t *extension = availability->extensions; *extension; extension++)
        if (has_extension_or_twin(target, *extension))
            return true;
    return false;
}

/* WebGL 1.0 "No Shader Binaries"; WebGL 2.0 "No MapBufferRange" and "No Program Binaries". */
static bool webgl_removes(FunctionId function)
{
    switch (function) {
    case FN_glShaderBinary:
    case FN_glReleaseShaderCompiler:
    case FN_glMapBufferRange:
    case FN_glFlushMappedBufferRange:
    case FN_glUnmapBuffer:
    case FN_glGetBufferPointerv:
    case FN_glGetProgramBinary:
    case FN_glProgramBinary:
    case FN_glProgramParameteri:
        return true;
    default:
        return false;
    }
}

bool target_has_function(const Target *target, FunctionId function)
{
    if (functions[function].api != API_GL)
        return true;
    return !(target->webgl && webgl_removes(function)) &&
           target_provides(target, &functions[function].availability);
}

/* The same, and WebGL 1.0 "Fixed point support"; WebGL 2.0 "PRIMITIVE_RESTART_FIXED_INDEX is always enabled".
 * WebGL also drops the queries for the extensions and for the lengths of strings and lists, but gives the
 * same answers in JavaScript's way, from which a binding for C restores them. */
static bool webgl_removes_enum(GLenum value)
{
    switch (value) {
    case GL_FIXED:
    case GL_PRIMITIVE_RESTART_FIXED_INDEX:
    case GL_SHADER_COMPILER:
    case GL_SHADER_BINARY_FORMATS:
    case GL_NUM_SHADER_BINARY_FORMATS:
    case GL_PROGRAM_BINARY_FORMATS:
    case GL_NUM_PROGRAM_BINARY_FORMATS:
    case GL_PROGRAM_BINARY_LENGTH:
    case GL_PROGRAM_BINARY_RETRIEVABLE_HINT:
    case GL_BUFFER_ACCESS_FLAGS:
    case GL_BUFFER_MAPPED:
    case GL_BUFFER_MAP_LENGTH:
    case GL_BUFFER_MAP_OFFSET:
        return true;
    default:
        return false;
    }
}

/* WebGL 1.0 "Framebuffer Object Attachments", and those of WebGL's extensions that mirror no other. */
static bool webgl_adds_enum(const Target *target, GLenum value)
{
    if (value >= GL_COMPRESSED_R11_EAC && value <= GL_COMPRESSED_SRGB8_ALPHA8_ETC2_EAC)
        return target_has_extension(target, EXTENSION_WEBGL_compressed_texture_etc);
    if (value == GL_RGBA32F || value == GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE)
        return target_has_extension(target, EXTENSION_WEBGL_color_buffer_float);
    return value == GL_DEPTH_STENCIL || value == GL_DEPTH_STENCIL_ATTACHMENT;
}

bool target_has_enum(const Target *target, GLenum value)
{
    if (target->webgl && webgl_removes_enum(value))
        return false;
    if (target->webgl && webgl_adds_enum(target, value))
        return true;
    size_t count = 0;
    const Enum *names = enum_entries(API_GL, value, &count);
    for (size_t i = 0; i < count; i++)
        if (target_provides(target, &names[i].availability))
            return true;
    return false;
}

static int digit(int64_t number)
{
    return number < 0 ? 0 : number > 9 ? 9 : (int)number;
}

Target target_of_context(const ContextFact *context)
{
    int major = digit(context->major);
    int minor = digit(context->minor);
    Target target = {.live = true, .es = context->es, .core = context->core && !context->es};
    target.version = major * 10 + minor;
    snprintf(target.name, sizeof target.name, "this %s %d.%d %scontext", target.es ? "ES" : "GL", major,
             minor, target.core ? "core " : "");
    extension_set_parse(&target.extensions, context->extensions ? context->extensions : "");
    return target;
}

const char *target_name(size_t index)
{
    return index < COUNT_OF(known_targets) ? known_targets[index].name : NULL;
}

static char *trim(char *text)
{
    text += strspn(text, " \t\r\n");
    for (size_t length = strlen(text); length && strchr(" \t\r\n", text[length - 1]); length--)
        text[length - 1] = '\0';
    return text;
}

static bool refuse(Text *error, const char *what, const Nearest *nearest)
{
    text_printf(error, "unknown %s ", what);
    text_add_quoted(error, nearest->typed, strlen(nearest->typed));
    text_printf(error, "; the nearest is %s", nearest->name);
    return false;
}

/* WebGL's extensions are known by their names without GL_, so the prefix may be left out. */
static bool add_extension(Target *target, const char *name, Text *error)
{
    Nearest nearest = {.typed = name};
    for (ExtensionId id = EXTENSION_NONE + 1; id < EXTENSION_COUNT; id++) {
        if (name_equals(name, extension_names[id]) ||
            name_equals(name, extension_names[id] + strlen("GL_"))) {
            extension_set_add(&target->extensions, id);
            size_t used = strlen(target->name);
            snprintf(target->name + used, sizeof target->name - used, "+%s", extension_names[id]);
            return true;
        }
    }
    for (ExtensionId id = EXTENSION_NONE + 1; id < EXTENSION_COUNT; id++)
        nearest_offer(&nearest, extension_names[id]);
    return refuse(error, "extension", &nearest);
}

/* Adds a known target with the extensions in "A+B", or with none when `extensions` is null. */
static bool add_target(TargetList *list, Target target, const char *extensions, Text *error)
{
    if (extensions && target.live) {
        text_add(error, "the target auto has the live context's extensions, and takes no others");
        return false;
    }
    if (target.es && target.version == 11)
        extension_set_parse(&target.extensions, required_by_es1);
    char *copy = copy_string(extensions ? extensions : "");
    bool valid = true;
    for (char *rest = extensions ? copy : NULL; valid && rest;)
        valid = add_extension(&target, trim(strsep(&rest, "+")), error);
    free(copy);
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->targets[i].name, target.name) == 0 &&
            memcmp(&list->targets[i].extensions, &target.extensions, sizeof(ExtensionSet)) == 0)
            return valid;
    if (valid && list->count == MAX_TARGETS) {
        text_printf(error, "more than %d targets", MAX_TARGETS);
        return false;
    }
    if (valid)
        list->targets[list->count++] = target;
    return valid;
}

static bool parse_item(TargetList *list, char *item, Text *error)
{
    Nearest nearest = {.typed = trim(strsep(&item, "+"))};
    bool all = name_equals(nearest.typed, "all");
    for (size_t i = all ? 1 : 0; i < COUNT_OF(known_targets); i++) {
        if (all && !add_target(list, known_targets[i], item, error))
            return false;
        if (name_equals(nearest.typed, known_targets[i].name))
            return add_target(list, known_targets[i], item, error);
        nearest_offer(&nearest, known_targets[i].name);
    }
    return all || refuse(error, "target", &nearest);
}

bool target_list_parse(TargetList *list, const char *text, Text *error)
{
    list->count = 0;
    char *copy = copy_string(text);
    bool valid = true;
    for (char *rest = copy; valid && rest;) {
        char *item = trim(strsep(&rest, ","));
        valid = !*item || parse_item(list, item, error);
    }
    free(copy);
    if (!valid || !list->count) {
        list->targets[0] = known_targets[0];
        list->count = 1;
    }
    return valid;
}

void target_list_describe(const TargetList *list, uint32_t chosen, Text *text)
{
    const char *separator = "";
    for (size_t i = 0; i < list->count; i++) {
        if (chosen >> i & 1) {
            text_printf(text, "%s%s", separator, list->targets[i].name);
            separator = __builtin_popcount(chosen >> (i + 1)) == 1 ? " and " : ", ";
        }
    }
}

bool is_extension_enum(const Target *target, GLenum value)
{
    size_t count = 0;
    const Enum *names = enum_entries(API_GL, value, &count);
    for (size_t i = 0; i < count; i++) {
        const Availability *availability = &names[i].availability;
        if (availability->gl || availability->gles1 || availability->gles2)
            return false;
    }
    return value > 0x2000 && target_has_enum(target, value);
}
