#include "shim/queries/program_properties.h"

#include <stdlib.h>

#include "api/enums.h"
#include "api/memory.h"
#include "validators/program/stages.h"

enum { NAME_SIZE = 1024 };

typedef void GetOfPart(GLuint program, GLenum part, GLenum name, GLint *value);
typedef void GetOfSubroutine(GLuint program, GLenum stage, GLuint index, GLenum name, GLint *value);

static const Feature shaders = {.gl = 20, .es = 20, .extensions = {EXTENSION_ARB_shader_objects}};
static const Feature feedback = {.gl = 30, .es = 30, .extensions = {EXTENSION_EXT_transform_feedback}};
static const Feature blocks = {.gl = 31, .es = 30, .extensions = {EXTENSION_ARB_uniform_buffer_object}};
static const Feature counters = {.gl = 42, .es = 31, .extensions = {EXTENSION_ARB_shader_atomic_counters}};
static const Feature storage = {
    .gl = 43, .es = 31, .extensions = {EXTENSION_ARB_shader_storage_buffer_object}};
static const Feature separable = {.gl = 41, .es = 31, .extensions = {EXTENSION_ARB_separate_shader_objects}};
static const Feature feedback_layouts = {.gl = 44, .extensions = {EXTENSION_ARB_enhanced_layouts}};
static const Feature geometry_layouts = {
    .gl = 32, .es = 32, .extensions = {EXTENSION_OES_geometry_shader, EXTENSION_EXT_geometry_shader}};

typedef struct Property {
    const Feature *feature;
    GLenum name;
    unsigned stages; /* that the program must have */
} Property;

static const Property parameters[] = {
    {&shaders, GL_ACTIVE_UNIFORMS},
    {&blocks, GL_ACTIVE_UNIFORM_BLOCKS},
    {&counters, GL_ACTIVE_ATOMIC_COUNTER_BUFFERS},
    {&feedback, GL_TRANSFORM_FEEDBACK_BUFFER_MODE},
    {&separable, GL_PROGRAM_SEPARABLE},
    {&geometry_layouts, GL_GEOMETRY_INPUT_TYPE, GL_GEOMETRY_SHADER_BIT},
    {&geometry_layouts, GL_GEOMETRY_OUTPUT_TYPE, GL_GEOMETRY_SHADER_BIT},
    {&shaders, GL_TESS_GEN_MODE, GL_TESS_EVALUATION_SHADER_BIT},
    {&shaders, GL_TESS_GEN_POINT_MODE, GL_TESS_EVALUATION_SHADER_BIT},
    {&shaders, GL_COMPUTE_WORK_GROUP_SIZE, GL_COMPUTE_SHADER_BIT},
};

static const Property interfaces[] = {
    {&shaders, GL_UNIFORM},
    {&shaders, GL_PROGRAM_INPUT},
    {&shaders, GL_PROGRAM_OUTPUT},
    {&storage, GL_BUFFER_VARIABLE},
    {&storage, GL_SHADER_STORAGE_BLOCK},
    {&feedback_layouts, GL_TRANSFORM_FEEDBACK_BUFFER},
};

static void add_property(List *list, GLenum name, GLint value)
{
    if (value >= 0)
        ((Limit *)list->items)[list->count++] = (Limit){name, value};
}

static GLint part_value(GetOfPart *get, GLuint program, GLenum part, GLenum name)
{
    GLint value = PROPERTY_UNKNOWN;
    if (get)
        get(program, part, name, &value);
    return value;
}

/* The interface is the safer way: Mesa 22 can crash in glGetProgramiv on a program that was linked before. */
static GLint count_varyings(GetParameter *get, GetOfPart *of_interface, GLuint program)
{
    GLint count = part_value(of_interface, program, GL_TRANSFORM_FEEDBACK_VARYING, GL_ACTIVE_RESOURCES);
    if (!of_interface)
        get(program, GL_TRANSFORM_FEEDBACK_VARYINGS, &count);
    return count;
}

List program_read_properties(Driver *driver, GetParameter *get, GLuint program, unsigned stages)
{
    const Target *target = &driver->target;
    List list = {
        allocate(COUNT_OF(parameters) + COUNT_OF(interfaces) + 1 + 3 * (size_t)STAGE_COUNT, sizeof(Limit))};
    for (size_t i = 0; i < COUNT_OF(parameters); i++) {
        GLint values[3] = {PROPERTY_UNKNOWN};
        if (target_has(target, parameters[i].feature) && !(parameters[i].stages & ~stages))
            get(program, parameters[i].name, values);
        add_property(&list, parameters[i].name, values[0]);
    }
    GetOfPart *of_interface = (void *)driver_spelling(driver, FN_glGetProgramInterfaceiv);
    for (size_t i = 0; i < COUNT_OF(interfaces); i++)
        if (target_has(target, interfaces[i].feature))
            add_property(&list, interfaces[i].name,
                         part_value(of_interface, program, interfaces[i].name, GL_ACTIVE_RESOURCES));
    if (target_has(target, &feedback))
        add_property(&list, GL_TRANSFORM_FEEDBACK_VARYINGS, count_varyings(get, of_interface, program));
    GetOfPart *of_stage = (void *)driver_spelling(driver, FN_glGetProgramStageiv);
    for (Stage stage = 0; stage < STAGE_COUNT; stage++) {
        const StageInfo *info = &stage_infos[stage];
        if (!(stages >> stage & 1))
            continue;
        add_property(&list, info->type,
                     part_value(of_stage, program, info->type, GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS));
        add_property(&list, info->subroutines,
                     part_value(of_stage, program, info->type, GL_ACTIVE_SUBROUTINES));
        add_property(&list, info->subroutine_uniforms,
                     part_value(of_stage, program, info->type, GL_ACTIVE_SUBROUTINE_UNIFORMS));
    }
    return list;
}

typedef struct Choices {
    SubroutineChoice *items;
    size_t count, capacity;
} Choices;

static void add_choices(Driver *driver, GLuint program, GLenum stage, GLuint uniform, Choices *choices)
{
    GetOfSubroutine *get = (void *)driver_spelling(driver, FN_glGetActiveSubroutineUniformiv);
    void (*get_name)(GLuint, GLenum, GLuint, GLsizei, GLsizei *, char *) =
        (void *)driver_spelling(driver, FN_glGetActiveSubroutineUniformName);
    GLint (*locate)(GLuint, GLenum, const char *) =
        (void *)driver_spelling(driver, FN_glGetSubroutineUniformLocation);
    if (!get || !get_name || !locate)
        return;
    char name[NAME_SIZE] = "";
    GLint size = 0, count = 0;
    get_name(program, stage, uniform, NAME_SIZE, NULL, name);
    get(program, stage, uniform, GL_UNIFORM_SIZE, &size);
    get(program, stage, uniform, GL_NUM_COMPATIBLE_SUBROUTINES, &count);
    GLint location = locate(program, stage, name);
    if (location < 0 || count <= 0)
        return;
    GLint *indices = allocate((size_t)count, sizeof *indices);
    get(program, stage, uniform, GL_COMPATIBLE_SUBROUTINES, indices);
    for (GLint element = 0; element < size; element++) {
        choices->items = grow_array(choices->items, &choices->capacity, choices->count + (size_t)count,
                                    sizeof(SubroutineChoice));
        for (GLint i = 0; i < count; i++)
            choices->items[choices->count++] = (SubroutineChoice){stage, location + element, indices[i]};
    }
    free(indices);
}

List program_read_subroutines(Driver *driver, GLuint program, List properties)
{
    Choices choices = {0};
    for (Stage stage = 0; stage < STAGE_COUNT; stage++)
        for (GLint i = 0; i < property_in(properties, stage_infos[stage].subroutine_uniforms); i++)
            add_choices(driver, program, stage_infos[stage].type, i, &choices);
    return (List){choices.items, choices.count};
}
