#include "validators/shader/lines.h"

#include <stdlib.h>
#include <string.h>

LineReader line_reader(const Source *source, bool is_es, bool is_joined)
{
    return (LineReader){.source = source,
                        .is_joined = is_joined,
                        .version = is_es ? 100 : 110,
                        .next_string = 1,
                        .string_end = source->string_count ? source->string_lengths[0] : 0,
                        .next = {.row = 1, .line = 1}};
}

static const char *skip_blanks(const char *at)
{
    return at + strspn(at, " \t");
}

/* What follows the directive's name, or null when the line is another. */
static const char *after_directive(const SourceLine *line, const char *name)
{
    const char *at = skip_blanks(line->text);
    if (*at != '#')
        return NULL;
    at = skip_blanks(at + 1);
    return strncmp(at, name, strlen(name)) == 0 ? at + strlen(name) : NULL;
}

static bool take_number(const char **at, uint32_t *number)
{
    if (!*at || !strspn(*at = skip_blanks(*at), "0123456789"))
        return false;
    char *end = NULL;
    *number = (uint32_t)strtoull(*at, &end, 10);
    *at = end;
    return true;
}

static void follow_directive(LineReader *reader, const SourceLine *line)
{
    uint32_t number = 0;
    const char *at = after_directive(line, "version");
    take_number(&at, &reader->version);
    at = after_directive(line, "line");
    if (take_number(&at, &number)) {
        /* Before GLSL 3.30 it gives the number of its own line (GLSL 1.50 §3.3). */
        reader->next.line = number + (reader->version < 330 && !version_is_es(reader->version));
        take_number(&at, &reader->next.string);
    }
}

/* A line that several strings make up belongs to the first of them. */
static void follow_strings(LineReader *reader, size_t offset)
{
    const Source *source = reader->source;
    while (!reader->is_joined && reader->next_string < source->string_count && reader->string_end <= offset) {
        reader->string_end += source->string_lengths[reader->next_string++];
        reader->next.string++;
        reader->next.line = 1;
    }
}

bool line_read(LineReader *reader, SourceLine *line)
{
    const char *text = reader->source->text;
    size_t end = reader->offset;
    if (end >= reader->source->length)
        return false;
    follow_strings(reader, reader->offset);
    while (end < reader->source->length && text[end] != '\n' && text[end] != '\r')
        end++;
    *line = reader->next;
    line->text = text + reader->offset;
    line->length = end - reader->offset;
    follow_strings(reader, end);
    reader->offset = end + 1 + (text[end] == '\r' && text[end + 1] == '\n');
    reader->next.row++;
    reader->next.line++;
    follow_directive(reader, line);
    return true;
}

uint32_t source_version(const Source *source, bool is_es)
{
    LineReader reader = line_reader(source, is_es, true);
    for (SourceLine line; line_read(&reader, &line);)
        continue;
    return reader.version;
}
