#include "tools/report/portability_table.h"

#include <stdlib.h>

#include "api/enums.h"
#include "api/memory.h"
#include "tools/check/portability.h"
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

static void count(void *user, const Call *call, RuleId rule, uint32_t targets)
{
    const PortabilityTable *table = user;
    if (!reporter_hides(table->reporter, call, rule))
        portability_count(table->portability, call, rule, targets);
}

PortabilityTable *portability_table_create(Reporter *reporter)
{
    PortabilityTable *table = allocate(1, sizeof *table);
    ValidatorHost host = {.user = table, .admit = admit_nothing, .tally = count};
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
    offline_fact(table->offline, fact);
}

void portability_table_call(PortabilityTable *table, const Call *call)
{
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

static cJSON *target_json(const PortabilityTable *table, size_t target, const ExtensionSet *needed)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", table->targets.targets[target].name);
    Blocker blockers[RULE_COUNT];
    size_t blocker_count = portability_blockers(table->portability, target, blockers);
    cJSON *list = cJSON_AddArrayToObject(json, "blockers");
    for (size_t i = 0; i < blocker_count; i++)
        cJSON_AddItemToArray(list, blocker_json(&blockers[i]));
    cJSON *extensions = cJSON_AddArrayToObject(json, "extensions");
    for (ExtensionId id = EXTENSION_NONE + 1; id < EXTENSION_COUNT; id++)
        if (extension_set_has(needed, id))
            cJSON_AddItemToArray(extensions, cJSON_CreateString(extension_names[id]));
    return json;
}

cJSON *portability_table_json(const PortabilityTable *table)
{
    const Requirements *requirements = validator_requirements(offline_validator(table->offline));
    cJSON *json = cJSON_CreateObject();
    cJSON *targets = cJSON_AddArrayToObject(json, "targets");
    for (size_t i = 0; i < table->targets.count; i++)
        cJSON_AddItemToArray(targets, target_json(table, i, &requirements->extensions[i]));
    cJSON *limits = cJSON_AddObjectToObject(json, "limits");
    for (LimitId id = 0; id < LIMIT_COUNT; id++)
        if (requirements->limits[id] > 0)
            cJSON_AddNumberToObject(limits, enum_text(limit_names[id]).text,
                                    (double)requirements->limits[id]);
    return json;
}
