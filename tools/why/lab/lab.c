#include "tools/why/lab/lab.h"

#include <utlist.h>

#include "tools/replay/translate/objects.h"
#include "tools/replay/winsys/contexts.h"
#include "tools/why/lab/experiment.h"

/* What the lab keeps in one context. */
typedef struct Workplace {
    int64_t context;
    Bench bench;
    Twins twins;
    struct Workplace *next;
} Workplace;

struct Lab {
    Player *player;
    Workplace *workplaces;
    bool follows_loss; /* for the next Experiment */
    Call *condition;   /* the latest glBeginConditionalRender, or null */

    /* A program that was deleted while in use, and its context. */
    GLuint spared;
    int64_t spared_in;
};

Lab *lab_create(Player *player)
{
    Lab *lab = allocate(1, sizeof *lab);
    lab->player = player;
    return lab;
}

void lab_destroy(Lab *lab)
{
    Workplace *workplace = NULL, *next = NULL;
    LL_FOREACH_SAFE (lab->workplaces, workplace, next) {
        bench_free(&workplace->bench);
        twins_free(&workplace->twins);
        free(workplace);
    }
    free(lab->condition);
    free(lab);
}

void evidence_free(Evidence *evidence)
{
    for (int i = 0; i < MAX_CANVAS_COLORS; i++)
        imprint_free(&evidence->imprints[i]);
}

bool evidence_implicates(const Evidence *evidence, const char *uniform)
{
    return !evidence->twin || REAL(glGetUniformLocation, evidence->twin, uniform) >= 0;
}

bool lab_is_ready(Lab *lab)
{
    return contexts_bind(lab->player) && driver_answers();
}

/* Such a program would end when its twin is used, so its deletion waits for that of the next. */
static bool spare_program(Lab *lab, const Call *call)
{
    PlayedContext *context = lab->player->context;
    GLuint program = (GLuint)objects_translate(context, OBJECT_PROGRAM, call->args[0].u);
    if (!program || program != (GLuint)driver_integer(GL_CURRENT_PROGRAM))
        return false;
    if (lab->spared_in == context->id && lab->spared != program)
        REAL(glDeleteProgram, lab->spared);
    lab->spared = program;
    lab->spared_in = context->id;
    return true;
}

bool lab_follow(Lab *lab, const Call *call)
{
    FunctionId function = functions[call->function].canonical;
    if (function == FN_glBeginConditionalRender && !call->error) {
        free(lab->condition);
        lab->condition = call_copy(call, 0);
    }
    return function != FN_glDeleteProgram || !lab_is_ready(lab) || !spare_program(lab, call);
}

static Workplace *current_workplace(Lab *lab)
{
    Workplace *workplace = NULL;
    LL_SEARCH_SCALAR(lab->workplaces, workplace, context, lab->player->context->id);
    if (!workplace) {
        workplace = allocate(1, sizeof *workplace);
        workplace->context = lab->player->context->id;
        LL_PREPEND(lab->workplaces, workplace);
    }
    return workplace;
}

static const Call *condition_in(const Lab *lab, const Context *context)
{
    return lab->condition && lab->condition->n == context->queries.conditional_since ? lab->condition : NULL;
}

/* What needs no trial, or allows none. */
static void look_before_trials(const Lab *lab, const Specimen *specimen, Evidence *evidence)
{
    const Batch *batch = specimen->batch;
    const Primitives *primitives = &batch->primitives;
    GLenum status = REAL(glCheckFramebufferStatus, draw_binding_point(&lab->player->context->actual));
    GLint render_mode = driver_integer(GL_RENDER_MODE);
    evidence->error = batch->first->error;
    if (!evidence->error && status && status != GL_FRAMEBUFFER_COMPLETE)
        evidence->error = GL_INVALID_FRAMEBUFFER_OPERATION;
    if (evidence->error)
        evidence->faults = FAULT_BIT(FAULT_ERROR);
    else if (!primitives->count && !primitives->is_uncounted)
        evidence->faults = FAULT_BIT(FAULT_NO_PRIMITIVE);
    else if (render_mode == GL_SELECT || render_mode == GL_FEEDBACK)
        evidence->faults = FAULT_BIT(FAULT_RENDER_MODE);
    else if (rect_is_empty(specimen->canvas->bounds))
        evidence->obstacle = "the trace does not give the size of its framebuffer";
    else if (specimen->context->queries.conditional_since && !condition_in(lab, specimen->context))
        evidence->obstacle = "its conditional rendering cannot be suspended";
}

void lab_examine(Lab *lab, const Specimen *specimen, Evidence *evidence)
{
    Player *player = lab->player;
    *evidence = (Evidence){0};
    look_before_trials(lab, specimen, evidence);
    if (evidence->faults || evidence->obstacle) {
        evidence->misses_region = !evidence->obstacle;
        return;
    }
    Workplace *workplace = current_workplace(lab);
    Experiment experiment = {player,   &player->context->actual, specimen,
                             evidence, &workplace->bench,        &workplace->twins};
    if (!isolation_lift_condition(&experiment.isolation, player, condition_in(lab, specimen->context))) {
        evidence->faults = FAULT_BIT(FAULT_CONDITION);
        evidence->misses_region = true;
    } else if (!isolation_begin(&experiment.isolation, player, specimen->context)) {
        evidence->obstacle = "its shaders write to memory that cannot be put back after a trial";
    } else {
        bench_fit(&workplace->bench, player, specimen->canvas);
        experiment.follows_loss = lab->follows_loss;
        experiment_run(&experiment);
        lab->follows_loss = experiment.follows_loss;
        bool needs_bench = specimen->canvas->color_count || !is_modern(experiment.target);
        if (workplace->bench.has_failed && needs_bench &&
            !(evidence->faults & FAULTS_BEFORE(FAULT_COLOR_MASK)))
            evidence->obstacle = "the driver cannot copy its framebuffer";
    }
    isolation_end(&experiment.isolation);
}

PixelValue lab_sample(Lab *lab, const Context *context, const Canvas *canvas, int x, int y)
{
    Bench *bench = &current_workplace(lab)->bench;
    Isolation isolation = {0};
    isolation_lift_condition(&isolation, lab->player, condition_in(lab, context));
    if (canvas->framebuffer != context->framebuffer.draw)
        change_framebuffer(&isolation.undo, GL_DRAW_FRAMEBUFFER,
                           (GLuint)objects_translate(lab->player->context, OBJECT_FRAMEBUFFER,
                                                     canvas->framebuffer->object.name));
    bench_fit(bench, lab->player, canvas);
    PixelValue value = bench_sample(bench, x, y);
    isolation_end(&isolation);
    return value;
}
