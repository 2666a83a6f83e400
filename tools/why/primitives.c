#include "tools/why/primitives.h"

#include "api/draws.h"

/* GL 4.6 compatibility §10.1. */
static const struct Mode {
    PrimitiveKind kind;
    uint8_t first, further; /* the vertices that the first step takes, and each further one */
    uint8_t each;           /* the primitives of a step */
} modes[] = {
    [GL_POINTS] = {PRIMITIVE_POINT, 1, 1, 1},
    [GL_LINES] = {PRIMITIVE_LINE, 2, 2, 1},
    [GL_LINE_LOOP] = {PRIMITIVE_LINE, 2, 1, 1},
    [GL_LINE_STRIP] = {PRIMITIVE_LINE, 2, 1, 1},
    [GL_TRIANGLES] = {PRIMITIVE_TRIANGLE, 3, 3, 1},
    [GL_TRIANGLE_STRIP] = {PRIMITIVE_TRIANGLE, 3, 1, 1},
    [GL_TRIANGLE_FAN] = {PRIMITIVE_TRIANGLE, 3, 1, 1},
    [GL_QUADS] = {PRIMITIVE_TRIANGLE, 4, 4, 2},
    [GL_QUAD_STRIP] = {PRIMITIVE_TRIANGLE, 4, 2, 2},
    [GL_POLYGON] = {PRIMITIVE_TRIANGLE, 3, 1, 1},
    [GL_LINES_ADJACENCY] = {PRIMITIVE_LINE, 4, 4, 1},
    [GL_LINE_STRIP_ADJACENCY] = {PRIMITIVE_LINE, 4, 1, 1},
    [GL_TRIANGLES_ADJACENCY] = {PRIMITIVE_TRIANGLE, 6, 6, 1},
    [GL_TRIANGLE_STRIP_ADJACENCY] = {PRIMITIVE_TRIANGLE, 6, 2, 1},
};

static bool is_rectangle(FunctionId function)
{
    return function_takes(function, ARG_x1) || function_takes(function, ARG_v1);
}

/* GL_PATCHES stands for any mode that cannot be counted. */
static GLenum mode_of(const Call *call)
{
    int position = role_position(call->function, ARG_mode);
    if (position < 0)
        return is_rectangle(call->function) ? GL_QUADS : GL_PATCHES;
    bool is_plain = !functions[call->function].parameters[position].indirection;
    return is_plain && call->args[position].u < COUNT_OF(modes) ? (GLenum)call->args[position].u : GL_PATCHES;
}

PrimitiveKind call_primitive_kind(const Call *call)
{
    Effect effect = semantics[call->function].effect;
    if (effect != EFFECT_DRAW && call->function != FN_glBegin)
        return effect == EFFECT_DRAW_PIXELS ? PRIMITIVE_PIXELS : PRIMITIVE_NONE;
    GLenum mode = mode_of(call);
    return mode == GL_PATCHES ? PRIMITIVE_OTHER : modes[mode].kind;
}

static void add_vertices(Primitives *primitives, GLenum mode, int64_t vertices, int64_t instances)
{
    if (vertices <= 0 || instances <= 0)
        return;
    primitives->vertices += (uint64_t)vertices;
    if (mode == GL_PATCHES) {
        primitives->is_uncounted = true;
    } else if (vertices >= modes[mode].first) {
        int64_t steps = (vertices - modes[mode].first) / modes[mode].further + 1 + (mode == GL_LINE_LOOP);
        primitives->count += (uint64_t)steps * modes[mode].each * (uint64_t)instances;
    }
}

static void add_inner_call(Primitives *primitives, const Call *call)
{
    Effect effect = semantics[call->function].effect;
    /* Generic attribute 0 is the position. */
    if (effect == EFFECT_VERTEX || (effect == EFFECT_SET && function_has(call->function, FLAG_IN_BEGIN_END) &&
                                    call_argument(call, ARG_index, 1) == 0))
        primitives->open_vertices++;
    primitives->is_uncounted |= effect == EFFECT_CALL;
    if (call->function == FN_glEnd) {
        add_vertices(primitives, primitives->mode, (int64_t)primitives->open_vertices, 1);
        primitives->is_open = false;
    }
}

static void add_draw(Primitives *primitives, const Call *call, GLenum mode)
{
    size_t count = draw_count(call);
    for (size_t i = 0; i < count; i++) {
        Draw draw = draw_at(call, i);
        add_vertices(primitives, mode, draw.count, draw.instances);
    }
    if (is_rectangle(call->function))
        add_vertices(primitives, mode, modes[mode].first, 1);
    else
        primitives->is_uncounted |= !count && !call_draws_nothing(call);
}

void primitives_add(Primitives *primitives, const Call *call)
{
    if (primitives->is_open) {
        add_inner_call(primitives, call);
        return;
    }
    PrimitiveKind kind = call_primitive_kind(call);
    if (kind == PRIMITIVE_NONE)
        return;
    primitives->kind = kind;
    if (kind == PRIMITIVE_PIXELS) {
        primitives->count += call_argument(call, ARG_width, 0) > 0 && call_argument(call, ARG_height, 0) > 0;
    } else if (call->function == FN_glBegin) {
        primitives->is_open = true;
        primitives->mode = mode_of(call);
        primitives->open_vertices = 0;
    } else {
        add_draw(primitives, call, mode_of(call));
    }
}
