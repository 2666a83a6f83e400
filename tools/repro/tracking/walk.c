#include "tools/repro/tracking/walk.h"

#include "api/memory.h"

enum {
    COLLECTION_BYTES = 4 << 20,
    /* Beside the state itself, a collection leaves so much of the steps that it needs, */
    NEAR_BYTES = 128 << 20,
    /* and of those that lie more than a few hops back. The rest is selected for good, or else forgotten. */
    NEAR_HOPS = 8,
    FAR_BYTES = 4 << 20,
};

enum { UNREACHED = -1, WAITING = -2, CUT = -3 };

typedef struct Walk {
    StepStore *store;
    Step **reached, **waiting; /* the second for the next hop */
    size_t count, waiting_count;
    int hops;
    bool has_budget;
    size_t near_bytes, far_bytes;
} Walk;

static Walk walk_begin(StepStore *store, bool has_budget)
{
    for (size_t i = 0; i < store->step_count; i++)
        store->steps[i]->distance = UNREACHED;
    return (Walk){store, allocate(store->step_count, sizeof(Step *)),
                  allocate(store->step_count, sizeof(Step *)), .has_budget = has_budget};
}

static void start_from(Walk *walk, Step *step)
{
    if (step->distance < 0) {
        step->distance = walk->hops;
        walk->reached[walk->count++] = step;
    }
}

/* Half of a pair, or a call without the object that it names, would not even run. */
static void reach(Walk *walk, Step *step, bool firm)
{
    bool is_far = walk->hops > NEAR_HOPS;
    size_t *bytes = is_far ? &walk->far_bytes : &walk->near_bytes;
    size_t budget = is_far ? FAR_BYTES : NEAR_BYTES;
    if (!walk->has_budget || *bytes < (firm ? 2 * budget : budget)) {
        *bytes += step_size(step);
        start_from(walk, step);
    } else {
        step->distance = CUT;
        step->is_pinned |= walk->store->selection != NULL;
    }
}

static void follow_needs(Walk *walk, const Step *step)
{
    for (const Need *need = step->needs; need < step->needs + step->need_count; need++) {
        Step *needed = need->step;
        if (needed->distance >= 0)
            continue;
        if (need->firm || !needed->is_drawn || needed->frame >= step->frame) {
            if (needed->distance == WAITING)
                start_from(walk, needed);
            else
                reach(walk, needed, need->firm);
        } else if (needed->distance == UNREACHED && walk->hops < walk->store->history.hops) {
            needed->distance = WAITING;
            walk->waiting[walk->waiting_count++] = needed;
        }
    }
}

/* The nearest steps come first, so a budget cuts off the farthest. */
static void walk_finish(Walk *walk)
{
    for (size_t next = 0; next < walk->count;) {
        while (next < walk->count)
            follow_needs(walk, walk->reached[next++]);
        walk->hops++;
        for (size_t i = 0; i < walk->waiting_count; i++)
            if (walk->waiting[i]->distance == WAITING)
                reach(walk, walk->waiting[i], false);
        walk->waiting_count = 0;
    }
    free(walk->reached);
    free(walk->waiting);
}

static void start_from_pinned(Walk *walk)
{
    for (size_t i = 0; i < walk->store->step_count; i++)
        if (walk->store->steps[i]->is_pinned)
            start_from(walk, walk->store->steps[i]);
}

void step_store_measure(StepStore *store)
{
    Walk walk = walk_begin(store, false);
    start_from_pinned(&walk);
    walk_finish(&walk);
}

/* A pinned step stays so, since it may come to need a later one, as a push does its pop. */
void step_store_settle(StepStore *store)
{
    step_store_measure(store);
    for (size_t i = 0; i < store->step_count; i++) {
        Step *step = store->steps[i];
        for (size_t run = 0; step->distance >= 0 && run < step->run_count; run++)
            event_set_add(store->selection, step->runs[run]);
        step->is_pinned |= step->distance == 0 || (step->distance > 0 && store->history.hops == ALL_HOPS);
        if (step->is_pinned)
            step->need_count = step->run_count = 0;
    }
}

static void walk_from_state(StepStore *store, bool has_budget)
{
    Walk walk = walk_begin(store, has_budget);
    if (!store->selection)
        start_from_pinned(&walk);
    for (Holder *holder = store->holders; holder; holder = holder->hh.next) {
        memset(holder->summaries, 0, sizeof holder->summaries);
        for (const Slot *slot = holder->slots; slot; slot = slot->hh.next)
            for (size_t i = 0; i < slot->count; i++)
                start_from(&walk, slot->writers[i].step);
    }
    walk_finish(&walk);
}

static void cut_needs(Step *step)
{
    size_t count = 0;
    for (size_t i = 0; i < step->need_count; i++)
        if (step->needs[i].step->distance >= 0)
            step->needs[count++] = step->needs[i];
    step->need_count = count;
    if (step->source && step->source->distance < 0)
        step->source = NULL;
}

void step_store_collect(StepStore *store)
{
    if (store->bytes < store->bytes_after_collection + store->bytes_after_collection / 2 + COLLECTION_BYTES)
        return;
    step_store_drop_retired(store);
    walk_from_state(store, true);
    if (store->selection) {
        step_store_settle(store);
        walk_from_state(store, false);
    }
    for (size_t i = 0; i < store->step_count; i++)
        cut_needs(store->steps[i]);
    size_t count = 0;
    store->bytes = 0;
    for (size_t i = 0; i < store->step_count; i++) {
        Step *step = store->steps[i];
        if (step->distance < 0) {
            step_free(step);
        } else {
            store->steps[count++] = step;
            store->bytes += step_size(step);
        }
    }
    store->step_count = count;
    store->bytes_after_collection = store->bytes;
}
