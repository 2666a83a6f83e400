#include "tools/report/copy.h"

#include <string.h>

#include "validators/context.h"

typedef enum Shape {
    SHAPE_UNKNOWN,
    SHAPE_NONE,
    SHAPE_TO_TEXTURE,
    SHAPE_READ,
    SHAPE_COPY_PIXELS,
    SHAPE_BLIT
} Shape;

static Shape find_shape(FunctionId id)
{
    const char *name = functions[id].name;
    bool is_copy = strncmp(name, "glCopy", strlen("glCopy")) == 0;
    bool has_rectangle = parameter_find(id, "x") >= 0 && parameter_find(id, "width") >= 0;
    if (is_copy && has_rectangle && parameter_find(id, "level") >= 0)
        return SHAPE_TO_TEXTURE;
    if (id == FN_glReadPixels || functions[id].canonical == FN_glReadnPixels)
        return SHAPE_READ;
    if (id == FN_glCopyPixels)
        return SHAPE_COPY_PIXELS;
    return functions[id].canonical == FN_glBlitFramebuffer ? SHAPE_BLIT : SHAPE_NONE;
}

static int64_t argument(const Call *call, const char *name, int64_t otherwise)
{
    int index = parameter_find(call->function, name);
    return index < 0 ? otherwise : call->args[index].i;
}

/* Corners that are given the other way round mirror the picture, but cover the same pixels. */
static Rectangle between_corners(const Value *corners)
{
    int64_t x0 = corners[0].i;
    int64_t y0 = corners[1].i;
    int64_t x1 = corners[2].i;
    int64_t y1 = corners[3].i;
    return (Rectangle){x0 < x1 ? x0 : x1, y0 < y1 ? y0 : y1, x0 < x1 ? x1 - x0 : x0 - x1,
                       y0 < y1 ? y1 - y0 : y0 - y1};
}

static void find_texture(Context *context, const Call *call, Copy *copy)
{
    GLenum target = (GLenum)argument(call, "target", 0);
    int64_t unit = argument(call, "texunit", GL_TEXTURE0 + context->texture.active_unit) - GL_TEXTURE0;
    const Texture *bound = texture_on_unit(context, (GLuint)unit, target);
    int64_t name = argument(call, "texture", bound ? (int64_t)bound->object.name : -1);
    if (name < 0)
        return;
    copy->destination = TO_TEXTURE;
    copy->texture = (TextureImage){(GLuint)name, (int)argument(call, "level", 0),
                                   (int)argument(call, "zoffset", cube_face_index(target))};
    if (parameter_find(call->function, "xoffset") >= 0)
        copy->written = (Rectangle){argument(call, "xoffset", 0), argument(call, "yoffset", 0),
                                    copy->source.width, copy->source.height};
}

bool copy_of_call(Context *context, const Call *call, Copy *copy)
{
    static Shape shapes[FUNCTION_COUNT];
    Shape *shape = &shapes[call->function];
    if (*shape == SHAPE_UNKNOWN)
        *shape = find_shape(call->function);
    if (*shape == SHAPE_NONE || !context || (context->core.compiling && !context->core.compile_and_execute))
        return false;
    *copy = (Copy){.n = call->n, .read_framebuffer = context->framebuffer.read->object.name};
    if (*shape == SHAPE_BLIT) {
        copy->source = between_corners(call->args);
        copy->written = between_corners(call->args + 4);
    } else {
        copy->source = (Rectangle){argument(call, "x", 0), argument(call, "y", 0), argument(call, "width", 0),
                                   argument(call, "height", 1)};
    }
    if (*shape == SHAPE_TO_TEXTURE)
        find_texture(context, call, copy);
    else if (*shape != SHAPE_READ)
        copy->destination = TO_FRAMEBUFFER;
    return true;
}

static cJSON *rectangle_json(Rectangle rectangle)
{
    double numbers[] = {(double)rectangle.x, (double)rectangle.y, (double)rectangle.width,
                        (double)rectangle.height};
    return cJSON_CreateDoubleArray(numbers, COUNT_OF(numbers));
}

cJSON *copy_json(const Copy *copy)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "source", rectangle_json(copy->source));
    cJSON_AddNumberToObject(json, "framebuffer", copy->read_framebuffer);
    if (copy->written.width > 0 && copy->written.height > 0)
        cJSON_AddItemToObject(json, "written", rectangle_json(copy->written));
    if (copy->destination == TO_TEXTURE) {
        cJSON_AddNumberToObject(json, "texture", copy->texture.name);
        cJSON_AddNumberToObject(json, "level", copy->texture.level);
    }
    return json;
}
