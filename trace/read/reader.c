#include "trace/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#include "api/memory.h"
#include "api/names.h"
#include "trace/read/decoder.h"
#include "trace/read/splitter.h"
#include "trace/schema.h"

/* What became of one object. The first four are the events. */
typedef enum Step {
    STEP_CALL = EVENT_CALL,
    STEP_FACT = EVENT_FACT,
    STEP_END = EVENT_END,
    STEP_ERROR = EVENT_ERROR,
    STEP_ON
} Step;

struct TraceReader {
    char *name;
    Splitter splitter;
    TraceHeader header;
    cJSON *header_object, *object;
    uint64_t line; /* on which the last object began */
    bool saw_end_line;
    Step last_step;   /* STEP_ON until the reading has ended */
    uint64_t skipped; /* objects with names that this build lacks */
    Text first_skipped;
    Text message;
    Decoder decoder;
};

static void begin_message(TraceReader *reader)
{
    text_add_printable(&reader->message, reader->name, strlen(reader->name));
    text_printf(&reader->message, ": line %" PRIu64 ": ", reader->line);
}

void trace_describe_omissions(const TraceReader *reader, Text *text)
{
    if (!reader->skipped)
        return;
    text_add(text, text->length ? "; " : "");
    text_add_printable(text, reader->name, strlen(reader->name));
    text_printf(text, ": left out %" PRIu64 " lines with names from a newer GL registry, first %s",
                reader->skipped, text_string(&reader->first_skipped));
}

static Step refuse(TraceReader *reader, const char *cause)
{
    const char *deeper = source_problem(reader->splitter.source);
    begin_message(reader);
    text_add(&reader->message, deeper ? deeper : cause);
    return STEP_ERROR;
}

static Step end_reading(TraceReader *reader, bool within_object)
{
    const Source *source = reader->splitter.source;
    if (source_problem(source))
        return refuse(reader, NULL);
    bool lacks_end_line = reader->header.writer && *reader->header.writer && !reader->saw_end_line;
    if (within_object || lacks_end_line || source_is_cut(source)) {
        begin_message(reader);
        text_printf(&reader->message, "the trace is cut short (truncated); its last whole call is %" PRIu64,
                    reader->decoder.last_call);
    }
    trace_describe_omissions(reader, &reader->message);
    return STEP_END;
}

/* Parses the object at the window's start into reader->object. */
static Step parse_object(TraceReader *reader)
{
    Splitter *splitter = &reader->splitter;
    Text *problem = &reader->decoder.problem;
    size_t length = 0;
    Split split = splitter_measure(splitter, &length, problem);
    if (split != SPLIT_OBJECT)
        return split == SPLIT_CUT ? end_reading(reader, true) : refuse(reader, text_string(problem));

    const char *stop = splitter->window.start;
    cJSON_Delete(reader->object);
    errno = 0;
    reader->object = cJSON_ParseWithLengthOpts(splitter->window.start, length, &stop, false);
    bool out_of_memory = errno == ENOMEM;
    splitter_advance(splitter, reader->object ? length : (size_t)(stop - splitter->window.start));
    if (reader->object)
        return STEP_ON;
    reader->line = splitter->line;
    text_add(problem, out_of_memory ? "there is not enough memory for the values at " : "invalid JSON at ");
    add_excerpt(problem, stop);
    return refuse(reader, text_string(problem));
}

static Step settle(TraceReader *reader, bool good, Step step)
{
    Decoder *decoder = &reader->decoder;
    if (good)
        return step;
    if (!decoder->foreign || !decoder->unknown_name)
        return refuse(reader, text_string(&decoder->problem));
    if (!reader->skipped++)
        text_printf(&reader->first_skipped, "line %" PRIu64 ": %s", reader->line,
                    text_string(&decoder->problem));
    decoder->unknown_name = false;
    return STEP_ON;
}

static Step read_fact(TraceReader *reader, const char *name, Fact *fact)
{
    if (!name)
        return refuse(reader, "\"fact\" is not a string");
    enum { ONE_SLIP = 4 }; /* the distance of two swapped letters */
    Nearest nearest = {.typed = name};
    for (fact->kind = 0; fact->kind < FACT_KIND_COUNT; fact->kind++) {
        const Schema *schema = &fact_schemas[fact->kind];
        if (name_equals(name, schema->name))
            return settle(reader,
                          decode_fields(&reader->decoder, reader->object, schema, (char *)fact + FACT_BODY),
                          STEP_FACT);
        nearest_offer(&nearest, schema->name);
    }
    bool from_other_version = *reader->header.writer && strcmp(reader->header.writer, GLVET_VERSION) != 0;
    if (from_other_version || nearest.distance > ONE_SLIP)
        return STEP_ON;
    Text *problem = &reader->decoder.problem;
    text_add(problem, "unknown fact ");
    add_excerpt(problem, name);
    text_printf(problem, " (the nearest is %s)", nearest.name);
    return refuse(reader, text_string(problem));
}

/* Kinds of object and of fact that later versions of glvet add are passed over. */
static Step read_generally(TraceReader *reader, Event *event)
{
    Decoder *decoder = &reader->decoder;
    text_clear(&decoder->problem);
    Step step = parse_object(reader);
    if (step != STEP_ON)
        return step;
    cJSON *object = reader->object;
    if (json_member(object, "fn") || json_member(object, "args"))
        return settle(reader, decode_call(decoder, object, &event->call), STEP_CALL);
    if (json_member(object, "fact"))
        return read_fact(reader, cJSON_GetStringValue(json_member(object, "fact")), &event->fact);
    if (json_member(object, "payload"))
        return settle(reader, decode_payload(decoder, object), STEP_ON);
    if (json_member(object, "format") && json_member(object, "version"))
        return refuse(reader, "a second header: two traces cannot be joined into one");
    reader->saw_end_line |= json_member(object, "end") != NULL;
    return STEP_ON;
}

/* A payload's line is too long to leave to the general path just because it crosses the window's end. Returns
 * whether it brought more of one into the window. */
static bool complete_payload(Splitter *splitter)
{
    enum { LONGEST_HOT_LINE = 2 << 20 };
    static const char start[] = "{\"payload\":";
    Window *window = &splitter->window;
    size_t searched = 0;
    if (strncmp(window->start, start, strlen(start)) != 0)
        return false;
    while (!memchr(window->start + searched, '}', window->end - window->start - searched)) {
        searched = window->end - window->start;
        if (searched > LONGEST_HOT_LINE || !source_extend(splitter->source, window))
            return false;
    }
    return searched > 0;
}

static bool read_hot(TraceReader *reader, Event *event, Step *step)
{
    Decoder *decoder = &reader->decoder;
    const char *text = reader->splitter.window.start;
    const char *end = NULL;
    PayloadPart part;
    if ((end = scan_call(decoder, text, &event->call))) {
        *step = STEP_CALL;
    } else if ((end = scan_fact(decoder, text, &event->fact))) {
        *step = STEP_FACT;
    } else if ((end = scan_payload(text, &part))) {
        text_clear(&decoder->problem);
        *step = settle(reader, store_add(&decoder->store, &part, &decoder->problem), STEP_ON);
    } else {
        return false;
    }
    reader->splitter.line += *end == '\n';
    reader->splitter.window.start = end + (*end == '\n');
    return true;
}

static Step read_object(TraceReader *reader, Event *event)
{
    Splitter *splitter = &reader->splitter;
    arena_clear(&reader->decoder.arena);
    if (*splitter->window.start != '{' && !splitter_skip_space(splitter))
        return end_reading(reader, false);
    reader->line = splitter->line;
    Step step = STEP_ON;
    if (read_hot(reader, event, &step) || (complete_payload(splitter) && read_hot(reader, event, &step)))
        return step;
    return read_generally(reader, event);
}

EventKind trace_read(TraceReader *reader, Event *event)
{
    Step step = reader->last_step;
    while (step == STEP_ON)
        step = read_object(reader, event);
    if (step == STEP_CALL)
        reader->decoder.last_call = event->call.n;
    else if (step != STEP_FACT)
        reader->last_step = step;
    return (EventKind)step;
}

/* What a file is instead, when its first bytes tell. */
static const char *identify_stranger(const Window *window)
{
    static const char utf16[] =
        "the file is UTF-16, and a trace is UTF-8; convert it with: iconv -f UTF-16 -t UTF-8";
    static const struct {
        const char *magic;
        size_t length;
        const char *advice;
    } strangers[] = {
        {"\xFF\xFE\0\0", 4,
         "the file is UTF-32, and a trace is UTF-8; convert it with: iconv -f UTF-32 -t UTF-8"},
        {"\xFF\xFE", 2, utf16},
        {"\xFE\xFF", 2, utf16},
        {"{\0", 2, utf16},
        {"\0{", 2, utf16},
        {"at", 2,
         "this is an apitrace file, not a glvet trace; convert it with: glvet run --trace OUT.jsonl.zst -- "
         "glretrace FILE"},
        {"\x1F\x8B", 2,
         "the file is compressed with gzip, not zstd; pipe it through zcat, and name - as the trace"},
        {"\xFD"
         "7zXZ",
         5, "the file is compressed with xz, not zstd; pipe it through xzcat, and name - as the trace"},
        {"BZh", 3,
         "the file is compressed with bzip2, not zstd; pipe it through bzcat, and name - as the trace"},
        {"PK\3\4", 4, "the file is a zip archive; unpack the trace first"},
        {"\x28\xB5\x2F\xFD", 4, "the file is compressed twice; unpack it once with zstd -d"},
        {"RDOC", 4, "this is a RenderDoc capture, not a glvet trace"},
        {"[", 1,
         "the file is one JSON array, and a trace is a sequence of objects; unwrap it with: jq -c '.[]'"},
    };
    for (size_t i = 0; i < COUNT_OF(strangers); i++)
        if ((size_t)(window->end - window->start) >= strangers[i].length &&
            memcmp(window->start, strangers[i].magic, strangers[i].length) == 0)
            return strangers[i].advice;
    return *window->start == '{' ? NULL : "this is not a glvet trace: it does not begin with a JSON header";
}

/* The version comes first, since another one may spell the rest differently. */
static bool decode_header(Decoder *decoder, cJSON *object, TraceHeader *header)
{
    const char *format = cJSON_GetStringValue(json_member(object, "format"));
    const cJSON *version = json_member(object, "version");
    if (!format || !name_equals(format, "glvet"))
        text_add(&decoder->problem, "the trace lacks its header, {\"format\":\"glvet\",\"version\":1}; a "
                                    "filter has to keep the lines that have no \"fn\"");
    else if (cJSON_IsNumber(version) && version->valuedouble > TRACE_VERSION)
        text_printf(
            &decoder->problem,
            "the trace has format version %.0f, which is newer than this glvet's version %d; upgrade glvet",
            version->valuedouble, TRACE_VERSION);
    else if (!decode_fields(decoder, object, &header_schema, header))
        return false;
    else if (header->version != TRACE_VERSION)
        text_printf(&decoder->problem,
                    "the header has no valid format \"version\"; this glvet reads version %d", TRACE_VERSION);
    else if (header->payload_window < 0 || header->payload_window > MAX_PAYLOAD_WINDOW)
        text_printf(&decoder->problem, "the header's \"payload_window\" is outside the limit of %d MiB",
                    MAX_PAYLOAD_WINDOW >> 20);
    return !decoder->problem.length;
}

static Step read_header(TraceReader *reader)
{
    Splitter *splitter = &reader->splitter;
    Decoder *decoder = &reader->decoder;
    TraceHeader *header = &reader->header;
    bool has_text = splitter_skip_space(splitter);
    reader->line = splitter->line;
    const char *stranger = has_text ? identify_stranger(&splitter->window) : NULL;
    if (stranger || (!has_text && !source_is_cut(splitter->source)))
        return refuse(reader, stranger ? stranger : "the file is empty");
    Step step = has_text ? parse_object(reader) : STEP_END;
    if (step == STEP_END) {
        text_clear(&reader->message);
        return refuse(reader, "the file is cut short within its header");
    }
    if (step != STEP_ON)
        return step;
    reader->header_object = reader->object;
    reader->object = NULL;
    if (!decode_header(decoder, reader->header_object, header))
        return refuse(reader, text_string(&decoder->problem));
    if (!header->payload_window)
        header->payload_window = DEFAULT_PAYLOAD_WINDOW;
    decoder->store.window = header->payload_window;
    decoder->foreign = *header->registry && strcmp(header->registry, registry_fingerprint()) != 0;
    return STEP_ON;
}

TraceReader *trace_open_descriptor(int descriptor, const char *name, Text *error)
{
    TraceReader *reader = allocate(1, sizeof *reader);
    reader->name = copy_string(name);
    reader->splitter = (Splitter){.source = source_open(descriptor), .line = 1};
    reader->last_step = read_header(reader);
    if (reader->last_step == STEP_ON)
        return reader;
    text_add(error, text_string(&reader->message));
    trace_close(reader);
    return NULL;
}

/* The writer outlives its game by a moment. One whose game still runs is not worth the wait. */
static void await_writer(int descriptor)
{
    enum { TRIES = 200, PAUSE_MICROSECONDS = 10000 };
    for (int i = 0; i < TRIES && flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK; i++)
        usleep(PAUSE_MICROSECONDS);
    flock(descriptor, LOCK_UN);
}

TraceReader *trace_open(const char *path, Text *error)
{
    bool is_stdin = strcmp(path, "-") == 0;
    int descriptor = is_stdin ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        const char *cause = strerror(errno);
        text_add(error, "cannot read ");
        text_add_printable(error, path, strlen(path));
        text_printf(error, ": %s", cause);
        return NULL;
    }
    if (!is_stdin)
        await_writer(descriptor);
    return trace_open_descriptor(descriptor, is_stdin ? "standard input" : path, error);
}

void trace_close(TraceReader *reader)
{
    if (!reader)
        return;
    source_close(reader->splitter.source);
    cJSON_Delete(reader->header_object);
    cJSON_Delete(reader->object);
    store_free(&reader->decoder.store);
    arena_clear(&reader->decoder.arena);
    templates_free(&reader->decoder.templates);
    text_free(&reader->decoder.problem);
    text_free(&reader->first_skipped);
    text_free(&reader->message);
    free(reader->name);
    free(reader);
}

const TraceHeader *trace_header(const TraceReader *reader)
{
    return &reader->header;
}

const char *trace_message(const TraceReader *reader)
{
    return reader->message.length ? reader->message.bytes : NULL;
}

uint64_t trace_line(const TraceReader *reader)
{
    return reader->line;
}

double trace_progress(const TraceReader *reader)
{
    return source_progress(reader->splitter.source);
}
