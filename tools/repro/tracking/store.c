#include "tools/repro/tracking/store.h"

#include "api/memory.h"

enum { MOST_RETIRED = 4096, MOST_WRITERS = 256, MOST_REGIONS = 1024, FOLDED_REGIONS = 64 };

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
    holder->topics |= UINT32_C(1) << topic;
    holder->summaries[topic] = NULL;
    return slot;
}

void holder_forget(Holder *holder, Topic topic)
{
    for (Slot *slot = holder->slots; slot; slot = slot->hh.next) {
        if (topic == TOPIC_COUNT || slot->id.topic == topic) {
            slot->count = 0;
            holder->summaries[slot->id.topic] = NULL;
        }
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

static void forget_unused_content(Holder *holder)
{
    if (!holder->retired || holder->users)
        return;
    holder_forget(holder, TOPIC_CONTENT);
    holder_forget(holder, TOPIC_DRAWING);
    if (holder->lender) {
        Holder *lender = holder->lender;
        holder->lender = NULL;
        holder_release(lender);
    }
}

void holder_retire(StepStore *store, Holder *holder)
{
    holder->retired = ++store->retirements;
    holder_forget(holder, TOPIC_MAPPING);
    forget_unused_content(holder);
}

void holder_release(Holder *holder)
{
    holder->users--;
    forget_unused_content(holder);
}

Holder *holder_renew(StepStore *store, ObjectKey key)
{
    Holder *holder = holder_of(store, key);
    holder_retire(store, holder);
    if (holder->users) {
        HASH_DEL(store->holders, holder);
        holder->key.owner = -(int64_t)holder->retired;
        HASH_ADD(hh, store->holders, key, sizeof key, holder);
        return holder_of(store, key);
    }
    holder_forget(holder, TOPIC_COUNT);
    holder->retired = 0;
    holder->status = (FramebufferFact){0};
    holder->is_glyph = false;
    return holder;
}

Step *slot_latest(const Slot *slot)
{
    return slot && slot->count ? slot->writers[slot->count - 1].step : NULL;
}

GLuint slot_value(const Slot *slot)
{
    return slot && slot->count ? slot->writers[slot->count - 1].value : 0;
}

/* Most slots never have a second writer. */
static void append(Slot *slot, Writer writer)
{
    if (!slot->writers)
        slot->writers = allocate(slot->capacity = 1, sizeof writer);
    slot->writers = grow_array(slot->writers, &slot->capacity, slot->count + 1, sizeof writer);
    slot->writers[slot->count++] = writer;
}

void slot_append(Slot *slot, Writer writer)
{
    if (slot->count == MOST_WRITERS)
        memmove(slot->writers, slot->writers + 1, --slot->count * sizeof writer);
    append(slot, writer);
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

bool slot_may_be_set(const Slot *slot)
{
    for (size_t i = slot ? slot->count : 0; i-- > 0;) {
        const Writer *writer = &slot->writers[i];
        if (writer->value || (!writer->scope && !writer->detail))
            return writer->value;
    }
    return false;
}

/* Makes one writer of a run of old ones. `detail` marks those that were made so. */
static void fold_regions(StepStore *store, Slot *slot, const Step *like)
{
    size_t first = 0;
    while (first < MOST_REGIONS / 2 && slot->writers[first].detail)
        first++;
    Writer *run = slot->writers + first % (MOST_REGIONS / 2);
    Writer folded = {step_store_add_group(store, like), .detail = 1, .region = run->region};
    for (size_t i = 0; i < FOLDED_REGIONS; i++) {
        step_need(folded.step, run[i].step, false);
        folded.region = regions_join(folded.region, &run[i].region);
    }
    *run = folded;
    slot->count -= FOLDED_REGIONS - 1;
    memmove(run + 1, run + FOLDED_REGIONS, (size_t)(slot->writers + slot->count - run - 1) * sizeof *run);
}

void slot_overwrite(StepStore *store, Slot *slot, Region region, Step *step)
{
    size_t count = 0;
    for (size_t i = 0; i < slot->count; i++) {
        if (region_subtract(&slot->writers[i].region, &region))
            slot->writers[count++] = slot->writers[i];
    }
    slot->count = count;
    if (!step)
        return;
    if (count == MOST_REGIONS)
        fold_regions(store, slot, step);
    append(slot, (Writer){step, .region = region});
}

void step_store_add(StepStore *store, Step *step)
{
    store->steps = grow_array(store->steps, &store->step_capacity, store->step_count + 1, sizeof(Step *));
    store->steps[store->step_count++] = step;
    store->bytes += step_size(step);
}

Step *step_store_add_group(StepStore *store, const Step *like)
{
    Step *group = step_create(NULL, DATA_NONE);
    group->frame = like->frame;
    group->current = like->current;
    group->share_group = like->share_group;
    step_store_add(store, group);
    return group;
}

void step_store_drop_retired(StepStore *store)
{
    Holder *holder = store->holders;
    HASH_CLEAR(hh, store->holders);
    for (Holder *next = NULL; holder; holder = next) {
        next = holder->hh.next;
        if (holder->retired && !holder->users && store->retirements - holder->retired > MOST_RETIRED)
            holder_free(holder);
        else
            HASH_ADD(hh, store->holders, key, sizeof holder->key, holder);
    }
}

void step_store_free(StepStore *store)
{
    HASH_FREE(store->holders, holder_free);
    for (size_t i = 0; i < store->step_count; i++)
        step_free(store->steps[i]);
    free(store->steps);
}
