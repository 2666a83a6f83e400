#include "tools/state/differences.h"

#include <stdlib.h>
#include <string.h>

#include "api/memory.h"

static bool share_heading(const StateItem *one, const StateItem *other)
{
    return one->section == other->section && strcmp(text_string(&one->of), text_string(&other->of)) == 0;
}

/* The items that follow one under the same heading, with it. */
typedef struct Run {
    const StateItem *first, *end;
} Run;

static Run run_like(const StateListing *listing, const StateItem *model)
{
    const StateItem *first = listing->items, *last = listing->items + listing->count;
    while (first < last && !share_heading(first, model))
        first++;
    const StateItem *end = first;
    while (end < last && share_heading(end, model))
        end++;
    return (Run){first, end};
}

static const StateItem *find_name(Run run, const StateItem *model)
{
    for (const StateItem *item = run.first; item < run.end; item++)
        if (strcmp(text_string(&item->name), text_string(&model->name)) == 0 && !item->type == !model->type)
            return item;
    return NULL;
}

static bool differs(const StateItem *item, const StateItem *other)
{
    if (!other)
        return !item->is_default;
    return item->version != other->version ||
           strcmp(text_string(&item->text), text_string(&other->text)) != 0;
}

static void compare_runs(Differences *differences, Run first, Run second)
{
    for (const StateItem *item = first.first; item < first.end; item++) {
        const StateItem *other = find_name(second, item);
        if (differs(item, other))
            differences->items[differences->count++] = (Difference){{item, other}};
    }
    for (const StateItem *other = second.first; other < second.end; other++)
        if (!find_name(first, other) && !other->is_default)
            differences->items[differences->count++] = (Difference){{NULL, other}};
}

/* Goes through the headings that `listing` has in a section. */
static void compare_section(Differences *differences, const StateListing *listings[2], int side,
                            Section section)
{
    const StateListing *listing = listings[side];
    for (const StateItem *item = listing->items; item < listing->items + listing->count; item++) {
        if (item->section != section || (item > listing->items && share_heading(item - 1, item)))
            continue;
        Run first = run_like(listings[0], item), second = run_like(listings[1], item);
        if (side ? first.first == first.end && second.first == item : first.first == item)
            compare_runs(differences, first, second);
    }
}

Differences listings_compare(const StateListing *first, const StateListing *second)
{
    const StateListing *listings[2] = {first, second};
    Differences differences = {allocate(first->count + second->count + 1, sizeof(Difference))};
    for (Section section = 0; section < SECTION_COUNT; section++)
        for (int side = 0; side < 2; side++)
            compare_section(&differences, listings, side, section);
    return differences;
}
