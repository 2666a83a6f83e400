/* Calls that set state to what it is already. A call is such a repeat when it equals the last one that could
 * change that state. */
#include <inttypes.h>

#include "validators/futile/handlers.h"

enum { REMEMBERED_CALLS = 256, MOST_ARGUMENTS = 4, ENOUGH_IN_A_FRAME = 10 };

/* Handler.variant: the functions of a group share their state. */
typedef enum Group {
    /* These have a piece of state for each value of their first argument. */
    GROUP_OF_SWITCHES,
    GROUP_OF_TEXTURES,
    GROUP_OF_SAMPLERS,
    GROUP_OF_BUFFERS,
    /* These have one. */
    GROUP_OF_UNIT,
    GROUP_OF_PROGRAM,
    GROUP_OF_VERTEX_ARRAY,
    GROUP_OF_FRAMEBUFFER,
    GROUP_OF_BLEND_FACTORS,
    GROUP_OF_BLEND_EQUATION,
    GROUP_OF_DEPTH_FUNCTION,
    GROUP_OF_DEPTH_MASK,
    GROUP_OF_COLOR_MASK,
    GROUP_OF_CULL_FACE,
    GROUP_OF_VIEWPORT,
    GROUP_OF_SCISSOR,
    GROUP_OF_CLEAR_COLOR,
    GROUPS_OF_STATE
} Group;

typedef struct Setting {
    FunctionId function;
    Value arguments[MOST_ARGUMENTS];
    GLuint unit, vertex_array; /* on which its meaning may depend */
    uint64_t set_at;
} Setting;

typedef struct Tally {
    uint64_t frame, count;
    Habit habit;
} Tally;

struct Repeats {
    Setting settings[REMEMBERED_CALLS];
    uint64_t forgotten_at;
    Tally tallies[GROUPS_OF_STATE];
};

static Repeats *repeats_of(const Check *check)
{
    FutileState *state = &check->context->futile;
    return state->repeats = state->repeats ? state->repeats : allocate(1, sizeof(Repeats));
}

/* Pieces of state that share a place only make each other forgotten. */
static Setting *place_of(const Check *check)
{
    uint32_t key = check->variant < GROUP_OF_UNIT ? (GLuint)check->call->args[0].u : 0;
    key += check->variant == GROUP_OF_TEXTURES ? check->context->texture.active_unit << 16 : 0;
    return &repeats_of(check)
                ->settings[(key * GROUPS_OF_STATE + check->variant) * UINT32_C(2654435769) >> 24];
}

static bool is_repeat(const Check *check, const Setting *last)
{
    const Context *context = check->context;
    size_t count = functions[check->call->function].parameter_count;
    return last->set_at > repeats_of(check)->forgotten_at && last->function == check->call->function &&
           count <= MOST_ARGUMENTS &&
           memcmp(last->arguments, check->call->args, count * sizeof(Value)) == 0 &&
           (check->variant > GROUP_OF_TEXTURES || last->unit == context->texture.active_unit) &&
           (check->variant != GROUP_OF_BUFFERS || last->vertex_array == context->arrays.bound->object.name);
}

static void apply_setting(Check *check)
{
    const Context *context = check->context;
    Setting *last = place_of(check);
    if (!is_repeat(check, last) || check->in_list) {
        *last = (Setting){check->call->function, .unit = context->texture.active_unit,
                          .vertex_array = context->arrays.bound->object.name, .set_at = check->call->n};
        memcpy(last->arguments, check->call->args,
               least(functions[last->function].parameter_count, MOST_ARGUMENTS) * sizeof(Value));
        return;
    }
    Tally *tally = &repeats_of(check)->tallies[check->variant];
    tally->count = tally->frame == current_frame(check) ? tally->count + 1 : 1;
    tally->frame = current_frame(check);
    if (tally->count < ENOUGH_IN_A_FRAME || habit_repeat(&tally->habit, tally->frame) < FRAME_AFTER_FRAME)
        return;
    report(check, RULE_STATE_REDUNDANT,
           "the call is redundant: it sets what is set already, as %d or more like it do frame after frame",
           ENOUGH_IN_A_FRAME);
    note(check, "the same was set at call %" PRIu64, last->set_at);
}

static void apply_forget(Check *check)
{
    repeats_of(check)->forgotten_at = check->call->n;
}

static bool may_change_settings(FunctionId function)
{
    const Semantics *does = &semantics[function];
    return does->effect == EFFECT_UNKNOWN || does->effect == EFFECT_DELETE ||
           (does->effect == EFFECT_POP && (function_has(function, FLAG_CHOOSES_BUFFERS | FLAG_CLIENT_STATE)));
}

#define ROW(group, ...)                                                                                      \
    {                                                                                                        \
        FOR(__VA_ARGS__), NULL, apply_setting, group, .only_for = RULE_STATE_REDUNDANT                       \
    }

const Handler repeat_handlers[] = {
    ROW(GROUP_OF_SWITCHES, FN_glEnable, FN_glDisable, FN_glEnablei, FN_glDisablei),
    ROW(GROUP_OF_TEXTURES, FN_glBindTexture),
    ROW(GROUP_OF_SAMPLERS, FN_glBindSampler),
    ROW(GROUP_OF_BUFFERS, FN_glBindBuffer, FN_glBindBufferBase, FN_glBindBufferRange),
    ROW(GROUP_OF_UNIT, FN_glActiveTexture),
    ROW(GROUP_OF_PROGRAM, FN_glUseProgram),
    ROW(GROUP_OF_VERTEX_ARRAY, FN_glBindVertexArray, FN_glBindVertexArrayAPPLE),
    ROW(GROUP_OF_FRAMEBUFFER, FN_glBindFramebuffer, FN_glBindFramebufferEXT, FN_glBindFramebufferOES),
    ROW(GROUP_OF_BLEND_FACTORS, FN_glBlendFunc, FN_glBlendFunci, FN_glBlendFuncSeparate,
        FN_glBlendFuncSeparatei),
    ROW(GROUP_OF_BLEND_EQUATION, FN_glBlendEquation, FN_glBlendEquationi, FN_glBlendEquationSeparate,
        FN_glBlendEquationSeparatei),
    ROW(GROUP_OF_DEPTH_FUNCTION, FN_glDepthFunc),
    ROW(GROUP_OF_DEPTH_MASK, FN_glDepthMask),
    ROW(GROUP_OF_COLOR_MASK, FN_glColorMask, FN_glColorMaski),
    ROW(GROUP_OF_CULL_FACE, FN_glCullFace),
    ROW(GROUP_OF_VIEWPORT, FN_glViewport),
    ROW(GROUP_OF_SCISSOR, FN_glScissor),
    ROW(GROUP_OF_CLEAR_COLOR, FN_glClearColor),
    {FOR(FN_glBindTextures, FN_glBindTextureUnit, FN_glBindMultiTextureEXT, FN_glBindSamplers,
         FN_glBindBuffersBase, FN_glBindBuffersRange, FN_glVertexArrayElementBuffer, FN_glViewportIndexedf,
         FN_glViewportIndexedfv, FN_glViewportArrayv, FN_glScissorIndexed, FN_glScissorIndexedv,
         FN_glScissorArrayv),
     NULL, apply_forget, .only_for = RULE_STATE_REDUNDANT},
    {.serves = may_change_settings, .apply = apply_forget, .only_for = RULE_STATE_REDUNDANT},
    {0},
};
