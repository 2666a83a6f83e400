#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "tools/why/output/output.h"

static void add_string(Text *text, const char *key, const char *value)
{
    text_printf(text, ",\"%s\":", key);
    text_add_json(text, value, strlen(value));
}

static void add_verdict(Text *text, const Explanation *said)
{
    add_string(text, "cause", cause_name(said->cause));
    add_string(text, "message", text_string(&said->message));
    text_add(text, ",\"calls\":[");
    for (size_t i = 0; i < said->call_count; i++)
        text_printf(text, "%s%" PRIu64, i ? "," : "", said->calls[i]);
    text_add(text, "],\"also\":[");
    for (unsigned rest = said->also; rest; rest &= rest - 1)
        text_printf(text, "%s\"%s\"", rest == said->also ? "" : ",", cause_name(__builtin_ctz(rest)));
    text_add(text, "],\"findings\":[");
    for (size_t i = 0; i < said->finding_count; i++)
        text_printf(text, "%s\"%s\"", i ? "," : "", rules[said->findings[i]].id);
    text_add(text, "],\"notes\":[");
    const char *notes = text_string(&said->notes);
    for (const char *line = notes; *line; line = strchr(line, '\n') + 1) {
        text_add(text, line == notes ? "" : ",");
        text_add_json(text, line, strcspn(line, "\n"));
    }
    text_add(text, "]");
    add_string(text, "fix", text_string(&said->fix));
}

/* Without the closing brace. */
static void open_call(Text *text, const Explanation *said)
{
    text_printf(text, "{\"n\":%" PRIu64, said->n);
    add_string(text, "fn", functions[said->function].name);
    add_verdict(text, said);
    add_string(text, "place", text_string(&said->place));
    text_printf(text, ",\"pixels\":%" PRIu64, said->pixels);
}

static void add_number(Text *text, const char *before, double value)
{
    text_add(text, before);
    if (isfinite(value))
        text_add_real(text, (float)value, true);
    else
        text_add(text, isnan(value) ? "\"NaN\"" : value > 0 ? "\"Infinity\"" : "\"-Infinity\"");
}

static void add_value(Text *text, const char *key, const PixelValue *value)
{
    text_printf(text, ",\"%s\":{\"color\":", key);
    for (int i = 0; value->has_color && i < 4; i++)
        add_number(text, i ? "," : "[", value->color[i]);
    text_add(text, value->has_color ? "]" : "null");
    if (value->has_depth)
        add_number(text, ",\"depth\":", value->depth);
    text_add(text, value->has_depth ? "}" : ",\"depth\":null}");
}

static void add_history(Text *text, const Inquiry *inquiry, const Answer *answer)
{
    text_printf(text, "{\"frame\":%" PRIu64 ",\"x\":%d,\"y\":%d", answer->frame, inquiry->x, inquiry->y);
    add_string(text, "image", text_string(&answer->image));
    text_add(text, ",\"history\":[");
    for (size_t i = 0; i < answer->event_count; i++) {
        text_add(text, i ? "," : "");
        open_call(text, &answer->events[i].call);
        add_value(text, "before", &answer->events[i].before);
        add_value(text, "after", &answer->events[i].after);
        text_add(text, "}");
    }
    text_add(text, "]}\n");
}

static void add_frame(Text *text, const Answer *answer)
{
    const Explanation *lead = &answer->lead;
    text_printf(text, "{\"frame\":%" PRIu64 ",\"blank\":%s", answer->frame,
                answer->is_blank ? "true" : "false");
    if (lead->n) {
        text_printf(text, ",\"n\":%" PRIu64, lead->n);
        add_string(text, "fn", functions[lead->function].name);
    }
    add_verdict(text, lead);
    text_add(text, ",\"draws\":[");
    for (size_t i = 0; i < answer->draw_count; i++) {
        text_add(text, i ? "," : "");
        open_call(text, &answer->draws[i]);
        text_add(text, "}");
    }
    text_add(text, "]}\n");
}

void answer_as_json(Text *text, const Inquiry *inquiry, const Answer *answer)
{
    if (inquiry->about == ABOUT_FRAME) {
        add_frame(text, answer);
    } else if (inquiry->about == ABOUT_PIXEL) {
        add_history(text, inquiry, answer);
    } else {
        open_call(text, &answer->draws[0]);
        text_printf(text, ",\"frame\":%" PRIu64 "}\n", answer->frame);
    }
}
