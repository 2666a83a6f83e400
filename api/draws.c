#include "api/draws.h"

#include <string.h>

static bool starts_with(const char *name, const char *prefix)
{
    return strncmp(name, prefix, strlen(prefix)) == 0;
}

static int8_t either(FunctionId function, const char *name, const char *other)
{
    int index = parameter_find(function, name);
    return (int8_t)(index >= 0 ? index : parameter_find(function, other));
}

static DrawSignature read_signature(FunctionId function)
{
    static const char *const prefixes[] = {
        "glDrawArrays",      "glDrawElements",      "glDrawRangeElements", "glDrawTransformFeedback",
        "glMultiDrawArrays", "glMultiDrawElements", "glMultiModeDraw",     "glArrayElement",
    };
    const char *name = functions[function].name;
    bool is_draw = false;
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        is_draw |= name[2] == prefixes[i][2] && starts_with(name, prefixes[i]);
    if (!is_draw)
        return (DrawSignature){false, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1, -1};
    bool multi = starts_with(name, "glMulti");
    bool arrays = strstr(name, "Arrays") != NULL;
    return (DrawSignature){
        .is_draw = true,
        .mode = (int8_t)parameter_find(function, "mode"),
        .first = either(function, "first", arrays ? "start" : "i"),
        .count = (int8_t)parameter_find(function, "count"),
        .type = (int8_t)parameter_find(function, "type"),
        .indices = (int8_t)parameter_find(function, "indices"),
        .base_vertex = (int8_t)parameter_find(function, "basevertex"),
        .instances = (int8_t)(multi ? -1 : either(function, "instancecount", "primcount")),
        .base_instance = (int8_t)parameter_find(function, "baseinstance"),
        .draw_count = (int8_t)(multi ? either(function, "drawcount", "primcount") : -1),
        .indirect = (int8_t)parameter_find(function, "indirect"),
        .stride = (int8_t)parameter_find(function, "stride"),
    };
}

const DrawSignature *draw_signature(FunctionId function)
{
    /* Threads that race here write the same bytes. */
    static DrawSignature signatures[FUNCTION_COUNT];
    static _Atomic bool known[FUNCTION_COUNT];
    if (!known[function]) {
        signatures[function] = read_signature(function);
        known[function] = true;
    }
    return &signatures[function];
}

bool function_draws_arrays(FunctionId function)
{
    return draw_signature(function)->is_draw && functions[function].canonical != FN_glArrayElement;
}

/* How many elements the record holds of an array argument, or SIZE_MAX when the function has no such one. */
static size_t held(const Call *call, int index, size_t element_size)
{
    if (index < 0)
        return SIZE_MAX;
    return call_data(call, index) ? call_data(call, index)->size / element_size : 0;
}

size_t draw_count(const Call *call)
{
    const DrawSignature *signature = draw_signature(call->function);
    if (!signature->is_draw || signature->indirect >= 0 || (signature->count < 0 && signature->first < 0))
        return 0;
    if (signature->draw_count < 0)
        return 1;
    int64_t asked = call->args[signature->draw_count].i;
    size_t count = asked > 0 ? (size_t)asked : 0;
    const size_t lengths[] = {
        held(call, signature->first, sizeof(GLint)), held(call, signature->count, sizeof(GLsizei)),
        held(call, signature->indices, sizeof(Data)), held(call, signature->base_vertex, sizeof(GLint))};
    for (size_t i = 0; i < COUNT_OF(lengths); i++)
        count = lengths[i] < count ? lengths[i] : count;
    return count;
}

static int64_t number(const Call *call, int index, size_t element, int64_t otherwise)
{
    if (index < 0)
        return otherwise;
    bool is_array = functions[call->function].parameters[index].indirection;
    return is_array ? data_element(&call->data[index], TYPE_INT32, element).i : call->args[index].i;
}

Draw draw_at(const Call *call, size_t index)
{
    const DrawSignature *signature = draw_signature(call->function);
    Draw draw = {
        .first = number(call, signature->first, index, 0),
        .count = number(call, signature->count, index, 1),
        .base_vertex = number(call, signature->base_vertex, index, 0),
        .instances = number(call, signature->instances, index, 1),
        .base_instance = number(call, signature->base_instance, index, 0),
        .index_type = (GLenum)number(call, signature->type, index, 0),
    };
    if (signature->indices >= 0 && signature->draw_count >= 0) {
        draw.indices = ((const Data *)call->data[signature->indices].bytes)[index];
    } else if (signature->indices >= 0) {
        if (call->data)
            draw.indices = call->data[signature->indices];
        draw.indices.address = call->args[signature->indices].u;
    }
    return draw;
}

int index_size(GLenum type)
{
    return type == GL_UNSIGNED_BYTE ? 1 : type == GL_UNSIGNED_SHORT ? 2 : type == GL_UNSIGNED_INT ? 4 : 0;
}

/* Inlined for each size, so that each loop is a plain one. */
static inline IndexRange scan(const char *indices, size_t size, size_t count, int64_t restart)
{
    IndexRange range = {UINT32_MAX, 0};
    for (size_t i = 0; i < count; i++) {
        uint32_t index = 0;
        memcpy(&index, indices + i * size, size);
        if (index != restart) {
            range.lowest = index < range.lowest ? index : range.lowest;
            range.highest = index > range.highest ? index : range.highest;
        }
    }
    return range;
}

IndexRange index_range(const void *indices, GLenum type, size_t count, int64_t restart)
{
    return type == GL_UNSIGNED_BYTE    ? scan(indices, 1, count, restart)
           : type == GL_UNSIGNED_SHORT ? scan(indices, 2, count, restart)
                                       : scan(indices, 4, type == GL_UNSIGNED_INT ? count : 0, restart);
}
