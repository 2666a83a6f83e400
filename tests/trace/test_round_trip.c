/* Any call or fact survives the ring, the writer and both of the reader's paths. */
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cmocka.h>
#include <zstd.h>

#include "api/memory.h"
#include "tests/trace/events.h"
#include "trace/read/decoder.h"
#include "trace/ring/records.h"
#include "trace/writer.h"

enum { EVENTS = 20000, SMALL_WINDOW = 64 << 10 };

static void assert_same(EventKind kind, const Event *expected, const Event *found)
{
    Text texts[2] = {0};
    spell_exactly(&texts[0], kind, expected);
    spell_exactly(&texts[1], kind, found);
    assert_string_equal(text_string(&texts[0]), text_string(&texts[1]));
    text_free(&texts[0]);
    text_free(&texts[1]);
}

static TraceReader *reopen(int file)
{
    Text error = {0};
    lseek(file, 0, SEEK_SET);
    TraceReader *reader = trace_open_descriptor(file, "trace", &error);
    assert_string_equal(text_string(&error), "");
    return reader;
}

static void expect_event(TraceReader *reader, EventKind kind, const Event *expected)
{
    Event found;
    EventKind found_kind = trace_read(reader, &found);
    assert_string_equal(trace_message(reader) ? trace_message(reader) : "", "");
    assert_int_equal(found_kind, kind);
    if (kind == EVENT_END)
        trace_close(reader);
    else
        assert_same(kind, expected, &found);
}

/* Expects the calls whose numbers are multiples of `step`, and every fact. */
static void expect_random_trace(int file, uint64_t seed, uint64_t step)
{
    TraceReader *reader = reopen(file);
    Generator generator = {seed};
    for (int i = 0; i < EVENTS; i++) {
        Event event;
        EventKind kind = random_event(&generator, &event);
        if (kind == EVENT_FACT || event.call.n % step == 0)
            expect_event(reader, kind, &event);
    }
    expect_event(reader, EVENT_END, NULL);
    arena_clear(&generator.arena);
}

static int random_trace(bool compressed, uint64_t seed, int64_t window)
{
    int file = memfd_create("trace", 0);
    write_random_trace(file, compressed, seed, EVENTS, window);
    return file;
}

static int edit_lines(int file, void (*edit)(int output, const char *line))
{
    int edited = memfd_create("edited", 0);
    lseek(file, 0, SEEK_SET);
    FILE *lines = fdopen(file, "r");
    char *line = NULL;
    for (size_t capacity = 0; getline(&line, &capacity, lines) > 0;)
        edit(edited, line);
    free(line);
    fclose(lines);
    return edited;
}

static void plain_and_compressed_traces_read_back(void **state)
{
    (void)state;
    expect_random_trace(random_trace(false, 1, 0), 1, 1);
    expect_random_trace(random_trace(true, 2, 0), 2, 1);
}

/* Longer than the zstd window, with a few calls of each frame new. */
static void frames_that_repeat_read_back_and_take_few_bytes(void **state)
{
    (void)state;
    enum { FRAME = 20000, CALLS = 25 * FRAME };
    int file = memfd_create("trace", 0);
    TraceWriter *writer = trace_writer_create(file, true, &(TraceHeader){0});
    TraceReader *reader = NULL;
    int repeats = 0;
    for (int i = 0; i < 2 * CALLS; i++) {
        if (i == CALLS) {
            trace_writer_finish(writer);
            assert_in_range(lseek(file, 0, SEEK_CUR), 1, 8 * CALLS);
            assert_in_range(repeats, CALLS / 2, CALLS);
            reader = reopen(file);
        }
        int n = i % CALLS + 1;
        Generator generator = {n % 17 ? n % FRAME : n};
        Value args[] = {random_value(&generator, TYPE_FLOAT), random_value(&generator, TYPE_FLOAT)};
        Event event = {.call = {n, n % 2 ? FN_glTexCoord2f : FN_glVertex2f, 1, args}};
        if (!reader) {
            CallKey key = {event.call.function, args, sizeof args};
            if (trace_write_repeat(writer, &key, n))
                repeats++;
            else
                trace_write_keyed_call(writer, &key, &event.call);
            continue;
        }
        assert_int_equal(trace_read(reader, &event), EVENT_CALL);
        assert_int_equal(event.call.n, n);
        assert_int_equal(event.call.function, n % 2 ? FN_glTexCoord2f : FN_glVertex2f);
        assert_memory_equal(event.call.args, args, sizeof args);
    }
    expect_event(reader, EVENT_END, NULL);
}

/* Calls whose matches are at a few distances in turn, between payloads that are anything from flat to noise.
 */
static EventKind mixed_event(Generator *generator, Event *event)
{
    static char bytes[300 << 10];
    static Value args[2];
    if (random_below(generator, 40)) {
        args[0].f = (float)random_below(generator, 3);
        args[1].f = (float)random_below(generator, 2);
        uint64_t n = ++generator->calls;
        event->call = (Call){n, n % 2 ? FN_glTexCoord2f : FN_glVertex2f, 1, args};
        return EVENT_CALL;
    }
    size_t size = 1 + random_below(generator, random_below(generator, 50) ? 2000 : sizeof bytes);
    size_t period = 1 + random_below(generator, size);
    for (size_t i = 0; i < size; i++)
        bytes[i] = (char)(i < period ? (uint8_t)random_bits(generator) : bytes[i - period]);
    event->fact = (Fact){FACT_BUFFER_WRITE, .buffer_write.data = {bytes, size, 0, DATA_PRESENT}};
    return EVENT_FACT;
}

static void calls_among_payloads_read_back_wherever_blocks_end(void **state)
{
    (void)state;
    enum { COUNT = EVENTS / 2 };
    int file = memfd_create("trace", 0);
    TraceWriter *writer = trace_writer_create(file, true, &(TraceHeader){0});
    Generator generator = {7};
    Generator lulls = {8};
    Event event;
    for (int i = 0; i < COUNT; i++) {
        if (mixed_event(&generator, &event) == EVENT_CALL)
            trace_write_call(writer, &event.call);
        else
            trace_write_fact(writer, &event.fact);
        if (!random_below(&lulls, 20))
            trace_writer_flush(writer);
    }
    trace_writer_finish(writer);

    TraceReader *reader = reopen(file);
    generator = (Generator){7};
    for (int i = 0; i < COUNT; i++)
        expect_event(reader, mixed_event(&generator, &event), &event);
    expect_event(reader, EVENT_END, NULL);
}

/* Runs of noise, each long enough for a burst, between stretches of calls. */
static EventKind loading_event(Generator *generator, Event *event)
{
    static uint64_t words[40 << 10];
    static const Value args[2];
    uint64_t n = ++generator->calls;
    if (n % 20000 > 10 || n % 2) {
        event->call = (Call){n, FN_glVertex2f, 1, args};
        return EVENT_CALL;
    }
    for (size_t i = 0; i < COUNT_OF(words); i++)
        words[i] = random_bits(generator);
    event->fact = (Fact){FACT_BUFFER_WRITE, .buffer_write.data = {words, sizeof words, 0, DATA_PRESENT}};
    return EVENT_FACT;
}

/* Into a file that takes no more than `room` bytes. Returns how many it holds. */
static off_t write_loading_and_read_back(rlim_t room)
{
    enum { COUNT = 39000 };
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, usual.rlim_max});
    int file = memfd_create("trace", 0);
    TraceWriter *writer = trace_writer_create(file, true, &(TraceHeader){0});
    trace_writer_hurry(writer);
    Generator generator = {9};
    Event event;
    for (int i = 0; i < COUNT; i++) {
        if (loading_event(&generator, &event) == EVENT_CALL)
            trace_write_call(writer, &event.call);
        else
            trace_write_fact(writer, &event.fact);
    }
    TraceStatus status = trace_writer_finish(writer);
    setrlimit(RLIMIT_FSIZE, &usual);

    off_t size = lseek(file, 0, SEEK_END);
    char *bytes = mmap(NULL, size, PROT_READ, MAP_PRIVATE, file, 0);
    int frames = 0;
    for (size_t at = 0, length = 0; at < (size_t)size; at += length, frames++) {
        length = ZSTD_findFrameCompressedSize(bytes + at, size - at);
        assert_false(ZSTD_isError(length));
    }
    munmap(bytes, size);
    assert_true(status.error || (status.last_call == COUNT && frames > 3));

    TraceReader *reader = reopen(file);
    for (generator = (Generator){9}; generator.calls < status.last_call;)
        expect_event(reader, loading_event(&generator, &event), &event);
    for (EventKind kind = EVENT_FACT; kind != EVENT_END;) {
        kind = trace_read(reader, &event);
        assert_true(kind == EVENT_FACT || kind == EVENT_END);
    }
    trace_close(reader);
    close(file);
    return size;
}

static void bursts_read_back_wherever_the_disk_fills(void **state)
{
    (void)state;
    off_t whole = write_loading_and_read_back(64 << 20);
    for (off_t room = whole - 1; room > 1000;) {
        off_t kept = write_loading_and_read_back(room);
        assert_in_range(kept, 1, room);
        room = kept - 1;
    }
}

static void put_space_after_brace(int output, const char *line)
{
    dprintf(output, "{ %s", line + 1);
}

static void the_general_path_agrees_with_the_hot_one(void **state)
{
    (void)state;
    expect_random_trace(edit_lines(random_trace(false, 1, 0), put_space_after_brace), 1, 1);
}

static void keep_every_third_call(int output, const char *line)
{
    static const char start[] = "{\"n\":";
    if (strncmp(line, start, strlen(start)) != 0 || strtoull(line + strlen(start), NULL, 10) % 3 == 0)
        dprintf(output, "%s", line);
}

static void payloads_stay_within_the_window_whichever_calls_are_deleted(void **state)
{
    (void)state;
    expect_random_trace(random_trace(false, 3, SMALL_WINDOW), 3, 1);
    expect_random_trace(edit_lines(random_trace(false, 4, SMALL_WINDOW), keep_every_third_call), 4, 3);
}

static void the_hot_path_takes_ordinary_lines(void **state)
{
    (void)state;
    static const char lines[][256] = {
        "{\"n\":1,\"fn\":\"glVertex3fv\",\"args\":{\"v\":[0.5,-1e-7,3]},\"site\":2}",
        "{\"n\":2,\"fn\":\"glBindTexture\",\"args\":{\"target\":\"GL_TEXTURE_2D\",\"texture\":4}}",
        "{\"n\":3,\"fn\":\"glGetError\",\"args\":{},\"site\":1,\"result\":\"GL_NO_ERROR\"}",
    };
    Decoder *decoder = allocate(1, sizeof *decoder);
    Call call;
    for (size_t i = 0; i < COUNT_OF(lines); i++)
        assert_ptr_equal(scan_call(decoder, lines[i], &call), lines[i] + strlen(lines[i]));
    templates_free(&decoder->templates);
    free(decoder);
}

static void every_enum_name_reads_back_as_its_value(void **state)
{
    (void)state;
    NameCache *cache = allocate(1, sizeof *cache);
    for (size_t i = 0; i < enum_count; i++) {
        Value value = {0};
        assert_int_equal(value_from_string(cache, enums[i].name, strlen(enums[i].name), TYPE_ENUM, &value),
                         VALUE_GOOD);
        assert_int_equal(value.u, enums[i].value);
    }
    free(cache);
}

static void a_payload_of_several_lines_is_stored_once(void **state)
{
    (void)state;
    enum { SIZE = (2 << 20) + 1, REPEATS = 3 };
    Generator generator = {5};
    char *bytes = allocate(1, SIZE);
    for (size_t i = 0; i < SIZE; i++)
        bytes[i] = (char)random_bits(&generator);
    Event event = {.fact = {FACT_BUFFER_WRITE, .buffer_write.data = {bytes, SIZE, 0, DATA_PRESENT}}};
    int file = memfd_create("trace", 0);
    TraceWriter *writer = trace_writer_create(file, false, &(TraceHeader){0});
    for (int i = 0; i < REPEATS; i++)
        trace_write_fact(writer, &event.fact);
    trace_writer_finish(writer);
    assert_in_range(lseek(file, 0, SEEK_CUR), SIZE, SIZE * 3 / 2);

    TraceReader *reader = reopen(file);
    for (int i = 0; i < REPEATS; i++)
        expect_event(reader, EVENT_FACT, &event);
    expect_event(reader, EVENT_END, NULL);
    free(bytes);
}

static void records_survive_the_ring(void **state)
{
    (void)state;
    Ring game;
    Ring writer;
    assert_true(ring_create(&game) && ring_attach(&writer, game.id));
    char *bytes = allocate(1, RING_SIZE);
    Unpacker unpacker = {.pointer_size = sizeof(void *)};
    Generator generator = {6};
    for (int i = 0; i < 4 * EVENTS; i++) {
        Event event;
        EventKind kind = random_event(&generator, &event);
        if (kind == EVENT_FACT)
            record_fact(&game, 1, 0, &event.fact);
        else
            record_call(&game, 1, &event.call);
        if (kind == EVENT_CALL && !event.call.unfinished)
            record_outcome(&game, 1, &event.call, i % 2);

        size_t size = ring_take(&writer, bytes, RING_SIZE);
        size += ring_take(&writer, bytes + size, RING_SIZE - size);
        const Record *record = (const Record *)bytes;
        Event found;
        if (kind == EVENT_FACT)
            unpack_fact(&unpacker, record, &found.fact);
        else
            unpack_call(&unpacker, record,
                        size > record->size ? (const Record *)(bytes + record->size) : NULL, &found.call);
        assert_same(kind, &event, &found);
    }
    assert_true(writer.position > 2 * RING_SIZE);
    ring_detach(&writer);
    assert_false(ring_has_peer(&game));
    ring_detach(&game);
    arena_clear(&generator.arena);
    arena_clear(&unpacker.arena);
    free(bytes);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(plain_and_compressed_traces_read_back),
        cmocka_unit_test(frames_that_repeat_read_back_and_take_few_bytes),
        cmocka_unit_test(calls_among_payloads_read_back_wherever_blocks_end),
        cmocka_unit_test(bursts_read_back_wherever_the_disk_fills),
        cmocka_unit_test(the_general_path_agrees_with_the_hot_one),
        cmocka_unit_test(payloads_stay_within_the_window_whichever_calls_are_deleted),
        cmocka_unit_test(the_hot_path_takes_ordinary_lines),
        cmocka_unit_test(every_enum_name_reads_back_as_its_value),
        cmocka_unit_test(a_payload_of_several_lines_is_stored_once),
        cmocka_unit_test(records_survive_the_ring),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
