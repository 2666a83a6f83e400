#include "tools/report/portability_table.h"

#include <stdlib.h>

#include "api/memory.h"
#include "tools/check/table.h"
#include "tools/shaders/check.h"
#include "validators/offline.h"

struct PortabilityTable {
    TargetList targets;
    Reporter *reporter;
    Offline *offline;
    Portability *portability;
};

static bool admit_nothing(void *user, const Call *call, RuleId rule)
{
    (void)user, (void)call, (void)rule;
    return false;
}

static void count(void *user, const Breach *breach)
{
    const PortabilityTable *table = user;
    if (!reporter_hides(table->reporter, breach->call, breach->rule))
        portability_count(table->portability, breach);
}

PortabilityTable *portability_table_create(Reporter *reporter, bool driver_errors)
{
    PortabilityTable *table = allocate(1, sizeof *table);
    ValidatorHost host = {.user = table,
                          .admit = admit_nothing,
                          .tally = count,
                          .check_build = shaders_check,
                          .driver_errors = driver_errors};
    target_list_parse(&table->targets, "all", NULL);
    table->reporter = reporter;
    table->offline = offline_create(&table->targets, &host);
    table->portability = portability_create(&table->targets);
    return table;
}

void portability_table_destroy(PortabilityTable *table)
{
    offline_destroy(table->offline);
    portability_destroy(table->portability);
    free(table);
}

void portability_table_fact(PortabilityTable *table, const Fact *fact)
{
    portability_fact(table->portability, fact);
    offline_fact(table->offline, fact);
}

void portability_table_call(PortabilityTable *table, const Call *call)
{
    portability_call(table->portability, call);
    offline_call(table->offline, call);
}

static cJSON *blocker_json(const Blocker *blocker)
{
    Text names = {0};
    blocker_describe_functions(blocker, &names);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "rule", rules[blocker->rule].id);
    cJSON_AddStringToObject(json, "summary", rules[blocker->rule].summary);
    cJSON_AddNumberToObject(json, "calls", (double)blocker->calls);
    cJSON_AddStringToObject(json, "functions", text_string(&names));
    text_free(&names);
    return json;
}

static void add_blockers(cJSON *json, const char *key, const Blockers *blockers)
{
    cJSON *list = cJSON_AddArrayToObject(json, key);
    for (size_t i = 0; i < blockers->count; i++)
        cJSON_AddItemToArray(list, blocker_json(&blockers->items[i]));
}

static cJSON *target_json(const PortabilityTable *table, const Outlook *outlook)
{
    const Validator *validator = offline_validator(table->offline);
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", outlook->target->name);
    add_blockers(json, "blockers", &outlook->blockers);
    add_blockers(json, "handled", &outlook->handled);
    cJSON *extensions = cJSON_AddArrayToObject(json, "extensions");
    for (ExtensionId id = EXTENSION_NONE + 1; id < EXTENSION_COUNT; id++)
        if (extension_set_has(&outlook->needs, id))
            cJSON_AddItemToArray(extensions, cJSON_CreateString(extension_names[id]));
    cJSON *unchecked = cJSON_AddArrayToObject(json, "unchecked");
    for (FunctionId function = 0; function < FUNCTION_COUNT; function++)
        if (portability_is_unchecked(table->portability, validator, outlook, function))
            cJSON_AddItemToArray(unchecked, cJSON_CreateString(functions[function].name));

    Text text = {0};
    table_describe_cure(outlook, &text);
    cJSON_AddStringToObject(json, "cure", text_string(&text));
    const UncheckedBuilds *shaders = &validator_requirements(validator)->unchecked_under[outlook->position];
    text_clear(&text);
    if (shaders->count)
        unchecked_builds_describe(shaders, &text);
    cJSON_AddStringToObject(json, "uncheckedShaders", text_string(&text));
    cJSON *shortfalls = cJSON_AddArrayToObject(json, "shortfalls");
    for (LimitId id = 0; id < LIMIT_COUNT; id++) {
        const Shortfall *shortfall = &validator_requirements(validator)->shortfalls[outlook->position][id];
        if (!shortfall->needed)
            continue;
        text_clear(&text);
        shortfall_describe(shortfall, id, &text);
        cJSON_AddItemToArray(shortfalls, cJSON_CreateString(text_string(&text)));
    }
    text_free(&text);
    return json;
}

static void add_limits(cJSON *json, const Requirements *requirements)
{
    cJSON *limits = cJSON_AddObjectToObject(json, "limits");
    for (LimitId id = 0; id < LIMIT_COUNT; id++) {
        Text name = {0};
        describe_limit(&name, id);
        if (requirements->limits[id] > 0)
            cJSON_AddNumberToObject(limits, text_string(&name), (double)requirements->limits[id]);
        text_free(&name);
    }
}

cJSON *portability_table_json(PortabilityTable *table)
{
    portability_finish(table->portability);
    cJSON *json = cJSON_CreateObject();
    cJSON *targets = cJSON_AddArrayToObject(json, "targets");
    Outlook outlook;
    for (size_t i = 0; portability_outlook(table->portability, i, &outlook); i++)
        cJSON_AddItemToArray(targets, target_json(table, &outlook));
    Blockers mistakes;
    portability_mistakes(table->portability, &mistakes);
    add_blockers(json, "mistakes", &mistakes);
    add_limits(json, validator_requirements(offline_validator(table->offline)));
    return json;
}
