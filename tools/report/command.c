/* glvet report: reads a trace once for its findings and again for its pictures, and writes the page. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "tools/common/input.h"
#include "tools/common/reporting.h"
#include "tools/replay/progress.h"
#include "tools/report/frame_replay.h"
#include "tools/report/frame_states.h"
#include "tools/report/page.h"
#include "tools/report/page_data.h"
#include "tools/report/portability_table.h"

enum { OUTPUT, FRAME, REPLAY_SECONDS };
enum { DEFAULT_REPLAY_SECONDS = 120 };

static const Option options[] = {
    [OUTPUT] = {"output", "FILE", "where to write the page; - is stdout", 'o'},
    [FRAME] = {"frame", "N", "add this frame, draw by draw; frames count from 0"},
    [REPLAY_SECONDS] = {"replay-seconds", "N",
                        "time allowed for each replay; default 120, and 0 takes no pictures"},
    {"target", "T,...", "whose rules give the findings; default those of the traced run"},
    {"driver-errors", "on|off", "also report driver errors that no rule predicted; default as in that run"},
    OPTION_ENABLE,
    OPTION_DISABLE,
    OPTION_SUPPRESS,
    {0},
};

/* Before the long work, and without emptying an earlier report. */
static void check_output(const char *path, const char *trace)
{
    if (!path)
        die("report needs a file to write: -o FILE.html");
    if (strcmp(path, "-") == 0)
        return;
    if (is_same_path(path, trace))
        die("the report would overwrite the trace %s", trace);
    int cause = why_unwritable(path);
    if (cause)
        die("cannot write the report to %s: %s", path, strerror(cause));
}

static void write_page(const cJSON *data, const char *path)
{
    Text page = {0};
    page_compose(data, &page);
    FILE *file = strcmp(path, "-") == 0 ? stdout : fopen(path, "w");
    if (!file || fwrite(page.bytes, 1, page.length, file) != page.length ||
        (file == stdout ? fflush(file) : fclose(file)) != 0)
        die("cannot write the report to %s: %s", path, strerror(errno));
    text_free(&page);
}

static void choose_settings(Settings *settings, const TraceHeader *header, const char **values)
{
    Text complaints = {0};
    settings_defaults(settings);
    settings->driver_errors = header->driver_errors;
    /* A target that only a later glvet knows leaves the default, which the page names. */
    if (*header->targets)
        settings_set(settings, "target", header->targets, &complaints);
    text_free(&complaints);
    settings_from_options(settings, &report_command, values);
}

static cJSON *begin_data(const char *trace, const TraceHeader *header, const Settings *settings)
{
    Text targets = {0};
    target_list_describe(&settings->targets, (UINT32_C(1) << settings->targets.count) - 1, &targets);
    cJSON *data = cJSON_CreateObject();
    cJSON_AddStringToObject(data, "version", GLVET_VERSION);
    cJSON_AddStringToObject(data, "trace", strcmp(trace, "-") == 0 ? "standard input" : path_base(trace));
    cJSON_AddStringToObject(data, "program", header->program);
    cJSON_AddStringToObject(data, "targets", targets.bytes);
    text_free(&targets);
    return data;
}

static void read_trace(Input *input, PageData *page, FrameStates *frame, Reporter *reporter,
                       bool driver_errors, cJSON *data)
{
    PortabilityTable *table = portability_table_create(reporter, driver_errors);
    Progress progress = {0};
    while (input_next(input)) {
        progress_glance(&progress, "", input);
        if (frame)
            frame_states_event(frame, input);
        if (input->kind == EVENT_CALL) {
            page_data_call(page, &input->event.call);
            portability_table_call(table, &input->event.call);
            if (input->event.call.unfinished)
                reporter_unfinished(reporter, &input->event.call);
        } else {
            page_data_fact(page, &input->event.fact);
            portability_table_fact(table, &input->event.fact);
        }
    }
    progress_clear(&progress);
    input_require_facts(input);
    cJSON_AddItemToObject(data, "portability", portability_table_json(table));
    portability_table_destroy(table);
    Text ending = {0};
    describe_ending(reporter, input, &ending);
    cJSON_AddStringToObject(data, "ending", text_string(&ending));
    text_free(&ending);
}

static int report(int argc, char **argv)
{
    const char *values[COUNT_OF(options)];
    const char *named = options_parse(&report_command, argc, argv, values, 1, 1).words[0];
    uint64_t seconds = DEFAULT_REPLAY_SECONDS;
    if (values[REPLAY_SECONDS])
        seconds = option_number(options[REPLAY_SECONDS].name, values[REPLAY_SECONDS]);
    uint64_t frame_number = values[FRAME] ? option_number(options[FRAME].name, values[FRAME]) : 0;
    check_output(values[OUTPUT], named);

    const char *trace = input_make_rereadable(named);
    Input input;
    input_open(&input, trace);
    static Settings settings;
    choose_settings(&settings, trace_header(input.reader), values);
    Reporter *reporter = reporter_create_or_die(&settings, named);
    cJSON *data = begin_data(named, trace_header(input.reader), &settings);
    PageData *page = page_data_create(&settings, reporter);
    FrameStates *frame = values[FRAME] ? frame_states_create(frame_number) : NULL;
    read_trace(&input, page, frame, reporter, settings.driver_errors, data);
    input_close(&input);

    Wishes *wishes = page_data_finish(page, data);
    if (frame)
        cJSON_AddItemToObject(data, "frame", frame_states_finish(frame, wishes));
    pictures_take(trace, wishes, seconds, data);
    if (frame && seconds)
        frame_replay(trace, frame_number, seconds, cJSON_GetObjectItem(data, "frame"));
    write_page(data, values[OUTPUT]);
    cJSON_Delete(data);
    page_data_destroy(page);
    reporter_destroy(reporter);
    return EXIT_SUCCESS;
}

const Command report_command = {
    .name = "report",
    .usage = "[OPTIONS] TRACE [--frame N] -o FILE.html",
    .summary = "Write one self-contained page of a trace's findings, pictures and portability.",
    .description = "The pictures come from replaying the trace. With no driver, they are left out.\n"
                   "With --frame, each draw has its picture, its verdict from glvet why, and its state.",
    .options = options,
    .run = report,
};
