#include "tools/report/page_data.h"

#include <stdlib.h>

#include "api/memory.h"
#include "tools/report/calls.h"
#include "tools/report/object_history.h"
#include "tools/report/timeline.h"
#include "tools/shaders/check.h"
#include "validators/offline.h"

/* Once the list is long, it only takes the first few of a rule, so that no rule is crowded out. */
enum { LONG_LIST = 1000, MOST_OF_A_RULE = 250, FEW_OF_A_RULE = 3 };
enum { CALLS_AFTER = 4, MOST_COPY_SITES = 8 };

typedef struct Listed {
    cJSON *json, *nearby;
    const uint64_t *times;
    uint64_t position; /* of its call in the trace */
} Listed;

/* The latest copy from one place in the program. */
typedef struct CopySite {
    Call *call;
    Copy copy;
    uint64_t frame, times;
    bool has_finding;
} CopySite;

struct PageData {
    const Settings *settings;
    Reporter *reporter;
    Offline *offline;
    History *history;
    RecentCalls recent;
    Timeline timeline;
    uint64_t calls, calls_before_frame;
    Text driver;
    Wishes wishes;

    Listed listed[LONG_LIST + RULE_COUNT * FEW_OF_A_RULE];
    size_t listed_count, listed_by_rule[RULE_COUNT];
    size_t first_open; /* from here on, findings still take the calls that follow them */
    CopySite copy_sites[MOST_COPY_SITES];
    size_t copy_site_count;
};

static Context *current_context(const PageData *page)
{
    return offline_thread(page->offline)->context;
}

static bool admit(void *user, const Call *call, RuleId rule)
{
    const PageData *page = user;
    return reporter_admit(page->reporter, call, rule) &&
           page->listed_by_rule[rule] < (page->listed_count < LONG_LIST ? MOST_OF_A_RULE : FEW_OF_A_RULE);
}

/* The finding as --findings writes it. */
static cJSON *finding_json(const PageData *page, const Finding *finding)
{
    Text text = {0};
    text_add(&text, "{");
    format_finding_members(&text, finding, reporter_origin(page->reporter, finding->call),
                           &page->settings->targets);
    text_add(&text, "}");
    cJSON *json = cJSON_Parse(text.bytes);
    text_free(&text);
    return json;
}

static void list_finding(void *user, const Finding *finding)
{
    PageData *page = user;
    cJSON *json = finding_json(page, finding);
    cJSON *nearby = recent_calls_json(&page->recent);
    cJSON_AddItemToObject(json, "nearby", nearby);
    cJSON_AddItemToObject(json, "values", call_values_json(finding->call));
    cJSON_AddItemToObject(json, "histories",
                          history_of_finding(page->history, current_context(page), finding));
    Copy copy;
    if (copy_of_call(current_context(page), finding->call, &copy)) {
        cJSON_AddItemToObject(json, "copy", copy_json(&copy));
        wishes_add_copy(&page->wishes, &copy);
    }
    page->listed_by_rule[finding->rule]++;
    page->listed[page->listed_count++] =
        (Listed){json, nearby, reporter_times(page->reporter, finding->call, finding->rule), page->calls};
}

PageData *page_data_create(const Settings *settings, Reporter *reporter)
{
    PageData *page = allocate(1, sizeof *page);
    ValidatorHost host = {.user = page,
                          .admit = admit,
                          .report = list_finding,
                          .check_build = shaders_check,
                          .driver_errors = settings->driver_errors,
                          .enabled = settings->enable.rules};
    page->settings = settings;
    page->reporter = reporter;
    page->offline = offline_create(&settings->targets, &host);
    page->history = history_create();
    return page;
}

void page_data_destroy(PageData *page)
{
    for (size_t i = 0; i < page->copy_site_count; i++)
        free(page->copy_sites[i].call);
    offline_destroy(page->offline);
    history_destroy(page->history);
    recent_calls_free(&page->recent);
    text_free(&page->driver);
    free(page);
}

void page_data_fact(PageData *page, const Fact *fact)
{
    reporter_fact(page->reporter, fact);
    offline_fact(page->offline, fact);
    if (fact->kind == FACT_CONTEXT && *fact->context.renderer) {
        text_clear(&page->driver);
        text_printf(&page->driver, "%s, %s", fact->context.renderer, fact->context.version);
    }
}

static void extend_nearby_calls(PageData *page, const Call *call)
{
    while (page->first_open < page->listed_count &&
           page->listed[page->first_open].position + CALLS_AFTER < page->calls)
        page->first_open++;
    for (size_t i = page->first_open; i < page->listed_count; i++)
        cJSON_AddItemToArray(page->listed[i].nearby, call_json(call));
    recent_calls_add(&page->recent, call);
}

static void keep_copy(PageData *page, const Call *call, bool has_finding)
{
    Copy copy;
    if (!copy_of_call(current_context(page), call, &copy) || copy.destination == TO_NOTHING_SHOWN)
        return;
    CopySite *site = page->copy_sites;
    const CopySite *end = site + page->copy_site_count;
    while (site < end && (site->call->site != call->site || site->call->function != call->function))
        site++;
    if (site == page->copy_sites + MOST_COPY_SITES)
        return;
    page->copy_site_count += site == end;
    free(site->call);
    *site = (CopySite){call_keep(call), copy, page->timeline.frames, site->times + 1,
                       site->has_finding || has_finding};
}

static void end_frame(PageData *page)
{
    timeline_add_frame(&page->timeline, page->calls - page->calls_before_frame);
    page->calls_before_frame = page->calls;
}

void page_data_call(PageData *page, const Call *call)
{
    size_t listed_before = page->listed_count;
    page->calls++;
    offline_call(page->offline, call);
    history_call(page->history, current_context(page), call);
    extend_nearby_calls(page, call);
    keep_copy(page, call, page->listed_count > listed_before);
    if (validator_frame(offline_validator(page->offline)) > page->timeline.frames)
        end_frame(page);
}

static void add_findings(PageData *page, cJSON *data)
{
    cJSON *findings = cJSON_AddArrayToObject(data, "findings");
    for (const Listed *listed = page->listed; listed < page->listed + page->listed_count; listed++) {
        cJSON_AddNumberToObject(listed->json, "times", (double)*listed->times);
        cJSON_AddItemToArray(findings, listed->json);
    }
}

static void add_rules(const Tally *tally, cJSON *data)
{
    cJSON *broken = cJSON_AddObjectToObject(data, "rules");
    for (RuleId rule = 0; rule < RULE_COUNT; rule++) {
        if (!tally->rule_distinct[rule])
            continue;
        cJSON *json = cJSON_AddObjectToObject(broken, rules[rule].id);
        cJSON_AddStringToObject(json, "summary", rules[rule].summary);
        cJSON_AddStringToObject(json, "citation", rules[rule].citation);
        cJSON_AddNumberToObject(json, "places", (double)tally->rule_distinct[rule]);
        cJSON_AddNumberToObject(json, "times", (double)tally->rule_times[rule]);
    }
}

static void add_counts(const PageData *page, cJSON *data)
{
    const Tally *tally = reporter_tally(page->reporter);
    add_rules(tally, data);
    cJSON *counts = cJSON_AddObjectToObject(data, "counts");
    for (Severity severity = 0; severity < SEVERITY_COUNT; severity++)
        cJSON_AddNumberToObject(counts, severity_names[severity], (double)tally->distinct[severity]);
    cJSON_AddNumberToObject(data, "suppressed", (double)tally->suppressed);
    cJSON_AddNumberToObject(data, "calls", (double)page->calls);
    cJSON_AddNumberToObject(data, "frames", (double)page->wishes.frames);
}

static cJSON *copy_site_json(const PageData *page, const CopySite *site)
{
    cJSON *json = call_json(site->call);
    cJSON_AddNumberToObject(json, "frame", (double)site->frame);
    cJSON_AddNumberToObject(json, "times", (double)site->times);
    cJSON_AddItemToObject(json, "values", call_values_json(site->call));
    cJSON_AddItemToObject(json, "copy", copy_json(&site->copy));
    const SiteFact *origin = reporter_origin(page->reporter, site->call).site;
    Text place = {0};
    if (origin)
        format_site(&place, origin);
    cJSON_AddStringToObject(json, "place", text_string(&place));
    text_free(&place);
    return json;
}

Wishes *page_data_finish(PageData *page, cJSON *data)
{
    page->wishes.frames = page->timeline.frames;
    if (page->calls > page->calls_before_frame)
        end_frame(page);
    add_findings(page, data);
    add_counts(page, data);
    cJSON_AddStringToObject(data, "driver", text_string(&page->driver));
    cJSON_AddItemToObject(data, "timeline", timeline_json(&page->timeline));
    cJSON *copies = cJSON_AddArrayToObject(data, "copies");
    for (const CopySite *site = page->copy_sites; site < page->copy_sites + page->copy_site_count; site++)
        if (!site->has_finding && wishes_add_copy(&page->wishes, &site->copy))
            cJSON_AddItemToArray(copies, copy_site_json(page, site));
    return &page->wishes;
}
