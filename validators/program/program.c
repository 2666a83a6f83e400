#include "validators/program/program.h"

#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "validators/program/handlers.h"

static bool in_one_array(const char *name, const char *other)
{
    const char *bracket = strrchr(name, '[');
    return bracket && !strchr(bracket, '.') && strncmp(name, other, (size_t)(bracket - name) + 1) == 0;
}

static char *printable_copy(const char *name)
{
    Text text = {0};
    text_add_printable(&text, name ? name : "", name ? strlen(name) : 0);
    char *copy = copy_string(text_string(&text));
    text_free(&text);
    return copy;
}

/* Appends those of the uniforms that are samplers, or those that are images. Returns how many. */
static size_t learn_units(Program *program, size_t first, List variables, GlslBase base)
{
    const Variable *uniforms = variables.items;
    size_t end = first, capacity = first;
    for (size_t i = 0; i < variables.count; i++) {
        const GlslType *type = glsl_type(uniforms[i].type);
        if (type->base != base)
            continue;
        SamplerUniform sampler = {.location = (GLint)uniforms[i].location,
                                  .unit = (GLint)uniforms[i].unit,
                                  .type = type,
                                  .kind = type->kind,
                                  .number = type->number,
                                  .name = printable_copy(uniforms[i].name)};
        sampler.continues_array = end > first && in_one_array(sampler.name, program->samplers[end - 1].name);
        program->samplers = grow_array(program->samplers, &capacity, end + 1, sizeof sampler);
        program->samplers[end++] = sampler;
        program->sampler_locations |= UINT64_C(1) << (sampler.location & 63);
    }
    return end - first;
}

static uint64_t bit_of(int64_t slot)
{
    return UINT64_C(1) << slot;
}

/* GL 4.6 compatibility §11.1.1: active attributes include the built-in ones, which have no location. */
static uint64_t built_in_array(const char *name)
{
    static const char *const names[] = {[ARRAY_VERTEX] = "gl_Vertex",
                                        [ARRAY_NORMAL] = "gl_Normal",
                                        [ARRAY_COLOR] = "gl_Color",
                                        [ARRAY_SECONDARY_COLOR] = "gl_SecondaryColor",
                                        [ARRAY_FOG_COORD] = "gl_FogCoord"};
    static const char coordinates[] = "gl_MultiTexCoord";
    for (size_t slot = 0; slot < COUNT_OF(names); slot++)
        if (strcmp(name, names[slot]) == 0)
            return bit_of((int64_t)slot);
    int unit =
        strncmp(name, coordinates, sizeof coordinates - 1) == 0 ? name[sizeof coordinates - 1] - '0' : -1;
    return unit >= 0 && unit < MAX_TEXTURE_COORD_ARRAYS ? bit_of(ARRAY_TEXTURE_COORD + unit) : 0;
}

static uint64_t arrays_of(const Variable *attribute)
{
    if (attribute->location < 0 || attribute->location >= MAX_GENERIC_ARRAYS)
        return attribute->name ? built_in_array(attribute->name) : 0;
    int64_t elements = attribute->size < 1 ? 1 : attribute->size > 32 ? 32 : attribute->size;
    /* A matrix takes a location for each column (GL 4.6 compatibility §11.1.1). */
    int64_t end = attribute->location + elements * glsl_type(attribute->type)->columns;
    uint64_t arrays = 0;
    for (int64_t location = attribute->location; location < end && location < MAX_GENERIC_ARRAYS; location++)
        arrays |= bit_of(ARRAY_GENERIC + location);
    return arrays;
}

static GLint clamped(int64_t value, GLint least)
{
    return value < least ? least : value > INT32_MAX ? INT32_MAX : (GLint)value;
}

void resources_free(Resources *resources)
{
    for (size_t i = 0; i < resources->count; i++)
        free(resources->items[i].name);
    free(resources->items);
    *resources = (Resources){0};
}

static void replace_resources(Resources *resources, List variables)
{
    resources_free(resources);
    if (variables.count)
        resources->items = allocate(variables.count, sizeof(Resource));
    for (const Variable *each = variables.items; resources->count < variables.count; each++) {
        Resource resource = {.name = printable_copy(each->name),
                             .type = glsl_type(each->type),
                             .location = clamped(each->location, -1),
                             .size = clamped(each->size, 1),
                             .binding = (GLuint)each->binding,
                             .data_size = clamped(each->data_size, 0),
                             .members_end = clamped(each->members_end, 0)};
        resources->items[resources->count++] = resource;
    }
}

static void replace_list(List *list, List source, size_t item_size)
{
    free((void *)list->items);
    *list = (List){0};
    if (source.count)
        *list = (List){memcpy(allocate(source.count, item_size), source.items, source.count * item_size),
                       source.count};
}

static int compare_locations(const void *first, const void *second)
{
    const Resource *one = first, *other = second;
    return (one->location > other->location) - (one->location < other->location);
}

void program_learn(Program *program, const ProgramFact *fact)
{
    static const ProgramFact nothing;
    if (program->known)
        program_retire_uniforms(program);
    program->known = fact && fact->linked;
    program->changes++;
    if (!program->known)
        fact = &nothing;
    outline_free(&program->outline);
    for (size_t i = 0; i < program->sampler_count + program->image_count; i++)
        free(program->samplers[i].name);
    free(program->samplers);
    program->samplers = NULL;
    program->sampler_locations = 0;
    program->sampler_count = learn_units(program, 0, fact->uniforms, GLSL_SAMPLER);
    program->image_count = learn_units(program, program->sampler_count, fact->images, GLSL_IMAGE);
    program->arrays = 0;
    const Variable *attributes = fact->attributes.items;
    for (size_t i = 0; i < fact->attributes.count; i++)
        program->arrays |= arrays_of(&attributes[i]);
    replace_resources(&program->uniforms, fact->uniforms);
    if (program->uniforms.count)
        qsort(program->uniforms.items, program->uniforms.count, sizeof(Resource), compare_locations);
    replace_resources(&program->attributes, fact->attributes);
    replace_resources(&program->outputs, fact->outputs);
    replace_resources(&program->blocks, fact->blocks);
    replace_resources(&program->varyings, fact->varyings);
    replace_resources(&program->feedback_outputs, fact->feedback_buffers);
    replace_resources(&program->storage_blocks, fact->storage_blocks);
    replace_resources(&program->counters, fact->counters);
    replace_resources(&program->stage_inputs, fact->stage_inputs);
    replace_resources(&program->stage_outputs, fact->stage_outputs);
    replace_list(&program->properties, fact->properties, sizeof(Limit));
    replace_list(&program->subroutines, fact->subroutines, sizeof(SubroutineChoice));
    if (program->known)
        program_annotate(program);
}

const Resource *resource_named(Resources resources, const char *name)
{
    for (size_t i = 0, length = strlen(name); i < resources.count; i++)
        if (strncmp(resources.items[i].name, name, length) == 0 &&
            strchr("[", resources.items[i].name[length]))
            return &resources.items[i];
    return NULL;
}

Resource *resource_at(Resources sorted, GLint location)
{
    Resource *first = sorted.items;
    for (size_t count = sorted.count; count > 1; count -= count / 2)
        if (first[count / 2].location <= location)
            first += count / 2;
    return first && location >= first->location && (int64_t)location - first->location < first->size ? first
                                                                                                     : NULL;
}

GLenum primitive_emitted(const Program *program, Stage stage)
{
    if (stage == STAGE_TESS_EVALUATION && program_property(program, GL_TESS_GEN_POINT_MODE) > 0)
        return GL_POINTS;
    switch (program_property(program, stage == STAGE_GEOMETRY ? GL_GEOMETRY_OUTPUT_TYPE : GL_TESS_GEN_MODE)) {
    case GL_POINTS:
        return GL_POINTS;
    case GL_LINE_STRIP:
    case GL_ISOLINES:
        return GL_LINES;
    case GL_TRIANGLE_STRIP:
    case GL_TRIANGLES:
    case GL_QUADS:
        return GL_TRIANGLES;
    default:
        return GL_PATCHES;
    }
}

SamplerRun program_samplers_at(Program *program, GLint location, int64_t count)
{
    if (!program || !(program->sampler_locations >> (location & 63) & 1))
        return (SamplerRun){0};
    const SamplerUniform *end = program->samplers + program->sampler_count + program->image_count;
    SamplerRun run = {program->samplers};
    while (run.first < end && run.first->location != location)
        run.first++;
    while ((int64_t)run.count < count && run.first + run.count < end &&
           (!run.count || run.first[run.count].continues_array))
        run.count++;
    return run;
}

static uint64_t arrays_of_fixed_pipeline(const Context *context)
{
    unsigned switches = context->draw.switches.enabled;
    if (switches & SWITCH_VERTEX_ASSEMBLY)
        return 0;
    uint64_t units = context->texture.enabled_units & (bit_of(MAX_TEXTURE_COORD_ARRAYS) - 1);
    return bit_of(ARRAY_VERTEX) | bit_of(ARRAY_COLOR) |
           (switches & SWITCH_LIGHTING ? bit_of(ARRAY_NORMAL) : 0) | units << ARRAY_TEXTURE_COORD;
}

uint64_t arrays_read(const Context *context)
{
    const Program *program = program_of_stage(&context->programs, STAGE_VERTEX);
    uint64_t arrays = program ? program->arrays : arrays_of_fixed_pipeline(context);
    /* Generic array 0 takes the place of the vertex array. */
    return context->arrays.bound->enabled & bit_of(ARRAY_GENERIC) ? arrays & ~bit_of(ARRAY_VERTEX) : arrays;
}
