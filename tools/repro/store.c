#include "tools/repro/store.h"

#include "api/memory.h"

enum {
    /* Each frame's steps may need the last frame's. Such a chain is cut this far from the live state. */
    LONGEST_CHAIN = 24,
    MOST_RETIRED = 4096,
    MOST_WRITERS = 256,
    COLLECTION_BYTES = 8 << 20,
};

Holder *holder_find(const StepStore *store, ObjectKey key)
{
    Holder *holder = NULL;
    HASH_FIND(hh, store->holders, &key, sizeof key, holder);
    return holder;
}

Holder *holder_of(StepStore *store, ObjectKey key)
{
    Holder *holder = holder_find(store, key);
    if (!holder) {
        holder = allocate(1, sizeof *holder);
        holder->key = key;
        HASH_ADD(hh, store->holders, key, sizeof key, holder);
    }
    return holder;
}

Slot *find_slot(const Holder *holder, Topic topic, uint32_t key)
{
    SlotKey id;
    memset(&id, 0, sizeof id); /* uthash reads a key as bytes */
    id.key = key;
    id.topic = topic;
    Slot *slot = NULL;
    if (holder)
        HASH_FIND(hh, holder->slots, &id, sizeof id, slot);
    return slot;
}

Slot *slot_of(Holder *holder, Topic topic, uint32_t key)
{
    Slot *slot = find_slot(holder, topic, key);
    if (!slot) {
        slot = allocate(1, sizeof *slot);
        slot->id = (SlotKey){key, topic};
        HASH_ADD(hh, holder->slots, id, sizeof slot->id, slot);
    }
    return slot;
}

void holder_forget(Holder *holder, Topic topic)
{
    for (Slot *slot = holder->slots; slot; slot = slot->hh.next) {
        if (topic == TOPIC_COUNT || slot->id.topic == topic)
            slot->count = 0;
    }
}

static void slot_free(Slot *slot)
{
    free(slot->writers);
    free(slot);
}

static void holder_free(Holder *holder)
{
    HASH_FREE(holder->slots, slot_free);
    free(holder);
}

void holder_retire(StepStore *store, Holder *holder)
{
    holder->retired = ++store->retirements;
    holder_forget(holder, TOPIC_CONTENT);
    holder_forget(holder, TOPIC_EARLIER_STORAGE);
    holder_forget(holder, TOPIC_MAPPING);
}

Step *slot_latest(const Slot *slot)
{
    return slot && slot->count ? slot->writers[slot->count - 1].step : NULL;
}

void slot_append(Slot *slot, Writer writer)
{
    if (slot->count == MOST_WRITERS)
        memmove(slot->writers, slot->writers + 1, --slot->count * sizeof writer);
    slot->writers = grow_array(slot->writers, &slot->capacity, slot->count + 1, sizeof writer);
    slot->writers[slot->count++] = writer;
}

void slot_replace(Slot *slot, Writer writer)
{
    size_t count = 0;
    for (size_t i = 0; i < slot->count; i++) {
        const Writer *old = &slot->writers[i];
        if (old->detail != writer.detail || (writer.scope && old->scope != writer.scope))
            slot->writers[count++] = *old;
    }
    slot->count = count;
    slot_append(slot, writer);
}

void step_store_add(StepStore *store, Step *step)
{
    store->steps = grow_array(store->steps, &store->step_capacity, store->step_count + 1, sizeof(Step *));
    store->steps[store->step_count++] = step;
    store->bytes += step_size(step);
}

/* Frees the holders that later deletions have pushed out. */
static void drop_retired(StepStore *store)
{
    Holder *holder = store->holders;
    HASH_CLEAR(hh, store->holders);
    for (Holder *next = NULL; holder; holder = next) {
        next = holder->hh.next;
        if (holder->retired && store->retirements - holder->retired > MOST_RETIRED)
            holder_free(holder);
        else
            HASH_ADD(hh, store->holders, key, sizeof holder->key, holder);
    }
}

typedef struct Queue {
    Step **steps;
    size_t count;
} Queue;

static void reach(Queue *queue, Step *step, int distance)
{
    if (step && step->distance < 0) {
        step->distance = distance;
        queue->steps[queue->count++] = step;
    }
}

static void measure_distances(StepStore *store, Step *spared)
{
    Queue queue = {allocate(store->step_count, sizeof(Step *))};
    for (size_t i = 0; i < store->step_count; i++)
        store->steps[i]->distance = -1;
    reach(&queue, spared, 0);
    for (const Holder *holder = store->holders; holder; holder = holder->hh.next) {
        for (const Slot *slot = holder->slots; slot; slot = slot->hh.next) {
            for (size_t i = 0; i < slot->count; i++)
                reach(&queue, slot->writers[i].step, 0);
        }
    }
    for (size_t next = 0; next < queue.count; next++) {
        const Step *step = queue.steps[next];
        /* Half of a pair, or a call without the object that it names, would not even run. */
        for (size_t i = 0; i < step->need_count; i++) {
            if (step->distance < (step->needs[i].firm ? 2 * LONGEST_CHAIN : LONGEST_CHAIN))
                reach(&queue, step->needs[i].step, step->distance + 1);
        }
    }
    free(queue.steps);
}

static void cut_needs(Step *step)
{
    size_t count = 0;
    for (size_t i = 0; i < step->need_count; i++) {
        if (step->needs[i].step->distance >= 0)
            step->needs[count++] = step->needs[i];
    }
    step->need_count = count;
    if (step->source && step->source->distance < 0)
        step->source = NULL;
}

void step_store_collect(StepStore *store, Step *spared)
{
    if (store->bytes < store->bytes_after_collection + store->bytes_after_collection / 2 + COLLECTION_BYTES)
        return;
    drop_retired(store);
    measure_distances(store, spared);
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

void step_store_free(StepStore *store)
{
    HASH_FREE(store->holders, holder_free);
    for (size_t i = 0; i < store->step_count; i++)
        step_free(store->steps[i]);
    free(store->steps);
}
