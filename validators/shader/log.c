#include "validators/shader/log.h"

#include <string.h>

#include "validators/shader/excerpt.h"
#include "validators/shader/replacements.h"

enum { MAX_QUOTED = 200, MAX_LINES = 40, MAX_EXCERPTS = 8 };

/* The first line of a log that says "error", or else its first line. */
static const char *telling_line(const char *log)
{
    const char *line = strcasestr(log, "error");
    if (!line)
        return log + strspn(log, "\r\n");
    while (line > log && line[-1] != '\n')
        line--;
    return line;
}

/* What to write instead, when the log complains of something that the shader's version lacks. */
static const char *fix_for(const char *log_line, uint32_t version)
{
    if (strcasestr(log_line, "no precision specified"))
        return rules[RULE_SHADER_PRECISION].advice;
    Word quoted = quoted_word(log_line);
    const GlslWord *word = glsl_word(quoted.text, quoted.length);
    if (!word)
        return NULL;
    uint32_t first = version_is_es(version) ? word->versions.es : word->versions.gl;
    uint32_t last = version_is_es(version) ? word->versions.es_until : word->versions.gl_until;
    return !first || version < first || (last && version > last) ? word->replacement : NULL;
}

/* The log is not repeated when the message has all of it. */
static void note_log(Check *check, const char *log, bool is_quoted, const Source *source)
{
    Text line = {0};
    size_t lines = 0;
    size_t excerpts = 0;
    uint32_t shown_row = 0;
    uint32_t version = source ? source_version(source, check->target->es) : 0;
    const char *fix = NULL;
    for (size_t length = 0; *(log += strspn(log, "\r\n")); log += length) {
        length = strcspn(log, "\r\n");
        if (++lines > MAX_LINES)
            continue;
        text_clear(&line);
        text_add_printable(&line, log, length);
        if (!is_quoted)
            note(check, "log: %s", text_string(&line));
        if (!source || excerpts == MAX_EXCERPTS || !strcasestr(text_string(&line), "error"))
            continue;
        excerpts += note_logged_line(check, source, text_string(&line), &shown_row);
        const char *next_fix = fix_for(text_string(&line), version);
        if (next_fix && !fix)
            advise(check, "%s", next_fix);
        else if (next_fix && next_fix != fix)
            note(check, "instead: %s", next_fix);
        fix = next_fix ? next_fix : fix;
    }
    if (lines > MAX_LINES)
        note(check, "the log has %zu more lines", lines - MAX_LINES);
    text_free(&line);
}

void word_driver_log(Check *check, const char *kind, GLuint name, const char *verb, const char *log,
                     const Source *source)
{
    log = log ? log : "";
    const char *line = telling_line(log);
    size_t length = strcspn(line, "\r\n");
    Text quoted = {0};
    text_add_printable(&quoted, line, least(length, MAX_QUOTED));
    word(check, "%s %u failed to %s: %s", kind, name, verb,
         length ? text_string(&quoted) : "the driver's log is empty");
    text_free(&quoted);
    note_log(check, log, length <= MAX_QUOTED && line == log && !line[length + strspn(line + length, "\r\n")],
             source);
}
