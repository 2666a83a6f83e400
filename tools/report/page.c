#include "tools/report/page.h"

#include <stdlib.h>
#include <string.h>

extern const unsigned char page_html[], page_css[], page_js[], draws_css[], draws_js[];

/* Without a "<", nothing in the data can end its script element or begin a comment. In JSON one can only
 * stand in a string, where an escape means the same. */
static void add_data(Text *page, const cJSON *data)
{
    char *json = cJSON_PrintUnformatted(data);
    const char *end = json + strlen(json);
    const char *plain = json;
    for (const char *at = json; at < end;) {
        size_t length = utf8_length(at, end - at);
        if (length && *at != '<') {
            at += length;
            continue;
        }
        text_add_bytes(page, plain, at - plain);
        text_add(page, length ? "\\u003c" : "\\ufffd");
        plain = ++at;
    }
    text_add(page, plain);
    free(json);
}

/* Adds the template up to a marker, and returns what follows that. */
static const char *add_until(Text *page, const char *template, const char *marker)
{
    const char *found = strstr(template, marker);
    text_add_bytes(page, template, found - template);
    return found + strlen(marker);
}

void page_compose(const cJSON *data, Text *page)
{
    const char *rest = add_until(page, (const char *)page_html, "/* page.css */");
    text_add(page, (const char *)page_css);
    text_add(page, (const char *)draws_css);
    rest = add_until(page, rest, "/* data */");
    add_data(page, data);
    rest = add_until(page, rest, "/* page.js */");
    text_add(page, (const char *)page_js);
    text_add(page, (const char *)draws_js);
    text_add(page, rest);
}
