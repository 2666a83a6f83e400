/* #extension (GLSL 4.50 §3.3), and how far glslang can be believed about each extension. */
#include <stdio.h>

#include "tools/glsl/worker/steps.h"

/* The version of GL that took each in. Such a driver should go on naming it (GL 4.6 core §K.3.2). */
static const uint8_t promoted[EXTENSION_COUNT] = {
    [EXTENSION_ARB_draw_buffers] = 20,
    [EXTENSION_ARB_draw_instanced] = 31,
    [EXTENSION_ARB_texture_rectangle] = 31,
    [EXTENSION_ARB_uniform_buffer_object] = 31,
    [EXTENSION_ARB_fragment_coord_conventions] = 32,
    [EXTENSION_ARB_texture_multisample] = 32,
    [EXTENSION_ARB_explicit_attrib_location] = 33,
    [EXTENSION_ARB_shader_bit_encoding] = 33,
    [EXTENSION_ARB_gpu_shader5] = 40,
    [EXTENSION_ARB_gpu_shader_fp64] = 40,
    [EXTENSION_ARB_sample_shading] = 40,
    [EXTENSION_ARB_shader_subroutine] = 40,
    [EXTENSION_ARB_tessellation_shader] = 40,
    [EXTENSION_ARB_texture_cube_map_array] = 40,
    [EXTENSION_ARB_texture_gather] = 40,
    [EXTENSION_ARB_texture_query_lod] = 40,
    [EXTENSION_ARB_separate_shader_objects] = 41,
    [EXTENSION_ARB_shader_precision] = 41,
    [EXTENSION_ARB_vertex_attrib_64bit] = 41,
    [EXTENSION_ARB_viewport_array] = 41,
    [EXTENSION_ARB_conservative_depth] = 42,
    [EXTENSION_ARB_shader_atomic_counters] = 42,
    [EXTENSION_ARB_shader_image_load_store] = 42,
    [EXTENSION_ARB_shading_language_420pack] = 42,
    [EXTENSION_ARB_shading_language_packing] = 42,
    [EXTENSION_ARB_arrays_of_arrays] = 43,
    [EXTENSION_ARB_compute_shader] = 43,
    [EXTENSION_ARB_explicit_uniform_location] = 43,
    [EXTENSION_ARB_fragment_layer_viewport] = 43,
    [EXTENSION_ARB_shader_image_size] = 43,
    [EXTENSION_ARB_shader_storage_buffer_object] = 43,
    [EXTENSION_ARB_texture_query_levels] = 43,
    [EXTENSION_ARB_enhanced_layouts] = 44,
    [EXTENSION_ARB_cull_distance] = 45,
    [EXTENSION_ARB_derivative_control] = 45,
    [EXTENSION_ARB_shader_texture_image_samples] = 45,
    [EXTENSION_ARB_shader_atomic_counter_ops] = 46,
    [EXTENSION_ARB_shader_draw_parameters] = 46,
    [EXTENSION_ARB_shader_group_vote] = 46,
};

/* glslang has all of these, or they need nothing of it. It lacks many others, and has only a part of most. */
static const bool understood[EXTENSION_COUNT] = {
    [EXTENSION_ARB_draw_buffers] = true,
    [EXTENSION_ARB_shader_texture_lod] = true,
    [EXTENSION_ARB_texture_rectangle] = true,
    [EXTENSION_EXT_draw_buffers] = true,
    [EXTENSION_EXT_frag_depth] = true,
    [EXTENSION_EXT_shader_texture_lod] = true,
    [EXTENSION_NV_draw_buffers] = true,
    [EXTENSION_OES_EGL_image_external] = true,
    [EXTENSION_OES_EGL_image_external_essl3] = true,
    [EXTENSION_OES_standard_derivatives] = true,
    [EXTENSION_OES_texture_3D] = true,
};

bool has_glsl_extension(const Unit *unit, ExtensionId extension)
{
    Feature feature = {.gl = unit->target->live ? 0 : promoted[extension], .extensions = {extension}};
    return target_has(unit->target, &feature) &&
           !(unit->language.es && starts_with(extension_names[extension], "GL_ARB_"));
}

/* An #ifdef under a named target takes the way for a driver that does not go on naming it. */
bool defines_extension(const Unit *unit, ExtensionId extension)
{
    return has_glsl_extension(unit, extension) &&
           (!promoted[extension] || target_has_extension(unit->target, extension) ||
            extension_set_has(&unit->enabled, extension));
}

/* Drivers have rectangles on from the start, since that extension is older than the directive. */
void enable_default_extensions(Unit *unit)
{
    if (!unit->language.es)
        extension_set_add(&unit->enabled, EXTENSION_ARB_texture_rectangle);
}

/* One that the shader's version has taken in adds nothing. Later ones kept suffixes or went further. */
static bool is_understood(const Unit *unit, ExtensionId extension)
{
    int version = promoted[extension] * 10;
    return understood[extension] || (version && version < 430 && unit->language.version >= version);
}

/* WebGL 1.0 "GLSL ES #extension directive location" lets it come late in GLSL ES 1.00. */
static void check_placement(Unit *unit, const char *name, const char *behavior, uint32_t row)
{
    if (!unit->target->webgl || unit->language.version > 100 || strcmp(behavior, "disable") == 0)
        remark_on_row(unit, REMARK_LATE_EXTENSION, row, "move it above the first declaration",
                      "#extension %s comes after code", name);
}

static void enable(Unit *unit, ExtensionId extension, const char *name, bool is_required, uint32_t row)
{
    if (!extension || !has_glsl_extension(unit, extension)) {
        /* The driver may have one that the registry lacks, or one of ES that it does not list. */
        if (unit->target->live && starts_with(name, "GL_") &&
            (!extension || unit->language.es != unit->target->es)) {
            distrust(unit, "glvet cannot tell whether the driver has", name);
            if (is_required)
                doubt(&unit->judgement, unit->hazard);
            return;
        }
        if (!is_required)
            return;
        /* It is enabled all the same, since its uses are no further mistakes. */
        remark_on_row(
            unit, REMARK_EXTENSION, row,
            "use it only under an #ifdef of its name, or add it to the target if you can count on it",
            "the required extension %s is not supported", name);
    }
    if (extension)
        extension_set_add(&unit->enabled, extension);
    if (!is_understood(unit, extension))
        distrust(unit, "glslang has only a part, or none, of", name);
}

void follow_extension_directive(Unit *unit, const char *arguments, uint32_t row, bool is_late)
{
    char name[128] = "", behavior[16] = "";
    sscanf(arguments, " %127s : %15s", name, behavior);
    bool is_all = strcmp(name, "all") == 0;
    const char *behaviors = is_all ? "warn disable" : "require enable warn disable";
    if (!is_one_of(behavior, behaviors)) {
        remark_on_row(unit, REMARK_LANGUAGE, row, NULL, "#extension %s takes one of these, and not `%s`: %s",
                      name, behavior, behaviors);
        return;
    }
    if (is_late)
        check_placement(unit, name, behavior, row);

    ExtensionId extension = extension_find(name, strlen(name));
    if (extension && strcmp(name, extension_names[extension]) != 0)
        extension = EXTENSION_NONE;
    if (strcmp(behavior, "disable") == 0) {
        if (is_all && !is_late)
            unit->enabled = (ExtensionSet){0};
        else if (!is_late)
            extension_set_remove(&unit->enabled, extension);
    } else if (is_all) {
        distrust(unit, "glslang cannot judge", "#extension all : warn");
    } else {
        enable(unit, extension, name, strcmp(behavior, "require") == 0, row);
    }
}

void add_extension_directives(Text *text, const Unit *unit)
{
    for (ExtensionId extension = 1; extension < EXTENSION_COUNT; extension++)
        if (extension_set_has(&unit->enabled, extension))
            text_printf(text, "#extension %s : enable\n", extension_names[extension]);
    /* GLSL 1.10 §8.7 has the Lod lookups in the vertex stage, and 1.30 §8.7 in each. glslang wants this. */
    if (!unit->language.es && (unit->stage == STAGE_VERTEX || unit->language.version >= 130))
        text_add(text, "#extension GL_ARB_shader_texture_lod : enable\n");
}
