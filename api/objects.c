#include "api/objects.h"

#include <string.h>

#include "api/call.h"

const char *object_kind_name(ObjectKind kind)
{
    static const char *const names[OBJECT_KIND_COUNT] = {
        [OBJECT_NONE] = "object",
        [OBJECT_TEXTURE] = "texture",
        [OBJECT_BUFFER] = "buffer",
        [OBJECT_RENDERBUFFER] = "renderbuffer",
        [OBJECT_FRAMEBUFFER] = "framebuffer",
        [OBJECT_SAMPLER] = "sampler",
        [OBJECT_SHADER] = "shader",
        [OBJECT_PROGRAM] = "program",
        [OBJECT_PROGRAM_PIPELINE] = "program pipeline",
        [OBJECT_VERTEX_ARRAY] = "vertex array",
        [OBJECT_QUERY] = "query",
        [OBJECT_TRANSFORM_FEEDBACK] = "transform feedback",
        [OBJECT_SYNC] = "sync",
        [OBJECT_DISPLAY_LIST] = "display list",
        [OBJECT_ASSEMBLY_PROGRAM] = "assembly program",
        [OBJECT_FRAGMENT_SHADER_ATI] = "ATI fragment shader",
        [OBJECT_FENCE] = "fence",
        [OBJECT_MEMORY] = "memory object",
        [OBJECT_SEMAPHORE] = "semaphore",
        [OBJECT_PERFORMANCE_MONITOR] = "performance monitor",
        [OBJECT_TEXTURE_HANDLE] = "texture handle",
    };
    return names[kind];
}

bool object_is_shared(ObjectKind kind)
{
    switch (kind) {
    case OBJECT_FRAMEBUFFER:
    case OBJECT_PROGRAM_PIPELINE:
    case OBJECT_VERTEX_ARRAY:
    case OBJECT_QUERY:
    case OBJECT_TRANSFORM_FEEDBACK:
    case OBJECT_FENCE:
    case OBJECT_PERFORMANCE_MONITOR:
        return false;
    default:
        return true;
    }
}

/* The position of the enum that says what kind of object argument `index` names, or -1. */
static int kind_argument(FunctionId function, int index)
{
    switch (function) {
    case FN_glObjectLabel:
    case FN_glObjectLabelKHR:
    case FN_glGetObjectLabel:
    case FN_glGetObjectLabelKHR:
    case FN_glLabelObjectEXT:
    case FN_glGetObjectLabelEXT:
    case FN_glObjectPurgeableAPPLE:
    case FN_glObjectUnpurgeableAPPLE:
    case FN_glGetObjectParameterivAPPLE:
        return index == 1 ? 0 : -1;
    case FN_glCopyImageSubData:
    case FN_glCopyImageSubDataEXT:
    case FN_glCopyImageSubDataNV:
    case FN_glCopyImageSubDataOES:
        return index == 0 || index == 6 ? index + 1 : -1;
    default:
        return -1;
    }
}

static ObjectKind kind_of_enum(GLenum identifier)
{
    static const GLenum identifiers[][2] = {
        [OBJECT_BUFFER] = {GL_BUFFER, GL_BUFFER_OBJECT_EXT},
        [OBJECT_RENDERBUFFER] = {GL_RENDERBUFFER},
        [OBJECT_FRAMEBUFFER] = {GL_FRAMEBUFFER},
        [OBJECT_SAMPLER] = {GL_SAMPLER},
        [OBJECT_SHADER] = {GL_SHADER, GL_SHADER_OBJECT_EXT},
        [OBJECT_PROGRAM] = {GL_PROGRAM, GL_PROGRAM_OBJECT_EXT},
        [OBJECT_PROGRAM_PIPELINE] = {GL_PROGRAM_PIPELINE, GL_PROGRAM_PIPELINE_OBJECT_EXT},
        [OBJECT_VERTEX_ARRAY] = {GL_VERTEX_ARRAY, GL_VERTEX_ARRAY_OBJECT_EXT},
        [OBJECT_QUERY] = {GL_QUERY, GL_QUERY_OBJECT_EXT},
        [OBJECT_TRANSFORM_FEEDBACK] = {GL_TRANSFORM_FEEDBACK},
        [OBJECT_DISPLAY_LIST] = {GL_DISPLAY_LIST},
    };
    if (identifier == GL_BUFFER_OBJECT_APPLE)
        return OBJECT_BUFFER;
    for (size_t kind = 0; identifier && kind < COUNT_OF(identifiers); kind++)
        if (identifiers[kind][0] == identifier || identifiers[kind][1] == identifier)
            return (ObjectKind)kind;
    return OBJECT_TEXTURE; /* GL_TEXTURE, or one of the many texture targets */
}

ObjectKind argument_object(const Call *call, int index)
{
    int kind = kind_argument(call->function, index);
    return kind < 0 ? functions[call->function].parameters[index].object
                    : kind_of_enum((GLenum)call->args[kind].u);
}

bool parameter_object_varies(FunctionId function, int index)
{
    return kind_argument(function, index) >= 0;
}

static bool begins(const Function *function, const char *prefix)
{
    return strncmp(function->name, prefix, strlen(prefix)) == 0;
}

int function_creates(FunctionId id)
{
    const Function *function = &functions[id];
    if (function->parameters[function->parameter_count].object)
        return function->parameter_count;
    if (!begins(function, "glGen") && !begins(function, "glCreate"))
        return -1;
    for (int i = 0; i < function->parameter_count; i++)
        if (function->parameters[i].object && function->parameters[i].is_output)
            return i;
    return -1;
}

int function_deletes(FunctionId id)
{
    const Function *function = &functions[id];
    for (int i = 0; begins(function, "glDelete") && i < function->parameter_count; i++)
        if (function->parameters[i].object)
            return i;
    return -1;
}

static SlotKind result_slot(FunctionId function)
{
    switch (function) {
    case FN_glGetUniformLocation:
    case FN_glGetUniformLocationARB:
        return SLOT_UNIFORM;
    case FN_glGetUniformBlockIndex:
        return SLOT_UNIFORM_BLOCK;
    case FN_glGetSubroutineIndex:
        return SLOT_SUBROUTINE;
    case FN_glGetSubroutineUniformLocation:
        return SLOT_SUBROUTINE_UNIFORM;
    default:
        return SLOT_NONE;
    }
}

SlotKind parameter_slot(FunctionId id, int index)
{
    const Function *function = &functions[id];
    const char *name = function->parameters[index].name;
    if (index == function->parameter_count)
        return result_slot(id);
    if (strcmp(name, "location") == 0 && strstr(function->name, "Uniform"))
        return id == FN_glGetUniformSubroutineuiv ? SLOT_SUBROUTINE_UNIFORM : SLOT_UNIFORM;
    if (strcmp(name, "uniformBlockIndex") == 0)
        return SLOT_UNIFORM_BLOCK;
    if (strcmp(name, "storageBlockIndex") == 0)
        return SLOT_STORAGE_BLOCK;
    return id == FN_glUniformSubroutinesuiv && strcmp(name, "indices") == 0 ? SLOT_SUBROUTINE : SLOT_NONE;
}
