/* The stages that a draw runs, against each other and its mode. GL 4.6 compatibility §11.2 and §11.3.1;
 * ES 3.2 §11.2 and §11.3.1. */
#include "validators/program/handlers.h"

enum {
    TESSELLATION_STAGES = GL_TESS_CONTROL_SHADER_BIT | GL_TESS_EVALUATION_SHADER_BIT,
    MIDDLE_STAGES = TESSELLATION_STAGES | GL_GEOMETRY_SHADER_BIT,
};

/* False when they are not known. */
static bool find_stages(const ProgramState *state, unsigned *stages)
{
    *stages = state->program ? state->program->stages : 0;
    if (state->program || !state->pipeline)
        return !state->unfollowed && (!state->program || state->program->stages_known);
    for (Stage stage = 0; stage < STAGE_COMPUTE; stage++) {
        const Program *program = program_of_stage(state, stage);
        if (program && !program->stages_known)
            return false;
        *stages |= (unsigned)(program != NULL) << stage;
    }
    return !state->unfollowed;
}

static void mention_stage(Check *check, Stage stage)
{
    const Program *program = program_of_stage(&check->context->programs, stage);
    if (program)
        mention_link(check, program);
}

static void check_stages(Check *check, unsigned stages)
{
    static const Feature optional_control = {.gl = 10};
    Stage missing = !(stages & GL_VERTEX_SHADER_BIT) ? STAGE_VERTEX : STAGE_COUNT;
    unsigned lacking = TESSELLATION_STAGES & ~stages;
    if (lacking && lacking != TESSELLATION_STAGES && !has(check, &optional_control))
        missing = __builtin_ctz(lacking);
    if (missing == STAGE_COUNT)
        return;
    Stage present = 31 - __builtin_clz(stages & MIDDLE_STAGES);
    report(check, RULE_PROGRAM_STAGE_MISSING, "a %s is in use, but no %s", shader_kind(present),
           shader_kind(missing));
    mention_stage(check, present);
}

/* What a geometry shader must take to be given this mode. */
static GLenum input_for_mode(GLenum mode)
{
    switch (mode) {
    case GL_LINE_LOOP:
    case GL_LINE_STRIP:
        return GL_LINES;
    case GL_TRIANGLE_STRIP:
    case GL_TRIANGLE_FAN:
        return GL_TRIANGLES;
    case GL_LINE_STRIP_ADJACENCY:
        return GL_LINES_ADJACENCY;
    case GL_TRIANGLE_STRIP_ADJACENCY:
        return GL_TRIANGLES_ADJACENCY;
    default:
        return mode;
    }
}

static void check_geometry_input(Check *check, GLenum mode)
{
    const ProgramState *state = &check->context->programs;
    const Program *tessellator = program_of_stage(state, STAGE_TESS_EVALUATION);
    GLint input = program_property(program_of_stage(state, STAGE_GEOMETRY), GL_GEOMETRY_INPUT_TYPE);
    GLenum given = tessellator ? primitive_emitted(tessellator, STAGE_TESS_EVALUATION) : mode;
    if (input == PROPERTY_UNKNOWN || input > GL_PATCHES || given == GL_PATCHES ||
        input_for_mode(given) == (GLenum)input)
        return;
    report(check, RULE_PROGRAM_PRIMITIVE, "%s %s, but the geometry shader takes %s",
           tessellator ? "tessellation emits" : "the draw is of", mode_name(given), mode_name(input));
    mention_stage(check, STAGE_GEOMETRY);
}

static void check_draw(Check *check)
{
    /* Assembly programs may fill a stage, and patches may go to a geometry shader. */
    static const Feature other_stages = {.extensions = {EXTENSION_NV_gpu_shader5,
                                                        EXTENSION_NV_tessellation_program5,
                                                        EXTENSION_NV_geometry_program4}};
    check_executables(check);
    GLenum mode = arg_uint(check, ARG_mode);
    unsigned stages = 0;
    if (!find_stages(&check->context->programs, &stages) ||
        (!(stages & MIDDLE_STAGES) && mode != GL_PATCHES) || mode > GL_PATCHES ||
        (mode == GL_PATCHES && !has(check, &stage_infos[STAGE_TESS_EVALUATION].feature)))
        return;
    if (stages & GL_GEOMETRY_SHADER_BIT)
        check_geometry_input(check, mode);
    if (mode != GL_PATCHES && stages & TESSELLATION_STAGES) {
        report(check, RULE_PROGRAM_PRIMITIVE, "the draw is of %s, but tessellation takes only GL_PATCHES",
               mode_name(mode));
        mention_stage(check, __builtin_ctz(stages & TESSELLATION_STAGES));
    }
    bool lacks_tessellation = mode == GL_PATCHES && !(stages & GL_TESS_EVALUATION_SHADER_BIT);
    if ((lacks_tessellation || !(stages & GL_VERTEX_SHADER_BIT)) && has(check, &other_stages))
        await_driver(check, FOR_AUTO);
    if (lacks_tessellation) {
        report(check, RULE_PROGRAM_PRIMITIVE,
               "the draw is of GL_PATCHES, but no tessellation evaluation shader is in use");
        mention_stage(check, STAGE_VERTEX);
    }
    if (stages & MIDDLE_STAGES)
        check_stages(check, stages);
}

static bool runs_without_one_mode(FunctionId function)
{
    Effect effect = semantics[function].effect;
    return (effect == EFFECT_DRAW || effect == EFFECT_DISPATCH) &&
           function_has(function, FLAG_RUNS_SHADERS) && !takes_one_mode(function);
}

const Handler program_draw_handlers[] = {
    {.serves = takes_one_mode, .check = check_draw},
    {FOR(FN_glBegin), check_draw},
    {.serves = runs_without_one_mode, .check = check_executables},
    {0},
};
