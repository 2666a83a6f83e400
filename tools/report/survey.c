#include "tools/report/survey.h"

#include <stdlib.h>

#include "api/memory.h"
#include "tools/report/calls.h"
#include "tools/report/history.h"
#include "tools/report/timeline.h"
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

struct Survey {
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

static Context *current_context(const Survey *survey)
{
    return offline_thread(survey->offline)->context;
}

static bool admit(void *user, const Call *call, RuleId rule)
{
    const Survey *survey = user;
    return reporter_admit(survey->reporter, call, rule) &&
           survey->listed_by_rule[rule] < (survey->listed_count < LONG_LIST ? MOST_OF_A_RULE : FEW_OF_A_RULE);
}

/* The finding as --findings writes it. */
static cJSON *finding_json(const Survey *survey, const Finding *finding)
{
    Text text = {0};
    text_add(&text, "{");
    format_finding_members(&text, finding, reporter_origin(survey->reporter, finding->call),
                           &survey->settings->targets);
    text_add(&text, "}");
    cJSON *json = cJSON_Parse(text.bytes);
    text_free(&text);
    return json;
}

static void list_finding(void *user, const Finding *finding)
{
    Survey *survey = user;
    cJSON *json = finding_json(survey, finding);
    cJSON *nearby = recent_calls_json(&survey->recent);
    cJSON_AddItemToObject(json, "nearby", nearby);
    cJSON_AddItemToObject(json, "values", call_values_json(finding->call));
    cJSON_AddItemToObject(json, "histories",
                          history_of_finding(survey->history, current_context(survey), finding));
    Copy copy;
    if (copy_of_call(current_context(survey), finding->call, &copy)) {
        cJSON_AddItemToObject(json, "copy", copy_json(&copy));
        wishes_add_copy(&survey->wishes, &copy);
    }
    survey->listed_by_rule[finding->rule]++;
    survey->listed[survey->listed_count++] =
        (Listed){json, nearby, reporter_times(survey->reporter, finding->call, finding->rule), survey->calls};
}

Survey *survey_create(const Settings *settings, Reporter *reporter)
{
    Survey *survey = allocate(1, sizeof *survey);
    ValidatorHost host = {
        .user = survey, .admit = admit, .report = list_finding, .driver_errors = settings->driver_errors};
    survey->settings = settings;
    survey->reporter = reporter;
    survey->offline = offline_create(&settings->targets, &host);
    survey->history = history_create();
    return survey;
}

void survey_destroy(Survey *survey)
{
    for (size_t i = 0; i < survey->copy_site_count; i++)
        free(survey->copy_sites[i].call);
    offline_destroy(survey->offline);
    history_destroy(survey->history);
    recent_calls_free(&survey->recent);
    text_free(&survey->driver);
    free(survey);
}

void survey_fact(Survey *survey, const Fact *fact)
{
    reporter_fact(survey->reporter, fact);
    offline_fact(survey->offline, fact);
    if (fact->kind == FACT_CONTEXT && *fact->context.renderer) {
        text_clear(&survey->driver);
        text_printf(&survey->driver, "%s, %s", fact->context.renderer, fact->context.version);
    }
}

static void extend_nearby_calls(Survey *survey, const Call *call)
{
    while (survey->first_open < survey->listed_count &&
           survey->listed[survey->first_open].position + CALLS_AFTER < survey->calls)
        survey->first_open++;
    for (size_t i = survey->first_open; i < survey->listed_count; i++)
        cJSON_AddItemToArray(survey->listed[i].nearby, call_json(call));
    recent_calls_add(&survey->recent, call);
}

static void keep_copy(Survey *survey, const Call *call, bool has_finding)
{
    Copy copy;
    if (!copy_of_call(current_context(survey), call, &copy) || copy.destination == TO_NOTHING_SHOWN)
        return;
    CopySite *site = survey->copy_sites;
    const CopySite *end = site + survey->copy_site_count;
    while (site < end && (site->call->site != call->site || site->call->function != call->function))
        site++;
    if (site == survey->copy_sites + MOST_COPY_SITES)
        return;
    survey->copy_site_count += site == end;
    free(site->call);
    *site = (CopySite){call_keep(call), copy, survey->timeline.frames, site->times + 1,
                       site->has_finding || has_finding};
}

static void end_frame(Survey *survey)
{
    timeline_add_frame(&survey->timeline, survey->calls - survey->calls_before_frame);
    survey->calls_before_frame = survey->calls;
}

void survey_call(Survey *survey, const Call *call)
{
    size_t listed_before = survey->listed_count;
    survey->calls++;
    offline_call(survey->offline, call);
    history_call(survey->history, current_context(survey), call);
    extend_nearby_calls(survey, call);
    keep_copy(survey, call, survey->listed_count > listed_before);
    if (validator_frame(offline_validator(survey->offline)) > survey->timeline.frames)
        end_frame(survey);
}

static void add_findings(Survey *survey, cJSON *data)
{
    cJSON *findings = cJSON_AddArrayToObject(data, "findings");
    for (const Listed *listed = survey->listed; listed < survey->listed + survey->listed_count; listed++) {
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

static void add_counts(const Survey *survey, cJSON *data)
{
    const Tally *tally = reporter_tally(survey->reporter);
    add_rules(tally, data);
    cJSON *counts = cJSON_AddObjectToObject(data, "counts");
    for (Severity severity = 0; severity < SEVERITY_COUNT; severity++)
        cJSON_AddNumberToObject(counts, severity_names[severity], (double)tally->distinct[severity]);
    cJSON_AddNumberToObject(data, "suppressed", (double)tally->suppressed);
    cJSON_AddNumberToObject(data, "calls", (double)survey->calls);
    cJSON_AddNumberToObject(data, "frames", (double)survey->wishes.frames);
}

static cJSON *copy_site_json(const Survey *survey, const CopySite *site)
{
    cJSON *json = call_json(site->call);
    cJSON_AddNumberToObject(json, "frame", (double)site->frame);
    cJSON_AddNumberToObject(json, "times", (double)site->times);
    cJSON_AddItemToObject(json, "values", call_values_json(site->call));
    cJSON_AddItemToObject(json, "copy", copy_json(&site->copy));
    const SiteFact *origin = reporter_origin(survey->reporter, site->call).site;
    Text place = {0};
    if (origin)
        format_site(&place, origin);
    cJSON_AddStringToObject(json, "place", text_string(&place));
    text_free(&place);
    return json;
}

const Wishes *survey_finish(Survey *survey, cJSON *data)
{
    survey->wishes.frames = survey->timeline.frames;
    if (survey->calls > survey->calls_before_frame)
        end_frame(survey);
    add_findings(survey, data);
    add_counts(survey, data);
    cJSON_AddStringToObject(data, "driver", text_string(&survey->driver));
    cJSON_AddItemToObject(data, "timeline", timeline_json(&survey->timeline));
    cJSON *copies = cJSON_AddArrayToObject(data, "copies");
    for (const CopySite *site = survey->copy_sites; site < survey->copy_sites + survey->copy_site_count;
         site++)
        if (!site->has_finding && wishes_add_copy(&survey->wishes, &site->copy))
            cJSON_AddItemToArray(copies, copy_site_json(survey, site));
    return &survey->wishes;
}
