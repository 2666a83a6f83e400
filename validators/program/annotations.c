/* What is known of a program beyond the driver's lists: from its shaders' source, and from its former link.
 */
#include "validators/program/handlers.h"

static void scan_sources(Program *program)
{
    const LinkedSources *linked = &program->linked;
    program->outline.is_whole = !linked->is_partial && linked->count;
    for (size_t i = 0; program->outline.is_whole && i < linked->count; i++) {
        const Source *source = linked->sources[i];
        if (source->text)
            outline_scan(&program->outline, source->text, source->length, source->type == GL_FRAGMENT_SHADER);
        else
            program->outline.is_whole = false;
    }
}

static void annotate_blocks(const Program *program, Resources blocks)
{
    for (size_t i = 0; i < blocks.count; i++) {
        Resource *block = &blocks.items[i];
        const Declared *declared = outline_find(&program->outline, block->name);
        block->access = named_access(declared, block->name);
        block->members = declared ? declared->members : (UsedMembers){0};
    }
}

static void annotate_images(Program *program)
{
    for (size_t i = 0; i < program->image_count; i++) {
        SamplerUniform *image = &program->samplers[program->sampler_count + i];
        const Declared *declared = outline_find(&program->outline, image->name);
        image->access = named_access(declared, image->name);
        image->format = declared ? declared->format : GL_NONE;
    }
}

/* A bit for each of an output's elements that is never assigned. */
static uint32_t unwritten_elements(const Declared *declared, int64_t count)
{
    uint32_t unwritten = 0;
    for (int i = 0; i < count && i < MAX_COLOR_ATTACHMENTS; i++)
        unwritten |= (uint32_t) !(declared_access(declared, i) & ACCESS_MAY_WRITE) << i;
    return unwritten;
}

/* Drivers list gl_FragData under names of their own, so only the source tells it from gl_FragColor. */
static void annotate_outputs(Program *program)
{
    program->lists_outputs = program_property(program, GL_PROGRAM_OUTPUT) != PROPERTY_UNKNOWN;
    const Declared *data = outline_find(&program->outline, "gl_FragData");
    program->unwritten_colors =
        declared_access(data, 0) & ACCESS_WRITES ? unwritten_elements(data, MAX_COLOR_ATTACHMENTS) : 0;
    /* Several outputs can share a location, by their index or their components. */
    uint32_t written = 0;
    for (size_t i = 0; i < program->outputs.count; i++) {
        const Resource *output = &program->outputs.items[i];
        if (output->location < 0 || output->location >= MAX_COLOR_ATTACHMENTS)
            continue;
        uint32_t unwritten = unwritten_elements(outline_find(&program->outline, output->name), output->size);
        program->unwritten_colors |= unwritten << output->location;
        written |= (~unwritten & 1) << output->location;
    }
    program->unwritten_colors &= ~written;
}

/* A sampler that goes back to unit 0 has lost nothing if it was there. */
static bool has_unit_zero(Program *program, const Resource *uniform)
{
    SamplerRun run = program_samplers_at(program, uniform->location, 1);
    return run.count && run.first->unit == 0;
}

static void annotate_uniforms(Program *program)
{
    for (size_t i = 0; i < program->uniforms.count; i++) {
        Resource *uniform = &program->uniforms.items[i];
        const Declared *declared = outline_find(&program->outline, uniform->name);
        const Resource *former = resource_at(program->former_uniforms, uniform->location);
        bool is_opaque = glsl_type_is_opaque(uniform->type);
        uniform->needs_value = declared && !declared->has_initializer && !is_opaque;
        if (!former || strcmp(former->name, uniform->name) != 0)
            continue;
        uniform->asked_at = former->asked_at;
        if (!is_opaque || has_unit_zero(program, uniform))
            uniform->lost_value_at = former->set_at ? former->set_at : former->lost_value_at;
    }
    program->awaits_values = true;
}

void program_retire_uniforms(Program *program)
{
    for (size_t i = 0; i < program->uniforms.count; i++)
        if (has_unit_zero(program, &program->uniforms.items[i]))
            program->uniforms.items[i].set_at = 0;
    resources_free(&program->former_uniforms);
    program->former_uniforms = program->uniforms;
    program->uniforms = (Resources){0};
}

void program_annotate(Program *program)
{
    scan_sources(program);
    annotate_blocks(program, program->blocks);
    annotate_blocks(program, program->storage_blocks);
    annotate_blocks(program, program->counters);
    annotate_images(program);
    annotate_outputs(program);
    annotate_uniforms(program);
    outline_forget_names(&program->outline);
    resources_free(&program->former_uniforms);
}
