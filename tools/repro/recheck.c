#include "tools/repro/recheck.h"

#include "api/draws.h"
#include "tools/shaders/check.h"
#include "validators/array_names.h"

/* A step's troubles are bits: these two, the codes of errors that wait for the driver, and the rules folded
 * into the rest. */
enum { TROUBLE_REFUSED = 63, TROUBLE_MEMORY = 62, RULE_BITS = TROUBLE_MEMORY - CODE_COUNT };

typedef struct Recheck {
    const Slice *slice;
    Offline *offline;
    const Step *step;
    uint64_t troubles;
    bool has_stray;
    uint32_t rules_seen, words_seen; /* a bit for each symptom */
} Recheck;

/* Of the errors that wait, only those with the recorded code become findings. Any other may be the one that
 * the driver raises now. */
static void note_waiting_errors(Recheck *recheck)
{
    const Context *context = offline_thread(recheck->offline)->context;
    recheck->troubles |= context ? (uint64_t)context->core.deferred << RULE_BITS : 0;
}

static bool admit(void *user, const Call *call, RuleId rule)
{
    (void)call;
    Recheck *recheck = user;
    note_waiting_errors(recheck);
    recheck->has_stray |= !recheck->slice->tracker->is_broken[rule];
    recheck->troubles |= UINT64_C(1) << rule % RULE_BITS;
    return recheck->step == recheck->slice->tracker->chosen;
}

static void compare_finding(void *user, const Finding *finding)
{
    Recheck *recheck = user;
    const Tracker *tracker = recheck->slice->tracker;
    for (size_t i = 0; i < tracker->symptom_count; i++) {
        const Symptom *symptom = &tracker->symptoms[i];
        if (symptom->rule != finding->rule)
            continue;
        recheck->rules_seen |= UINT32_C(1) << i;
        if (symptom->codes == finding->codes && strcmp(symptom->message, finding->message) == 0)
            recheck->words_seen |= UINT32_C(1) << i;
    }
}

static void answer(void *user, ValidatorThread *thread, const Question *question)
{
    const Step *step = ((const Recheck *)user)->step;
    for (size_t i = 0; question->kind == QUESTION_FRAMEBUFFER && i < COUNT_OF(step->framebuffers); i++) {
        if (question->name && step->framebuffers[i].name == question->name) {
            validator_fact(thread, &(Fact){FACT_FRAMEBUFFER, .framebuffer = step->framebuffers[i]});
            return;
        }
    }
}

SurfaceFact recheck_surface(const Slice *slice, const SurfaceFact *recorded)
{
    SurfaceFact surface = *recorded;
    surface.window &= slice->in_window;
    return surface;
}

static bool is_bound(void *context, GLenum target)
{
    return context && buffer_bound(context, target);
}

Payload recheck_payload(const ValidatorThread *thread, const Call *call, int index)
{
    return payload_of(call, index, &(PayloadState){thread->context, is_bound, context_pixel_store});
}

const ClientArrayFact *step_client_array(const Step *step, ArraySlot slot)
{
    for (size_t i = 0; i < step->fact_count; i++) {
        const ClientArrayFact *array = &step->facts[i].client_array;
        if (step->facts[i].kind == FACT_CLIENT_ARRAY && array->array == array_name(slot) &&
            array->index == array_index(slot))
            return array;
    }
    return NULL;
}

bool step_cannot_read(const Step *step, GLenum array, int64_t index)
{
    for (const Fact *fact = step->facts; fact < step->facts + step->fact_count; fact++)
        if (fact->kind == FACT_UNREADABLE && fact->unreadable.array == array &&
            fact->unreadable.index == index)
            return true;
    return false;
}

/* Whether the driver would follow an offset, read more than the trace holds, or read an array that is not
 * set. */
static bool misuses_memory(const Step *step, const Call *call, const ValidatorThread *thread)
{
    for (int index = 0; index < functions[call->function].parameter_count; index++) {
        if (!payload_buffer(call->function, index))
            continue;
        Payload payload = recheck_payload(thread, call, index);
        const Data *data = call_data(call, index);
        bool may_be_absent = !call->args[index].u && payload_may_be_null(call->function, index);
        if (payload.kind == PAYLOAD_OFFSET
                ? data != NULL
                : payload.size > (data ? (int64_t)data->size : 0) && !may_be_absent)
            return true;
    }
    const VertexArray *arrays = thread->context ? thread->context->arrays.bound : NULL;
    for (uint64_t slots = arrays && function_has(call->function, FLAG_READS_ARRAYS) ? arrays->enabled : 0;
         slots; slots &= slots - 1) {
        ArraySlot slot = (ArraySlot)__builtin_ctzll(slots);
        const ArrayBinding *binding = array_binding(arrays, slot);
        if (!binding->buffer && (!binding->set_at || !step_client_array(step, slot)))
            return true;
    }
    return false;
}

static void make_current(Recheck *recheck, CurrentFact current)
{
    const Tracker *tracker = recheck->slice->tracker;
    const ContextFact *context = tracker_context(tracker, current.context);
    if (context)
        offline_fact(recheck->offline, &(Fact){FACT_CONTEXT, .context = *context});
    const int64_t ids[] = {current.draw, current.read};
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        const SurfaceFact *surface = tracker_surface(tracker, ids[i]);
        if (surface)
            offline_fact(recheck->offline,
                         &(Fact){FACT_SURFACE, .surface = recheck_surface(recheck->slice, surface)});
    }
    offline_fact(recheck->offline, &(Fact){FACT_CURRENT, .current = current});
}

static void give_facts(const Recheck *recheck, bool about_outcome)
{
    for (size_t i = 0; i < recheck->step->fact_count; i++) {
        const Fact *fact = &recheck->step->facts[i];
        if (about_outcome == (fact->kind == FACT_SHADER || fact->kind == FACT_PROGRAM))
            offline_fact(recheck->offline, fact);
    }
}

static void run_step(Recheck *recheck, const RecheckOptions *options)
{
    const Step *step = recheck->step;
    ValidatorThread *thread = offline_thread(recheck->offline);
    Data data[MAX_PARAMETERS + 1];
    Call call = step->call ? step_call(step, data) : (Call){0};
    if (options->parts_sites)
        call.site = (uint32_t)call.n;
    if (options->visit)
        options->visit(options->user, step, step->call ? &call : NULL, thread);
    give_facts(recheck, false);
    if (!step->call)
        return;
    recheck->troubles |= (uint64_t)misuses_memory(step, &call, thread) << TROUBLE_MEMORY;
    thread->predicted = false;
    if (thread->context)
        thread->context->core.deferred = NO_CODE;
    offline_call(recheck->offline, &call);
    note_waiting_errors(recheck);
    recheck->troubles |= (uint64_t)thread->predicted << TROUBLE_REFUSED;
    give_facts(recheck, true);
}

RecheckResult recheck_run(const Slice *slice, RecheckOptions options)
{
    const Tracker *tracker = slice->tracker;
    Recheck recheck = {slice};
    ValidatorHost host = {
        &recheck, admit, compare_finding, .ask = answer, .check_build = shaders_check, .driver_errors = true};
    for (size_t i = 0; i < tracker->symptom_count; i++)
        host.enabled.has[tracker->symptoms[i].rule] = true;
    recheck.offline = offline_create(&tracker->targets, &host);
    RecheckResult result = {0};
    CurrentFact current = {0};
    for (size_t i = 0; i < slice->count && (options.visit || !result.new_trouble); i++) {
        Step *step = slice->steps[i];
        if (!step->kept)
            continue;
        recheck.step = step;
        recheck.troubles = 0;
        if (options.flushes && current.context && current.context != step->current.context)
            offline_call(recheck.offline, &(Call){.n = 1, .function = FN_glFlush});
        if (memcmp(&current, &step->current, sizeof current) != 0)
            make_current(&recheck, current = step->current);
        run_step(&recheck, &options);
        if (options.excuse)
            step->excused = recheck.troubles;
        result.new_trouble |= (recheck.troubles & ~step->excused) != 0;
        /* The chosen call must go on being refused, too. */
        if (step == tracker->chosen)
            result.new_trouble |= (step->excused & ~recheck.troubles) >> TROUBLE_REFUSED;
    }
    uint32_t all = (UINT32_C(1) << tracker->symptom_count) - 1;
    result.same_rules = recheck.rules_seen == all;
    result.same_words = recheck.words_seen == all;
    result.has_stray = recheck.has_stray;
    result.ends_inside_begin = offline_thread(recheck.offline)->inside_begin_end;
    offline_destroy(recheck.offline);
    return result;
}
