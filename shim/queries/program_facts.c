#include "shim/queries/program_facts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/enums.h"
#include "api/memory.h"
#include "shim/queries/program_properties.h"

enum { NAME_SIZE = 1024, INDEX_SIZE = 16, LARGEST_UNIFORM = 32 };

typedef void GetLog(GLuint object, GLsizei size, GLsizei *length, char *log);
typedef void GetActive(GLuint program, GLuint index, GLsizei size, GLsizei *length, GLint *elements,
                       GLenum *type, char *name);
typedef GLint GetLocation(GLuint program, const char *name);

/* A shader or a program. ARB_shader_objects has one function for both, and the same enums. */
typedef struct Subject {
    Driver *driver;
    GLuint name;
    GetParameter *get_parameter;
    GetLog *get_log;
} Subject;

typedef struct Variables {
    Variable *items;
    size_t count, capacity;
} Variables;

static Subject subject_of(Driver *driver, GLuint name, FunctionId get_parameter, FunctionId get_log)
{
    bool standard = target_has_function(&driver->target, get_parameter);
    if (!standard && !target_has_extension(&driver->target, EXTENSION_ARB_shader_objects))
        return (Subject){0};
    return (Subject){driver, name,
                     (void *)driver_function(driver, standard ? get_parameter : FN_glGetObjectParameterivARB),
                     (void *)driver_function(driver, standard ? get_log : FN_glGetInfoLogARB)};
}

/* -1 when the driver gives no answer. */
static GLint parameter(const Subject *subject, GLenum name)
{
    GLint value = -1;
    if (subject->get_parameter)
        subject->get_parameter(subject->name, name, &value);
    return value;
}

static char *read_log(const Subject *subject)
{
    GLint size = parameter(subject, GL_INFO_LOG_LENGTH);
    char *log = allocate(size > 0 ? (size_t)size + 1 : 1, 1);
    if (size > 0 && subject->get_log)
        subject->get_log(subject->name, size, NULL, log);
    return log;
}

bool shader_describe(Driver *driver, GLuint name, Fact *fact)
{
    Subject shader = subject_of(driver, name, FN_glGetShaderiv, FN_glGetShaderInfoLog);
    GLint status = parameter(&shader, GL_COMPILE_STATUS);
    if (status >= 0)
        *fact = (Fact){FACT_SHADER, .shader = {.name = name, .compiled = status, .log = read_log(&shader)}};
    return status >= 0;
}

static Variable *add_variable(Variables *list, const char *name, GLenum type, GLint location, GLint size)
{
    list->items = grow_array(list->items, &list->capacity, list->count + 1, sizeof(Variable));
    list->items[list->count] =
        (Variable){.name = copy_string(name), .type = type, .location = location, .size = size};
    return &list->items[list->count++];
}

static void free_variables(List list)
{
    for (size_t i = 0; i < list.count; i++)
        free((char *)((const Variable *)list.items)[i].name);
    free((void *)list.items);
}

static bool is_sampler(GLenum type)
{
    size_t count = 0;
    const Enum *names = enum_entries(API_GL, type, &count);
    return count && strstr(names->name, "SAMPLER");
}

static GLint unit_of(const Subject *program, GLint location)
{
    void (*get)(GLuint, GLint, GLint *) = (void *)driver_spelling(program->driver, FN_glGetUniformiv);
    GLint values[LARGEST_UNIFORM] = {0};
    if (get)
        get(program->name, location, values);
    return values[0];
}

/* Neighbouring elements of an array are one variable for as long as their locations follow one another, which
 * GL does not promise. Drivers name an array with "[0]" or without. */
static void add_uniform(const Subject *program, GetLocation *locate, char *name, GLenum type, GLint size,
                        Variables *uniforms)
{
    size_t stem = strlen(name);
    if (stem > strlen("[0]") && strcmp(name + stem - strlen("[0]"), "[0]") == 0)
        stem -= strlen("[0]");
    bool sampler = is_sampler(type);
    Variable *run = NULL;
    for (GLint element = 0; element < size; element++) {
        if (size > 1)
            snprintf(name + stem, INDEX_SIZE, "[%d]", element);
        GLint location = locate(program->name, name);
        if (location < 0)
            return; /* built in, or in a block */
        if (run && !sampler && location == run->location + run->size)
            run->size++;
        else
            run = add_variable(uniforms, name, type, location, 1);
        if (sampler)
            run->unit = unit_of(program, location);
    }
}

static void read_uniforms(const Subject *program, Variables *uniforms)
{
    GetActive *get_active = (void *)driver_spelling(program->driver, FN_glGetActiveUniform);
    GetLocation *locate = (void *)driver_spelling(program->driver, FN_glGetUniformLocation);
    GLint count = get_active && locate ? parameter(program, GL_ACTIVE_UNIFORMS) : 0;
    for (GLint i = 0; i < count; i++) {
        char name[NAME_SIZE + INDEX_SIZE] = "";
        GLint size = 0;
        GLenum type = 0;
        get_active(program->name, i, NAME_SIZE, NULL, &size, &type, name);
        add_uniform(program, locate, name, type, size, uniforms);
    }
}

static void read_attributes(const Subject *program, Variables *attributes)
{
    GetActive *get_active = (void *)driver_spelling(program->driver, FN_glGetActiveAttrib);
    GetLocation *locate = (void *)driver_spelling(program->driver, FN_glGetAttribLocation);
    GLint count = get_active && locate ? parameter(program, GL_ACTIVE_ATTRIBUTES) : 0;
    for (GLint i = 0; i < count; i++) {
        char name[NAME_SIZE] = "";
        GLint size = 0;
        GLenum type = 0;
        get_active(program->name, i, NAME_SIZE, NULL, &size, &type, name);
        add_variable(attributes, name, type, locate(program->name, name), size);
    }
}

static void read_blocks(const Subject *program, Variables *blocks)
{
    void (*get_name)(GLuint, GLuint, GLsizei, GLsizei *, char *) =
        (void *)driver_spelling(program->driver, FN_glGetActiveUniformBlockName);
    void (*get)(GLuint, GLuint, GLenum, GLint *) =
        (void *)driver_spelling(program->driver, FN_glGetActiveUniformBlockiv);
    GLint count = get_name && get ? parameter(program, GL_ACTIVE_UNIFORM_BLOCKS) : 0;
    for (GLint i = 0; i < count; i++) {
        char name[NAME_SIZE] = "";
        GLint binding = 0, data_size = 0;
        get_name(program->name, i, NAME_SIZE, NULL, name);
        get(program->name, i, GL_UNIFORM_BLOCK_BINDING, &binding);
        get(program->name, i, GL_UNIFORM_BLOCK_DATA_SIZE, &data_size);
        Variable *block = add_variable(blocks, name, GL_NONE, i, 1);
        block->binding = binding;
        block->data_size = data_size;
    }
}

static void read_varyings(const Subject *program, GLint count, Variables *varyings)
{
    GetActive *get_active = (void *)driver_spelling(program->driver, FN_glGetTransformFeedbackVarying);
    for (GLint i = 0; get_active && i < count; i++) {
        char name[NAME_SIZE] = "";
        GLint size = 0;
        GLenum type = 0;
        get_active(program->name, i, NAME_SIZE, NULL, &size, &type, name);
        add_variable(varyings, name, type, -1, size);
    }
}

static GLint resource_property(const Subject *program, GLenum interface, GLuint index, GLenum property)
{
    void (*get)(GLuint, GLenum, GLuint, GLsizei, const GLenum *, GLsizei, GLsizei *, GLint *) =
        (void *)driver_spelling(program->driver, FN_glGetProgramResourceiv);
    GLint value = 0;
    if (get)
        get(program->name, interface, index, 1, &property, 1, NULL, &value);
    return value;
}

/* The interface holds the outputs of the program's last stage, whichever that is. */
static void read_outputs(const Subject *program, GLint count, Variables *outputs)
{
    void (*get_name)(GLuint, GLenum, GLuint, GLsizei, GLsizei *, char *) =
        count > 0 ? (void *)driver_spelling(program->driver, FN_glGetProgramResourceName) : NULL;
    for (GLint i = 0; get_name && i < count; i++) {
        if (!resource_property(program, GL_PROGRAM_OUTPUT, i, GL_REFERENCED_BY_FRAGMENT_SHADER))
            continue;
        char name[NAME_SIZE] = "";
        get_name(program->name, GL_PROGRAM_OUTPUT, i, NAME_SIZE, NULL, name);
        add_variable(outputs, name, resource_property(program, GL_PROGRAM_OUTPUT, i, GL_TYPE),
                     resource_property(program, GL_PROGRAM_OUTPUT, i, GL_LOCATION),
                     resource_property(program, GL_PROGRAM_OUTPUT, i, GL_ARRAY_SIZE));
    }
}

static void read_feedback_buffers(const Subject *program, GLint count, Variables *buffers)
{
    for (GLint i = 0; i < count; i++) {
        Variable *buffer = add_variable(buffers, "", GL_NONE, i, 1);
        buffer->binding = resource_property(program, GL_TRANSFORM_FEEDBACK_BUFFER, i, GL_BUFFER_BINDING);
        buffer->data_size =
            resource_property(program, GL_TRANSFORM_FEEDBACK_BUFFER, i, GL_TRANSFORM_FEEDBACK_BUFFER_STRIDE);
    }
}

static List list_of(Variables variables)
{
    return (List){variables.items, variables.count};
}

static void read_executable(const Subject *program, unsigned stages, ProgramFact *fact)
{
    fact->properties =
        program_read_properties(program->driver, program->get_parameter, program->name, stages);
    fact->subroutines = program_read_subroutines(program->driver, program->name, fact->properties);
    Variables uniforms = {0}, attributes = {0}, blocks = {0}, outputs = {0}, varyings = {0}, buffers = {0};
    read_uniforms(program, &uniforms);
    read_attributes(program, &attributes);
    read_blocks(program, &blocks);
    read_outputs(program, property_in(fact->properties, GL_PROGRAM_OUTPUT), &outputs);
    read_varyings(program, property_in(fact->properties, GL_TRANSFORM_FEEDBACK_VARYINGS), &varyings);
    read_feedback_buffers(program, property_in(fact->properties, GL_TRANSFORM_FEEDBACK_BUFFER), &buffers);
    fact->uniforms = list_of(uniforms);
    fact->attributes = list_of(attributes);
    fact->blocks = list_of(blocks);
    fact->outputs = list_of(outputs);
    fact->varyings = list_of(varyings);
    fact->feedback_buffers = list_of(buffers);
}

bool program_describe(Driver *driver, GLuint name, unsigned stages, Fact *fact)
{
    Subject program = subject_of(driver, name, FN_glGetProgramiv, FN_glGetProgramInfoLog);
    GLint status = parameter(&program, GL_LINK_STATUS);
    if (status < 0)
        return false;
    *fact = (Fact){FACT_PROGRAM, .program = {.name = name, .linked = status, .log = read_log(&program)}};
    if (status)
        read_executable(&program, stages, &fact->program);
    return true;
}

void program_fact_free(const Fact *fact)
{
    if (fact->kind == FACT_SHADER) {
        free((char *)fact->shader.log);
    } else if (fact->kind == FACT_PROGRAM) {
        free((char *)fact->program.log);
        free_variables(fact->program.uniforms);
        free_variables(fact->program.attributes);
        free_variables(fact->program.blocks);
        free_variables(fact->program.outputs);
        free_variables(fact->program.varyings);
        free_variables(fact->program.feedback_buffers);
        free((void *)fact->program.subroutines.items);
        free((void *)fact->program.properties.items);
    }
}
