#include "findings/reporter.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/hash.h"
#include "api/memory.h"
#include "findings/output.h"
#include "findings/suppressions.h"

typedef struct GroupKey {
    uint32_t rule, function, site;
} GroupKey;

/* The findings that fold into one. */
typedef struct Group {
    GroupKey key;
    bool is_suppressed;
    uint64_t times;
    TallyRow *row; /* or null */
    UT_hash_handle hh;
} Group;

struct Reporter {
    const Settings *settings;
    ReporterHost host;
    Tally own_tally;
    Group *groups;
    Origins origins;
    RuleSet disabled;
    Suppressions suppressions;
    Suppressions written; /* what the file of --write-suppressions holds */
    Output messages, findings_file, suppression_file;
    bool colour, failed;
    Text text;
};

static void complain_of_file(Text *complaints, const char *what, const char *path, const char *cause)
{
    text_printf(complaints, "glvet: cannot write %s to ", what);
    text_add_printable(complaints, path, strlen(path));
    text_printf(complaints, ": %s\n", cause);
}

static void write_file(Reporter *reporter, Output *file, const char *what)
{
    if (output_write(file, &reporter->text))
        return;
    const char *cause = strerror(errno);
    text_clear(&reporter->text);
    complain_of_file(&reporter->text, what, file->path, cause);
    reporter_print(reporter, &reporter->text);
    output_close(file);
    reporter->failed = true;
}

static void open_findings_file(Reporter *reporter, Text *complaints)
{
    const char *path = reporter->settings->findings;
    Output *file = &reporter->findings_file;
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
    if (!has_content)
        text_add(&reporter->text, "# Findings for glvet --suppress to hide. * matches any text.\n"
                                  "# RULE [function=GL_FUNCTION] [module=FILE_NAME] [caller=FUNCTION]\n");
    text_add(&reporter->text, reporter->written.lacks_newline ? "\n" : "");
    write_file(reporter, &reporter->suppression_file, "suppressions");
}

Reporter *reporter_create(const Settings *settings, const ReporterHost *host, Text *complaints)
{
    Reporter *reporter = allocate(1, sizeof *reporter);
    reporter->settings = settings;
    if (host)
        reporter->host = *host;
    if (!reporter->host.tally)
        reporter->host.tally = &reporter->own_tally;
    output_open_stderr(&reporter->messages);
    reporter->colour = output_wants_colour(&reporter->messages);

    Text said_already = {0};
    rule_set_parse(&reporter->disabled, settings->disable ? settings->disable : "", &said_already);
    text_free(&said_already);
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
    Group *group = reporter->groups;
    HASH_CLEAR(hh, reporter->groups);
    while (group) {
        Group *next = group->hh.next;
        free(group);
        group = next;
    }
    origins_free(&reporter->origins);
    suppressions_free(&reporter->suppressions);
    suppressions_free(&reporter->written);
    output_close(&reporter->messages);
    output_close(&reporter->findings_file);
    output_close(&reporter->suppression_file);
    text_free(&reporter->text);
    free(reporter);
}

void reporter_fact(Reporter *reporter, const Fact *fact)
{
    origins_fact(&reporter->origins, fact);
}

Origin reporter_origin(const Reporter *reporter, const Call *call)
{
    return origins_find(&reporter->origins, call->site);
}

static Group *find_group(Reporter *reporter, const Call *call, RuleId rule)
{
    GroupKey key;
    memset(&key, 0, sizeof key);
    key.rule = rule;
    key.function = call->function;
    key.site = call->site;
    Group *group = NULL;
    HASH_FIND(hh, reporter->groups, &key, sizeof key, group);
    if (group)
        return group;
    if (reporter->host.locate)
        reporter->host.locate(call->site);
    group = allocate(1, sizeof *group);
    group->key = key;
    group->is_suppressed = suppressions_match(&reporter->suppressions, rule, call->function,
                                              reporter_origin(reporter, call).site);
    HASH_ADD(hh, reporter->groups, key, sizeof key, group);
    return group;
}

static TallyRow *add_row(Reporter *reporter, GroupKey key, const SiteFact *site)
{
    Tally *tally = reporter->host.tally;
    if (tally->row_count >= TALLY_ROWS || tally->rule_distinct[key.rule] > TALLY_ROWS_OF_A_RULE)
        return NULL;
    TallyRow *row = &tally->rows[tally->row_count++];
    *row = (TallyRow){.rule = key.rule, .function = key.function};
    if (site) {
        text_clear(&reporter->text);
        format_site(&reporter->text, site);
        memcpy(row->place, reporter->text.bytes, strnlen(reporter->text.bytes, sizeof row->place - 1));
    }
    return row;
}

static void write_suppression(Reporter *reporter, GroupKey key, const SiteFact *site)
{
    if (!reporter->suppression_file.is_open ||
        suppressions_match(&reporter->written, key.rule, key.function, site))
        return;
    Text error = {0};
    text_clear(&reporter->text);
    suppression_format(&reporter->text, key.rule, key.function, site);
    suppressions_add(&reporter->written, reporter->text.bytes, &error);
    text_free(&error);
    text_add(&reporter->text, "\n");
    write_file(reporter, &reporter->suppression_file, "suppressions");
}

bool reporter_hides(Reporter *reporter, const Call *call, RuleId rule)
{
    return reporter->disabled.has[rule] ||
           (reporter->suppressions.count && find_group(reporter, call, rule)->is_suppressed);
}

bool reporter_admit(void *user, const Call *call, RuleId rule)
{
    Reporter *reporter = user;
    if (reporter->disabled.has[rule])
        return false;
    Tally *tally = reporter->host.tally;
    Group *group = find_group(reporter, call, rule);
    bool is_first = group->times++ == 0;
    tally_progress(tally, call->n, NULL);
    if (group->is_suppressed) {
        tally->suppressed += is_first;
        return false;
    }
    if (is_first) {
        const SiteFact *site = reporter_origin(reporter, call).site;
        tally->distinct[rules[rule].severity]++;
        tally->rule_distinct[rule]++;
        group->row = add_row(reporter, group->key, site);
        write_suppression(reporter, group->key, site);
    }
    tally->times[rules[rule].severity]++;
    tally->rule_times[rule]++;
    if (group->row)
        group->row->times = group->times;
    return is_first || reporter->settings->repeat;
}

void reporter_report(void *user, const Finding *finding)
{
    Reporter *reporter = user;
    Origin origin = reporter_origin(reporter, finding->call);
    Text *text = &reporter->text;
    text_clear(text);
    format_finding(text, finding, origin, reporter->colour);
    reporter_print(reporter, text);
    if (!reporter->findings_file.is_open)
        return;
    text_clear(text);
    text_add(text, "{");
    format_finding_members(text, finding, origin, &reporter->settings->targets);
    text_add(text, "}\n");
    write_file(reporter, &reporter->findings_file, "findings");
}

const uint64_t *reporter_times(Reporter *reporter, const Call *call, RuleId rule)
{
    return &find_group(reporter, call, rule)->times;
}

const Tally *reporter_tally(const Reporter *reporter)
{
    return reporter->host.tally;
}

void reporter_print(Reporter *reporter, const Text *lines)
{
    output_write(&reporter->messages, lines);
}

void reporter_summary(Reporter *reporter, uint64_t calls, const Requirements *requirements)
{
    tally_progress(reporter->host.tally, 0, requirements);
    reporter->host.tally->calls = calls;
    text_clear(&reporter->text);
    tally_summarise(reporter->host.tally, true, &reporter->text);
    reporter_print(reporter, &reporter->text);
}

bool reporter_failed(const Reporter *reporter)
{
    return reporter->failed;
}
