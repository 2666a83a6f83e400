#include "tools/why/lab/twins.h"

#include <stdio.h>
#include <string.h>

#include "tools/replay/translate/objects.h"

enum { NAME_SIZE = 512 };

struct Twin {
    uint64_t links[STAGE_COMPUTE]; /* the call that linked each stage's program, or 0 */
    GLuint name;                   /* or 0 */
    UT_hash_handle hh;
};

/* The programs of the stages that a twin has, and the driver's names for them. */
typedef struct Originals {
    const Program *programs[STAGE_COMPUTE];
    GLuint names[STAGE_COMPUTE];
} Originals;

static GLint program_integer(GLuint program, GLenum name)
{
    GLint value = 0;
    REAL(glGetProgramiv, program, name, &value);
    return value;
}

static bool has_word(const Program *program, GLenum type, const char *word)
{
    for (size_t i = 0; i < program->linked.count; i++) {
        const Source *source = program->linked.sources[i];
        if (source->type == type && (!source->text || strstr(source->text, word)))
            return true;
    }
    return program->linked.is_partial;
}

bool shader_may_discard(const Context *context)
{
    const Program *program = program_of_stage(&context->programs, STAGE_FRAGMENT);
    return program && (has_word(program, GL_FRAGMENT_SHADER, "discard") ||
                       has_word(program, GL_FRAGMENT_SHADER, "gl_SampleMask"));
}

static void attach_source(GLuint program, GLenum type, const char *text)
{
    GLuint shader = REAL(glCreateShader, type);
    REAL(glShaderSource, shader, 1, &text, NULL);
    REAL(glCompileShader, shader);
    REAL(glAttachShader, program, shader);
    REAL(glDeleteShader, shader);
}

/* ES links nothing without a fragment shader, which must be of the vertex shader's version. */
static void attach_empty_fragment_shader(GLuint program, const char *vertex_shader)
{
    const char *version = strstr(vertex_shader, "#version");
    Text text = {0};
    if (version)
        text_add_bytes(&text, version, strcspn(version, "\r\n"));
    text_add(&text, "\nvoid main() {}\n");
    attach_source(program, GL_FRAGMENT_SHADER, text.bytes);
    text_free(&text);
}

static bool attach_stage(GLuint twin, const Program *program, Stage stage, bool es)
{
    for (size_t i = 0; i < program->linked.count; i++) {
        const Source *source = program->linked.sources[i];
        if (source->type != stage_infos[stage].type)
            continue;
        if (!source->text)
            return false;
        attach_source(twin, source->type, source->text);
        if (es && stage == STAGE_VERTEX)
            attach_empty_fragment_shader(twin, source->text);
    }
    return !program->linked.is_partial;
}

static void copy_attribute_locations(GLuint twin, GLuint original)
{
    for (GLint i = program_integer(original, GL_ACTIVE_ATTRIBUTES); i-- > 0;) {
        char name[NAME_SIZE] = "";
        GLint size = 0;
        GLenum type = 0;
        REAL(glGetActiveAttrib, original, i, sizeof name, NULL, &size, &type, name);
        GLint location = REAL(glGetAttribLocation, original, name);
        if (location >= 0)
            REAL(glBindAttribLocation, twin, location, name);
    }
}

/* That is refused while transform feedback is active, even if it is paused. */
static void record_position(GLuint twin)
{
    static const char *const position = "gl_Position";
    Undo undo = {0};
    GLuint idle = change_feedback(&undo);
    REAL(glTransformFeedbackVaryings, twin, 1, &position, GL_INTERLEAVED_ATTRIBS);
    undo_all(&undo);
    REAL(glDeleteTransformFeedbacks, 1, &idle);
}

static GLuint link_twin(const Originals *originals, bool es)
{
    GLuint twin = REAL(glCreateProgram);
    bool is_whole = true;
    for (Stage stage = 0; stage < STAGE_COMPUTE; stage++)
        if (originals->programs[stage])
            is_whole &= attach_stage(twin, originals->programs[stage], stage, es);
    if (originals->programs[STAGE_VERTEX])
        copy_attribute_locations(twin, originals->names[STAGE_VERTEX]);
    else
        attach_source(twin, GL_VERTEX_SHADER, "void main() { gl_Position = ftransform(); }");
    record_position(twin);
    if (is_whole)
        REAL(glLinkProgram, twin);
    if (program_integer(twin, GL_LINK_STATUS))
        return twin;
    REAL(glDeleteProgram, twin);
    return 0;
}

/* By columns and rows, from 1. */
static const FunctionId float_setters[4][4] = {
    {FN_glUniform1fv, FN_glUniform2fv, FN_glUniform3fv, FN_glUniform4fv},
    {0, FN_glUniformMatrix2fv, FN_glUniformMatrix2x3fv, FN_glUniformMatrix2x4fv},
    {0, FN_glUniformMatrix3x2fv, FN_glUniformMatrix3fv, FN_glUniformMatrix3x4fv},
    {0, FN_glUniformMatrix4x2fv, FN_glUniformMatrix4x3fv, FN_glUniformMatrix4fv}};
static const FunctionId double_setters[4][4] = {
    {FN_glUniform1dv, FN_glUniform2dv, FN_glUniform3dv, FN_glUniform4dv},
    {0, FN_glUniformMatrix2dv, FN_glUniformMatrix2x3dv, FN_glUniformMatrix2x4dv},
    {0, FN_glUniformMatrix3x2dv, FN_glUniformMatrix3dv, FN_glUniformMatrix3x4dv},
    {0, FN_glUniformMatrix4x2dv, FN_glUniformMatrix4x3dv, FN_glUniformMatrix4dv}};
static const FunctionId unsigned_setters[4] = {FN_glUniform1uiv, FN_glUniform2uiv, FN_glUniform3uiv,
                                               FN_glUniform4uiv};
static const FunctionId integer_setters[4] = {FN_glUniform1iv, FN_glUniform2iv, FN_glUniform3iv,
                                              FN_glUniform4iv};

static void copy_value(GLint to, GLuint original, GLint from, const GlslType *type)
{
    GLdouble values[16] = {0};
    FunctionId setter = integer_setters[type->rows - 1];
    if (type->base == GLSL_FLOAT) {
        REAL(glGetUniformfv, original, from, values);
        setter = float_setters[type->columns - 1][type->rows - 1];
    } else if (type->base == GLSL_DOUBLE) {
        REAL(glGetUniformdv, original, from, values);
        setter = double_setters[type->columns - 1][type->rows - 1];
    } else if (type->base == GLSL_UINT) {
        REAL(glGetUniformuiv, original, from, values);
        setter = unsigned_setters[type->rows - 1];
    } else {
        REAL(glGetUniformiv, original, from, values);
    }
    Value args[] = {{to}, {1}, {GL_FALSE}, {0}};
    args[functions[setter].parameter_count - 1].u = (uintptr_t)values;
    invokers[setter](driver_function_or_nothing(setter), args);
}

/* Into the twin, which is in use. An array's name ends in [0]. */
static void copy_uniform(GLuint twin, GLuint original, GLuint index)
{
    char name[NAME_SIZE + sizeof "[4294967295]"] = "";
    GLint size = 0;
    GLenum type = 0;
    REAL(glGetActiveUniform, twin, index, NAME_SIZE, NULL, &size, &type, name);
    char *subscript = strrchr(name, '[');
    for (GLint element = 0; element < size; element++) {
        if (element && subscript)
            snprintf(subscript, sizeof name - (subscript - name), "[%d]", element);
        GLint to = REAL(glGetUniformLocation, twin, name), from = REAL(glGetUniformLocation, original, name);
        if (to < 0 || from < 0)
            return;
        copy_value(to, original, from, glsl_type(type));
    }
}

static void copy_block_bindings(GLuint twin, GLuint original)
{
    static const GLenum property = GL_BUFFER_BINDING;
    char name[NAME_SIZE] = "";
    GLint binding = 0, storage_blocks = 0;
    for (GLint i = program_integer(twin, GL_ACTIVE_UNIFORM_BLOCKS); i-- > 0;) {
        REAL(glGetActiveUniformBlockName, twin, i, sizeof name, NULL, name);
        GLuint index = REAL(glGetUniformBlockIndex, original, name);
        REAL(glGetActiveUniformBlockiv, original, index, GL_UNIFORM_BLOCK_BINDING, &binding);
        if (index != GL_INVALID_INDEX)
            REAL(glUniformBlockBinding, twin, i, binding);
    }
    REAL(glGetProgramInterfaceiv, twin, GL_SHADER_STORAGE_BLOCK, GL_ACTIVE_RESOURCES, &storage_blocks);
    for (GLint i = 0; i < storage_blocks; i++) {
        REAL(glGetProgramResourceName, twin, GL_SHADER_STORAGE_BLOCK, i, sizeof name, NULL, name);
        GLuint index = REAL(glGetProgramResourceIndex, original, GL_SHADER_STORAGE_BLOCK, name);
        REAL(glGetProgramResourceiv, original, GL_SHADER_STORAGE_BLOCK, index, 1, &property, 1, NULL,
             &binding);
        if (index != GL_INVALID_INDEX)
            REAL(glShaderStorageBlockBinding, twin, i, binding);
    }
}

static void copy_uniforms(GLuint twin, const Originals *originals)
{
    GLuint current = driver_integer(GL_CURRENT_PROGRAM);
    REAL(glUseProgram, twin);
    for (Stage stage = 0; stage < STAGE_COMPUTE; stage++) {
        GLuint original = originals->names[stage];
        if (!original || (stage != STAGE_VERTEX && original == originals->names[STAGE_VERTEX]))
            continue;
        for (GLint i = program_integer(twin, GL_ACTIVE_UNIFORMS); i-- > 0;)
            copy_uniform(twin, original, i);
        copy_block_bindings(twin, original);
    }
    REAL(glUseProgram, current);
}

/* Using another program would delete one that waits for that, and make any forget its subroutines. */
static bool can_be_set_aside(const Context *context)
{
    for (Stage stage = 0; stage < STAGE_COMPUTE; stage++) {
        const Program *program = program_of_stage(&context->programs, stage);
        if (program && program->subroutines.count)
            return false;
    }
    GLuint current = driver_integer(GL_CURRENT_PROGRAM);
    return !current || !program_integer(current, GL_DELETE_STATUS);
}

GLuint twins_prepare(Twins *twins, Player *player, const Context *context)
{
    const Target *target = &player->context->actual;
    Originals originals = {0};
    uint64_t links[STAGE_COMPUTE] = {0};
    for (Stage stage = 0; stage < STAGE_COMPUTE; stage++) {
        const Program *program = stage == STAGE_FRAGMENT ? NULL : program_of_stage(&context->programs, stage);
        if (program) {
            originals.programs[stage] = program;
            originals.names[stage] =
                (GLuint)objects_translate(player->context, OBJECT_PROGRAM, program->object.name);
            links[stage] = program->linked_at;
        }
    }
    bool is_fixed = !links[STAGE_VERTEX];
    if (!is_modern(target) || !can_be_set_aside(context) ||
        (is_fixed && (target->es || target->core || REAL(glIsEnabled, GL_VERTEX_PROGRAM_ARB))))
        return 0;
    Twin *twin = NULL;
    HASH_FIND(hh, twins->table, links, sizeof links, twin);
    if (!twin) {
        twin = allocate(1, sizeof *twin);
        memcpy(twin->links, links, sizeof links);
        twin->name = link_twin(&originals, target->es);
        HASH_ADD(hh, twins->table, links, sizeof links, twin);
    }
    if (twin->name)
        copy_uniforms(twin->name, &originals);
    return twin->name;
}

void twins_free(Twins *twins)
{
    HASH_FREE(twins->table, free);
}
