#include "tools/report/read_rectangle.h"

#include "api/semantics.h"
#include "validators/subject.h"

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
    const Object *texture = call_subject(context, call);
    int64_t name = call_argument(call, ARG_texture, texture ? (int64_t)texture->name : -1);
    if (name < 0)
        return;
    copy->destination = TO_TEXTURE;
    copy->texture = (TextureImage){(GLuint)name, (int)call_argument(call, ARG_level, 0),
                                   (int)call_argument(call, ARG_zoffset, cube_face_index(call_target(call)))};
    if (function_takes(call->function, ARG_xoffset))
        copy->written = (Rectangle){call_argument(call, ARG_xoffset, 0), call_argument(call, ARG_yoffset, 0),
                                    copy->source.width, copy->source.height};
}

bool copy_of_call(Context *context, const Call *call, Copy *copy)
{
    const Semantics *does = &semantics[call->function];
    bool is_blit = function_takes(call->function, ARG_srcX0) && does->addressing == ADDRESSED_NOT;
    bool has_rectangle = is_blit || (function_takes(call->function, ARG_x) && does->effect != EFFECT_SET);
    if (!function_has(call->function, FLAG_READS_FRAMEBUFFER) || !has_rectangle || !context ||
        (context->core.compiling && !context->core.compile_and_execute))
        return false;
    *copy = (Copy){.n = call->n, .read_framebuffer = context->framebuffer.read->object.name};
    if (is_blit) {
        copy->source = between_corners(call->args);
        copy->written = between_corners(call->args + 4);
    } else {
        copy->source = (Rectangle){call_argument(call, ARG_x, 0), call_argument(call, ARG_y, 0),
                                   call_argument(call, ARG_width, 0), call_argument(call, ARG_height, 1)};
    }
    if (does->object == OBJECT_TEXTURE)
        find_texture(context, call, copy);
    else if (function_has(call->function, FLAG_WRITES_FRAMEBUFFER))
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
