/* Gathers what the chosen call may depend on, then takes away all that the validator can do without. */
#include "tools/repro/slice.h"

#include "api/memory.h"
#include "tools/repro/recheck.h"
#include "tools/repro/tracking/walk.h"

enum { FEW_STEPS = 200 };

typedef enum Breadth {
    BREADTH_OBJECTS, /* what the call needs, and how its objects were set up */
    BREADTH_CONTEXT, /* with the whole of its context's state, and the content of objects */
    BREADTH_HABITS,  /* with the end of the frame before, and the calls that are pinned */
    BREADTH_EVERYTHING,
} Breadth;

typedef struct Worklist {
    Step **steps;
    size_t count;
} Worklist;

static void keep(Worklist *list, Step *step)
{
    if (!step->kept) {
        step->kept = true;
        list->steps[list->count++] = step;
    }
}

static void keep_holder(Worklist *list, Holder *holder, Breadth breadth)
{
    if (!holder || holder->visited)
        return;
    holder->visited = true;
    for (const Slot *slot = holder->slots; slot; slot = slot->hh.next) {
        Topic topic = slot->id.topic;
        bool is_content = topic == TOPIC_CONTENT || topic == TOPIC_DRAWING || topic == TOPIC_INVALIDATION ||
                          topic == TOPIC_UNIFORM;
        bool is_past = topic == TOPIC_FRAME;
        bool is_context = holder->key.kind == OBJECT_NONE && topic != TOPIC_ACTIVITY;
        Breadth needed = is_past                    ? BREADTH_HABITS
                         : is_content || is_context ? BREADTH_CONTEXT
                                                    : BREADTH_OBJECTS;
        for (size_t i = 0; breadth >= needed && i < slot->count; i++)
            keep(list, slot->writers[i].step);
    }
}

/* A group has played its part once its members are kept. */
static void take_kept(Slice *slice, const StepStore *store)
{
    slice->count = 0;
    for (size_t i = 0; i < store->step_count; i++) {
        Step *step = store->steps[i];
        step->wanted = step->kept;
        if (step->kept && !step_is_group(step))
            slice->steps[slice->count++] = step;
    }
}

static void gather(Slice *slice, StepStore *store, Breadth breadth)
{
    Worklist list = {allocate(store->step_count, sizeof(Step *))};
    for (size_t i = 0; i < store->step_count; i++)
        store->steps[i]->kept = false;
    for (Holder *holder = store->holders; holder; holder = holder->hh.next) {
        holder->visited = false;
        if (breadth == BREADTH_EVERYTHING)
            keep_holder(&list, holder, breadth);
    }
    Step *chosen = slice->tracker->chosen;
    keep(&list, chosen);
    for (size_t i = 0; breadth >= BREADTH_HABITS && i < store->step_count; i++)
        if (store->steps[i]->is_pinned)
            keep(&list, store->steps[i]);
    keep_holder(&list, holder_find(store, object_key(chosen, OBJECT_NONE, 0)), breadth);
    for (size_t next = 0; next < list.count; next++) {
        const Step *step = list.steps[next];
        for (size_t i = 0; i < step->need_count; i++) {
            const Call *call = step->needs[i].step->call;
            if (breadth >= BREADTH_HABITS || !call || call->function != FN_eglSwapBuffers)
                keep(&list, step->needs[i].step);
        }
        for (size_t i = 0; (breadth > BREADTH_OBJECTS || step == chosen) && i < step->object_count; i++)
            keep_holder(&list, holder_find(store, step->objects[i]), breadth);
    }
    take_kept(slice, store);
    free(list.steps);
}

/* Keeps the wanted steps and all that they firmly need. Returns how many those are. */
static size_t keep_wanted(const Slice *slice)
{
    Worklist list = {allocate(slice->count, sizeof(Step *))};
    for (size_t i = 0; i < slice->count; i++)
        slice->steps[i]->kept = false;
    for (size_t i = 0; i < slice->count; i++) {
        if (slice->steps[i]->wanted || slice->steps[i] == slice->tracker->chosen)
            keep(&list, slice->steps[i]);
    }
    for (size_t next = 0; next < list.count; next++) {
        const Step *step = list.steps[next];
        for (size_t i = 0; i < step->need_count; i++) {
            if (step->needs[i].firm)
                keep(&list, step->needs[i].step);
        }
    }
    free(list.steps);
    return list.count;
}

static void drop_unkept(Slice *slice)
{
    size_t count = 0;
    for (size_t i = 0; i < slice->count; i++) {
        if (slice->steps[i]->kept)
            slice->steps[count++] = slice->steps[i];
    }
    slice->count = count;
}

/* A habit needs thousands of its steps, and to try each in turn would take minutes. */
static bool has_patience(const Slice *slice)
{
    enum { MOST_FAILURES = 64 };
    return slice->failures < MOST_FAILURES;
}

static bool still_shows(Slice *slice, bool same_words)
{
    RecheckResult result = recheck_run(slice, (RecheckOptions){0});
    bool shows = !result.new_trouble && (same_words ? result.same_words : result.same_rules);
    slice->failures = shows ? slice->failures / 2 : slice->failures + 1;
    return shows;
}

/* Tries to do without each run of `length` steps in turn. Returns whether any went. */
static bool drop_runs(Slice *slice, size_t length, bool same_words)
{
    bool *was_wanted = allocate(length, sizeof *was_wanted);
    size_t before = slice->count;
    size_t kept = before;
    for (size_t end = slice->count; end > 0 && (kept <= FEW_STEPS || has_patience(slice));
         end -= end < length ? end : length) {
        size_t start = end < length ? 0 : end - length;
        for (size_t i = start; i < end; i++) {
            was_wanted[i - start] = slice->steps[i]->wanted;
            slice->steps[i]->wanted = false;
        }
        size_t left = keep_wanted(slice);
        if (left == kept || still_shows(slice, same_words)) {
            kept = left;
            continue;
        }
        for (size_t i = start; i < end; i++)
            slice->steps[i]->wanted = was_wanted[i - start];
    }
    free(was_wanted);
    keep_wanted(slice);
    drop_unkept(slice);
    return slice->count < before;
}

/* Tries to do without all the calls of each function in turn. A habit is a few calls in each of many frames,
 * between which runs would have to go one by one. */
static void drop_functions(Slice *slice, bool same_words)
{
    bool is_tried[FUNCTION_COUNT] = {0};
    for (size_t first = 0; first < slice->count; first++) {
        const Call *call = slice->steps[first]->call;
        if (!call || is_tried[call->function])
            continue;
        is_tried[call->function] = true;
        for (int turn = 0; turn < 2; turn++) {
            for (size_t i = first; i < slice->count; i++)
                if (slice->steps[i]->call && slice->steps[i]->call->function == call->function)
                    slice->steps[i]->wanted = turn;
            keep_wanted(slice);
            if (turn || still_shows(slice, same_words))
                break;
        }
    }
    drop_unkept(slice);
}

static void shrink(Slice *slice, bool same_words)
{
    if (slice->tracker->pins)
        drop_functions(slice, same_words);
    slice->failures = 0;
    for (size_t length = slice->count; length > 1; length /= 2)
        drop_runs(slice, length, same_words);
    /* Some steps can go only together: a push with what it guards, a binding with the one that undoes it. */
    while (drop_runs(slice, 1, same_words) || drop_runs(slice, 2, same_words) ||
           drop_runs(slice, 3, same_words))
        continue;
    for (size_t i = 0; i < slice->count; i++) {
        Step *step = slice->steps[i];
        if (!step->blank && step->call && step_is_bulky(step)) {
            step->blank = true;
            step->blank = still_shows(slice, same_words);
        }
    }
}

static bool confirm(Slice *slice, StepStore *store, bool same_words)
{
    for (Breadth breadth = BREADTH_CONTEXT; breadth <= BREADTH_EVERYTHING; breadth++) {
        gather(slice, store, breadth);
        RecheckResult result = recheck_run(slice, (RecheckOptions){.excuse = true});
        if (same_words ? result.same_words : result.same_rules) {
            shrink(slice, same_words);
            return true;
        }
    }
    return false;
}

/* Where draws are followed, the needs of the chosen call are all that it depends on. */
static void gather_needs(Slice *slice, StepStore *store)
{
    step_store_measure(store);
    for (size_t i = 0; i < store->step_count; i++)
        store->steps[i]->kept = store->steps[i]->distance >= 0;
    take_kept(slice, store);
}

Slice slice_choose(Tracker *tracker)
{
    StepStore *store = &tracker->store;
    Slice slice = {tracker, allocate(store->step_count, sizeof(Step *))};
    for (int attempt = 0; tracker_is_explained(tracker) && attempt < 4; attempt++) {
        bool same_words = !(attempt & 1);
        slice.in_window = attempt & 2;
        if (confirm(&slice, store, same_words)) {
            slice.likeness = !same_words                                          ? LIKENESS_RULES
                             : recheck_run(&slice, (RecheckOptions){0}).has_stray ? LIKENESS_WORDS
                                                                                  : LIKENESS_EXACT;
            return slice;
        }
    }
    slice.in_window = false;
    if (store->history.hops)
        gather_needs(&slice, store);
    else
        gather(&slice, store,
               function_uses_content(tracker->chosen->call->function) ? BREADTH_CONTEXT : BREADTH_OBJECTS);
    return slice;
}

size_t slice_size(const Slice *slice)
{
    size_t size = 0;
    for (size_t i = 0; i < slice->count; i++)
        size += step_size(slice->steps[i]);
    return size;
}
