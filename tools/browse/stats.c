/* glvet stats: calls, uploads and texture memory by frame, and the objects that were never deleted. */
#include <inttypes.h>

#include "api/draws.h"
#include "api/payload.h"
#include "tools/browse/live_objects.h"
#include "tools/browse/terminal.h"
#include "tools/common/input.h"
#include "tools/common/options.h"
#include "validators/offline.h"

enum { FRAMES, JSON, NO_PAGER };
enum { SHOWN_FUNCTIONS = 10 };

static const Option options[] = {
    [FRAMES] = {"frame", "A-B", "list only this frame or these; the totals are of the whole trace"},
    [JSON] = {"json", NULL, "print JSON Lines: one for each frame, then the totals"},
    [NO_PAGER] = {"no-pager", NULL, "do not use $PAGER on a terminal"},
    {0},
};

typedef struct Counts {
    uint64_t calls, draws;
    uint64_t texture_uploads, buffer_uploads, client_arrays; /* in bytes */
    uint64_t texture_memory;                                 /* at the frame's end; of the totals, the most */
} Counts;

typedef struct Stats {
    Range frames;
    bool json;
    Counts frame, total;
    uint64_t frame_count;
    uint64_t calls[FUNCTION_COUNT];
    LiveObjects *objects;
    Offline *offline;
} Stats;

static bool admit_nothing(void *user, const Call *call, RuleId rule)
{
    (void)user, (void)call, (void)rule;
    return false;
}

static void count_call(Stats *stats, const Call *call)
{
    stats->calls[call->function]++;
    stats->frame.calls++;
    stats->frame.draws += function_draws_arrays(call->function) || call->function == FN_glBegin;
    const Function *function = &functions[call->function];
    for (int i = 0; call->data && !call->error && i < function->parameter_count; i++) {
        const Parameter *parameter = &function->parameters[i];
        if (!call_data(call, i) || parameter->is_output || parameter->indirection != 1)
            continue;
        GLenum binding = payload_buffer(call->function, i);
        if (binding == GL_PIXEL_UNPACK_BUFFER)
            stats->frame.texture_uploads += call->data[i].size;
        else if (binding == GL_ELEMENT_ARRAY_BUFFER)
            stats->frame.client_arrays += call->data[i].size;
        else if (parameter->type == TYPE_VOID && semantics[call->function].object == OBJECT_BUFFER)
            stats->frame.buffer_uploads += call->data[i].size;
    }
}

static void count_fact(Stats *stats, const Fact *fact)
{
    if (fact->kind == FACT_CLIENT_ARRAY)
        stats->frame.client_arrays += fact->client_array.data.size;
    else if (fact->kind == FACT_BUFFER_WRITE)
        stats->frame.buffer_uploads += fact->buffer_write.data.size;
}

static void print_size(uint64_t bytes)
{
    static const char *const units[] = {"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    size_t unit = 0;
    double amount = (double)bytes;
    for (; amount >= 1024; unit++)
        amount /= 1024;
    printf(" %11.*f %-3s", unit ? 1 : 0, amount, units[unit]);
}

static void print_counts(const Stats *stats, const Counts *counts)
{
    if (stats->json) {
        printf("\"calls\":%" PRIu64 ",\"draws\":%" PRIu64 ",\"texture_uploads\":%" PRIu64
               ",\"buffer_uploads\":%" PRIu64 ",\"client_arrays\":%" PRIu64 ",\"texture_memory\":%" PRIu64,
               counts->calls, counts->draws, counts->texture_uploads, counts->buffer_uploads,
               counts->client_arrays, counts->texture_memory);
        return;
    }
    printf(" %10" PRIu64 " %8" PRIu64, counts->calls, counts->draws);
    print_size(counts->texture_uploads);
    print_size(counts->buffer_uploads);
    print_size(counts->client_arrays);
    print_size(counts->texture_memory);
}

static void end_frame(Stats *stats)
{
    Counts *frame = &stats->frame;
    Counts *total = &stats->total;
    frame->texture_memory = texture_memory(offline_validator(stats->offline));
    if (range_holds(stats->frames, stats->frame_count)) {
        printf(stats->json ? "{\"frame\":%" PRIu64 "," : "%6" PRIu64, stats->frame_count);
        print_counts(stats, frame);
        puts(stats->json ? "}" : "");
    }
    total->calls += frame->calls;
    total->draws += frame->draws;
    total->texture_uploads += frame->texture_uploads;
    total->buffer_uploads += frame->buffer_uploads;
    total->client_arrays += frame->client_arrays;
    if (frame->texture_memory > total->texture_memory)
        total->texture_memory = frame->texture_memory;
    *frame = (Counts){0};
    stats->frame_count++;
}

/* Takes the functions out of the count as it goes. */
static void print_busiest(Stats *stats)
{
    fputs(stats->json ? ",\"functions\":{" : "\n\nThe most frequent calls:\n", stdout);
    for (int shown = 0; stats->json || shown < SHOWN_FUNCTIONS; shown++) {
        FunctionId busiest = 0;
        for (FunctionId id = 0; id < FUNCTION_COUNT; id++)
            busiest = stats->calls[id] > stats->calls[busiest] ? id : busiest;
        if (!stats->calls[busiest])
            break;
        if (stats->json)
            printf("%s\"%s\":%" PRIu64, shown ? "," : "", functions[busiest].name, stats->calls[busiest]);
        else
            printf("%12" PRIu64 "  %s\n", stats->calls[busiest], functions[busiest].name);
        stats->calls[busiest] = 0;
    }
}

static void print_survivors(const Stats *stats)
{
    fputs(stats->json ? "},\"never_deleted\":{" : "\nObjects never deleted:\n", stdout);
    int kinds = 0;
    for (ObjectKind kind = 0; kind < OBJECT_KIND_COUNT; kind++) {
        Survivors survivors = live_objects_survivors(stats->objects, kind);
        if (survivors.left && stats->json) {
            printf("%s\"%s\":%" PRIu64, kinds++ ? "," : "", object_kind_name(kind), survivors.left);
        } else if (survivors.left) {
            kinds++;
            printf("  %s: %" PRIu64 " of %" PRIu64, object_kind_name(kind), survivors.left, survivors.made);
            for (size_t i = 0; i < survivors.shown; i++)
                printf("%s%" PRIu64 " (call %" PRIu64 ")", i ? ", " : ": ", survivors.names[i],
                       survivors.made_at[i]);
            puts(survivors.left > survivors.shown ? ", ..." : "");
        }
    }
    fputs(stats->json ? "}}\n" : kinds ? "" : "  none\n", stdout);
}

static int run(int argc, char **argv)
{
    const char *values[COUNT_OF(options)];
    const char *path = options_parse(&stats_command, argc, argv, values, 1, 1).words[0];
    Stats stats = {option_range("frame", values[FRAMES]), values[JSON] != NULL,
                   .objects = live_objects_create()};
    TargetList live = {{{.live = true}}, 1};
    stats.offline = offline_create(&live, &(ValidatorHost){.admit = admit_nothing});
    Input input;
    input_open(&input, path);
    if (!values[NO_PAGER])
        pager_start();

    if (!stats.json)
        puts(" frame      calls    draws texture uploads  buffer uploads   client arrays  texture memory");
    while (input_next(&input)) {
        if (input.kind == EVENT_FACT) {
            count_fact(&stats, &input.event.fact);
            offline_fact(stats.offline, &input.event.fact);
            continue;
        }
        count_call(&stats, &input.event.call);
        live_objects_call(stats.objects, offline_thread(stats.offline)->context, &input.event.call);
        offline_call(stats.offline, &input.event.call);
        if (input.ends_frame)
            end_frame(&stats);
    }
    if (stats.frame.calls)
        end_frame(&stats);

    printf(stats.json ? "{\"frames\":%" PRIu64 "," : " total", stats.frame_count);
    print_counts(&stats, &stats.total);
    print_busiest(&stats);
    print_survivors(&stats);
    input_close(&input);
    offline_destroy(stats.offline);
    live_objects_destroy(stats.objects);
    return 0;
}

const Command stats_command = {
    "stats",
    "[OPTIONS] TRACE",
    "Count a trace's calls, uploads and texture memory by frame, and the objects never deleted.",
    "Uploads are the bytes that came from the program's memory. Texture memory is at the end of the frame, "
    "at\n"
    "the formats' usual sizes, and its total is the highest. Calls after the last swap make a last frame.",
    options,
    run,
};
