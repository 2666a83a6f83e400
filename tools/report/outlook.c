#include "tools/report/outlook.h"

#include <stdlib.h>

#include "api/enums.h"
#include "api/memory.h"
#include "tools/check/portability.h"
#include "validators/offline.h"

struct Outlook {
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
    const Outlook *outlook = user;
    if (!reporter_hides(outlook->reporter, call, rule))
        portability_count(outlook->portability, call, rule, targets);
}

Outlook *outlook_create(Reporter *reporter)
{
    Outlook *outlook = allocate(1, sizeof *outlook);
    ValidatorHost host = {.user = outlook, .admit = admit_nothing, .tally = count};
    target_list_parse(&outlook->targets, "all", NULL);
    outlook->reporter = reporter;
    outlook->offline = offline_create(&outlook->targets, &host);
    outlook->portability = portability_create(&outlook->targets);
    return outlook;
}

void outlook_destroy(Outlook *outlook)
{
    offline_destroy(outlook->offline);
    portability_destroy(outlook->portability);
    free(outlook);
}

void outlook_fact(Outlook *outlook, const Fact *fact)
{
    offline_fact(outlook->offline, fact);
}

void outlook_call(Outlook *outlook, const Call *call)
{
    offline_call(outlook->offline, call);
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

static cJSON *target_json(const Outlook *outlook, size_t target, const ExtensionSet *needed)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddStringToObject(json, "name", outlook->targets.targets[target].name);
    Blocker blockers[RULE_COUNT];
    size_t blocker_count = portability_blockers(outlook->portability, target, blockers);
    cJSON *list = cJSON_AddArrayToObject(json, "blockers");
    for (size_t i = 0; i < blocker_count; i++)
        cJSON_AddItemToArray(list, blocker_json(&blockers[i]));
    cJSON *extensions = cJSON_AddArrayToObject(json, "extensions");
    for (ExtensionId id = EXTENSION_NONE + 1; id < EXTENSION_COUNT; id++)
        if (extension_set_has(needed, id))
            cJSON_AddItemToArray(extensions, cJSON_CreateString(extension_names[id]));
    return json;
}

cJSON *outlook_json(const Outlook *outlook)
{
    const Requirements *requirements = validator_requirements(offline_validator(outlook->offline));
    cJSON *json = cJSON_CreateObject();
    cJSON *targets = cJSON_AddArrayToObject(json, "targets");
    for (size_t i = 0; i < outlook->targets.count; i++)
        cJSON_AddItemToArray(targets, target_json(outlook, i, &requirements->extensions[i]));
    cJSON *limits = cJSON_AddObjectToObject(json, "limits");
    for (LimitId id = 0; id < LIMIT_COUNT; id++)
        if (requirements->limits[id] > 0)
            cJSON_AddNumberToObject(limits, enum_text(limit_names[id]).text,
                                    (double)requirements->limits[id]);
    return json;
}
