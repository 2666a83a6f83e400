#include "api/lists.h"

#include <string.h>

#include "api/enums.h"

static bool is_proxy(GLenum target)
{
    const char *name = enum_name(API_GL, GROUP_NONE, target);
    return name && strncmp(name, "GL_PROXY_", strlen("GL_PROXY_")) == 0;
}

bool call_is_compiled(const Call *call)
{
    return !function_has(call->function, FLAG_IMMEDIATE) &&
           !(function_has(call->function, FLAG_TAKES_PROXY) && is_proxy(call_target(call)));
}

/* 0 for what is no type of list name. */
static size_t name_size(GLenum type)
{
    static const uint8_t sizes[] = {1, 1, 2, 2, 4, 4, 4, 2, 3, 4}; /* GL_BYTE to GL_4_BYTES */
    return type - GL_BYTE < COUNT_OF(sizes) ? sizes[type - GL_BYTE] : 0;
}

static GLuint list_name_at(const Data *names, GLenum type, size_t index)
{
    static const Type plain[] = {TYPE_INT8, TYPE_UINT8, TYPE_INT16, TYPE_UINT16, TYPE_INT32, TYPE_UINT32};
    if (type - GL_BYTE < COUNT_OF(plain))
        return (GLuint)data_element(names, plain[type - GL_BYTE], index).u;
    if (type == GL_FLOAT) {
        float name = data_element(names, TYPE_FLOAT, index).f;
        return name > (float)INT32_MIN && name < (float)INT32_MAX ? (GLuint)(GLint)name : 0;
    }
    GLuint name = 0;
    for (size_t i = 0; i < name_size(type); i++)
        name = name << 8 | ((const uint8_t *)names->bytes)[index * name_size(type) + i];
    return name;
}

static const Data *names_of(const Call *call)
{
    return call_data(call, role_position(call->function, ARG_lists));
}

static GLenum type_of(const Call *call)
{
    return (GLenum)call_argument(call, ARG_type, 0);
}

bool call_lists_are_known(const Call *call)
{
    return call->function == FN_glCallList || (names_of(call) && name_size(type_of(call)));
}

size_t call_list_count(const Call *call)
{
    int64_t asked = call_argument(call, ARG_n, 1);
    if (call->function == FN_glCallList)
        return 1;
    const Data *names = names_of(call);
    size_t size = name_size(type_of(call));
    return asked > 0 && names && size ? least((size_t)asked, names->size / size) : 0;
}

GLuint call_list_at(const Call *call, GLuint base, size_t index)
{
    if (call->function == FN_glCallList)
        return (GLuint)call_argument(call, ARG_list, 0);
    return base + list_name_at(names_of(call), type_of(call), index);
}
