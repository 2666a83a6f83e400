#include "shim/queries/program_facts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/enums.h"
#include "api/memory.h"
#include "shim/queries/program_properties.h"
#include "shim/queries/program_resources.h"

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

bool build_is_under_way(Driver *driver, GLuint name, bool is_program)
{
    static const Feature parallel = {
        .extensions = {EXTENSION_KHR_parallel_shader_compile, EXTENSION_ARB_parallel_shader_compile}};
    if (!target_has(&driver->target, &parallel))
        return false;
    Subject subject = is_program ? subject_of(driver, name, FN_glGetProgramiv, FN_glGetProgramInfoLog)
                                 : subject_of(driver, name, FN_glGetShaderiv, FN_glGetShaderInfoLog);
    return parameter(&subject, GL_COMPLETION_STATUS_KHR) == GL_FALSE;
}

bool shader_describe(Driver *driver, GLuint name, Fact *fact)
{
    Subject shader = subject_of(driver, name, FN_glGetShaderiv, FN_glGetShaderInfoLog);
    GLint status = parameter(&shader, GL_COMPILE_STATUS);
    if (status >= 0)
        *fact = (Fact){FACT_SHADER, .shader = {.name = name, .compiled = status, .log = read_log(&shader)}};
    return status >= 0;
}

static bool type_is_named(GLenum type, const char *word)
{
    size_t count = 0;
    const Enum *names = enum_entries(API_GL, type, &count);
    return count && strstr(names->name, word);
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
                        ProgramFact *fact)
{
    size_t stem = strlen(name);
    if (stem > strlen("[0]") && strcmp(name + stem - strlen("[0]"), "[0]") == 0)
        stem -= strlen("[0]");
    bool sampler = type_is_named(type, "SAMPLER"), image = type_is_named(type, "IMAGE");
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
            run = variables_add(&fact->uniforms, name, type, location, 1);
        if (sampler)
            run->unit = unit_of(program, location);
        if (image)
            variables_add(&fact->images, name, type, location, 1)->unit = unit_of(program, location);
    }
}

static void read_uniforms(const Subject *program, ProgramFact *fact)
{
    GetActive *get_active = (void *)driver_spelling(program->driver, FN_glGetActiveUniform);
    GetLocation *locate = (void *)driver_spelling(program->driver, FN_glGetUniformLocation);
    GLint count = get_active && locate ? parameter(program, GL_ACTIVE_UNIFORMS) : 0;
    for (GLint i = 0; i < count; i++) {
        char name[NAME_SIZE + INDEX_SIZE] = "";
        GLint size = 0;
        GLenum type = 0;
        get_active(program->name, i, NAME_SIZE, NULL, &size, &type, name);
        add_uniform(program, locate, name, type, size, fact);
    }
}

static void read_attributes(const Subject *program, List *attributes)
{
    GetActive *get_active = (void *)driver_spelling(program->driver, FN_glGetActiveAttrib);
    GetLocation *locate = (void *)driver_spelling(program->driver, FN_glGetAttribLocation);
    GLint count = get_active && locate ? parameter(program, GL_ACTIVE_ATTRIBUTES) : 0;
    for (GLint i = 0; i < count; i++) {
        char name[NAME_SIZE] = "";
        GLint size = 0;
        GLenum type = 0;
        get_active(program->name, i, NAME_SIZE, NULL, &size, &type, name);
        variables_add(attributes, name, type, locate(program->name, name), size);
    }
}

static void read_blocks(const Subject *program, List *blocks)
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
        Variable *block = variables_add(blocks, name, GL_NONE, i, 1);
        block->binding = binding;
        block->data_size = data_size;
    }
}

static void read_varyings(const Subject *program, GLint count, List *varyings)
{
    GetActive *get_active = (void *)driver_spelling(program->driver, FN_glGetTransformFeedbackVarying);
    for (GLint i = 0; get_active && i < count; i++) {
        char name[NAME_SIZE] = "";
        GLint size = 0;
        GLenum type = 0;
        get_active(program->name, i, NAME_SIZE, NULL, &size, &type, name);
        variables_add(varyings, name, type, -1, size);
    }
}

static void read_executable(const Subject *program, unsigned stages, ProgramFact *fact)
{
    fact->properties =
        program_read_properties(program->driver, program->get_parameter, program->name, stages);
    fact->subroutines = program_read_subroutines(program->driver, program->name, fact->properties);
    read_uniforms(program, fact);
    read_attributes(program, &fact->attributes);
    read_blocks(program, &fact->blocks);
    read_varyings(program, property_in(fact->properties, GL_TRANSFORM_FEEDBACK_VARYINGS), &fact->varyings);
    program_read_resources(program->driver, fact);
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
        for (size_t i = 0; i < PROGRAM_VARIABLE_LISTS; i++)
            variables_free(fact->program.variables[i]);
        free((void *)fact->program.subroutines.items);
        free((void *)fact->program.properties.items);
    }
}
