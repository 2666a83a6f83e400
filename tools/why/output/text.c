#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "api/memory.h"
#include "tools/why/explanation.h"
#include "tools/why/output/output.h"

#define INDENT "    "

enum { MOST_PLACES = 4, MOST_CALLS = 4 };

static void add_details(Text *text, const Explanation *said)
{
    for (const char *line = text_string(&said->notes); *line; line = strchr(line, '\n') + 1)
        text_printf(text, INDENT "%.*s\n", (int)strcspn(line, "\n"), line);
    if (said->fix.length)
        text_printf(text, INDENT "fix: %s\n", said->fix.bytes);
}

static void add_first_line(Text *text, const Explanation *said, bool has_cause)
{
    describe_subject(text, said);
    text_printf(text, ", %s", text_string(&said->message));
    if (has_cause)
        text_printf(text, " [%s]", cause_name(said->cause));
    text_add(text, "\n");
}

static int compare_places(const Explanation *one, const Explanation *other)
{
    int order = one->cause != other->cause ? (int)one->cause - (int)other->cause
                                           : (int)one->function - (int)other->function;
    return order ? order : strcmp(text_string(&one->place), text_string(&other->place));
}

static int by_place_and_call(const void *a, const void *b)
{
    const Explanation *one = *(const Explanation *const *)a, *other = *(const Explanation *const *)b;
    int order = compare_places(one, other);
    return order ? order : (one->n > other->n) - (one->n < other->n);
}

/* Draws with one cause and place. */
typedef struct Group {
    const Explanation **draws;
    size_t count;
    size_t of_cause; /* how many draws have its cause, or SIZE_MAX for the lead's */
} Group;

static int largest_first(const void *a, const void *b)
{
    const Group *one = a, *other = b;
    Cause cause = one->draws[0]->cause, other_cause = other->draws[0]->cause;
    if ((cause == CAUSE_VISIBLE) != (other_cause == CAUSE_VISIBLE))
        return cause == CAUSE_VISIBLE ? 1 : -1;
    if (one->of_cause != other->of_cause)
        return one->of_cause < other->of_cause ? 1 : -1;
    if (cause != other_cause)
        return (int)cause - (int)other_cause;
    if (one->count != other->count)
        return one->count < other->count ? 1 : -1;
    return one->draws[0]->n < other->draws[0]->n ? -1 : 1;
}

static void add_group(Text *text, const Group *group)
{
    const Explanation *first = group->draws[0];
    text_printf(text, INDENT "%s%s%s: call%s ", functions[first->function].name,
                first->place.length ? " at " : "", text_string(&first->place), group->count > 1 ? "s" : "");
    for (size_t i = 0; i < group->count && i < MOST_CALLS; i++)
        text_printf(text, "%s%" PRIu64, i ? ", " : "", group->draws[i]->n);
    if (group->count > MOST_CALLS)
        text_printf(text, " and %zu more", group->count - MOST_CALLS);
    text_add(text, "\n");
}

static void add_groups(Text *text, const Answer *answer)
{
    size_t counts[CAUSE_COUNT] = {0}, group_count = 0;
    const Explanation **draws = allocate(answer->draw_count + 1, sizeof(const Explanation *));
    Group *groups = allocate(answer->draw_count + 1, sizeof *groups);
    for (size_t i = 0; i < answer->draw_count; i++) {
        draws[i] = &answer->draws[i];
        counts[draws[i]->cause]++;
    }
    qsort(draws, answer->draw_count, sizeof(const Explanation *), by_place_and_call);
    for (size_t i = 0; i < answer->draw_count; i++) {
        Cause cause = draws[i]->cause;
        if (!i || compare_places(draws[i - 1], draws[i]))
            groups[group_count++] =
                (Group){&draws[i], 0, cause == answer->lead.cause ? SIZE_MAX : counts[cause]};
        groups[group_count - 1].count++;
    }
    qsort(groups, group_count, sizeof *groups, largest_first);
    for (size_t first = 0, end = 0; first < group_count; first = end) {
        Cause cause = groups[first].draws[0]->cause;
        text_printf(text, "%s%s [%s]\n", first ? "" : "\n", counted(counts[cause], "draw").text,
                    cause_name(cause));
        for (; end < group_count && groups[end].draws[0]->cause == cause; end++)
            if (end - first < MOST_PLACES)
                add_group(text, &groups[end]);
        if (end - first > MOST_PLACES)
            text_printf(text, INDENT "and at %s\n", counted(end - first - MOST_PLACES, "other place").text);
    }
    free(groups);
    free(draws);
}

static void add_frame(Text *text, const Answer *answer)
{
    const Explanation *lead = &answer->lead;
    text_add(text, text_string(&lead->message));
    if (lead->n && lead->cause != CAUSE_VISIBLE)
        text_printf(text, " [%s]", cause_name(lead->cause));
    text_add(text, "\n");
    add_details(text, lead);
    add_groups(text, answer);
}

static void add_color(Text *text, const double color[4])
{
    text_printf(text, "(%.3g, %.3g, %.3g, %.3g)", color[0], color[1], color[2], color[3]);
}

static void add_change(Text *text, const PixelValue *before, const PixelValue *after)
{
    bool has_color = before->has_color && after->has_color, has_depth = before->has_depth && after->has_depth;
    if (has_color) {
        text_add(text, INDENT "colour ");
        add_color(text, before->color);
        text_add(text, " -> ");
        add_color(text, after->color);
    }
    if (has_depth)
        text_printf(text, "%sdepth %.6g -> %.6g", has_color ? ", " : INDENT, before->depth, after->depth);
    text_add(text, has_color || has_depth ? "\n" : "");
}

static void add_history(Text *text, const Inquiry *inquiry, const Answer *answer)
{
    text_printf(text, "pixel %d,%d of %s in frame %" PRIu64 ": ", inquiry->x, inquiry->y, answer->image.bytes,
                answer->frame);
    if (answer->event_count)
        text_printf(text, "%s came to it\n", counted(answer->event_count, "call").text);
    else
        text_add(text, "no call came to it\n");
    for (const PixelEvent *event = answer->events; event < answer->events + answer->event_count; event++) {
        bool is_stopped = event->call.cause < CAUSE_OVERWRITTEN;
        add_first_line(text, &event->call, event->is_draw || is_stopped);
        add_change(text, &event->before, &event->after);
        Explanation brief = {.notes = event->call.notes};
        add_details(text, &brief);
    }
}

void answer_describe(Text *text, const Inquiry *inquiry, const Answer *answer)
{
    if (inquiry->about == ABOUT_FRAME) {
        add_frame(text, answer);
    } else if (inquiry->about == ABOUT_PIXEL) {
        add_history(text, inquiry, answer);
    } else {
        add_first_line(text, &answer->draws[0], true);
        add_details(text, &answer->draws[0]);
    }
}
