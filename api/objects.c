#include "api/objects.h"

#include "api/semantics.h"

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

ObjectKind binding_owner(const Call *call)
{
    GLenum target = semantics[call->function].effect == EFFECT_BIND ? call_target(call) : 0;
    bool is_indexed = function_takes(call->function, ARG_index) || function_takes(call->function, ARG_first);
    if (target == GL_TRANSFORM_FEEDBACK_BUFFER && is_indexed)
        return OBJECT_TRANSFORM_FEEDBACK;
    return target == GL_ELEMENT_ARRAY_BUFFER ? OBJECT_VERTEX_ARRAY : OBJECT_NONE;
}

/* The position of the enum that says what kind of object argument `index` names, or -1. */
static int kind_argument(FunctionId function, int index)
{
    if (index == role_position(function, ARG_srcName) || index == role_position(function, ARG_dstName))
        return index + 1;
    return index == semantics[function].subject ? role_position(function, ARG_identifier) : -1;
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
