/* From the bytes that a program gave to a text that glslang's preprocessor reads as the target's would. Each
 * row stays where it was. */
#include "tools/glsl/worker/steps.h"

#define WORD_CHARACTERS "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_"
#define PRESENT "glvet_present"

static const GlslVersions continuation = {.gl = 420, .es = 300};

typedef struct Stripped {
    Text text;
    uint32_t row;
    uint32_t owed_rows; /* of a line that goes on */
    uint32_t continued_row, unended_row;
    bool has_code, is_directive; /* this line */
} Stripped;

static size_t line_ending(const char *at)
{
    return at[0] == '\r' ? 1 + (at[1] == '\n') : at[0] == '\n';
}

static void end_line(Stripped *out)
{
    for (out->owed_rows++; out->owed_rows; out->owed_rows--, out->row++)
        text_add(&out->text, "\n");
    out->has_code = out->is_directive = false;
}

static const char *skip_continuations(Stripped *out, const char *at)
{
    for (; at[0] == '\\' && line_ending(at + 1); out->owed_rows++)
        at += 1 + line_ending(at + 1);
    return at;
}

/* Returns what follows two characters that a continuation may part, or null when others are there. */
static const char *skip_pair(Stripped *out, const char *at, const char *pair)
{
    if (*at != pair[0] || *skip_continuations(&(Stripped){0}, at + 1) != pair[1])
        return NULL;
    return skip_continuations(out, at + 1) + 1;
}

static const char *skip_block_comment(Stripped *out, const char *at)
{
    uint32_t row = out->row;
    text_add(&out->text, " ");
    for (; *at; at += line_ending(at) ? line_ending(at) : 1) {
        const char *end = skip_pair(out, at, "*/");
        if (end)
            return end;
        if (line_ending(at) && out->is_directive)
            out->owed_rows++;
        else if (line_ending(at))
            end_line(out);
    }
    out->unended_row = row;
    return at;
}

static const char *skip_line_comment(Stripped *out, const char *at, bool continues)
{
    while (*(at = continues ? skip_continuations(out, at) : at) && !line_ending(at))
        at++;
    return at;
}

/* Without comments and continuations, in ASCII, with LF. Any byte may stand in a comment (GLSL 4.50 §3.4). */
static Stripped strip(const char *at, bool comments_continue)
{
    Stripped out = {.row = 1};
    while (*at) {
        const char *comment = NULL;
        if (at[0] == '\\' && line_ending(at + 1)) {
            out.continued_row = out.continued_row ? out.continued_row : out.row;
            at = skip_continuations(&out, at);
        } else if (line_ending(at)) {
            at += line_ending(at);
            end_line(&out);
        } else if ((comment = skip_pair(&out, at, "/*"))) {
            at = skip_block_comment(&out, comment);
        } else if ((comment = skip_pair(&out, at, "//"))) {
            at = skip_line_comment(&out, comment, comments_continue);
        } else {
            const char *plain = strchr("\t\v\f", *at) ? " " : *at < ' ' || *at > '~' ? "@" : at;
            out.is_directive |= !out.has_code && *at == '#';
            out.has_code |= *plain != ' ';
            text_add_bytes(&out.text, plain, 1);
            at++;
        }
    }
    end_line(&out);
    return out;
}

/* What follows the name of the directive, or null when the line is another. */
static char *after_directive(char *line, const char *names)
{
    line += strspn(line, " ");
    if (*line != '#')
        return NULL;
    line += 1 + strspn(line + 1, " ");
    char name[16] = "";
    size_t length = strspn(line, WORD_CHARACTERS);
    memcpy(name, line, length < sizeof name ? length : 0);
    return is_one_of(name, names) ? line + length : NULL;
}

/* Takes a #version out of the text, if nothing comes before it. Returns its arguments, or null. */
static char *take_version(Text *text, uint32_t *row)
{
    char *start = text->bytes + strspn(text->bytes, " \n");
    char *arguments = after_directive(start, "version");
    *row = arguments ? 1 : 0;
    if (!arguments)
        return NULL;
    for (const char *at = text->bytes; at < start; at++)
        *row += *at == '\n';
    char *copy = copy_text(arguments, strcspn(arguments, "\n"));
    memset(start, ' ', strcspn(start, "\n"));
    return copy;
}

/* glslang defines a macro for each extension that it knows, and none for the rest. Nor does it find that
 * __VERSION__ and its kin are defined. */
static void add_condition(Unit *unit, Text *out, const char *at, const char *end, bool asks_if_defined)
{
    while (at < end) {
        size_t length = strspn(at, WORD_CHARACTERS);
        if (!length) {
            text_add_bytes(out, at++, 1);
            continue;
        }
        char *word = copy_text(at, length);
        bool is_extension =
            starts_with(word, "GL_") &&
            !is_one_of(word, "GL_ES GL_FRAGMENT_PRECISION_HIGH GL_core_profile GL_compatibility_profile");
        ExtensionId extension = is_extension ? extension_find(word, length) : EXTENSION_NONE;
        if ((extension && defines_extension(unit, extension)) ||
            (asks_if_defined && is_one_of(word, "__VERSION__ __LINE__ __FILE__")))
            text_add(out, PRESENT);
        else if (is_extension)
            text_printf(out, ABSENT_PREFIX "%s", word + strlen("GL_"));
        else
            text_add(out, word);
        asks_if_defined = strcmp(word, "defined") == 0;
        free(word);
        at += length;
    }
}

static void add_line(Unit *unit, Text *out, char *line, const char *end)
{
    char *tested = after_directive(line, "ifdef ifndef");
    char *condition = tested ? tested : after_directive(line, "if elif");
    if (condition) {
        text_add_bytes(out, line, condition - line);
        add_condition(unit, out, condition, end, tested);
    } else if (after_directive(line, "include")) {
        text_add(out, "#error glvet_include\n");
    } else {
        bool marks = language_in(unit->language, (GlslVersions){.es = 100, .es_until = 310}) &&
                     after_directive(line, "define");
        for (char *paste = NULL; marks && (paste = memmem(line, end - line, "##", 2)); line = paste + 2)
            text_printf(out, "%.*s " PASTE_MARK " ", (int)(paste - line), line);
        text_add_bytes(out, line, end - line);
    }
}

/* GLSL ES 3.00 §3.4 wants it on the first line. Browsers insist, and drivers let comments come first. */
static void check_version_row(Unit *unit, const char *text, uint32_t row)
{
    if (row <= 1 || unit->is_foreign || !language_in(unit->language, (GlslVersions){.es = 300}))
        return;
    const char *fix = "take out what comes before it, such as the line break that starts a string literal";
    if (unit->target->webgl)
        remark_on_row(unit, REMARK_WEBGL, row, fix, "#version must be on the first line");
    else if (text[strspn(text, " \t\r\n")] == '#')
        remark_on_row(unit, REMARK_UNPORTABLE, row, fix,
                      "#version is not on the first line, which strict drivers and browsers refuse");
}

char *prepare_source(Unit *unit, const ShaderSource *source)
{
    const char *text = source->text;
    if (starts_with(text, "\xEF\xBB\xBF")) {
        remark_on_row(unit, REMARK_LANGUAGE, 1, "save the file without one",
                      "the source starts with a byte-order mark, which is not a character of GLSL");
        text += 3;
    }
    uint32_t row = 0;
    Stripped stripped = strip(text, false);
    char *version = take_version(&stripped.text, &row);
    choose_language(unit, version, row);
    enable_default_extensions(unit);
    check_version_row(unit, text, row);
    free(version);

    /* WebGL 1.0 "Supported GLSL Constructs" adds them. Desktop drivers have them in every version, but for
     * comments. */
    bool has_continuation = language_in(unit->language, continuation) || unit->target->webgl ||
                            strstr(stripped.text.bytes, "GL_ARB_shading_language_420pack");
    if (has_continuation && strchr(text, '\\')) {
        text_free(&stripped.text);
        stripped = strip(text, true);
        free(take_version(&stripped.text, &row));
    } else if (stripped.continued_row && unit->language.es) {
        remark_on_row(unit, REMARK_UNPORTABLE, stripped.continued_row, "join the lines",
                      "%s has no line continuation, and strict drivers refuse the backslash",
                      language_name(unit->language).text);
    }
    if (stripped.unended_row)
        remark_on_row(unit, REMARK_LANGUAGE, stripped.unended_row, "end it with */",
                      "the comment never ends");

    Text out = {0};
    add_version_directive(&out, unit->language);
    text_printf(&out, "#define " PRESENT " 1\n#line %d\n",
                language_in(unit->language, (GlslVersions){.gl = 330, .es = 100}));
    for (char *line = stripped.text.bytes, *end = NULL; (end = strchr(line, '\n')); line = end + 1)
        add_line(unit, &out, line, end + 1);
    text_free(&stripped.text);
    return out.bytes;
}
