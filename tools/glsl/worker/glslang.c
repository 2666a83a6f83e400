/* All calls to glslang, through its C interface. */
#include <glslang/Include/glslang_c_interface.h>
#include <glslang/Public/resource_limits_c.h>

#include "tools/glsl/worker/steps.h"

static const glslang_stage_t glslang_stages[STAGE_COUNT] = {
    [STAGE_VERTEX] = GLSLANG_STAGE_VERTEX,
    [STAGE_TESS_CONTROL] = GLSLANG_STAGE_TESSCONTROL,
    [STAGE_TESS_EVALUATION] = GLSLANG_STAGE_TESSEVALUATION,
    [STAGE_GEOMETRY] = GLSLANG_STAGE_GEOMETRY,
    [STAGE_FRAGMENT] = GLSLANG_STAGE_FRAGMENT,
    [STAGE_COMPUTE] = GLSLANG_STAGE_COMPUTE,
};

/* Limits that no driver exceeds, since only what must fail is an error. limits.c warns of the least ones. */
static glslang_resource_t generous_resources(void)
{
    glslang_resource_t resources = *glslang_default_resource();
    resources.max_lights = resources.max_clip_planes = resources.max_texture_coords = 8;
    resources.max_combined_texture_image_units = resources.max_image_units = 1024;
    resources.max_atomic_counter_bindings = 128;
    resources.max_geometry_output_vertices = 1024;
    resources.max_compute_work_group_size_x = resources.max_compute_work_group_size_y = 2048;
    resources.max_compute_work_group_size_z = 2048;
    resources.max_transform_feedback_interleaved_components = 512;
    resources.min_program_texel_offset = -64;
    resources.max_program_texel_offset = 63;
    resources.max_samples = 32;
    return resources;
}

static glslang_resource_t resources_of(const Unit *unit)
{
    glslang_resource_t resources = generous_resources();
    if (!unit->language.es || unit->language.version > 100)
        return resources;
    /* ES 2.0 §4.2 has one color buffer; WebGL 2.0 "GLSL ES 1.00 Fragment Shader Output". */
    if ((unit->target->webgl || (!unit->target->live && unit->target->version < 30)) &&
        !extension_set_has(&unit->enabled, EXTENSION_EXT_draw_buffers) &&
        !extension_set_has(&unit->enabled, EXTENSION_NV_draw_buffers))
        resources.max_draw_buffers = 1;
    /* WebGL 1.0 "Supported GLSL Constructs": no more than GLSL ES 1.00 appendix A mandates. */
    if (unit->target->webgl)
        resources.limits = (glslang_limits_t){0};
    return resources;
}

typedef struct Job {
    glslang_resource_t resources;
    glslang_input_t input;
    glslang_shader_t *shader;
} Job;

static bool start(Job *job, Stage stage, const char *text, glslang_messages_t messages)
{
    static bool is_initialized;
    if (!is_initialized)
        is_initialized = glslang_initialize_process();
    job->input = (glslang_input_t){.language = GLSLANG_SOURCE_GLSL,
                                   .stage = glslang_stages[stage],
                                   .code = text,
                                   .default_version = 110,
                                   .default_profile = GLSLANG_NO_PROFILE,
                                   .messages = messages | GLSLANG_MSG_CASCADING_ERRORS_BIT,
                                   .resource = &job->resources};
    job->shader = glslang_shader_create(&job->input);
    return glslang_shader_preprocess(job->shader, &job->input);
}

/* The interface parses only what it has preprocessed itself. */
static bool parse(Job *job, Stage stage, const char *text)
{
    return start(job, stage, text, GLSLANG_MSG_DEFAULT_BIT) && glslang_shader_parse(job->shader, &job->input);
}

static char *link_jobs(const Job *jobs, size_t count)
{
    glslang_program_t *program = glslang_program_create();
    for (size_t i = 0; i < count; i++)
        glslang_program_add_shader(program, jobs[i].shader);
    glslang_program_link(program, GLSLANG_MSG_DEFAULT_BIT);
    char *log = copy_string(glslang_program_get_info_log(program));
    glslang_program_delete(program);
    return log;
}

/* Every version has the vertex stage, and no macro that we leave to glslang depends on the stage. */
char *preprocess(const char *text, char **log)
{
    Job job = {generous_resources()};
    start(&job, STAGE_VERTEX, text, GLSLANG_MSG_ONLY_PREPROCESSOR_BIT);
    *log = copy_string(glslang_shader_get_info_log(job.shader));
    char *preprocessed = copy_string(glslang_shader_get_preprocessed_code(job.shader));
    glslang_shader_delete(job.shader);
    return preprocessed;
}

char *compile(const Unit *unit, const char *text, char **link_log)
{
    Job job = {resources_of(unit)};
    *link_log = parse(&job, unit->stage, text) ? link_jobs(&job, 1) : NULL;
    char *log = copy_string(glslang_shader_get_info_log(job.shader));
    glslang_shader_delete(job.shader);
    return log;
}

char *link_stage(Unit *const *units, size_t count)
{
    Job *jobs = allocate(count, sizeof *jobs);
    for (size_t i = 0; i < count; i++) {
        jobs[i].resources = generous_resources();
        parse(&jobs[i], units[i]->stage, units[i]->compiled);
    }
    char *log = link_jobs(jobs, count);
    for (size_t i = 0; i < count; i++)
        glslang_shader_delete(jobs[i].shader);
    free(jobs);
    return log;
}
