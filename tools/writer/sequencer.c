#include "tools/writer/sequencer.h"

#include <stdlib.h>
#include <utlist.h>

#include "api/memory.h"
#include "api/semantics.h"
#include "tools/symbols/symbols.h"

enum { MOST_HELD = 16 << 20 };

/* A record that cannot be written yet. */
typedef struct Held {
    struct Held *prev, *next;
    struct Held *next_open; /* among the calls that have not returned */
    Record *outcome;        /* of a call, or null */
    bool is_aside;
    Record record; /* and the rest of its bytes */
} Held;

struct Sequencer {
    TraceWriter *writer;
    Symbols *symbols;
    uint32_t thread; /* of the last line */
    Held *queue;
    Held *first_call; /* in the queue, or null */
    size_t held_size; /* of the queue behind that call */
    Held *aside;      /* calls that were too long in returning, each after the facts about it */
    Held *open;       /* newest first */
    Unpacker unpacker;
};

Sequencer *sequencer_create(TraceWriter *writer, size_t pointer_size)
{
    Sequencer *sequencer = allocate(1, sizeof *sequencer);
    sequencer->writer = writer;
    sequencer->symbols = symbols_create();
    sequencer->thread = 1;
    sequencer->unpacker.pointer_size = pointer_size;
    return sequencer;
}

static void write_call(Sequencer *sequencer, const Record *record, const Record *outcome)
{
    /* When the outcome adds nothing, the record past its number tells the whole call. */
    CallKey key = {record->subject, (const char *)record + offsetof(Record, thread),
                   record->size - offsetof(Record, thread)};
    bool is_plain = outcome && outcome->kind == RECORD_RETURN;
    if (is_plain && trace_write_repeat(sequencer->writer, &key, record->n))
        return;
    Call call;
    unpack_call(&sequencer->unpacker, record, outcome, &call);
    trace_write_keyed_call(sequencer->writer, is_plain ? &key : NULL, &call);
}

static void write_record(Sequencer *sequencer, const Record *record, const Record *outcome)
{
    if (record->thread != sequencer->thread) {
        sequencer->thread = record->thread;
        trace_write_fact(sequencer->writer, &(Fact){.kind = FACT_THREAD, .thread.id = record->thread});
    }
    if (record->kind == RECORD_CALL) {
        write_call(sequencer, record, outcome);
        return;
    }
    Fact fact;
    unpack_fact(&sequencer->unpacker, record, &fact);
    if (fact.kind == FACT_SITE)
        symbols_resolve(sequencer->symbols, &fact.site);
    trace_write_fact(sequencer->writer, &fact);
}

static bool describes_next_call(const Record *record)
{
    return record->kind == RECORD_FACT && is_about_next_call(record->subject);
}

static size_t held_size(const Held *held)
{
    return sizeof *held + held->record.size;
}

static void write_held(Sequencer *sequencer, Held **list, Held *held)
{
    write_record(sequencer, &held->record, held->outcome);
    DL_DELETE(*list, held);
    if (*list == held) /* for the analyzer, which cannot tell that the list has no loop */
        __builtin_unreachable();
    free(held->outcome);
    free(held);
}

static void find_first_call(Sequencer *sequencer)
{
    Held *held = sequencer->queue;
    for (; held; held = held->next) {
        sequencer->held_size -= held_size(held);
        if (held->record.kind == RECORD_CALL)
            break;
    }
    sequencer->first_call = held;
}

/* Writes the queue up to its first call. If that is still open, it goes aside instead. */
static void pass_first_call(Sequencer *sequencer)
{
    Held *call = sequencer->first_call;
    bool goes_aside = !call->outcome;
    for (bool passed = false; sequencer->queue && !passed;) {
        Held *held = sequencer->queue;
        passed = held == call;
        if (goes_aside &&
            (passed || (describes_next_call(&held->record) && held->record.thread == call->record.thread))) {
            DL_DELETE(sequencer->queue, held);
            DL_APPEND(sequencer->aside, held);
            held->is_aside = true;
        } else {
            write_held(sequencer, &sequencer->queue, held);
        }
    }
    find_first_call(sequencer);
}

static void release(Sequencer *sequencer)
{
    while (sequencer->first_call && (sequencer->first_call->outcome || sequencer->held_size > MOST_HELD))
        pass_first_call(sequencer);
    while (!sequencer->first_call && sequencer->queue && !describes_next_call(&sequencer->queue->record))
        write_held(sequencer, &sequencer->queue, sequencer->queue);
}

static Held *copy_record(const Record *record)
{
    Held *held = allocate(1, offsetof(Held, record) + record->size);
    memcpy((char *)held + offsetof(Held, record), record, record->size);
    return held;
}

static Held *hold(Sequencer *sequencer, const Record *record)
{
    Held *held = copy_record(record);
    DL_APPEND(sequencer->queue, held);
    if (sequencer->first_call)
        sequencer->held_size += held_size(held);
    else if (record->kind == RECORD_CALL)
        sequencer->first_call = held;
    return held;
}

static Held **list_of(Sequencer *sequencer, const Held *held)
{
    return held->is_aside ? &sequencer->aside : &sequencer->queue;
}

static bool is_behind_first_call(const Sequencer *sequencer, const Held *call)
{
    return !call->is_aside && call != sequencer->first_call;
}

static Held *hold_before(Sequencer *sequencer, const Record *record, Held *call)
{
    Held *held = copy_record(record);
    held->is_aside = call->is_aside;
    DL_PREPEND_ELEM(*list_of(sequencer, call), call, held);
    if (is_behind_first_call(sequencer, call))
        sequencer->held_size += held_size(held);
    return held;
}

/* The link to the open call with this number, or to null. */
static Held **find_open(Sequencer *sequencer, uint64_t n)
{
    Held **link = &sequencer->open;
    while (*link && (*link)->record.n != n)
        link = &(*link)->next_open;
    return link;
}

static void open_call(Sequencer *sequencer, const Record *record)
{
    Held **link = find_open(sequencer, record->n);
    Held *earlier = *link;
    if (!earlier) {
        Held *call = hold(sequencer, record);
        call->next_open = sequencer->open;
        sequencer->open = call;
        return;
    }
    *link = hold_before(sequencer, record, earlier);
    (*link)->next_open = earlier->next_open;
    if (is_behind_first_call(sequencer, earlier))
        sequencer->held_size -= held_size(earlier);
    else if (!earlier->is_aside)
        sequencer->first_call = *link;
    DL_DELETE(*list_of(sequencer, earlier), earlier);
    free(earlier);
}

/* Writes a call that was set aside, after its own facts. */
static void write_aside(Sequencer *sequencer, Held *call)
{
    Held *first = call;
    while (first != sequencer->aside && first->prev->record.kind != RECORD_CALL)
        first = first->prev;
    for (Held *next = NULL; first != call; first = next) {
        next = first->next;
        write_held(sequencer, &sequencer->aside, first);
    }
    write_held(sequencer, &sequencer->aside, call);
}

static bool has_effect(const Held *held, Effect effect)
{
    return held->record.kind == RECORD_CALL && semantics[held->record.subject].effect == effect;
}

/* Then the names that it returned may be those that another thread has just deleted. */
static bool was_overtaken_by_deletion(const Held *call)
{
    for (const Held *later = call->next; later && has_effect(call, EFFECT_CREATE); later = later->next)
        if (has_effect(later, EFFECT_DELETE))
            return true;
    return false;
}

static void move_to_end(Sequencer *sequencer, Held *call)
{
    DL_DELETE(sequencer->queue, call);
    DL_APPEND(sequencer->queue, call);
    sequencer->held_size = 0;
    for (const Held *held = sequencer->queue; held; held = held->next)
        sequencer->held_size += held_size(held);
    find_first_call(sequencer);
}

static void close_call(Sequencer *sequencer, const Record *outcome)
{
    Held **link = outcome->kind == RECORD_RETURN ? &sequencer->open : find_open(sequencer, outcome->n);
    Held *call = *link;
    if (!call)
        return;
    *link = call->next_open;
    call->outcome = memcpy(allocate(1, sizeof(Record) + outcome->size), outcome, outcome->size);
    if (call->is_aside)
        write_aside(sequencer, call);
    else if (was_overtaken_by_deletion(call))
        move_to_end(sequencer, call);
}

static const Record *whole_record(const char *at, const char *end)
{
    const Record *record = (const Record *)at;
    return end - at >= SHORTEST_RECORD && record->size <= (size_t)(end - at) ? record : NULL;
}

static bool is_outcome_of(const Record *outcome, const Record *call)
{
    return outcome && call->kind == RECORD_CALL &&
           (outcome->kind == RECORD_RETURN || (outcome->kind == RECORD_OUTCOME && outcome->n == call->n));
}

static void take_slowly(Sequencer *sequencer, const Record *record)
{
    if (record->kind == RECORD_FACT) {
        Held *call = *find_open(sequencer, record->n);
        if (call)
            hold_before(sequencer, record, call);
        else
            hold(sequencer, record);
    } else if (record->kind == RECORD_CALL) {
        open_call(sequencer, record);
    } else {
        close_call(sequencer, record);
    }
    release(sequencer);
}

size_t sequencer_feed(Sequencer *sequencer, const char *bytes, size_t size)
{
    const char *at = bytes;
    for (const Record *record = NULL; (record = whole_record(at, bytes + size));) {
        at += record->size;
        const Record *next = whole_record(at, bytes + size);
        if (!sequencer->queue && is_outcome_of(next, record)) {
            write_record(sequencer, record, next);
            at += next->size;
        } else {
            take_slowly(sequencer, record);
        }
    }
    return at - bytes;
}

void sequencer_finish(Sequencer *sequencer)
{
    while (sequencer->queue)
        write_held(sequencer, &sequencer->queue, sequencer->queue);
    while (sequencer->aside)
        write_held(sequencer, &sequencer->aside, sequencer->aside);
    arena_clear(&sequencer->unpacker.arena);
    symbols_destroy(sequencer->symbols);
    free(sequencer);
}
