#include "tools/why/examiner.h"

#include <inttypes.h>

#include "tools/why/textures.h"
#include "tools/why/wording.h"
#include "validators/subject.h"

/* A glEnd that is asked about is known only when it comes, so the draws shortly before it are all kept. */
enum { LONGEST_PAIR = 1 << 16, MOST_CALLS_OF_A_PAIR = 1000000 };

void examiner_play(Examiner *examiner, const Call *call)
{
    follower_call(examiner->follower, call);
    if (lab_follow(examiner->lab, call))
        examiner->has_failed |= player_call(examiner->player, call) == PLAYED_FAILURE;
}

Operation *examiner_add_operation(Examiner *examiner, OperationKind kind, Author by)
{
    if (examiner->pulse)
        examiner->pulse(examiner->listener);
    Operation *operation = flow_add_operation(&examiner->flow, kind);
    explanation_begin(&operation->said, &examiner->origins, by);
    operation->is_wanted = examiner_wants(examiner, by);
    return operation;
}

bool examiner_wants(const Examiner *examiner, Author by)
{
    const Call *call = examiner->call;
    uint64_t asked = examiner->inquiry->call;
    if (examiner->inquiry->about != ABOUT_CALL)
        return examiner->is_examining;
    return by.n == asked || (call && call->n == asked && call->function == FN_glEnd);
}

typedef struct Reader {
    Examiner *examiner;
    bool reads_any;
} Reader;

static void follow_read(void *user, const TextureUse *use)
{
    Reader *reader = user;
    Flow *flow = &reader->examiner->flow;
    flow->has_aliases |= !use->texture || texture_has_aliases(use->texture);
    if (use->texture && use->reads)
        reader->reads_any |= flow_read(flow, key_of_object(use->texture, 0, 0));
}

bool examiner_follow_reads(Examiner *examiner, const Call *call)
{
    const Context *context = follower_context(examiner->follower);
    Reader reader = {examiner};
    if (function_has(call->function, FLAG_RUNS_SHADERS))
        visit_textures(context, call, follow_read, &reader);
    if (function_has(call->function, FLAG_READS_FRAMEBUFFER) &&
        semantics[call->function].effect != EFFECT_CALL) {
        const Framebuffer *framebuffer =
            function_takes(call->function, ARG_readFramebuffer)
                ? object_named(context, OBJECT_FRAMEBUFFER,
                               (GLuint)call_argument(call, ARG_readFramebuffer, 0))
                : context->framebuffer.read;
        if (framebuffer && call_argument(call, ARG_mask, GL_COLOR_BUFFER_BIT) & GL_COLOR_BUFFER_BIT)
            reader.reads_any |= flow_read(
                &examiner->flow, key_of_buffer(framebuffer, context->read_surface, framebuffer->read_buffer));
    }
    int source = role_position(call->function, ARG_srcName);
    if (source >= 0) {
        const void *object =
            object_find(context, argument_object(call, source), (GLuint)call->args[source].u);
        reader.reads_any |= flow_read(&examiner->flow, key_of_object(object, 0, 0));
    }
    return reader.reads_any;
}

static void follow_store(void *user, const TextureUse *use)
{
    Examiner *examiner = user;
    Flow *flow = &examiner->flow;
    if (!use->writes)
        return;
    Operation *operation = &flow->operations[flow->operation_count - 1];
    size_t image = flow_image(flow, follower_context(examiner->follower),
                              key_of_object(use->texture, use->level, use->layer));
    flow_write(flow, image, &(Imprint){0});
    if (operation->image == NOWHERE)
        operation->image = image;
}

void examiner_follow_stores(Examiner *examiner, const Call *call)
{
    visit_textures(follower_context(examiner->follower), call, follow_store, examiner);
}

Rect examiner_watched(const Examiner *examiner, const Canvas *canvas)
{
    Rect watched = {0};
    for (int i = 0; i < canvas->color_count; i++) {
        size_t image = flow_find(&examiner->flow, canvas->colors[i].key);
        if (image != NOWHERE)
            watched = rect_union(watched, examiner->flow.images[image].bounds);
    }
    return rect_intersection(watched, canvas->bounds);
}

Rect examiner_pixel(const Examiner *examiner, const Canvas *canvas)
{
    const Inquiry *inquiry = examiner->inquiry;
    bool may_be_meant = canvas->is_surface || inquiry->call;
    return may_be_meant ? rect_intersection(rect_make(inquiry->x, inquiry->y, 1, 1), canvas->bounds)
                        : (Rect){0};
}

static bool keeps_draws(const Examiner *examiner)
{
    return examiner->is_examining || (examiner->inquiry->about == ABOUT_CALL && examiner->call &&
                                      examiner->inquiry->call - examiner->call->n < LONGEST_PAIR);
}

static void gather(Examiner *examiner, const Call *call, const Primitives *listed)
{
    Batch *batch = &examiner->batch;
    if (listed && !batch->first)
        batch->primitives = *listed;
    else
        primitives_add(&batch->primitives, call);
    batch_add_call(batch, call);
    if (!batch->primitives.is_open)
        examine_batch(examiner, NULL);
    else if (batch->count >= MOST_CALLS_OF_A_PAIR)
        examine_batch(examiner, "its glBegin has no glEnd within a million calls");
}

static bool is_transfer(FunctionId function)
{
    return function_has(function, FLAG_READS_FRAMEBUFFER) || semantics[function].effect == EFFECT_DISPATCH ||
           function_takes(function, ARG_srcName);
}

static void refuse_inner_draw(Examiner *examiner, Author by)
{
    Explanation *said = &examiner_add_operation(examiner, OPERATION_DRAW, by)->said;
    said->cause = CAUSE_REFUSED;
    text_printf(&said->message, "drew nothing: the glBegin at call %" PRIu64 " has had no glEnd",
                examiner->batch_by.n);
    explanation_blame(said, examiner->batch_by.n);
}

static void run(void *user, const Call *call, const Primitives *listed, Author by)
{
    Examiner *examiner = user;
    Effect effect = semantics[call->function].effect;
    if (examiner->batch.first) {
        if (!listed && call_primitive_kind(call) != PRIMITIVE_NONE && examiner_wants(examiner, by))
            refuse_inner_draw(examiner, by);
        gather(examiner, call, listed);
    } else if ((listed ? listed->kind : call_primitive_kind(call)) != PRIMITIVE_NONE) {
        examiner->latest_draw = by.n;
        examiner->batch_by = by;
        if (keeps_draws(examiner))
            gather(examiner, call, listed);
        else
            examiner_play(examiner, call);
    } else if (effect == EFFECT_CLEAR || effect == EFFECT_BLIT) {
        examine_wipe(examiner, call, by);
    } else if (examiner->is_examining && !listed && is_transfer(call->function)) {
        examine_transfer(examiner, call, by);
    } else {
        examiner_play(examiner, call);
    }
}

static void emit(void *examiner, const Call *call)
{
    examiner_play(examiner, call);
}

void examiner_abandon(Examiner *examiner, const char *obstacle)
{
    if (examiner->batch.first)
        examine_batch(examiner, obstacle);
}

void examiner_fact(Examiner *examiner, const Fact *fact)
{
    if (fact->kind <= FACT_CURRENT)
        examiner_abandon(examiner, "the thread or the context changes between its glBegin and its glEnd");
    origins_fact(&examiner->origins, fact);
    follower_fact(examiner->follower, fact);
    examiner->has_failed |= player_fact(examiner->player, fact) == PLAYED_FAILURE;
    const Context *context = follower_context(examiner->follower);
    if (fact->kind == FACT_CLIENT_ARRAY && keeps_draws(examiner))
        batch_add_array(&examiner->batch, fact);
    else if (fact->kind == FACT_GLYPH && context)
        lists_add_glyph(&examiner->lists, context, &fact->glyph);
}

/* A list that only sets state is no draw of the frame, but one that is missing was surely meant as one. */
static void examine_idle_list(Examiner *examiner, const Call *call)
{
    const Context *context = follower_context(examiner->follower);
    GLuint name = (GLuint)call_argument(call, ARG_list, 0);
    bool is_missing =
        context && call->function == FN_glCallList && !lists_have(&examiner->lists, context, name);
    if (!context || lists_only_compile(&examiner->lists, context) || examiner->batch.first ||
        context->core.begun_at ||
        !(examiner->inquiry->about == ABOUT_CALL || (examiner->inquiry->about == ABOUT_FRAME && is_missing)))
        return;
    Explanation *said = &examiner_add_operation(examiner, OPERATION_DRAW, author_of(call))->said;
    said->cause = call->error ? CAUSE_REFUSED : CAUSE_EMPTY;
    explanation_blame(said, call->n);
    if (call->error)
        text_add(&said->message, "drew nothing: the driver refused it");
    else if (is_missing)
        text_printf(&said->message, "drew nothing: display list %u is not defined", name);
    else
        text_add(&said->message, "drew nothing: no draw is in what it calls");
}

void examiner_call(Examiner *examiner, const Call *call, bool ends_frame)
{
    examiner->call = call;
    if (ends_frame)
        examiner_abandon(examiner, "its glBegin has no glEnd in the frame");
    lists_call(&examiner->lists, follower_context(examiner->follower), call);
    if (semantics[call->function].effect == EFFECT_CALL && examiner->latest_draw != call->n &&
        examiner_wants(examiner, author_of(call)))
        examine_idle_list(examiner, call);
    if (examiner->batch.count && !examiner->batch.first)
        batch_clear(&examiner->batch);
    if (ends_frame)
        examiner->earlier_draw = examiner->latest_draw;
}

void examiner_note_image(Examiner *examiner)
{
    const Context *context = follower_context(examiner->follower);
    if (!context)
        return;
    Canvas canvas = canvas_of(context, context->framebuffer.draw);
    examiner->asked_image = canvas.colors[0].key;
    examiner->asked_bounds = canvas.bounds;
    describe_image(&examiner->asked_name, context, examiner->asked_image);
}

static bool admit(void *user, const Call *call, RuleId rule)
{
    (void)call;
    return ((Examiner *)user)->hearing && rules[rule].severity != SEVERITY_PERF;
}

static void hear_finding(void *user, const Finding *finding)
{
    Examiner *examiner = user;
    word_finding(&examiner->hearing->said, finding);
    for (size_t i = 0; i < finding->mention_count; i++)
        examiner->heard_of_texture |= finding->mentions[i].kind == OBJECT_TEXTURE;
}

bool examiner_start(Examiner *examiner, const Inquiry *inquiry, PlayerOptions options, Text *error)
{
    *examiner = (Examiner){inquiry, player_create(options, error), .lists = {{examiner, emit, run}}};
    if (!examiner->player)
        return false;
    examiner->follower = follower_create((FollowerHost){examiner, admit, hear_finding});
    examiner->lab = lab_create(examiner->player);
    return true;
}

void examiner_end(Examiner *examiner)
{
    batch_clear(&examiner->batch);
    text_free(&examiner->asked_name);
    flow_free(&examiner->flow);
    clears_free(&examiner->clears);
    lists_free(&examiner->lists);
    origins_free(&examiner->origins);
    lab_destroy(examiner->lab);
    follower_destroy(examiner->follower);
    player_destroy(examiner->player);
}
