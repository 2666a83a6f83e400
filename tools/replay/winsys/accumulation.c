#include "tools/replay/winsys/accumulation.h"

#include <math.h>
#include <stdlib.h>

#include "tools/replay/winsys/surfaces.h"

enum { CHANNELS = 4 };

/* The pixels that an operation touches: those of the surface that pass the scissor test. */
typedef struct Area {
    GLint x, y, width, height;
} Area;

static int64_t clamp(int64_t value, int64_t least, int64_t most)
{
    return value < least ? least : value > most ? most : value;
}

static Area scissored_area(const SurfaceFact *surface)
{
    GLint box[4] = {0, 0, INT32_MAX, INT32_MAX};
    if (REAL(glIsEnabled, GL_SCISSOR_TEST))
        REAL(glGetIntegerv, GL_SCISSOR_BOX, box);
    Area area = {clamp(box[0], 0, surface->width), clamp(box[1], 0, surface->height)};
    area.width = clamp((int64_t)box[0] + box[2], area.x, surface->width) - area.x;
    area.height = clamp((int64_t)box[1] + box[3], area.y, surface->height) - area.y;
    return area;
}

/* Values are 16-bit fractions, truncated. What overflows is undefined. GL 2.1 §4.2.4. */
static int16_t truncated(float value)
{
    return (int16_t)fmaxf(INT16_MIN, fminf(INT16_MAX, value));
}

/* `colour` is the pixel's channel in the colour buffer, or in the clear colour. */
static void operate(GLenum operation, float value, int16_t *kept, float *colour)
{
    if (operation == GL_RETURN)
        *colour = (float)*kept * (value / INT16_MAX);
    else if (operation == GL_MULT)
        *kept = truncated((float)*kept * value);
    else if (operation == GL_ADD)
        *kept = (int16_t)(*kept + truncated(value * INT16_MAX));
    else
        *kept = (int16_t)((operation == GL_ACCUM ? *kept : 0) + truncated(*colour * (value * INT16_MAX)));
}

static void operate_on_area(PlayedSurface *surface, Area area, GLenum operation, float value, float *colours)
{
    for (int64_t y = area.y; y < area.y + area.height; y++) {
        int16_t *row = surface->accumulation + (y * surface->fact.width + area.x) * CHANNELS;
        for (int64_t i = 0; i < (int64_t)area.width * CHANNELS; i++)
            operate(operation, value, &row[i], colours++);
    }
}

/* GL 4.6 core §8.24 and §17.3.7. Alpha is always linear. */
static void convert_srgb(Area area, float *colours, bool encode)
{
    for (int64_t i = 0; i < (int64_t)area.width * area.height * CHANNELS; i++) {
        double value = colours[i];
        if (i % CHANNELS == CHANNELS - 1)
            continue;
        if (encode)
            colours[i] = value < 0.0031308 ? 12.92 * value : 1.055 * pow(value, 1 / 2.4) - 0.055;
        else
            colours[i] = value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
    }
}

static void accumulate(Player *player, Area area, GLenum operation, float value, float *colours)
{
    PlayedSurface *surface = player->draw, *source = player->read;
    BufferChoice buffers = player->context->buffers;
    /* Mesa accumulates linear light wherever a window could encode sRGB, even with that disabled. */
    bool linear = surface->fact.srgb && player->context->recorded_on_mesa;
    GLboolean mask[CHANNELS] = {0};
    REAL(glGetBooleanv, GL_COLOR_WRITEMASK, mask);
    if ((operation == GL_ACCUM || operation == GL_LOAD) && source &&
        surfaces_inspect(player, source, buffers.reads_front))
        REAL(glReadPixels, area.x, area.y, area.width, area.height, GL_RGBA, GL_FLOAT, colours);
    if (linear && operation != GL_RETURN)
        convert_srgb(area, colours, false);
    operate_on_area(surface, area, operation, value, colours);
    if (linear && operation == GL_RETURN)
        convert_srgb(area, colours, true);
    if (operation == GL_RETURN && surfaces_inspect(player, surface, buffers.draws_front)) {
        REAL(glColorMask, mask[0], mask[1], mask[2], mask[3]);
        REAL(glWindowPos2i, area.x, area.y);
        REAL(glDrawPixels, area.width, area.height, GL_RGBA, GL_FLOAT, colours);
        REAL(glColorMask, GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE);
        REAL(glFinish);
    }
}

static void clear(PlayedSurface *surface, Area area, float *colours)
{
    float colour[CHANNELS] = {0};
    REAL(glGetFloatv, GL_ACCUM_CLEAR_VALUE, colour);
    for (int64_t i = 0; i < (int64_t)area.width * area.height * CHANNELS; i++)
        colours[i] = colour[i % CHANNELS];
    operate_on_area(surface, area, GL_LOAD, 1, colours);
}

const Call *accumulation_prepare(Player *player, const Call *call)
{
    PlayedSurface *surface = player->draw;
    bool clears = call->function == FN_glClear;
    if (!surface || !surface->fact.accum_bits || (clears && !(call->args[0].u & GL_ACCUM_BUFFER_BIT)) ||
        (!clears && (call->args[0].u < GL_ACCUM || call->args[0].u > GL_ADD)) || !driver_answers() ||
        driver_integer(GL_DRAW_FRAMEBUFFER_BINDING))
        return call;
    if (driver_integer(GL_LIST_INDEX)) {
        complain(player, PLAY_DEPARTURE, "the accumulation buffer is not played inside display lists");
        return call;
    }
    if (!surface->accumulation)
        surface->accumulation =
            calloc((size_t)(surface->fact.width * surface->fact.height) + 1, CHANNELS * sizeof(int16_t));
    Area area = scissored_area(&surface->fact);
    float *colours = arena_try_zeroed(&player->scratch,
                                      (int64_t)area.width * area.height * CHANNELS * (int64_t)sizeof(float));
    if (!surface->accumulation || !colours)
        refuse(player, "there is no room for the accumulation buffer");
    else if (clears)
        clear(surface, area, colours);
    else
        accumulate(player, area, call->args[0].u, call->args[1].f, colours);
    return clears ? call : NULL;
}
