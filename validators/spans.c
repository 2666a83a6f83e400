#include "validators/spans.h"

#include <string.h>

static Span between(int64_t start, int64_t end)
{
    return start < end ? (Span){start, end - start} : (Span){0};
}

Span span_common(Span a, Span b)
{
    if (!spans_overlap(a, b))
        return (Span){0};
    return between(a.offset > b.offset ? a.offset : b.offset,
                   span_end(a) < span_end(b) ? span_end(a) : span_end(b));
}

Span span_around(Span a, Span b)
{
    if ((a.offset | a.size | b.offset | b.size) < 0)
        return WHOLE_SPAN;
    return between(a.offset < b.offset ? a.offset : b.offset,
                   span_end(a) > span_end(b) ? span_end(a) : span_end(b));
}

Span span_inside(Span whole, Span part)
{
    if ((whole.offset | part.offset) < 0)
        return (Span){0};
    return span_common(whole, (Span){saturating_add(whole.offset, part.offset), part.size});
}

/* Of spans in order: makes one of the two that are nearest to each other. */
static void join_nearest(Span *items, size_t count)
{
    size_t at = 1;
    for (size_t i = 2; i < count; i++)
        if (items[i].offset - span_end(items[i - 1]) < items[at].offset - span_end(items[at - 1]))
            at = i;
    items[at - 1] = between(items[at - 1].offset, span_end(items[at]));
    memmove(&items[at], &items[at + 1], (count - at - 1) * sizeof *items);
}

static void append(Span *items, size_t *count, Span span)
{
    if (span.size && *count && span_end(items[*count - 1]) == span.offset)
        items[*count - 1].size += span.size;
    else if (span.size)
        items[(*count)++] = span;
}

/* Puts `filling`, which is `hole` or is empty, in the place of all that lies in `hole`. */
static void replace(Spans *spans, Span hole, Span filling)
{
    Span items[MAX_SPANS + 1];
    size_t count = 0;
    if (!hole.size)
        return;
    for (size_t i = 0; i < spans->count; i++)
        append(items, &count, span_common(spans->items[i], between(0, hole.offset)));
    append(items, &count, filling);
    for (size_t i = 0; i < spans->count; i++)
        append(items, &count, span_common(spans->items[i], between(span_end(hole), INT64_MAX)));
    if (count > MAX_SPANS)
        join_nearest(items, count--);
    memcpy(spans->items, items, count * sizeof *items);
    spans->count = count;
}

void spans_add(Spans *spans, Span span)
{
    span = span_common(span, WHOLE_SPAN);
    replace(spans, span, span);
}

void spans_remove(Spans *spans, Span span)
{
    replace(spans, span_common(span, WHOLE_SPAN), (Span){0});
}

Span spans_widest_gap(const Spans *spans, Span within)
{
    Span widest = {0};
    for (size_t i = 0; i <= spans->count; i++) {
        Span gap = span_common(within, between(i ? span_end(spans->items[i - 1]) : 0,
                                               i < spans->count ? spans->items[i].offset : INT64_MAX));
        if (gap.size > widest.size)
            widest = gap;
    }
    return widest;
}
