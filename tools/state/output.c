#include "tools/state/output.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/describe.h"
#include "tools/browse/terminal.h"
#include "tools/state/differences.h"

enum { VALUE_COLUMN = 38, AUTHOR_COLUMN = 72 };

/* Pads the last line to a column, or by two spaces if it is there already. */
static void pad(Text *line, size_t column)
{
    text_printf(line, "%*s", line->length + 2 > column ? 2 : (int)(column - line->length), "");
}

static void add_place(Text *text, const StateOutput *output, uint32_t site)
{
    const SiteFact *known = origins_find(output->origins, site).site;
    if (known) {
        text_add(text, " at ");
        format_site(text, known);
    }
}

static void add_author(Text *line, const StateOutput *output, Author author)
{
    if (author.n) {
        text_printf(line, "call %" PRIu64 ", %s", author.n, functions[author.function].name);
        add_place(line, output, author.site);
    }
    if (author.run_at)
        text_printf(line, ", in a list run by call %" PRIu64, author.run_at);
    if (author.restored_at)
        text_printf(line, "%srestored by call %" PRIu64, author.n ? ", " : "", author.restored_at);
}

static void print_authors(const StateOutput *output, Text *line, const StateItem *item)
{
    for (size_t i = 0; item && i < item->author_count; i++) {
        if (line->length + 2 > AUTHOR_COLUMN) {
            puts(line->bytes);
            text_clear(line);
        }
        pad(line, AUTHOR_COLUMN);
        text_add(line, colour_code(output->colour, COLOUR_FAINT));
        add_author(line, output, item->authors[i]);
        text_add(line, colour_code(output->colour, COLOUR_PLAIN));
    }
    puts(line->bytes);
}

/* The first line begins with `lead`. The authors begin beside the value's last line, if there is room. */
static void print_value(const StateOutput *output, const char *lead, const char *value, const StateItem *item)
{
    Text line = {0};
    text_add(&line, lead);
    for (const char *end = NULL; (end = strchr(value, '\n')); value = end + 1) {
        pad(&line, VALUE_COLUMN);
        printf("%s%.*s\n", line.bytes, (int)(end - value), value);
        text_clear(&line);
    }
    pad(&line, VALUE_COLUMN);
    text_add(&line, value);
    print_authors(output, &line, item);
    text_free(&line);
}

/* Prints the headings that the item does not share with the previous one, and gives its indented name. */
static Text begin_item(const StateOutput *output, const StateItem *item, const StateItem *previous)
{
    bool opens_section = !previous || previous->section != item->section;
    if (opens_section)
        printf("\n%s%s%s\n", colour_code(output->colour, COLOUR_BOLD), section_title(item->section),
               colour_code(output->colour, COLOUR_PLAIN));
    if (item->of.length && (opens_section || strcmp(text_string(&previous->of), item->of.bytes) != 0))
        printf("  %s:\n", item->of.bytes);
    Text name = {0};
    text_printf(&name, "%s%s", item->of.length ? "    " : "  ", text_string(&item->name));
    if (item->type)
        text_printf(&name, " (%s)", item->type);
    return name;
}

static void print_heading(const StateOutput *output, const Moment *moment)
{
    Text line = {0};
    describe_call(&line, moment->call);
    add_place(&line, output, moment->call->site);
    printf("call %" PRIu64 ", frame %" PRIu64 ", context %" PRId64 ": %s\n", moment->n, moment->frame,
           moment->context, line.bytes);
    text_free(&line);
}

static void add_heading_json(Text *json, const Moment *moment)
{
    Text call = {0};
    describe_call(&call, moment->call);
    text_printf(json,
                "\"n\":%" PRIu64 ",\"fn\":\"%s\",\"frame\":%" PRIu64 ",\"context\":%" PRId64 ",\"call\":",
                moment->n, functions[moment->call->function].name, moment->frame, moment->context);
    text_add_json(json, call.bytes, call.length);
    text_free(&call);
}

static void add_item_json(Text *json, const StateOutput *output, const StateItem *item)
{
    item_add_value(json, item, output->origins);
    if (item->initial.length) {
        text_add(json, ",\"default\":");
        text_add_json(json, item->initial.bytes, item->initial.length);
    }
    if (item->source) {
        text_add(json, ",\"source\":");
        text_add_json(json, item->source->text, item->source->length);
    }
}

static void print_state_json(const StateOutput *output, const Moment *moment)
{
    Text json = {0};
    add_heading_json(&json, moment);
    text_add(&json, ",\"state\":[");
    for (size_t i = 0; i < moment->listing.count; i++) {
        text_add(&json, i ? ",{" : "{");
        item_add_identity(&json, &moment->listing.items[i]);
        text_add(&json, ",");
        add_item_json(&json, output, &moment->listing.items[i]);
        text_add(&json, "}");
    }
    printf("{%s]}\n", json.bytes);
    text_free(&json);
}

void print_state(const StateOutput *output, const Moment *moment)
{
    if (output->is_json) {
        print_state_json(output, moment);
        return;
    }
    print_heading(output, moment);
    for (size_t i = 0; i < moment->listing.count; i++) {
        const StateItem *item = &moment->listing.items[i];
        Text name = begin_item(output, item, i ? item - 1 : NULL);
        print_value(output, name.bytes, text_string(&item->text), item);
        text_free(&name);
    }
}

static const StateItem *subject_of(const Difference *difference)
{
    return difference->sides[0] ? difference->sides[0] : difference->sides[1];
}

/* What stands for a side that has no such item. */
static const char *absent_text(const StateItem *item)
{
    return item->initial.length ? item->initial.bytes : "none";
}

static void print_differences_json(const StateOutput *output, const Moment *moments[2],
                                   Differences differences)
{
    Text json = {0};
    add_heading_json(&json, moments[0]);
    text_add(&json, ",\"other\":{");
    add_heading_json(&json, moments[1]);
    text_add(&json, "},\"differences\":[");
    for (size_t i = 0; i < differences.count; i++) {
        text_add(&json, i ? ",{" : "{");
        item_add_identity(&json, subject_of(&differences.items[i]));
        for (int side = 0; side < 2; side++) {
            const StateItem *item = differences.items[i].sides[side];
            text_printf(&json, ",\"%s\":%s", side ? "other" : "this", item ? "{" : "null");
            if (item) {
                add_item_json(&json, output, item);
                text_add(&json, "}");
            }
        }
        text_add(&json, "}");
    }
    printf("{%s]}\n", json.bytes);
    text_free(&json);
}

static void print_difference(const StateOutput *output, const Moment *moments[2],
                             const Difference *difference, const StateItem *previous)
{
    Text line = begin_item(output, subject_of(difference), previous);
    puts(line.bytes);
    for (int side = 0; side < 2; side++) {
        const StateItem *item = difference->sides[side];
        text_clear(&line);
        text_printf(&line, "%*s%" PRIu64 ":",
                    VALUE_COLUMN - 4 - snprintf(NULL, 0, "%" PRIu64, moments[side]->n), "at call ",
                    moments[side]->n);
        print_value(output, line.bytes, item ? text_string(&item->text) : absent_text(subject_of(difference)),
                    item);
    }
    text_free(&line);
}

void print_differences(const StateOutput *output, const Moment *moment, const Moment *other)
{
    const Moment *moments[2] = {moment, other};
    Differences differences = listings_compare(&moment->listing, &other->listing);
    if (output->is_json) {
        print_differences_json(output, moments, differences);
    } else {
        print_heading(output, moment);
        print_heading(output, other);
        for (size_t i = 0; i < differences.count; i++)
            print_difference(output, moments, &differences.items[i],
                             i ? subject_of(&differences.items[i - 1]) : NULL);
        if (!differences.count)
            puts("\nThe two calls are made with the same state.");
    }
    free(differences.items);
}
