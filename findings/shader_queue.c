#include "findings/shader_queue.h"

#include <linux/futex.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "api/memory.h"

void board_nap(_Atomic uint32_t *word, uint32_t seen)
{
    enum { NAP_NANOSECONDS = 20000000 };
    syscall(SYS_futex, word, FUTEX_WAIT, seen, &(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL, 0);
}

void board_wake(_Atomic uint32_t *word)
{
    syscall(SYS_futex, word, FUTEX_WAKE, INT32_MAX, NULL, NULL, 0);
}

void board_count(ShaderBoard *board, Tally *tally)
{
    if (atomic_exchange(&board->is_counted, true))
        return;
    tally->unchecked.count -= board->done;
    tally_add(tally, &board->tally);
    board_wake(&board->sent);
}

/* A job is made of 64-bit words. Bytes follow their size, and are terminated and padded. */

static size_t padded(size_t size)
{
    return size + sizeof(uint64_t) - size % sizeof(uint64_t);
}

static void put_word(Text *job, uint64_t word)
{
    text_add_bytes(job, (const char *)&word, sizeof word);
}

static uint64_t take_word(const uint64_t **at)
{
    return *(*at)++;
}

static void put_bytes(Text *job, const void *bytes, size_t size)
{
    static const char zeros[sizeof(uint64_t)];
    put_word(job, size);
    text_add_bytes(job, bytes, size);
    text_add_bytes(job, zeros, padded(size) - size);
}

static Data take_bytes(const uint64_t **at)
{
    size_t size = (size_t)take_word(at);
    Data data = {*at, size, .state = DATA_PRESENT};
    *at += padded(size) / sizeof **at;
    return data;
}

static void put_string(Text *job, const char *string)
{
    put_bytes(job, string ? string : "", string ? strlen(string) : 0);
}

static void put_object(Text *job, const Object *object)
{
    put_word(job, object->name);
    put_string(job, object->label);
}

static Object take_object(const uint64_t **at, ObjectKind kind)
{
    GLuint name = (GLuint)take_word(at);
    Data label = take_bytes(at);
    return (Object){kind, name, .label = label.size ? (char *)label.bytes : NULL};
}

static bool holds_pointers(const Call *call, int index)
{
    return functions[call->function].parameters[index].indirection == 2;
}

static void put_data(Text *job, const Data *data, bool is_array)
{
    put_word(job, data->state);
    put_word(job, data->address);
    if (data->state != DATA_PRESENT)
        return;
    if (!is_array) {
        put_bytes(job, data->bytes, data->size);
        return;
    }
    put_word(job, data->size / sizeof(Data));
    for (size_t i = 0; i < data->size / sizeof(Data); i++)
        put_data(job, (const Data *)data->bytes + i, false);
}

static Data take_data(const uint64_t **at, bool is_array)
{
    DataState state = (DataState)take_word(at);
    uint64_t address = take_word(at);
    if (state != DATA_PRESENT)
        return (Data){.address = address, .state = state};
    if (!is_array)
        return take_bytes(at);
    size_t count = (size_t)take_word(at);
    Data *items = allocate(count + 1, sizeof *items);
    for (size_t i = 0; i < count; i++)
        items[i] = take_data(at, false);
    return (Data){items, count * sizeof *items, .state = DATA_PRESENT};
}

static void put_call(Text *job, const Call *call)
{
    int count = functions[call->function].parameter_count;
    put_word(job, call->n);
    put_word(job, call->function);
    put_word(job, call->site);
    put_bytes(job, call->args, count * sizeof(Value));
    for (int i = 0; i < count; i++)
        put_data(job, call->data ? &call->data[i] : &(Data){0}, holds_pointers(call, i));
}

static void take_call(const uint64_t **at, Call *call, Data *data)
{
    call->n = take_word(at);
    call->function = (FunctionId)take_word(at);
    call->site = (uint32_t)take_word(at);
    call->args = take_bytes(at).bytes;
    call->data = data;
    for (int i = 0; i < functions[call->function].parameter_count; i++)
        data[i] = take_data(at, holds_pointers(call, i));
}

static void put_source(Text *job, const Source *source)
{
    put_word(job, source->type);
    put_object(job, &source->shader);
    put_word(job, source->text != NULL);
    put_word(job, source->string_count);
    for (size_t i = 0, offset = 0; i < source->string_count; offset += source->string_lengths[i++])
        put_bytes(job, source->text + offset, source->string_lengths[i]);
}

static Source *take_source(const uint64_t **at)
{
    GLenum type = (GLenum)take_word(at);
    Object shader = take_object(at, OBJECT_SHADER);
    bool has_text = take_word(at);
    size_t count = (size_t)take_word(at);
    Data *strings = allocate(count + 1, sizeof *strings);
    for (size_t i = 0; i < count; i++)
        strings[i] = take_bytes(at);
    Source *source = source_create(type, has_text ? strings : NULL, count);
    source_name(source, &shader);
    free(strings);
    return source;
}

void job_begin(Text *job, const Build *build)
{
    put_word(job, 0);
    put_word(job, build->kind);
    put_word(job, build->frame);
    put_word(job, build->targets);
    put_word(job, build->is_separable);
    put_word(job, build->has_feedback);
    put_bytes(job, build->live, sizeof *build->live);
    put_call(job, build->call);
    if (build->kind != BUILD_COMPILE)
        put_object(job, build->program);
    put_word(job, build->source_count);
    for (size_t i = 0; i < build->source_count; i++)
        put_source(job, build->sources[i]);
}

void job_end(Text *job, const SiteFact *places, size_t count)
{
    put_word(job, count);
    for (const SiteFact *place = places; place < places + count; place++) {
        put_string(job, place->module);
        put_word(job, place->offset);
        put_string(job, place->function);
        put_string(job, place->file);
        put_word(job, (uint64_t)place->line);
    }
    uint64_t size = job->length;
    memcpy(job->bytes, &size, sizeof size);
}

static List take_places(const uint64_t **at)
{
    size_t count = (size_t)take_word(at);
    SiteFact *places = allocate(count + 1, sizeof *places);
    for (SiteFact *place = places; place < places + count; place++) {
        place->module = take_bytes(at).bytes;
        place->offset = take_word(at);
        place->function = take_bytes(at).bytes;
        place->file = take_bytes(at).bytes;
        place->line = (int64_t)take_word(at);
    }
    return (List){places, count};
}

void job_read(Job *job, const char *bytes)
{
    const uint64_t *at = (const uint64_t *)bytes + 1;
    *job = (Job){.build.call = &job->call};
    Build *build = &job->build;
    build->kind = (BuildKind)take_word(&at);
    build->frame = take_word(&at);
    build->targets = (uint32_t)take_word(&at);
    build->is_separable = take_word(&at);
    build->has_feedback = take_word(&at);
    build->live = take_bytes(&at).bytes;
    take_call(&at, &job->call, job->data);
    if (build->kind != BUILD_COMPILE) {
        job->program = take_object(&at, OBJECT_PROGRAM);
        build->program = &job->program;
    }
    build->source_count = (size_t)take_word(&at);
    Source **sources = allocate(build->source_count + 1, sizeof(Source *));
    for (size_t i = 0; i < build->source_count; i++)
        sources[i] = take_source(&at);
    build->sources = sources;
    job->places = take_places(&at);
}

void job_free(Job *job)
{
    for (int i = 0; i < functions[job->call.function].parameter_count; i++)
        if (holds_pointers(&job->call, i))
            free((void *)job->data[i].bytes);
    for (size_t i = 0; i < job->build.source_count; i++)
        source_drop(job->build.sources[i]);
    free((void *)job->build.sources);
    free((void *)job->places.items);
}
