#include "trace/read/splitter.h"

#include <string.h>

#include "trace/format.h"

typedef struct Scan {
    size_t position;
    size_t values;
    int depth;
    bool in_string;
    char last; /* outside strings, and not white space */
} Scan;

static bool is_space(char character)
{
    return character == ' ' || character == '\n' || character == '\r' || character == '\t';
}

/* Whether the window has, or can be given, `length` bytes. */
static bool reach(Splitter *splitter, size_t length)
{
    while ((size_t)(splitter->window.end - splitter->window.start) < length)
        if (!source_extend(splitter->source, &splitter->window))
            return false;
    return true;
}

bool splitter_skip_space(Splitter *splitter)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    Window *window = &splitter->window;
    while (reach(splitter, 1)) {
        if (is_space(*window->start)) {
            for (; is_space(*window->start); window->start++)
                splitter->line += *window->start == '\n';
        } else if (*window->start == *byte_order_mark && reach(splitter, 3) &&
                   memcmp(window->start, byte_order_mark, 3) == 0) {
            window->start += 3;
        } else {
            return true;
        }
    }
    return false;
}

void splitter_advance(Splitter *splitter, size_t length)
{
    const char *end = splitter->window.start + length;
    for (const char *at = splitter->window.start; (at = memchr(at, '\n', end - at)); at++)
        splitter->line++;
    splitter->window.start = end;
}

/* Each of these two takes a step, and returns what is wrong, or null. */

static const char *scan_string(Splitter *splitter, Scan *scan)
{
    static const char null_escape[] = "\\u0000";
    const char *start = splitter->window.start;
    scan->position += strcspn(start + scan->position, "\"\\\n");
    if (start + scan->position == splitter->window.end)
        return NULL;
    switch (start[scan->position++]) {
    case '"':
        scan->in_string = false;
        return NULL;
    case '\\':
        reach(splitter, scan->position + strlen(null_escape));
        if (strncmp(splitter->window.start + scan->position++ - 1, null_escape, strlen(null_escape)) == 0)
            return "a string holds \\u0000; give such text as {\"base64\":...}";
        return NULL;
    case '\n':
        /* An editor adds one to a file that was cut short. */
        return reach(splitter, scan->position + 1) ? "a string is not closed by the end of its line" : NULL;
    default:
        return "the line holds a null byte";
    }
}

static const char *scan_structure(char character, Scan *scan)
{
    scan->position++;
    if (is_space(character))
        return NULL;
    if (!character)
        return "the line holds a null byte";
    if (character == '{' && scan->depth && !strchr(":,[", scan->last))
        return "the object is not closed before the next one begins";
    bool opens = character == '{' || character == '[';
    scan->depth += opens - (character == '}' || character == ']');
    scan->values += opens || character == ',';
    scan->in_string = character == '"';
    scan->last = character;
    return NULL;
}

static bool passes_limit(const Scan *scan, Text *problem)
{
    if (scan->position > MAX_LINE_LENGTH)
        text_printf(problem, "the line is longer than the limit of %d MiB", MAX_LINE_LENGTH >> 20);
    else if (scan->depth > MAX_NESTING)
        text_printf(problem, "the nesting is deeper than the limit of %d levels", MAX_NESTING);
    else if (scan->values > MAX_LINE_VALUES)
        text_printf(problem, "the line has more values than the limit of %d", MAX_LINE_VALUES);
    else
        return false;
    return true;
}

static bool is_utf8(const char *text, size_t length, Text *problem)
{
    for (size_t at = 0, size = 0; at < length; at += size) {
        size = (unsigned char)text[at] < 0x80 ? 1 : utf8_length(text + at, length - at);
        if (!size) {
            text_add(problem, "the text is not UTF-8 (was it saved in another encoding?) at ");
            add_excerpt(problem, text + at);
            return false;
        }
    }
    return true;
}

void add_excerpt(Text *problem, const char *text)
{
    enum { SHOWN = 24 };
    size_t length = strcspn(text, "\r\n");
    text_add_quoted(problem, text, length > SHOWN ? SHOWN : length + !*text);
}

Split splitter_measure(Splitter *splitter, size_t *length, Text *problem)
{
    if (*splitter->window.start != '{') {
        text_add(problem, "expected a JSON object, and found ");
        add_excerpt(problem, splitter->window.start);
        return SPLIT_ERROR;
    }
    Scan scan = {0};
    do {
        if (!reach(splitter, scan.position + 1))
            return SPLIT_CUT;
        const char *mistake = scan.in_string ? scan_string(splitter, &scan)
                                             : scan_structure(splitter->window.start[scan.position], &scan);
        if (mistake)
            text_add(problem, mistake);
        if (mistake || passes_limit(&scan, problem))
            return SPLIT_ERROR;
    } while (scan.depth);
    *length = scan.position;
    return is_utf8(splitter->window.start, *length, problem) ? SPLIT_OBJECT : SPLIT_ERROR;
}
