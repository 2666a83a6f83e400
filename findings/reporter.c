#include "findings/reporter.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/describe.h"
#include "api/hash.h"
#include "api/memory.h"
#include "findings/suppressions.h"

/* Every call from an interpreter or from Wine has the same site, and only its enums tell one mistake from the
 * next. A loop over formats must not flood the terminal, though. */
enum { FOLDS_OF_A_SITE = 16 };

/* Enough for any summary, so that one can be given in a signal handler or with no memory left. */
enum { SUMMARY_ROOM = 256 << 10 };

typedef struct GroupKey {
    uint32_t rule, function, site;
} GroupKey;

/* The findings that fold into one. */
typedef struct Fold {
    uint64_t enums; /* a hash of them, and of the call's shader source */
    uint64_t times;
    TallyRow *row; /* or null */
} Fold;

typedef struct Group {
    GroupKey key;
    bool is_suppressed;
    Fold folds[FOLDS_OF_A_SITE];
    UT_hash_handle hh;
} Group;

struct Reporter {
    const Settings *settings;
    ReporterHost host;
    Tally own_tally;
    Group *groups;
    Origins origins;
    Suppressions suppressions;
    Suppressions written; /* what the file of --write-suppressions holds */
    Output messages, findings_file, suppression_file;
    bool colour, failed, is_brief;
    Text summary, ending;
};

static void complain_of_file(Text *complaints, const char *what, const char *path, const char *cause)
{
    text_printf(complaints, "glvet: cannot write %s to ", what);
    text_add_printable(complaints, path, strlen(path));
    text_printf(complaints, ": %s\n", cause);
}

/* A file that fails stays open, since another thread may be writing to it. */
static void write_file(Reporter *reporter, Output *file, const Text *text, const char *what)
{
    if (reporter->host.write(file, text) || !file->is_open)
        return;
    Text complaint = {0};
    complain_of_file(&complaint, what, file->path, strerror(errno));
    file->is_open = false;
    reporter->failed = true;
    reporter_print(reporter, &complaint);
    text_free(&complaint);
}

static void open_findings_file(Reporter *reporter, Text *complaints)
{
    const char *path = reporter->settings->findings;
    Output *file = &reporter->findings_file;
    if (reporter->host.findings_descriptor) {
        file->path = path;
        output_hold(file, reporter->host.findings_descriptor);
        return;
    }
    /* EINVAL is a pipe or a device, which has nothing to empty. */
    if (!output_open_file(file, path) ||
        (!reporter->host.keep_findings && ftruncate(file->descriptor, 0) != 0 && errno != EINVAL))
        complain_of_file(complaints, "findings", path, strerror(errno));
}

/* Lines are only ever added, since people edit this file, and may give it to --suppress in the same run. */
static void open_suppression_file(Reporter *reporter, Text *complaints)
{
    const char *path = reporter->settings->write_suppressions;
    struct stat status;
    bool has_content = stat(path, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0;
    if (has_content && !suppressions_load(&reporter->written, path, complaints))
        return;
    if (reporter->written.is_utf16) {
        complain_of_file(complaints, "suppressions", path, "it is UTF-16; save it as UTF-8");
        return;
    }
    if (!output_open_file(&reporter->suppression_file, path)) {
        complain_of_file(complaints, "suppressions", path, strerror(errno));
        return;
    }
    Text text = {0};
    if (!has_content)
        text_add(&text, "# Findings for glvet --suppress to hide. * matches any text.\n"
                        "# RULE [function=GL_FUNCTION] [module=FILE_NAME] [caller=FUNCTION]\n");
    text_add(&text, reporter->written.lacks_newline ? "\n" : "");
    write_file(reporter, &reporter->suppression_file, &text, "suppressions");
    text_free(&text);
}

Reporter *reporter_create(const Settings *settings, const ReporterHost *host, Text *complaints)
{
    Reporter *reporter = allocate(1, sizeof *reporter);
    reporter->settings = settings;
    reporter->summary = (Text){allocate(1, SUMMARY_ROOM), .capacity = SUMMARY_ROOM};
    if (host)
        reporter->host = *host;
    if (!reporter->host.tally)
        reporter->host.tally = &reporter->own_tally;
    if (!reporter->host.write)
        reporter->host.write = output_write;
    output_open_stderr(&reporter->messages);
    reporter->colour = output_wants_colour(&reporter->messages);

    size_t earlier = complaints->length;
    if (settings->suppress)
        suppressions_load(&reporter->suppressions, settings->suppress, complaints);
    if (settings->write_suppressions)
        open_suppression_file(reporter, complaints);
    /* Offline a complaint ends the command, which should then have destroyed nothing. */
    if (settings->findings && (host || complaints->length == earlier))
        open_findings_file(reporter, complaints);
    return reporter;
}

void reporter_destroy(Reporter *reporter)
{
    HASH_FREE(reporter->groups, free);
    origins_free(&reporter->origins);
    suppressions_free(&reporter->suppressions);
    suppressions_free(&reporter->written);
    output_close(&reporter->messages);
    output_close(&reporter->findings_file);
    output_close(&reporter->suppression_file);
    text_free(&reporter->summary);
    text_free(&reporter->ending);
    free(reporter);
}

void reporter_be_brief(Reporter *reporter)
{
    reporter->is_brief = true;
}

void reporter_fact(Reporter *reporter, const Fact *fact)
{
    origins_fact(&reporter->origins, fact);
    if (fact->kind == FACT_STOP)
        reporter_stop(reporter, fact->stop.reason);
}

Origin reporter_origin(const Reporter *reporter, const Call *call)
{
    return origins_find(&reporter->origins, call->site);
}

static Group *known_group(const Reporter *reporter, const Call *call, RuleId rule, GroupKey *key)
{
    memset(key, 0, sizeof *key);
    key->rule = rule;
    key->function = call->function;
    key->site = call->site;
    Group *group = NULL;
    HASH_FIND(hh, reporter->groups, key, sizeof *key, group);
    return group;
}

static Group *find_group(Reporter *reporter, const Call *call, RuleId rule)
{
    GroupKey key;
    if (reporter->host.locate && !known_group(reporter, call, rule, &key))
        reporter->host.locate(call->site);
    Group *group = known_group(reporter, call, rule, &key);
    if (group)
        return group;
    group = allocate(1, sizeof *group);
    group->key = key;
    group->is_suppressed = suppressions_match(&reporter->suppressions, rule, call->function,
                                              reporter_origin(reporter, call).site);
    HASH_ADD(hh, reporter->groups, key, sizeof key, group);
    return group;
}

/* A fold that no finding has come to yet has no `times`. */
static Fold *find_fold(Group *group, const Call *call)
{
    uint64_t enums = call->content;
    for (int i = 0; i < functions[call->function].parameter_count; i++)
        if (argument_is_enum(call, i))
            enums = (enums + (uint32_t)call->args[i].u + 1) * UINT64_C(0x9E3779B97F4A7C15);
    Fold *fold = group->folds;
    while (fold->times && fold->enums != enums && fold < group->folds + FOLDS_OF_A_SITE - 1)
        fold++;
    if (!fold->times)
        fold->enums = enums;
    return fold;
}

static TallyRow *add_row(Tally *tally, GroupKey key, const SiteFact *site)
{
    if (tally->row_count >= TALLY_ROWS || tally->rule_distinct[key.rule] > TALLY_ROWS_OF_A_RULE)
        return NULL;
    TallyRow *row = &tally->rows[tally->row_count++];
    *row = (TallyRow){.rule = key.rule, .function = key.function};
    Text place = {0};
    if (site)
        format_site(&place, site);
    snprintf(row->place, sizeof row->place, "%s", text_string(&place));
    text_free(&place);
    return row;
}

static void write_suppression(Reporter *reporter, GroupKey key, const SiteFact *site)
{
    if (!reporter->suppression_file.is_open ||
        suppressions_match(&reporter->written, key.rule, key.function, site))
        return;
    Text line = {0};
    Text error = {0};
    suppression_format(&line, key.rule, key.function, site);
    suppressions_add(&reporter->written, line.bytes, &error);
    text_free(&error);
    text_add(&line, "\n");
    write_file(reporter, &reporter->suppression_file, &line, "suppressions");
    text_free(&line);
}

bool reporter_hides(Reporter *reporter, const Call *call, RuleId rule)
{
    return reporter->settings->disable.rules.has[rule] ||
           (reporter->suppressions.count && find_group(reporter, call, rule)->is_suppressed);
}

bool reporter_may_admit(Reporter *reporter, const Call *call, RuleId rule)
{
    if (reporter->settings->disable.rules.has[rule])
        return false;
    GroupKey key;
    Group *group = known_group(reporter, call, rule, &key);
    return !group ||
           (!group->is_suppressed && (reporter->settings->repeat || !find_fold(group, call)->times));
}

bool reporter_admit(void *user, const Call *call, RuleId rule)
{
    Reporter *reporter = user;
    if (reporter->settings->disable.rules.has[rule])
        return false;
    Tally *tally = reporter->host.tally;
    Group *group = find_group(reporter, call, rule);
    Fold *fold = find_fold(group, call);
    bool is_first = fold->times++ == 0;
    tally_progress(tally, call->n, NULL);
    if (group->is_suppressed) {
        tally->suppressed += is_first;
        return false;
    }
    const SiteFact *site = is_first ? reporter_origin(reporter, call).site : NULL;
    if (is_first) {
        tally->distinct[rules[rule].severity]++;
        tally->rule_distinct[rule]++;
        fold->row = add_row(tally, group->key, site);
    }
    tally->times[rules[rule].severity]++;
    tally->rule_times[rule]++;
    if (fold->row)
        fold->row->times = fold->times;
    if (is_first)
        write_suppression(reporter, group->key, site);
    return is_first || reporter->settings->repeat;
}

/* Both forms are made first, since the origin may change while one is written. */
void reporter_report(void *user, const Finding *finding)
{
    Reporter *reporter = user;
    Origin origin = reporter_origin(reporter, finding->call);
    Text lines = {0};
    Text json = {0};
    format_finding(&lines, finding, origin, reporter->colour);
    if (reporter->findings_file.is_open) {
        text_add(&json, "{");
        format_finding_members(&json, finding, origin, &reporter->settings->targets);
        text_add(&json, "}\n");
    }
    if (!reporter->is_brief)
        reporter_print(reporter, &lines);
    if (json.length)
        write_file(reporter, &reporter->findings_file, &json, "findings");
    text_free(&lines);
    text_free(&json);
}

const uint64_t *reporter_times(Reporter *reporter, const Call *call, RuleId rule)
{
    return &find_fold(find_group(reporter, call, rule), call)->times;
}

void reporter_stop(Reporter *reporter, const char *reason)
{
    Tally *tally = reporter->host.tally;
    snprintf(tally->stopped, sizeof tally->stopped, "%s", reason);
}

void reporter_unfinished(Reporter *reporter, const Call *call)
{
    Text *ending = &reporter->ending;
    const SiteFact *site = reporter_origin(reporter, call).site;
    text_printf(ending, "%s call %llu, %s%s", ending->length ? ", and inside" : "the program ended inside",
                (unsigned long long)call->n, functions[call->function].name, site ? " at " : "");
    if (site)
        format_site(ending, site);
}

void reporter_unchecked(Reporter *reporter, const UncheckedBuilds *unchecked)
{
    reporter->host.tally->unchecked = *unchecked;
}

void reporter_describe_ending(const Reporter *reporter, Text *text)
{
    const Tally *tally = reporter->host.tally;
    tally_describe_stop(tally, text);
    text_add(text, *tally->stopped ? "" : text_string(&reporter->ending));
}

const Tally *reporter_tally(const Reporter *reporter)
{
    return reporter->host.tally;
}

void reporter_print(Reporter *reporter, const Text *lines)
{
    reporter->host.write(&reporter->messages, lines);
}

int reporter_lend_messages(const Reporter *reporter)
{
    return output_lend(&reporter->messages);
}

int reporter_lend_findings_file(const Reporter *reporter)
{
    return output_lend(&reporter->findings_file);
}

void reporter_summary(Reporter *reporter, uint64_t calls, const Requirements *requirements)
{
    tally_progress(reporter->host.tally, 0, requirements);
    reporter->host.tally->calls = calls;
    text_clear(&reporter->summary);
    const Tally *tally = reporter->host.tally;
    Ending ending = {*tally->stopped ? NULL : reporter->ending.bytes};
    (reporter->is_brief ? tally_conclude : tally_summarise)(tally, true, ending, &reporter->summary);
    reporter_print(reporter, &reporter->summary);
}

bool reporter_failed(const Reporter *reporter)
{
    return reporter->failed;
}
