#include "tools/report/timeline.h"

#include <string.h>

static Column merged(Column first, Column second)
{
    return (Column){first.calls + second.calls, first.peak > second.peak ? first.peak : second.peak};
}

void timeline_add_frame(Timeline *timeline, uint64_t calls)
{
    Column *columns = timeline->columns;
    if (timeline->frames >> timeline->shift == TIMELINE_COLUMNS) {
        for (size_t i = 0; i < TIMELINE_COLUMNS / 2; i++)
            columns[i] = merged(columns[2 * i], columns[2 * i + 1]);
        memset(columns + TIMELINE_COLUMNS / 2, 0, sizeof timeline->columns / 2);
        timeline->shift++;
    }
    Column *column = &columns[timeline->frames++ >> timeline->shift];
    *column = merged(*column, (Column){calls, calls});
}

cJSON *timeline_json(const Timeline *timeline)
{
    cJSON *json = cJSON_CreateObject();
    cJSON_AddNumberToObject(json, "frames", (double)timeline->frames);
    cJSON_AddNumberToObject(json, "span", (double)(UINT64_C(1) << timeline->shift));
    cJSON *calls = cJSON_AddArrayToObject(json, "calls");
    cJSON *peaks = cJSON_AddArrayToObject(json, "peaks");
    for (uint64_t i = 0; i << timeline->shift < timeline->frames; i++) {
        cJSON_AddItemToArray(calls, cJSON_CreateNumber((double)timeline->columns[i].calls));
        cJSON_AddItemToArray(peaks, cJSON_CreateNumber((double)timeline->columns[i].peak));
    }
    return json;
}
