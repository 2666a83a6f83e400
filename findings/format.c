#include "findings/format.h"

#include <inttypes.h>
#include <string.h>

#include "api/describe.h"
#include "api/enums.h"

#define INDENT "    "

static const char *const severity_colours[SEVERITY_COUNT] = {"1;31", "1;35", "1;36"};

const char *path_base(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

static void add_printable(Text *text, const char *string)
{
    text_add_printable(text, string, strlen(string));
}

void format_site(Text *text, const SiteFact *site)
{
    add_printable(text, site->function);
    text_add(text, *site->function ? " (" : "");
    if (*site->file) {
        add_printable(text, path_base(site->file));
        text_printf(text, ":%" PRId64, site->line);
    } else {
        add_printable(text, path_base(site->module));
        text_printf(text, "%s0x%" PRIx64, *site->module ? "+" : "", site->offset);
    }
    text_add(text, *site->function ? ")" : "");
}

void format_codes(Text *text, Codes codes)
{
    codes_describe(text, codes, "", " or ");
}

static void set_style(Text *text, bool colour, const char *style)
{
    if (colour)
        text_printf(text, "\033[%sm", style);
}

static void add_first_line(Text *text, const Finding *finding, bool colour)
{
    const Rule *rule = &rules[finding->rule];
    text_add(text, "glvet: ");
    set_style(text, colour, severity_colours[rule->severity]);
    text_printf(text, "%s:", severity_names[rule->severity]);
    set_style(text, colour, "0;1");
    text_printf(text, " %s: %s", functions[finding->call->function].name, finding->message);
    set_style(text, colour, "0");
    if (finding->codes) {
        text_add(text, " (");
        format_codes(text, finding->codes);
        text_add(text, ")");
    }
    text_printf(text, " [%s]\n", rule->id);
}

static void add_place(Text *text, const Finding *finding, Origin origin)
{
    if (!origin.site && !*finding->objects)
        return;
    text_add(text, INDENT);
    if (origin.site) {
        text_add(text, "at ");
        format_site(text, origin.site);
    }
    if (*finding->objects)
        text_printf(text, "%son %s", origin.site ? ", " : "", finding->objects);
    text_add(text, "\n");
    const SiteFact *frames = origin.backtrace.items;
    for (size_t i = 1; i < origin.backtrace.count; i++) {
        text_add(text, INDENT "  from ");
        format_site(text, &frames[i]);
        text_add(text, "\n");
    }
}

static const char *next_line(const char *lines)
{
    const char *end = strchrnul(lines, '\n');
    return *end ? end + 1 : end;
}

void format_finding(Text *text, const Finding *finding, Origin origin, bool colour)
{
    add_first_line(text, finding, colour);
    text_printf(text, INDENT "call %" PRIu64 ", frame %" PRIu64 ": ", finding->call->n, finding->frame);
    describe_call(text, finding->call);
    text_add(text, "\n");
    add_place(text, finding, origin);
    for (const char *note = finding->notes; *note; note = next_line(note))
        text_printf(text, INDENT "%.*s\n", (int)strcspn(note, "\n"), note);
    if (*finding->fix) {
        text_add(text, INDENT);
        set_style(text, colour, "32");
        text_add(text, "fix:");
        set_style(text, colour, "0");
        text_printf(text, " %s\n", finding->fix);
    }
}

static void add_member(Text *text, const char *key, const char *value)
{
    text_printf(text, ",\"%s\":", key);
    text_add_json(text, value, strlen(value));
}

static void add_site_object(Text *text, const SiteFact *site)
{
    text_add(text, "{\"module\":");
    text_add_json(text, site->module, strlen(site->module));
    text_printf(text, ",\"offset\":\"0x%" PRIx64 "\"", site->offset);
    if (*site->function)
        add_member(text, "function", site->function);
    if (*site->file) {
        add_member(text, "file", site->file);
        text_printf(text, ",\"line\":%" PRId64, site->line);
    }
    text_add(text, "}");
}

static void add_origin_members(Text *text, Origin origin)
{
    if (origin.site) {
        text_add(text, ",\"site\":");
        add_site_object(text, origin.site);
    }
    const SiteFact *frames = origin.backtrace.items;
    for (size_t i = 0; i < origin.backtrace.count; i++) {
        text_add(text, i ? "," : ",\"backtrace\":[");
        add_site_object(text, &frames[i]);
    }
    text_add(text, origin.backtrace.count ? "]" : "");
}

static void add_lists(Text *text, const Finding *finding, const TargetList *targets)
{
    text_add(text, ",\"codes\":[");
    codes_describe(text, finding->codes, "\"", ",");
    text_add(text, "],\"targets\":[");
    const char *separator = "";
    for (size_t i = 0; i < targets->count; i++) {
        if (finding->targets >> i & 1) {
            text_printf(text, "%s\"%s\"", separator, targets->targets[i].name);
            separator = ",";
        }
    }
    text_add(text, "],\"notes\":[");
    for (const char *note = finding->notes; *note; note = next_line(note)) {
        text_add(text, note == finding->notes ? "" : ",");
        text_add_json(text, note, strcspn(note, "\n"));
    }
    text_add(text, "]");
}

void format_finding_members(Text *text, const Finding *finding, Origin origin, const TargetList *targets)
{
    const Rule *rule = &rules[finding->rule];
    text_printf(text, "\"severity\":\"%s\",\"rule\":\"%s\",\"n\":%" PRIu64 ",\"frame\":%" PRIu64,
                severity_names[rule->severity], rule->id, finding->call->n, finding->frame);
    add_member(text, "fn", functions[finding->call->function].name);
    add_member(text, "message", finding->message);
    Text call = {0};
    describe_call(&call, finding->call);
    add_member(text, "call", text_string(&call));
    text_free(&call);
    add_member(text, "objects", finding->objects);
    add_member(text, "fix", finding->fix);
    add_lists(text, finding, targets);
    add_origin_members(text, origin);
}
