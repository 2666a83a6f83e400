/* A libFuzzer target: the reader, and the validators as `glvet check` runs them. Its mutator keeps most
 * inputs valid JSON, so that they reach the rules. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "api/describe.h"
#include "api/enums.h"
#include "tests/trace/events.h"
#include "trace/writer.h"
#include "validators/offline.h"

size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t capacity);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t capacity, unsigned seed);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static bool admit_all(void *user, const Call *call, RuleId rule)
{
    (void)user, (void)call, (void)rule;
    return true;
}

static void read_finding(void *text, const Finding *finding)
{
    text_clear(text);
    text_printf(text, "%s%s%s%s", finding->message, finding->objects, finding->notes, finding->fix);
    describe_call(text, finding->call);
}

static void check(TraceReader *reader, bool under_all_targets, Text *text)
{
    TargetList targets;
    target_list_parse(&targets, under_all_targets ? "all" : "auto", text);
    ValidatorHost host = {.user = text, .admit = admit_all, .report = read_finding, .driver_errors = true};
    memset(&host.enabled, true, sizeof host.enabled);
    Offline *offline = offline_create(&targets, &host);
    Event event;
    for (EventKind kind = EVENT_CALL; (kind = trace_read(reader, &event)) <= EVENT_FACT;) {
        if (kind == EVENT_CALL)
            offline_call(offline, &event.call);
        else
            offline_fact(offline, &event.fact);
    }
    offline_destroy(offline);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    int file = memfd_create("trace", 0);
    if (pwrite(file, bytes, size, 0) != (ssize_t)size)
        abort();
    Text text = {0};
    TraceReader *reader = trace_open_descriptor(file, "trace", &text);
    if (reader)
        check(reader, size % 4 == 0, &text);
    trace_close(reader);
    text_free(&text);
    return 0;
}

/* Replaces the bytes from `start` up to `end`. */
typedef struct Edit {
    size_t start, end;
    Text text;
} Edit;

static size_t line_start(const char *bytes, size_t position)
{
    const char *newline = memrchr(bytes, '\n', position);
    return newline ? newline + 1 - bytes : 0;
}

/* Just after the first of `characters`, or at the end. */
static size_t find_after(const char *bytes, size_t position, size_t size, const char *characters)
{
    while (position < size && !strchr(characters, bytes[position++]))
        continue;
    return position;
}

/* Neighbouring enums are often of one family. */
static void spell_other_enum(Generator *generator, const char *name, size_t length, Text *text)
{
    const Enum *old = enum_find(name, length);
    size_t near = old ? old - enums + random_below(generator, 32) + enum_count - 16 : 0;
    text_printf(text, "\"%s\"",
                enums[(old && random_below(generator, 4) ? near : random_bits(generator)) % enum_count].name);
}

static void change_value(Generator *generator, const char *bytes, size_t size, Edit *edit)
{
    size_t start = find_after(bytes, random_below(generator, size), size, ":[");
    size_t end = find_after(bytes, start, size, ",}]");
    if (end <= start + 1)
        return;
    *edit = (Edit){start, end - 1};
    if (end - start > 4 && memcmp(bytes + start, "\"GL_", 4) == 0)
        spell_other_enum(generator, bytes + start + 1, end - start - 3, &edit->text);
    else if (isalnum((unsigned char)bytes[start]) || bytes[start] == '-')
        text_printf(
            &edit->text, "%lld",
            (long long)random_value(generator, random_below(generator, 8) ? TYPE_INT32 : TYPE_INT64).i);
    else
        edit->end = start;
}

/* A call of a standard function, as the writer spells it, or a fact. */
static void spell_event(Generator *generator, Text *text)
{
    Event event;
    EventKind kind = random_event(generator, &event);
    while (kind == EVENT_CALL && !functions[event.call.function].availability.gl)
        random_call(generator, random_below(generator, FUNCTION_COUNT), &event.call);
    int file = memfd_create("event", 0);
    TraceWriter *writer = trace_writer_create(file, false, &(TraceHeader){0});
    off_t start = lseek(file, 0, SEEK_CUR);
    if (kind == EVENT_CALL)
        trace_write_call(writer, &event.call);
    else
        trace_write_fact(writer, &event.fact);
    trace_writer_flush(writer);
    char lines[4096];
    ssize_t length = pread(file, lines, sizeof lines, start);
    if (length > 0 && length < (ssize_t)sizeof lines)
        text_add_bytes(text, lines, length);
    trace_writer_finish(writer);
    close(file);
    arena_clear(&generator->arena);
}

static void choose_edit(Generator *generator, const char *bytes, size_t size, Edit *edit)
{
    size_t line = line_start(bytes, random_below(generator, size));
    size_t line_end = find_after(bytes, line, size, "\n");
    size_t place = find_after(bytes, random_below(generator, size), size, "\n");
    *edit = (Edit){place, place};
    switch (random_below(generator, 8)) {
    case 0:
        *edit = (Edit){line ? line : line_end, line_end};
        break;
    case 1:
        text_add_bytes(&edit->text, bytes + line, line ? line_end - line : 0);
        break;
    case 2:
        spell_event(generator, &edit->text);
        break;
    default:
        change_value(generator, bytes, size, edit);
    }
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t capacity, unsigned seed)
{
    Generator generator = {seed};
    if (!size || !random_below(&generator, 5))
        return LLVMFuzzerMutate(bytes, size, capacity);
    for (uint64_t edits = 1 + random_below(&generator, 6); edits && size; edits--) {
        Edit edit;
        choose_edit(&generator, (const char *)bytes, size, &edit);
        size_t edited_size = size - (edit.end - edit.start) + edit.text.length;
        if (edited_size <= capacity) {
            memmove(bytes + edit.start + edit.text.length, bytes + edit.end, size - edit.end);
            memcpy(bytes + edit.start, text_string(&edit.text), edit.text.length);
            size = edited_size;
        }
        text_free(&edit.text);
    }
    return size;
}
