#include "validators/shader/excerpt.h"

#include <stdio.h>
#include <string.h>

enum { NEIGHBOURS = 1, SHOWN_COLUMNS = 160 };

Word quoted_word(const char *message)
{
    static const char letters[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    for (const char *at = message; (at = strpbrk(at, "'`\""));) {
        size_t length = strspn(++at, letters);
        if (length && at[length] && strchr("'`\"(", at[length]))
            return (Word){at, length};
    }
    return (Word){0};
}

static const char *find_word(const SourceLine *line, Word word)
{
    return word.length ? memmem(line->text, line->length, word.text, word.length) : NULL;
}

static void add_line_text(Text *text, const SourceLine *line, Word word)
{
    const char *found = line->length > SHOWN_COLUMNS ? find_word(line, word) : NULL;
    const char *start =
        found && found - line->text > SHOWN_COLUMNS / 2 ? found - SHOWN_COLUMNS / 2 : line->text;
    size_t rest = line->length - (size_t)(start - line->text);
    const char *end = start + least(rest, SHOWN_COLUMNS);
    text_add(text, start > line->text ? "..." : "");
    for (const char *tab = NULL; (tab = memchr(start, '\t', (size_t)(end - start))); start = tab + 1) {
        text_add_printable(text, start, (size_t)(tab - start));
        text_add(text, "    ");
    }
    text_add_printable(text, start, (size_t)(end - start));
    text_add(text, rest > SHOWN_COLUMNS ? "..." : "");
}

static void note_lines(Check *check, LineReader reader, SourceLine place, Word word)
{
    SourceLine lines[2 * NEIGHBOURS + 1];
    size_t count = 0;
    SourceLine counted = place;
    for (SourceLine line; line_read(&reader, &line) && line.row <= place.row + NEIGHBOURS;) {
        if (line.row + NEIGHBOURS >= place.row)
            lines[count++] = line;
        if (line.row == place.row)
            counted = line;
    }
    for (const SourceLine *line = lines; line < lines + count; line++) {
        /* The compiler knows better what a #line under an #if, or with a macro, has done. */
        bool is_alike = line->string == counted.string && line->line - counted.line == line->row - place.row;
        uint32_t string = is_alike ? place.string : line->string;
        char number[32];
        int length = string ? snprintf(number, sizeof number, "%u:", string) : 0;
        snprintf(number + length, sizeof number - length, "%u",
                 is_alike ? place.line + line->row - place.row : line->line);
        Text text = {0};
        add_line_text(&text, line, word);
        note(check, "%c %5s |%s%s", line->row == place.row ? '>' : ' ', number, text.length ? " " : "",
             text_string(&text));
        text_free(&text);
    }
}

void note_excerpt(Check *check, const Source *source, SourceLine place, const char *message)
{
    note_lines(check, line_reader(source, check->target->es, false), place, quoted_word(message));
}

/* Mesa has "0:12(5): error: ...", NVIDIA "0(12) : error C1008: ...", and AMD, Apple and ANGLE "ERROR: 0:12:
 * ...".
 */
static bool read_logged_place(const char *log_line, SourceLine *place)
{
    const char *at = log_line + strspn(log_line, "ABCDEFGHIJKLMNOPQRSTUVWXYZ: ");
    char *end = NULL;
    place->string = (uint32_t)strtoull(at, &end, 10);
    if (end == at || (*end != ':' && *end != '('))
        return false;
    at = end + 1;
    place->line = (uint32_t)strtoull(at, &end, 10);
    return end > at;
}

/* Drivers differ in how they count strings, and #line may give several lines one number. The best match has
 * the word that the log quotes, and then the string's number. Of equals it is the last, as a #line usually
 * follows a preamble. */
bool note_logged_line(Check *check, const Source *source, const char *log_line, uint32_t *shown_row)
{
    SourceLine place = {0};
    if (!source->text || !read_logged_place(log_line, &place))
        return false;
    Word word = quoted_word(log_line);
    LineReader best = {0};
    int best_score = 0;
    for (int is_joined = 0; is_joined <= 1; is_joined++) {
        const LineReader start = line_reader(source, check->target->es, is_joined);
        LineReader reader = start;
        for (SourceLine line; line_read(&reader, &line);) {
            if (line.line != place.line)
                continue;
            int score = 2 * (find_word(&line, word) != NULL) + (line.string == place.string);
            if (score >= best_score) {
                best_score = score;
                best = start;
                place.row = line.row;
            }
        }
    }
    if (!place.row || place.row == *shown_row)
        return false;
    note_lines(check, best, place, word);
    *shown_row = place.row;
    return true;
}
